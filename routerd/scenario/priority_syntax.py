"""How a priority is written: one number for both, or `{setup: 4, hold: 2}`."""

from routerd.reading.nodes import Node
from routerd.reading.reader import Reader, quoted, shown
from routerd.reading.scalars import nearest, word
from routerd.reading.syntax import Schema, Syntax
from routerd.scenario.schema import Priority
from routerd.wire.request import WEAKEST

_LEVELS = {str(level) + end: level for level in range(WEAKEST + 1) for end in ("", ".0")}
_KEYS = ("setup", "hold")


class PrioritySyntax(Syntax):
    """A lone `setup` is the `hold` too. A lone `hold` goes with the weakest `setup`."""

    wanted = f"a priority from 0 to {WEAKEST}, or a mapping such as {{setup: 4, hold: 2}}"

    def read(self, node: Node, reader: Reader) -> Priority:
        if not isinstance(node.value, dict):
            return priority_of(node, None, reader)
        for key, child in node.entries.items():
            if key not in _KEYS:
                hint = nearest(key, _KEYS) or "; the keys here are setup and hold"
                raise reader.refuse(child, f"unknown key {quoted(key)}{hint}")
        return priority_of(node.entries.get("setup"), node.entries.get("hold"), reader)

    def write(self, value: Priority) -> object:
        if value.setup == value.hold:
            return value.setup
        return {"setup": value.setup, "hold": value.hold}

    def schema(self, definitions: Schema) -> Schema:
        level = {"type": "integer", "minimum": 0, "maximum": WEAKEST}
        keys = dict.fromkeys(_KEYS, level)
        return {
            "anyOf": [level, {"type": "object", "properties": keys, "additionalProperties": False}]
        }

    def fit(self, node: Node) -> int:
        return 1


def priority_of(setup: Node | None, hold: Node | None, reader: Reader) -> Priority:
    """The priority that these values state."""
    first = WEAKEST if setup is None else _level(setup, reader)
    if hold is None:
        return Priority(first, first)
    if (second := _level(hold, reader)) > first:
        raise reader.refuse(
            hold,
            f"a hold priority of {second} is weaker than the set-up priority of {first}, so two"
            f" such calls would preempt each other for ever; write {first} or less",
        )
    return Priority(first, second)


def _level(node: Node, reader: Reader) -> int:
    if (level := _LEVELS.get(word(node).strip())) is None:
        mend = f"write a whole number from 0, the strongest, to {WEAKEST}"
        raise reader.refuse(node, f"{shown(node)} is not a priority; {mend}")
    return level
