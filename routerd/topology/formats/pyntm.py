"""pyNTM's model files: titled tables of interfaces, nodes, demands and LSPs.

1. Under each title stands a header. Columns go by position, whatever the header calls them.
2. An interface is one direction of a link. A `circuit_id` pairs parallel ones.
3. An interface without RSVP has nothing to reserve.
4. Numbers have no unit, so they are in the user's, or else Mb/s.
5. An LSP with no bandwidth takes its pair's demand, divided by the number of the pair's LSPs.
6. Coordinates are degrees if all of them lie on the globe, and else places on a plane.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path
from unicodedata import normalize

from msgspec import Struct

from routerd.errors import InputError, suggest
from routerd.reading import numerals
from routerd.reading.table import records
from routerd.topology.attributes import parse_metric
from routerd.topology.formats.row_names import note_near_names
from routerd.topology.model import Demand, Units
from routerd.topology.parsed import ParsedEdge, ParsedFile, number
from routerd.units import parse_share

_COLUMNS = {  # those that a row must have, then the rest
    "INTERFACES_TABLE": (("node", "remote node", "name", "cost", "capacity"), 3),
    "NODES_TABLE": (("name",), 3),
    "DEMANDS_TABLE": (("source", "dest", "traffic"), 1),
    "RSVP_LSP_TABLE": (("source", "dest", "name"), 2),
}
_FIRST_HEADINGS = ("node_object_name", "name", "source")
_START = re.compile(r'^[ \t"]*INTERFACES_TABLE[ \t",;]*\n(?:[ \t",;]*\n)*+(.*)', re.MULTILINE)
_TITLE = re.compile(r"[A-Z_]+_TABLE")
_FLAGS = {"true": True, "t": True, "false": False, "f": False}

_Rows = list[tuple[int, list[str]]]


class Lsp(Struct, frozen=True):
    """A label-switched path, with its bandwidth in bit/s and its line in the file."""

    source: str
    destination: str
    name: str
    bandwidth: int
    line: int


class Model(Struct, frozen=True):
    """What a model asks of its network. Each pair has one demand, whose volume is bit/s."""

    lsps: tuple[Lsp, ...]
    demands: tuple[Demand, ...]
    notes: tuple[str, ...]


def recognises(text: str) -> bool:
    return "INTERFACES_TABLE" in text and bool(_START.search(text))


def read(text: str, parsed: ParsedFile) -> None:
    """Add the routers, links and demands."""
    parsed.one_way_edges = True
    tables = _Tables(text, parsed)
    _add_nodes(tables, parsed)
    _add_interfaces(tables, parsed)
    note_near_names(parsed)
    for (source, target), (line, volume) in tables.demands().items():
        with parsed.at(line):
            parsed.add_demand(source, target, float(volume))


def read_model(text: str, file: Path, units: Units) -> Model:
    """The LSPs and demands. The caller checks that their routers are the topology's."""
    parsed = ParsedFile(file, units)
    tables = _Tables(text, parsed)
    volumes = {pair: volume for pair, (_, volume) in tables.demands().items()}
    rows = tables.rows["RSVP_LSP_TABLE"]
    sharing = Counter((cells[0], cells[1]) for _, cells in rows)
    lsps = []
    for line, (source, target, name, stated, metric) in rows:
        with parsed.at(line):
            if stated and stated.lower() != "none":
                bandwidth = parsed.bandwidth(tables.figure(stated))
            else:
                bandwidth = volumes.get((source, target), 0) // sharing[source, target]
                parsed.count("LSP", "without a bandwidth given an equal share of the pair's demand")
            parsed.count("LSP", "with a manual metric, which is not used", bool(metric))
            lsps.append(Lsp(source, target, name, bandwidth, line))
    parsed.raise_mistakes()
    demands = tuple(Demand(*pair, float(volume)) for pair, volume in volumes.items())
    return Model(tuple(lsps), demands, tuple(parsed.all_notes()))


