"""The output of the BRITE generator (Medina, Lakhina, Matta and Byers).

Delays are ms, or -1 between autonomous systems. Bandwidths have no unit.
"""

import re

from routerd.topology.draft import Draft, Edge, Node, number
from routerd.topology.formats.lines import fields, read_sections

_HEADING = re.compile(r"(Nodes|Edges):\s*\(\s*(\d{1,12})\s*\):?")
_PREAMBLE = re.compile(r"Topology|Model|Imported", re.IGNORECASE)


def recognises(text: str) -> bool:
    return bool(re.match(r"\s*Topology:\s*\(\s*\d+ Nodes", text))


def read(text: str, draft: Draft) -> None:
    sections = {"Nodes": _add_node, "Edges": _add_edge}
    read_sections(text, draft, draft.file, _HEADING, _PREAMBLE, sections)


def _add_node(draft: Draft, row: str) -> None:
    id, x, y = fields(row, ("id", "x", "y"))
    draft.add_node(Node(id, x=number(x, "a coordinate"), y=number(y, "a coordinate")))


def _add_edge(draft: Draft, row: str) -> None:
    names = ("id", "from", "to", "length", "delay", "bandwidth")
    _, source, target, _, delay, bandwidth = fields(row, names)
    edge = Edge(source, target, directed=row.endswith(("\tD", " D")))
    if number(bandwidth, "a bandwidth") >= 0:
        edge.capacity = draft.bandwidth(bandwidth)
    if number(delay, "a delay") >= 0:
        edge.delay_ns = draft.delay(delay, "ms")
    draft.one_way_edges |= edge.directed
    draft.add_edge(edge)
