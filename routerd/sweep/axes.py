"""What a sweep varies: keys and their values, from `--vary` or from the `sweep:` block."""

import re
from collections import Counter
from collections.abc import Iterator

from msgspec import Struct

from routerd.errors import InputError
from routerd.reading.nodes import Node, from_python
from routerd.reading.reader import Reader, quoted
from routerd.reading.yaml_parser import parse_yaml

# A quote opens only where a YAML value starts, so the one in O'Hare is a letter.
_MARKS = re.compile(r"""(?:^|(?<=[,\[{:]))\s*(?:"(?:\\.|[^"\\])*"|'(?:''|[^'])*')|[,\[\]{}]""")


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


def axis_of(key: str, nodes: tuple[Node, ...]) -> Axis:
    """The axis that a `sweep:` block states."""
    return _axis(key, [written(node) for node in nodes], list(nodes))


def joined(keys: str) -> list[str]:
    """The keys in `flooding.period+routing.period`, or the one key in any other name."""
    return [key.strip() for key in keys.split("+")]


def written(node: Node) -> str:
    """A value on one line."""
    if isinstance(node.value, dict):
        return "{" + ", ".join(f"{k}: {written(v)}" for k, v in node.entries.items()) + "}"
    if isinstance(node.value, list):
        return "[" + ", ".join(map(written, node.items)) + "]"
    return str(node.value) or "null"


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