class _Tables:
    """Each table's rows, with a cell for every column."""

    def __init__(self, text: str, parsed: ParsedFile) -> None:
        if not (start := _START.search(text)):
            raise InputError("a pyNTM model needs an INTERFACES_TABLE", parsed.file)
        self._parsed = parsed
        delimiter = next((mark for mark in "\t;,|" if mark in start[1]), " ")
        self.rows: defaultdict[str, _Rows] = defaultdict(list)
        spellings: dict[str, str] = {}
        for title, line, cells in self._titled(text, delimiter):
            needed, more = _COLUMNS[title]
            cells[:2] = (spellings.setdefault(normalize("NFC", name), name) for name in cells[:2])
            if len(cells) < len(needed) or not all(cells[:2]):
                parsed.refuse(line, f"a row of {title} starts with {', '.join(needed)}")
            else:
                self.rows[title].append((line, (cells + [""] * more)[: len(needed) + more]))
        figures = (cell for rows in self.rows.values() for _, cells in rows for cell in cells[1:])
        self._marks = numerals.DecimalMarks(delimiter, figures)

    def figure(self, cell: str) -> str:
        """The cell with a decimal point and no digit groups."""
        found = numerals.split(cell)
        return f"{numerals.plain(found[0], self._marks)} {found[1]}".strip() if found else cell

    def demands(self) -> dict[tuple[str, str], tuple[int, int]]:
        """For each pair, its first line and the sum of its demands in bit/s."""
        demands: dict[tuple[str, str], tuple[int, int]] = {}
        for line, (source, target, traffic, _) in self.rows["DEMANDS_TABLE"]:
            with self._parsed.at(line):
                first, volume = demands.get((source, target), (line, 0))
                volume += self._parsed.bandwidth(self.figure(traffic))
                demands[source, target] = first, volume
        return demands

    def _titled(self, text: str, delimiter: str) -> Iterator[tuple[str, int, list[str]]]:
        title, is_first = "", False
        for line, cells in records(text, self._parsed.file, delimiter, comments_after=0):
            if len(cells) == 1 and _TITLE.fullmatch(cells[0]):
                title, is_first = cells[0], True
                if title not in _COLUMNS:
                    self._parsed.refuse(line, f"pyNTM has no {title}{suggest(title, _COLUMNS)}")
                continue
            if title in _COLUMNS and not (is_first and _is_header(cells)):
                yield title, line, cells
            is_first = False


def _is_header(cells: list[str]) -> bool:
    has_figures = any(re.fullmatch(r"-?[\d.,]+", cell) for cell in cells)
    return cells[0].lower() in _FIRST_HEADINGS or not has_figures


def _add_nodes(tables: _Tables, parsed: ParsedFile) -> None:
    for line, (name, lon, lat, _) in tables.rows["NODES_TABLE"]:
        with parsed.at(line):
            node = parsed.mention(name)
            x, y = (number(tables.figure(cell or "0"), "a coordinate") for cell in (lon, lat))
            if x or y:  # 0 0 is what pyNTM gives a node that has no place
                node.x, node.y = x, y
    if all(abs(n.x or 0) <= 180 and abs(n.y or 0) <= 90 for n in parsed.nodes.values()):
        parsed.take_points_as_degrees()
    else:
        parsed.notes.append("coordinates taken as places on a plane, since some are off the globe")


def _add_interfaces(tables: _Tables, parsed: ParsedFile) -> None:
    rows = tables.rows["INTERFACES_TABLE"]
    has_circuits = any(cells[5] and cells[5].lower() not in _FLAGS for _, cells in rows)
    has_circuits |= any(cells[6].lower() in _FLAGS for _, cells in rows)
    for line, (source, target, _, cost, capacity, *rest) in rows:
        circuit, rsvp, percent = rest if has_circuits else ("", *rest[:2])
        with parsed.at(line):
            edge = ParsedEdge(parsed.mention(source).id, parsed.mention(target).id, directed=True)
            edge.capacity = parsed.bandwidth(tables.figure(capacity))
            edge.metric = parse_metric(tables.figure(cost))
            edge.circuit = circuit
            if rsvp and rsvp.lower() not in _FLAGS:
                raise ValueError(f"rsvp_enabled is '{rsvp[:40]}'; write True or False")
            if rsvp and not _FLAGS[rsvp.lower()]:
                parsed.count("interface", "without RSVP given nothing to reserve")
                edge.reservable = 0.0
            elif rsvp or percent:
                edge.reservable = parse_share(tables.figure(percent or "100"), bare="%")
            parsed.add_edge(edge)
