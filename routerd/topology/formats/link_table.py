"""CSV with a link a row, under a header. A file with no header is a plain edge list.

A row with no `to` is a lone router. Columns such as `from_lat` describe a row's routers. Rows
for A to B and for B to A are one link, unless they describe the way back or are called undirected.
"""

import re
from itertools import islice

from routerd.reading.headings import Column
from routerd.reading.sheets import header_fit
from routerd.reading.table import Table
from routerd.topology import attributes
from routerd.topology.attributes import Attributes
from routerd.topology.formats import edge_list, row_names, unread
from routerd.topology.formats.link_header import (
    COLUMNS,
    ENDS,
    find_table,
    refuse_traffic,
    without_comments,
)
from routerd.topology.limits import MAX_LINKS, MAX_ROUTERS
from routerd.topology.link_attributes import add_link
from routerd.topology.parsed import ParsedFile, number
from routerd.units import parse_number

_ROW = re.compile(r"\w.*")
_GROUPS_BACK = ("colors back", "srlgs back")  # here `none` is a value, and blank is "the same"
_TWO_WAY = ("undirected", "mutual", "both", "bidirectional", "two-way")
_DRAWN_COLOR = re.compile(r"#[0-9a-f]{3,8}|rgba?\(.*|\[?\d+, ?\d+, ?\d+.*", re.IGNORECASE)


def read(text: str, parsed: ParsedFile) -> None:
    parsed.has_rows = True
    whole, text = text, without_comments(text, parsed)
    rows = sum(1 for _ in islice(_ROW.finditer(text), 3 * MAX_LINKS))
    parsed.expect(edges=rows - MAX_ROUTERS)  # the other rows may be lone routers
    if table := find_table(text, parsed):
        above = whole.split("\n", table.header_line)[: table.header_line - 1]
        unread.refuse_other_text("\n".join(above), parsed.file)
        refuse_traffic(table)
        _read_table(table, parsed)
    else:
        unread.refuse_other_text(whole, parsed.file)
        edge_list.read(text, parsed)
    row_names.merge_spellings(parsed)


def fit(text: str) -> int:
    """How well a workbook's sheet would serve as a list of links."""
    return header_fit(COLUMNS, text)


def _read_table(table: Table, parsed: ParsedFile) -> None:
    attributes.note_ignored(parsed, "columns", table.ignored)
    figures = [(c, table.positions[c.name]) for c in COLUMNS[2:] if c.name in table.positions]
    order: dict[str, float] = {}
    for line, cells in table.whole_rows(parsed.refuse):
        with parsed.at(line):
            source, target = (cells[table.positions[end]] for end in ENDS)
            values = {
                column.name: _value(table, parsed, column, cells[at])
                for column, at in figures
                if attributes.is_stated(cells[at]) or (cells[at] and column.name in _GROUPS_BACK)
            }
            if target or not source or not all(name.startswith("from ") for name in values):
                for end, name in zip(ENDS, (source, target), strict=True):
                    row_names.check_end(name)
                    _describe(parsed, name, _of_end(values, end), order)
                _add_link(table, parsed, (source, target), values)
            elif values:
                _describe(parsed, source, _of_end(values, "from"), order)
                parsed.count("row", "with one name taken as a lone router", line=line)
            else:
                row_names.add_lone_router(parsed, source, line)
    parsed.nodes = dict(sorted(parsed.nodes.items(), key=lambda item: order.get(item[0], 0)))


def _value(table: Table, parsed: ParsedFile, column: Column, cell: str) -> str:
    if column.text:
        return cell
    value = table.quantity(column.name, cell)
    if value.endswith("%") and "%" not in cell and 0 < parse_number(value[:-1]) <= 1:
        parsed.count("share", "of 1 or less under a % heading taken as a fraction, so 0.8 is 80%")
        return value[:-1].strip()
    return value


def _add_link(table: Table, parsed: ParsedFile, ends: tuple[str, str], values: Attributes) -> None:
    if (color := values.pop("color", "")) and not _DRAWN_COLOR.fullmatch(color):
        values.setdefault("colors", color)
    two_way = values.get("direction", "").lower() in _TWO_WAY
    if "direction" in values and table.header[table.positions["direction"]].lower() == "directed":
        two_way |= values["direction"].lower() in ("false", "no", "0")
    add_link(parsed, *ends, values=values, directed=not two_way)


def _of_end(values: Attributes, end: str) -> Attributes:
    prefix = f"{end} "
    return {k.removeprefix(prefix): v for k, v in values.items() if k.startswith(prefix)}


def _describe(parsed: ParsedFile, name: str, values: Attributes, order: dict[str, float]) -> None:
    node = parsed.mention(name)
    if values:
        attributes.describe_node(node, values)
    if "number" in values:
        order[name] = number(values["number"], "a router's number")
