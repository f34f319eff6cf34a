"""The output of the BRITE generator (Medina, Lakhina, Matta and Byers).

Delays are ms, or -1 between autonomous systems. Bandwidths have no unit.
"""

import re

from routerd.topology.formats.lines import fields, read_sections
from routerd.topology.parsed import ParsedEdge, ParsedFile, ParsedNode, number

_HEADING = re.compile(r"(Nodes|Edges):\s*\(\s*(\d{1,12})\s*\):?")
_PREAMBLE = re.compile(r"Topology|Model|Imported", re.IGNORECASE)


def recognises(text: str) -> bool:
    return bool(re.match(r"\s*Topology:\s*\(\s*\d+ Nodes", text))


def read(text: str, parsed: ParsedFile) -> None:
    sections = {"Nodes": _add_node, "Edges": _add_edge}
    read_sections(text, parsed, parsed.file, _HEADING, _PREAMBLE, sections)


def _add_node(parsed: ParsedFile, row: str) -> None:
    id, x, y = fields(row, ("id", "x", "y"))
    parsed.add_node(ParsedNode(id, x=number(x, "a coordinate"), y=number(y, "a coordinate")))


def _add_edge(parsed: ParsedFile, row: str) -> None:
    names = ("id", "from", "to", "length", "delay", "bandwidth")
    _, source, target, _, delay, bandwidth = fields(row, names)
    edge = ParsedEdge(source, target, directed=row.endswith(("\tD", " D")))
    if number(bandwidth, "a bandwidth") >= 0:
        edge.capacity = parsed.bandwidth(bandwidth)
    if number(delay, "a delay") >= 0:
        edge.delay_ns = parsed.delay(delay, "ms")
    parsed.one_way_edges |= edge.directed
    parsed.add_edge(edge)
