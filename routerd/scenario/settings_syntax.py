"""How a `set` event is written."""

from typing import Any

from routerd.reading.nodes import Node
from routerd.reading.reader import Reader, UnreadableError, quoted
from routerd.reading.scalars import listed
from routerd.reading.struct_syntax import StructSyntax
from routerd.reading.syntax import Schema, Syntax
from routerd.scenario.schema import Settings


class SettingsSyntax(Syntax):
    """Dotted keys, as `--set` takes them, or the same keys inside a `flooding` block."""

    wanted = "keys and values such as {flooding.trigger: 5%}"

    def __init__(self, keys: StructSyntax) -> None:
        self._keys = keys

    def read(self, node: Node, reader: Reader) -> Any:
        if not (entries := self._dotted(node, reader)):
            raise self.mismatch(node, reader)
        known = listed(list(self._keys.fields))
        for key in (unknown := [key for key in entries if key not in self._keys.fields]):
            cause = f"{quoted(key)} cannot be changed during a run; only {known} can"
            reader.refuse(entries[key], cause)
        if unknown:
            raise UnreadableError
        settings = self._keys.read(node.holding(entries), reader)
        if settings.period == 0:
            cause = "must be longer than 0; write off for no timer"
            raise reader.refuse(entries["flooding.period"], cause)
        return settings

    def write(self, value: Settings) -> object:
        return self._keys.write(value)

    def schema(self, definitions: Schema) -> Schema:
        return self._keys.schema(definitions)

    def _dotted(self, node: Node, reader: Reader) -> dict[str, Node]:
        entries: dict[str, Node] = {}
        for key, child in node.entries.items():
            is_block = "." not in key and child.entries
            inner = (
                {f"{key}.{k}": v for k, v in child.entries.items()} if is_block else {key: child}
            )
            for twice in sorted(inner.keys() & entries.keys()):
                raise reader.refuse(inner[twice], f"{quoted(twice)} is set twice; remove one")
            entries |= inner
        return entries
