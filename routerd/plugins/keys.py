"""A plug-in's keys, which are its annotated class attributes.

1. Those of its base classes count too. `name`, a `ClassVar` and what starts with `_` do not.
2. A key is a bool, an int, a float, a str or a `Literal`, or a list of one, or optional.
3. A key with no default must be given.
4. An algorithm that defines `precompute` also has `period`, a duration as it is for ours.
"""

import dataclasses
import inspect
import sys
from collections.abc import Mapping, Sequence
from math import inf, isinf
from types import NoneType, UnionType
from typing import Any, ClassVar, Literal, Union, get_args, get_origin, get_type_hints

from msgspec import NODEFAULT, defstruct

from routerd.errors import InputError
from routerd.plugins.interface import Algorithm
from routerd.plugins.mistakes import CAUGHT
from routerd.reading.compounds import Listing
from routerd.reading.grammar import QUANTITIES
from routerd.reading.nodes import Node, from_python
from routerd.reading.reader import Reader
from routerd.reading.scalars import Flag, Number, Off, Text, is_off, listed, nearest, word
from routerd.reading.struct_syntax import Field, StructSyntax
from routerd.reading.syntax import Converted, Schema, Syntax
from routerd.routing.precomputed import PrecomputedOptions, check_period
from routerd.units import SECOND

PERIOD = "period"

_NOT_A_KEY = "if it is not meant as a key, start its name with _, or make it a ClassVar"
_TYPES = "a key is a bool, int, float, str or Literal, or a list of one, or optional"
_LONGEST_TEXT = 4096


class _Float(Number):
    """Infinity is a usual default for a limit."""

    def read(self, node: Node, reader: Reader) -> float:
        if word(node) in ("inf", "-inf", ".inf", "-.inf"):
            return -inf if word(node).startswith("-") else inf
        return super().read(node, reader)

    def write(self, value: float) -> object:
        return str(value) if isinf(value) else super().write(value)

    def schema(self, definitions: Schema) -> Schema:
        return {"anyOf": [super().schema(definitions), {"enum": ["inf", "-inf"]}]}


class _Text(Text):
    """So is empty text for a label."""

    def read(self, node: Node, reader: Reader) -> str:
        return "" if node.value == "" else super().read(node, reader)


class _Literal(Syntax):
    """One of a few values, which need not be words in lower case."""

    def __init__(self, choices: Sequence[object]) -> None:
        self._choices = {"off" if each is None else str(each): each for each in choices}
        self.wanted = listed(list(self._choices), "or")

    def read(self, node: Node, reader: Reader) -> object:
        if (found := self._find(node)) is None:
            raise self.mismatch(node, reader, nearest(word(node), self._choices))
        return self._choices[found]

    def write(self, value: object) -> object:
        return "off" if value is None else value

    def schema(self, definitions: Schema) -> Schema:
        return {"enum": [self.write(each) for each in self._choices.values()]}

    def fit(self, node: Node) -> int:
        return 4 * (self._find(node) is not None)

    def _find(self, node: Node) -> str | None:
        folded = {text.lower(): text for text in self._choices}
        return str(node.value) if str(node.value) in self._choices else folded.get(word(node))


class _Optional(Syntax):
    """`off` is None, unless it is one of a `Literal`'s own words."""

    def __init__(self, syntax: Syntax) -> None:
        self._syntax = syntax
        self.wanted = f"{syntax.wanted} or off"

    def read(self, node: Node, reader: Reader) -> Any:
        fits = isinstance(self._syntax, _Literal | Flag) and self._syntax.fit(node)
        return None if is_off(node) and not fits else self._syntax.read(node, reader)

    def write(self, value: Any) -> object:
        if value is not None:
            return self._syntax.write(value)
        return "null" if isinstance(self._syntax, _Literal | Flag) else "off"

    def schema(self, definitions: Schema) -> Schema:
        return {"anyOf": [self._syntax.schema(definitions), Off().schema(definitions)]}


_SCALARS: dict[object, Syntax] = {
    bool: Flag(),
    int: Number(whole=True),
    float: _Float(whole=False),
    str: _Text("text", _LONGEST_TEXT),
}


