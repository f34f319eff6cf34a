"""The syntax of a Struct: a mapping with known keys."""

from collections.abc import Collection, Mapping
from contextlib import suppress
from functools import lru_cache
from itertools import islice
from typing import Any

from msgspec import NODEFAULT, UNSET, Struct

from routerd.reading.nodes import Node
from routerd.reading.reader import Reader, UnreadableError, quoted
from routerd.reading.scalars import listed, nearest
from routerd.reading.syntax import Schema, Syntax, shared

_MOST_KEYS = 50


class Field(Struct, frozen=True):
    """One key of a Struct. `default` is NODEFAULT if the key is required."""

    attribute: str
    syntax: Syntax
    default: object


class StructSyntax(Syntax):
    """A ValueError from the Struct's `__post_init__` is a mistake in the key that it starts with.

    A `terse` Struct is written without the keys that have their default.
    """

    def __init__(self, kind: type[Struct], fields: Mapping[str, Field], terse: bool) -> None:
        self.kind = kind
        self.fields = fields
        self._keys = tuple(fields)
        self._terse = terse
        self._required = [key for key, field in fields.items() if field.default is NODEFAULT]
        self.wanted = "a mapping"
        if fields:
            self.wanted += f" with keys such as {listed((self._required or list(fields))[:3])}"

    def read(self, node: Node, reader: Reader) -> Any:
        sound = self.check_keys(node, reader)
        values = self.read_fields(node, reader)
        if not sound or len(values) < len(node.entries):
            raise UnreadableError
        try:
            return self.kind(**values)
        except ValueError as error:
            place = node.at(str(error).split(" ")[0].strip("'`:"))
            raise reader.refuse(place, str(error).removeprefix(f"{place.key} ")) from None

    def salvage(self, node: Node, reader: Reader) -> dict[str, Any]:
        """By attribute, whatever can be read in spite of the node's mistakes."""
        with suppress(UnreadableError):
            self.check_keys(node, reader)
        return self.read_fields(node, reader)

    def check_keys(self, node: Node, reader: Reader) -> bool:
        """Refuse each key that is unknown or missing, and say whether there was none."""
        if not isinstance(node.value, dict) and not node.is_blank:
            raise self.mismatch(node, reader)
        entries = node.entries
        unknown = [key for key in entries if key not in self.fields]
        missing = [key for key in self._required if key not in entries]
        for key in unknown:
            place = Node(key, node.key, entries[key].file, entries[key].line)
            if place.file is None:
                place = entries[key]
            reader.refuse(place, f"unknown key {quoted(key)}{self._hint(key, entries[key])}")
        for key in missing:
            if not any(nearest(other, [key]) for other in unknown):
                wanted = self.fields[key].syntax.wanted
                reader.refuse(node, f"the key '{key}' is missing; give it {wanted}")
        return not unknown and not missing

    def read_fields(self, node: Node, reader: Reader, skip: Collection[str] = ()) -> dict[str, Any]:
        """By attribute, the value of each known key that can be read."""
        values = {}
        for key, child in node.entries.items():
            if (field := self.fields.get(key)) and key not in skip:
                try:
                    values[field.attribute] = field.syntax.read(child, reader)
                except UnreadableError:
                    continue
        return values

    def write(self, value: Any) -> dict[str, object]:
        document = {}
        for key, field in self.fields.items():
            item = getattr(value, field.attribute)
            may_omit = self._terse or item is None or item is UNSET
            if not (may_omit and item == field.default):
                document[key] = field.syntax.write(item)
        return document

    def schema(self, definitions: Schema) -> Schema:
        return shared(self.kind.__name__, definitions, lambda: self.describe(definitions))

    def describe(self, definitions: Schema) -> Schema:
        """The schema itself, where `schema` gives a reference to it."""
        properties = {}
        for key, field in self.fields.items():
            properties[key] = field.syntax.schema(definitions)
            if isinstance(field.default, str | int | float) and field.default != "":
                properties[key] = properties[key] | {"default": field.syntax.write(field.default)}
        return {
            "description": (self.kind.__doc__ or "").partition("\n")[0],
            "type": "object" if self._required else ["object", "null"],
            "properties": properties,
            "required": list(self._required),
            "additionalProperties": False,
        }

    def fit(self, node: Node) -> int:
        if not isinstance(node.value, dict):
            return 0
        keys = islice(node.entries, _MOST_KEYS)
        return 1 + sum(2 if key in self.fields else _is_near(key, self._keys) for key in keys)

    def holds(self, value: object) -> bool:
        return type(value) is self.kind

    def _hint(self, key: str, node: Node) -> str:
        if key[:1].isdigit() and node.value == "":
            return (
                "; inside braces a comma ends the value, and in a number it is ambiguous, "
                "so write 1500 or 1.5"
            )
        if ":" in key:
            return "; put a space after the colon"
        known = f"; the keys here are {listed(list(self.fields))}" if self.fields else "; remove it"
        return nearest(key, self.fields) or known


@lru_cache(maxsize=1024)
def _is_near(key: str, keys: tuple[str, ...]) -> bool:
    """A long list asks this of the same few keys again and again."""
    return bool(nearest(key, keys))
