"""A NetworkX graph in memory. Its attributes are named as in GraphML.

As everywhere in Python, bare numbers are bit/s and seconds, unless `units` says otherwise.
"""

from collections.abc import Mapping
from typing import Any

from routerd.topology.attributes import Attributes
from routerd.topology.groups import groups_cell
from routerd.topology.model import Units
from routerd.topology.parsed import ParsedFile
from routerd.topology.property_graph import GraphItem, PropertyGraph, add_graph

_SLOWEST = 1_000  # bit/s; a bare number below this was hardly meant as bit/s
_LONGEST = 1_000_000_000  # ns


def read(graph: Any, parsed: ParsedFile) -> None:
    """Add the nodes and the edges. A router's name is its node as text, whatever its label."""
    stated = parsed.units
    parsed.units = Units(bandwidth=stated.bandwidth or "bps", delay=stated.delay or "s")
    items = PropertyGraph(_as_text(graph.graph))
    with parsed.at(None):
        for node, data in graph.nodes(data=True):
            position = dict(zip("xy", data.get("pos", ()), strict=False))
            items.add(GraphItem((_name(node),), _as_text(position | data)))
        for source, target, data in graph.edges(data=True):
            ends = _name(source), _name(target)
            items.add(GraphItem(ends, _as_text(data), directed=graph.is_directed()))
    add_graph(parsed, items)
    for id, node in parsed.nodes.items():
        node.name = id
    slow = sum(0 < (edge.capacity or 0) < _SLOWEST for edge in parsed.edges if not stated.bandwidth)
    long = sum((edge.delay_ns or 0) >= _LONGEST for edge in parsed.edges if not stated.delay)
    parsed.count("link", "of under 1kbps, since a bare number is bit/s", slow)
    parsed.count("link", "of 1s or more, since a bare number is seconds", long)


def _name(node: object) -> str:
    """A tuple is spelt as in NetworkX's files, also if it holds NumPy's numbers."""
    return f"({', '.join(map(_name, node))})" if isinstance(node, tuple) else str(node)


def _as_text(data: Mapping[object, object]) -> Attributes:
    return {str(key): _text(value) for key, value in data.items() if value is not None}


def _text(value: object) -> str:
    if isinstance(value, set | frozenset):
        value = sorted(map(str, value))
    return groups_cell(map(str, value)) if isinstance(value, list | tuple) else str(value)