class Keys:
    """The keys of one class. Making it raises `InputError` if they break a rule."""

    def __init__(self, kind: type) -> None:
        self._kind = kind
        self._types = _annotations(kind)
        self._has_period = issubclass(kind, Algorithm) and defines(kind, "precompute")
        fields = {
            key: self._field(key, hint) for key, hint in self._types.items() if self._is_own(key)
        }
        if self._has_period:
            fields[PERIOD] = self._period()
        columns = [(key, Any, field.default) for key, field in fields.items()]
        struct = defstruct(
            kind.__name__, columns, kw_only=True, namespace={"__doc__": kind.__doc__}
        )
        self.syntax = StructSyntax(struct, fields, terse=False)

    def attributes(self, values: Mapping[str, Any]) -> dict[str, object]:
        """What to set on an instance. No two instances share a list."""
        made = {key: _shaped(values[key], hint) for key, hint in self._types.items()}
        if self._has_period and (PERIOD in made or hasattr(self._kind, PERIOD)):
            made[PERIOD] = None if values[PERIOD] is None else values[PERIOD] / SECOND
        return made

    def _is_own(self, key: str) -> bool:
        return not (self._has_period and key == PERIOD)

    def _field(self, key: str, hint: object) -> Field:
        if key == "algorithm" and issubclass(self._kind, Algorithm):
            raise InputError("'algorithm' is the key that names it; give its own another name")
        if (syntax := _syntax(hint)) is None:
            shown = hint.__name__ if isinstance(hint, type) else hint
            raise InputError(f"the key '{key}' is a {shown}, but {_TYPES}; {_NOT_A_KEY}")
        return Field(key, syntax, self._default(key, syntax, NODEFAULT))

    def _period(self) -> Field:
        """Rule 4. A class attribute of that name is its default, in seconds."""
        syntax = _Optional(Converted(QUANTITIES["duration"], _checked_period, int))
        return Field(PERIOD, syntax, self._default(PERIOD, syntax, PrecomputedOptions().period))

    def _default(self, key: str, syntax: Syntax, otherwise: object) -> object:
        default = getattr(self._kind, key, NODEFAULT)
        field = getattr(self._kind, "__dataclass_fields__", {}).get(key)
        if field is not None and field.default_factory is not dataclasses.MISSING:
            default = field.default_factory()
        if default is NODEFAULT:
            return otherwise
        with Reader() as reader:
            return syntax.read(from_python(default, f"the default of '{key}'"), reader)


def defines(kind: type, method: str) -> bool:
    """Whether an algorithm has its own version of an optional method."""
    return getattr(kind, method) is not getattr(Algorithm, method)


def _checked_period(period: int) -> int:
    check_period(period)
    return period


def _annotations(kind: type) -> dict[str, object]:
    """Rule 1. Each is resolved alone, since another may name what only a type checker imports."""
    found: dict[str, object] = {}
    for owner in reversed(kind.__mro__):
        scope = getattr(sys.modules.get(owner.__module__), "__dict__", {})
        for key, written in inspect.get_annotations(owner).items():
            is_shared = str(written).removeprefix("typing.").startswith("ClassVar")
            if key == "name" or key.startswith("_") or is_shared:
                found.pop(key, None)
                continue
            alone = type("Key", (), {"__annotations__": {key: written}})
            try:
                found[key] = get_type_hints(alone, scope, {**vars(owner), **scope})[key]
            except CAUGHT as error:
                cause = f"the type of the key '{key}' cannot be read ({error})"
                raise InputError(f"{cause}; {_NOT_A_KEY}") from None
    return {key: hint for key, hint in found.items() if get_origin(hint) is not ClassVar}


def _syntax(hint: object) -> Syntax | None:
    """Rule 2."""
    origin, arguments = get_origin(hint), get_args(hint)
    if origin is Literal:
        is_plain = all(isinstance(each, str | int | None) for each in arguments)
        return _Literal(arguments) if is_plain else None
    if origin in (Union, UnionType):
        others = set(arguments) - {NoneType}
        inner = _syntax(
            float if others == {int, float} else others.pop() if len(others) == 1 else 0
        )
        return _Optional(inner) if inner and NoneType in arguments else inner
    if origin in (list, Sequence) or (origin is tuple and arguments[1:] == (...,)):
        item = _syntax(arguments[0]) if arguments else None
        return item and Listing(item)
    return _SCALARS.get(hint) if isinstance(hint, type) else None


def _shaped(value: object, hint: object) -> object:
    if not isinstance(value, tuple):
        return value
    if get_origin(hint) in (Union, UnionType):
        hint = next(each for each in get_args(hint) if each is not NoneType)
    items = [_shaped(item, get_args(hint)[0]) for item in value]
    return tuple(items) if get_origin(hint) is tuple else items
