"""REPETITA's `.graph` files (Gay, Schaus and Vissicchio), with the `.demands` file beside them.

Edges are directed and name their routers by position. Bandwidths are kbit/s and delays µs.
The graphs that came from Rocketfuel have their delays in ms, with nothing to mark it.
"""

import re
from glob import escape
from pathlib import Path

from routerd.errors import InputError
from routerd.topology.attributes import parse_metric
from routerd.topology.formats.lines import fields, lines, read_sections
from routerd.topology.parsed import ParsedEdge, ParsedFile, number
from routerd.units import MICROSECOND, parse_bandwidth

_HEADING = re.compile(r"(NODES|EDGES|DEMANDS)\s+(\d{1,12})")
_COLUMN_NAMES = re.compile(r"label\s+(?:x|src)\b")
_LIKE_MILLISECONDS = 200 * MICROSECOND


def recognises(text: str) -> bool:
    return bool(_HEADING.fullmatch(next(lines(text), (0, ""))[1]))


def read(text: str, parsed: ParsedFile) -> None:
    parsed.one_way_edges = True
    if text.lstrip().startswith("DEMANDS"):
        raise InputError("this holds only demands; name the .graph file beside it", parsed.file)
    sections = {"NODES": _add_node, "EDGES": _add_edge}
    read_sections(text, parsed, parsed.file, _HEADING, _COLUMN_NAMES, sections)
    parsed.raise_mistakes()
    longest = max((edge.delay_ns or 0 for edge in parsed.edges), default=0)
    if parsed.units.delay is None and 0 < longest < _LIKE_MILLISECONDS:
        parsed.notes.append(
            "delays taken as µs are all under 200us; if they are ms, state the unit"
        )
    if parsed.points_look_like_degrees():
        parsed.take_points_as_degrees()
    if matrices := _demand_files(parsed.file):
        file, sections = matrices[0], {"DEMANDS": _add_demand}
        read_sections(parsed.text_beside(file), parsed, file, _HEADING, _COLUMN_NAMES, sections)
        others = f", the first of {len(matrices)}" if len(matrices) > 1 else ""
        parsed.notes.append(f"demands read from {file.name}{others}")


def _demand_files(graph: Path) -> list[Path]:
    """`X.demands`, then `X.0000.demands` and its like."""
    name = re.compile(rf"{re.escape(graph.stem)}(\.\d+)?\.(?i:demands)")
    found = (
        path for path in graph.parent.glob(f"{escape(graph.stem)}.*") if name.fullmatch(path.name)
    )
    return sorted(found, key=lambda path: (len(path.name), path.name))


def _add_node(parsed: ParsedFile, row: str) -> None:
    node = parsed.mention(str(len(parsed.nodes)))
    fields(row, ("label", "x", "y"))
    node.label, x, y = row.rsplit(maxsplit=2)
    place = number(x, "a coordinate"), number(y, "a coordinate")
    if any(place):  # 0 0 stands for an unknown place
        node.x, node.y = place


def _add_edge(parsed: ParsedFile, row: str) -> None:
    _, source, target, weight, bw, delay = fields(
        row, ("label", "src", "dest", "weight", "bw", "delay")
    )
    edge = ParsedEdge(source, target, parsed.bandwidth(bw, "kbps"), directed=True)
    edge.delay_ns, edge.metric = parsed.delay(delay, "us"), parse_metric(weight)
    parsed.add_edge(edge)


def _add_demand(parsed: ParsedFile, row: str) -> None:
    _, source, target, volume = fields(row, ("label", "src", "dest", "bw"))
    bits_per_unit = parse_bandwidth("1", parsed.units.bandwidth or "kbps")
    parsed.add_demand(source, target, number(volume, "a demand") * bits_per_unit)
