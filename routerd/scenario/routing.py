"""The keys under `routing:`, which depend on the algorithm."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from routerd.errors import InputError
from routerd.reading.grammar import Grammar
from routerd.reading.nodes import Node, from_python
from routerd.reading.reader import Reader, quoted
from routerd.reading.scalars import Choice, listed, word
from routerd.reading.struct_syntax import StructSyntax
from routerd.reading.syntax import Schema, Syntax
from routerd.routing.algorithm import Options
from routerd.routing.catalog import DEFAULT, OPTIONS, name_of

_GRAMMAR = Grammar()
_ALGORITHM = Choice(list(OPTIONS))


class RoutingSyntax(Syntax):
    """`algorithm`, beside the keys of that algorithm."""

    wanted = f"a mapping such as {{algorithm: {DEFAULT}}}"

    def read(self, node: Node, reader: Reader) -> Any:
        if not isinstance(node.value, dict) and not node.is_blank:
            raise self.mismatch(node, reader)
        entries = dict(node.entries)
        name = _ALGORITHM.read(entries.pop("algorithm", Node(DEFAULT)), reader)
        for key, child in list(entries.items()):
            if key not in _keys(name).fields and (owners := _owners(key)):
                cause = f"{name} has no key {quoted(key)}, which belongs to {listed(owners)}"
                reader.refuse(child, f"{cause}; remove it, or change the algorithm")
                del entries[key]
        return _keys(name).read(node.holding(entries), reader)

    def write(self, value: Options) -> object:
        return {"algorithm": name_of(value), **_keys(name_of(value)).write(value)}

    def schema(self, definitions: Schema) -> Schema:
        choices = []
        for name in OPTIONS:
            choice = _keys(name).describe(definitions)
            choice["properties"] = {"algorithm": {"const": name}, **choice["properties"]}
            choice["required"] += ["algorithm"] * (name != DEFAULT)
            choices.append(choice)
        return {"anyOf": choices}


def read_routing(mapping: Mapping[str, object]) -> Options:
    """The options that plain Python values state, such as `{"algorithm": "k-paths", "k": 3}`."""
    with Reader() as reader:
        options: Options = RoutingSyntax().read(from_python(mapping), reader)
        return options


def keys_left_behind(routing: Node, algorithm: Node) -> list[str]:
    """The keys that suit the algorithm in `routing`, but not the one that replaces it."""
    old, new = word(routing.entries.get("algorithm", Node(DEFAULT))), word(algorithm)
    if old not in OPTIONS or new not in OPTIONS:
        return []
    entries = routing.entries.items()
    return [key for key, node in entries if _suits(old, key, node) and not _suits(new, key, node)]


def _suits(algorithm: str, key: str, node: Node) -> bool:
    """Two algorithms may share a key but not its values, as with `select`."""
    if field := _keys(algorithm).fields.get(key):
        with suppress(InputError), Reader() as trial:
            field.syntax.read(node, trial)
            return True
    return False


def _keys(algorithm: str) -> StructSyntax:
    return _GRAMMAR.struct(OPTIONS[algorithm])


def _owners(key: str) -> list[str]:
    return [name for name in OPTIONS if key in _keys(name).fields]
