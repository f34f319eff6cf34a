"""Changes to a scenario by dotted key, such as `traffic.0.load`."""

from collections.abc import Mapping, Sequence
from contextlib import suppress

from routerd.errors import InputError
from routerd.reading.nodes import MAX_NESTING, Node, from_python
from routerd.reading.reader import Reader, UnreadableError, quoted, shown
from routerd.reading.scalars import listed, word
from routerd.reading.yaml_parser import parse_yaml
from routerd.scenario.routing import keys_left_behind


def parse_override(text: str) -> tuple[str, object]:
    """The key and the value of `KEY=VALUE`. Scalars stay text, so they need units as in a file."""
    key, equals, value = text.partition("=")
    if not (key := key.strip()) or not equals:
        raise InputError(f"--set {quoted(text)}: write KEY=VALUE, such as flooding.trigger=20%")
    with Reader(f"--set {key}") as reader:
        return key, parse_yaml(value, reader).plain()


def apply_overrides(document: Node, overrides: Mapping[str, object], reader: Reader) -> Node:
    """The document with each override in place. Nodes that an alias shares are left alone."""
    if "routing.algorithm" in overrides:
        document = _leave_algorithm(document, from_python(overrides["routing.algorithm"]), reader)
    for key, value in overrides.items():
        node = from_python(value, f"--set {key}")
        path = str(key).split(".")
        if "" in path or len(path) > MAX_NESTING:
            reader.refuse(node, "this is not a key; write one such as flooding.trigger")
            continue
        with suppress(UnreadableError):
            document = _put(document, path, node, reader)
    return document


def _put(parent: Node, path: Sequence[str], value: Node, reader: Reader) -> Node:
    if not path:
        return value
    step, rest = path[0], path[1:]
    if isinstance(parent.value, list):
        items = list(parent.items)
        if step == str(len(items)) and not rest:  # a whole item, just past the last, is added
            return parent.holding([*items, value])
        if step not in map(str, range(len(items))):
            raise reader.refuse(value, _no_such_item(step, len(items)))
        items[int(step)] = _put(items[int(step)], rest, value, reader)
        return parent.holding(items)
    if isinstance(parent.value, dict):
        child = parent.entries.get(step, value.holding(None))
        return parent.holding(parent.entries | {step: _put(child, rest, value, reader)})
    if not parent.is_blank and word(parent) not in ("on", "true"):  # `on` is a block's defaults
        cause = f"{shown(parent)} has no key {quoted(step)} inside it; set it as a whole"
        raise reader.refuse(value, cause)
    if step == "0" and not rest and parent.is_blank:
        return parent.holding([value])
    if step.isdecimal():
        raise reader.refuse(value, _no_such_item(step, 0))
    return _put(parent.holding({}), path, value, reader)


def _no_such_item(step: str, count: int) -> str:
    mend = f"number its items from 0 to {count - 1}" if count else "it is empty, so set it whole"
    return f"the list has no item {quoted(step)}; {mend}"


def _leave_algorithm(document: Node, algorithm: Node, reader: Reader) -> Node:
    """Comparing algorithms takes one key, so the file's keys for its own algorithm give way."""
    routing = document.entries.get("routing")
    if routing is None or not (dropped := keys_left_behind(routing, algorithm)):
        return document
    reader.notes.append(f"routing: left out {listed(dropped)}, unsuited to {algorithm.value}")
    kept = {key: node for key, node in routing.entries.items() if key not in dropped}
    return document.holding(document.entries | {"routing": routing.holding(kept)})
