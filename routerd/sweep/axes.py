"""What a sweep varies: keys and their values, from `--vary` or from the `sweep:` block."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from numbers import Integral

from msgspec import Struct

from routerd.errors import InputError
from routerd.reading.nodes import Node, from_python
from routerd.reading.reader import Reader, quoted
from routerd.reading.yaml_parser import parse_yaml

# A quote opens only where a YAML value starts, so the one in O'Hare is a letter.
_MARKS = re.compile(r"""(?:^|(?<=[,\[{:]))\s*(?:"(?:\\.|[^"\\])*"|'(?:''|[^'])*')|[,\[\]{}]""")
_PLAIN = (str, int, float, list, dict, type(None))


class Axis(Struct, frozen=True):
    """A dotted key, and its values by the text that the user wrote for each."""

    key: str
    values: dict[str, Node]


def parse_axis(flag: str) -> Axis:
    """The axis in `KEY=V1,V2`. Each value is YAML."""
    key, equals, values = flag.partition("=")
    texts = [text.strip() for text in _split(values)]
    if not (key := key.strip()) or not equals or not all(texts):
        raise InputError(
            f"--vary {quoted(flag)}: write KEY=V1,V2 with no empty value,"
            " such as flooding.trigger=10%,20%"
        )
    place = f"--vary {key}"
    with Reader(place) as reader:
        nodes = [from_python(parse_yaml(text, reader).plain(), place) for text in texts]
    return _axis(key, texts, nodes)


def axis_of(key: str, nodes: tuple[Node, ...], names: Mapping[str, str] = {}) -> Axis:
    """The axis that a `sweep:` block states. For `names`, see `written`."""
    return _axis(key, [written(node, names) for node in nodes], list(nodes))


def axis_from_python(key: str, values: Iterable[object]) -> Axis:
    """The axis of some Python values. One that has no text, such as a topology, gets a number."""
    is_list = isinstance(values, Iterable) and not isinstance(values, str | bytes | Mapping)
    if not (nodes := [from_python(value, f"vary {key}") for value in values] if is_list else []):
        raise InputError(f'vary {key}: list the values, such as ["10%", "20%"]')
    texts = [
        written(node) if isinstance(node.value, _PLAIN) else f"{key} {number}"
        for number, node in enumerate(nodes, start=1)
    ]
    return _axis(str(key), texts, nodes)


def at_least_one(flag: str, count: object) -> int:
    """The count, which a Python caller may have given as anything."""
    if not isinstance(count, Integral) or int(count) < 1:
        raise InputError(f"{flag} must be 1 or more, not {count!r}")
    return int(count)


def joined(keys: str) -> list[str]:
    """The keys in `flooding.period+routing.period`, or the one key in any other name."""
    return [key.strip() for key in keys.split("+")]


def written(node: Node, names: Mapping[str, str] = {}) -> str:
    """A value on one line. The copy of a file goes by its first name, which `names` gives."""
    if isinstance(node.value, dict):
        return "{" + ", ".join(f"{k}: {written(v, names)}" for k, v in node.entries.items()) + "}"
    if isinstance(node.value, list):
        return "[" + ", ".join(written(item, names) for item in node.items) + "]"
    return names.get(str(node.value), str(node.value)) or "null"


def _axis(key: str, texts: list[str], nodes: list[Node]) -> Axis:
    for text, count in Counter(texts).items():
        if count > 1:
            cause = f"{nodes[0].key}: the value {quoted(text)} is repeated; keep one"
            raise InputError(cause, nodes[0].file, nodes[0].line)
    return Axis(key, dict(zip(texts, nodes, strict=True)))


def _split(values: str) -> Iterator[str]:
    """The parts between the commas that are outside all brackets and quotes."""
    depth = start = 0
    for mark in _MARKS.finditer(values):
        depth += (mark[0] in "[{") - (mark[0] in "]}")
        if mark[0] == "," and depth <= 0:
            yield values[start : mark.start()]
            start = mark.end()
    yield values[start:]
