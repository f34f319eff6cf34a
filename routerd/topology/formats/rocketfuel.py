"""Rocketfuel's maps of ISPs (Spring, Mahajan and Wetherall), which list each link both ways.

`latencies.intra` and `weights.intra` have the same rows, `router router number`, and only the
file's name tells which number it is. Each is read together with the other, if that is beside it.
A `.cch` map has a row for each router, which lists its neighbours.
"""

import re
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from routerd.topology.attributes import parse_metric
from routerd.topology.formats.lines import fields, lines
from routerd.topology.parsed import ParsedEdge, ParsedFile, ParsedNode

_INTRA_ROW = re.compile(r"[^\s\d]++\d++ [^\s\d]++\d++ [\d.]++")
_MAP_ROW = re.compile(r"(\d++) @(\S++)[^>]*+(?<=-)>(.*)")


def recognises_links(text: str) -> bool:
    rows = [row for _, row in islice(lines(text), 200)]
    return any(",+" in row for row in rows) and all(map(_INTRA_ROW.fullmatch, rows))


def recognises_map(text: str) -> bool:
    rows = (row for _, row in lines(text) if not row.startswith("-"))
    return bool(_MAP_ROW.fullmatch(next(rows, "")))


def read_links(text: str, parsed: ParsedFile) -> None:
    parsed.one_way_edges = True
    name = parsed.file.name.lower()
    has_weights = "weight" in name
    if not has_weights and "latenc" not in name:
        parsed.notes.append("the numbers are taken as latencies, since the name lacks 'weights'")
    for edge in _edges(text, parsed, parsed.file, has_weights):
        parsed.mention(edge.source)
        parsed.mention(edge.target)
        parsed.add_edge(edge)
    ours, theirs = ("weights", "latencies") if has_weights else ("latencies", "weights")
    sibling = parsed.file.with_name(parsed.file.name.replace(ours, theirs))
    if sibling != parsed.file and sibling.is_file():
        _complete(parsed, sibling, not has_weights)
        parsed.notes.append(f"{theirs} read from {sibling.name}")


def _complete(parsed: ParsedFile, file: Path, has_weights: bool) -> None:
    edges = {(edge.source, edge.target): edge for edge in parsed.edges}
    for other in _edges(parsed.text_beside(file), parsed, file, has_weights):
        if (edge := edges.get((other.source, other.target))) is None:
            parsed.count("row", f"of {file.name} left out, for want of a link")
        elif has_weights:
            edge.metric = other.metric
        else:
            edge.delay_ns = other.delay_ns


def _edges(text: str, parsed: ParsedFile, file: Path, has_weights: bool) -> Iterator[ParsedEdge]:
    for line, row in lines(text):
        edge = None
        with parsed.at(line, file):
            source, target, value = fields(row, ("router", "router", "number"))
            if has_weights:
                edge = ParsedEdge(source, target, metric=parse_metric(value), directed=True)
            else:
                edge = ParsedEdge(source, target, delay_ns=parsed.delay(value, "ms"), directed=True)
        if edge:
            yield edge


def read_map(text: str, parsed: ParsedFile) -> None:
    """Routers are named by place and number, as in the `.intra` files."""
    parsed.one_way_edges = True
    for line, row in lines(text):
        with parsed.at(line):
            if row.startswith("-"):
                parsed.count("router", "of other networks left out")
                continue
            if not (found := _MAP_ROW.fullmatch(row)):
                raise ValueError("a row must read: number @place (count) -> <neighbour> …")
            id, place, rest = found.groups()
            parsed.add_node(ParsedNode(id, label=(place if place not in "?T" else "n") + id))
            parsed.count("link", "to other networks left out", rest.count("{"))
            for neighbor in re.finditer(r"<(\d+)>", rest):
                parsed.add_edge(ParsedEdge(id, neighbor[1], directed=True))
    listed = [edge for edge in parsed.edges if edge.target in parsed.nodes]
    parsed.count("link", "to routers that are not listed left out", len(parsed.edges) - len(listed))
    parsed.edges = listed
