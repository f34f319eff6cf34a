"""Demands from a CSV file: a square matrix with routers' names along both sides, or a list."""

import re
from collections.abc import Collection, Iterator
from functools import partial
from pathlib import Path

from routerd.errors import InputError
from routerd.reading.nodes import Node
from routerd.reading.reader import Reader, UnreadableError, quoted
from routerd.reading.sheets import header_fit, open_sheet
from routerd.reading.table import (
    SOURCE_NAMES,
    TARGET_NAMES,
    Column,
    Table,
    delimiters,
    records,
    top_records,
)
from routerd.scenario.grammar import ROUTER
from routerd.topology.limits import check_size
from routerd.topology.model import Demand
from routerd.units import parse_bandwidth, parse_number

_VOLUME_NAMES = ("demand", "traffic", "weight", "value", "bandwidth", "bw", "rate", "load")
_SHEET_TITLES = ("demand", "matrix", "traffic")
_IS_DESTINATION = {
    **dict.fromkeys(("from", "source", "sources", "src", "origin", "ingress", "von"), False),
    **dict.fromkeys(("to", "destination", "destinations", "dest", "dst", "target"), True),
    **dict.fromkeys(("egress", "sink", "nach"), True),
}
_IS_ROWS = {
    **dict.fromkeys(("↓", "row", "rows", "down"), True),
    **dict.fromkeys(("→", "column", "columns", "col", "cols", "across"), False),
}
_LIST = (
    Column("from", SOURCE_NAMES, text=True),
    Column("to", TARGET_NAMES, text=True),
    Column("volume", _VOLUME_NAMES, required=False),
)

Cells = Iterator[tuple[int, str, str, str]]
"""Each demand's line, source, destination and volume, as they are written."""


def read_matrix(path: Path, reader: Reader) -> tuple[Demand, ...]:
    """The demands above 0. A matrix has a row for each source, unless its corner says not."""
    sheet = open_sheet(path, partial(_fit, reader.routers or ()), reader, _SHEET_TITLES)
    text, path = sheet.text, sheet.file
    refusals_before = reader.refusals
    if table := _list_in(text, path, reader.routers or ()):
        cells = _listed(table, reader)
    else:
        heading = _router_in_header(text, reader.routers or ()) or ""
        table = Table(text, path, [Column(heading)])
        if _lacks_corner(table, text, reader.routers or ()):
            table.header.insert(0, "")
        cells = _square(table, reader)
        if _rows_are_destinations(corner := table.header[0], reader.routers or ()):
            reader.notes.append(
                f"{path.name}: rows taken as destinations, as {quoted(corner)} says"
            )
            cells = ((line, source, target, cell) for line, target, source, cell in cells)
    demands = []
    for line, source, destination, cell in cells:
        try:
            volume = _volume(table.quantity("volume", cell))
        except ValueError as error:
            reader.refuse(Node(cell, f"{source} to {destination}", path, line), str(error))
            continue
        if volume:
            demands.append(Demand(source, destination, volume))
            check_size(demands=len(demands))
    if reader.refusals > refusals_before:
        raise UnreadableError
    return tuple(demands)


def _list_in(text: str, path: Path, routers: Collection[str]) -> Table | None:
    """The table, if it is a list of demands; None if it is a matrix."""
    try:
        table = Table(text, path, _LIST)
    except InputError as not_a_list:
        if _router_in_header(text, routers) is None:
            cause = f"{not_a_list}; a matrix has routers' names in its first row and column"
            raise InputError(cause) from None
        return None
    last = re.split(r"[,;|\s]", table.header[-1])[-1]  # spaces split a corner such as `from / to`
    is_matrix = table.delimiter == " " and last in routers and _router_in_header(text, routers)
    return None if is_matrix and table.ignored else table


def _fit(routers: Collection[str], text: str) -> int:
    return header_fit(_LIST, text) or len(_LIST) * (_router_in_header(text, routers) is not None)


def _listed(table: Table, reader: Reader) -> Cells:
    try:
        parse_bandwidth("1", table.units.get("volume", "Mbps"))
    except ValueError:  # erlangs or calls serve as well, since only proportions matter
        del table.units["volume"]
    has_volumes = "volume" in table.positions
    if not has_volumes and table.ignored:
        cause = f"no column is named volume; is it {quoted(table.ignored[0])}? Rename it"
        raise InputError(cause, table.file, table.header_line)
    for line, (source, destination, volume) in table.rows(partial(reader.refuse_line, table.file)):
        source = ROUTER.attempt(Node(source, "from", table.file, line), reader)
        destination = ROUTER.attempt(Node(destination, "to", table.file, line), reader)
        if source and destination:
            yield line, source, destination, volume if has_volumes else "1"


def _square(table: Table, reader: Reader) -> Cells:
    columns: set[str] = set()
    rows: set[str] = set()
    headings = (Node(name, "column", table.file, table.header_line) for name in table.header[1:])
    destinations = [_label(heading, columns, reader) for heading in headings]
    for line, (name, *volumes) in table.whole_rows(partial(reader.refuse_line, table.file)):
        source = _label(Node(name, "row", table.file, line), rows, reader)
        for destination, volume in zip(destinations, volumes, strict=True):
            if source and destination not in ("", source) and volume not in ("", "-", "0"):
                yield line, source, destination, volume


def _rows_are_destinations(corner: str, routers: Collection[str]) -> bool:
    """A corner names the rows first, as in `to/from`, unless arrows or words place its names."""
    words = re.findall(r"[^\W\d_]+|[↓→]", corner.lower().replace("->", "→"))
    ends = [_IS_DESTINATION[word] for word in words if word in _IS_DESTINATION]
    axes = [_IS_ROWS[word] for word in words if word in _IS_ROWS]
    if not ends or corner in routers:
        return False
    return ends[0] == axes[0] if len(axes) == len(ends) else ends[0]


def _lacks_corner(table: Table, text: str, routers: Collection[str]) -> bool:
    """Whether the header starts with a router, as R writes it and as spaces align it."""
    rows = records(text, table.file, table.delimiter)
    return table.header[0] in routers and any(
        line > table.header_line and len(cells) > len(table.header) for line, cells in rows
    )


def _label(node: Node, seen: set[str], reader: Reader) -> str:
    """The router that a row or a column is for; "" if it has no name."""
    name: str = ROUTER.attempt(node, reader) or ""
    if name and name in seen:
        reader.refuse(node, f"{quoted(name)} has a second {node.key}; merge the two")
    seen.add(name)
    return name


def _router_in_header(text: str, routers: Collection[str]) -> str | None:
    """A router that heads a column, if any does."""
    for delimiter in delimiters(text):
        for _, (_, *headings) in top_records(text, delimiter):
            named = [heading for heading in headings if heading in routers]
            if named and 2 * len(named) >= len(headings):
                return named[0]
    return None


def _volume(text: str) -> float:
    """Only proportions matter. A bandwidth counts in Mb/s, as a bare number does elsewhere."""
    if not text:
        raise ValueError("the volume is empty; write 0, or remove the row")
    if text[-1:].isalpha() and text[:1].isdigit():
        return parse_bandwidth(text) / 1e6
    return float(parse_number(text.removesuffix("%")))
