"""CSV with a link a row, under a header. A file with no header is a plain edge list.

A row with no `to` is a lone router. Columns such as `from_lat` describe a row's routers. Rows
for A to B and for B to A are one link, unless they have a `capacity_back`.
"""

import csv
import io
import re
from collections.abc import Iterable
from itertools import islice

from routerd.errors import suggest
from routerd.reading.headings import SOURCE_NAMES, TARGET_NAMES, Column, Headings
from routerd.reading.sheets import header_fit
from routerd.reading.table import Table, delimiters, records, top_records
from routerd.text import cell
from routerd.topology import attributes
from routerd.topology.attributes import NODE_COLUMNS, Attributes
from routerd.topology.formats import edge_list
from routerd.topology.formats.columns import link_columns, plain_names, site_columns
from routerd.topology.limits import MAX_LINKS, MAX_ROUTERS
from routerd.topology.link_attributes import LINK_COLUMNS, add_link
from routerd.topology.model import Topology
from routerd.topology.parsed import ParsedFile, number
from routerd.units import parse_number

_ENDS = ("from", "to")
_NOUNS = ("node", "router", "site", "device", "switch", "city", "end", "endpoint", "vertex", "id")
_END_NAMES = {
    "from": (*SOURCE_NAMES, "a end", "start node", *(n + s for n in _NOUNS for s in "1a")),
    "to": (*TARGET_NAMES, "z end", "b end", "end node", *(n + s for n in _NOUNS for s in "2bz")),
}
_SIDES = (
    *("side {} device", "termination {} device", "{} end router", "{} end device", "{} end node"),
    *("{} router", "{} device", "{} node", "{} side", "side {}", "{} site", "{} location"),
)
_PEERS = ("device", "router", "node", "host", "hostname")
_WEAKER_END_NAMES = {
    "from": (*(side.format("a") for side in _SIDES), *(f"local {noun}" for noun in _PEERS)),
    "to": (*(side.format(z) for side in _SIDES for z in "zb"), *(f"remote {n}" for n in _PEERS)),
}
_OF_ROUTERS = [c for c in NODE_COLUMNS if c.name not in ("label", "name")] + [Column("number")]
_COLUMNS = (
    *(Column(end, _END_NAMES[end], text=True, weaker=_WEAKER_END_NAMES[end]) for end in _ENDS),
    *LINK_COLUMNS,
    Column("color", required=False, text=True, weaker=("colour",)),
    Column("direction", required=False, text=True, weaker=("directed", "type", "edge type")),
    *(
        Column(
            f"{end} {column.name}",
            [
                f"{word} {name}"
                for word in _END_NAMES[end]
                for name in (column.name, *column.aliases)
            ],
            required=False,
            text=column.text,
        )
        for end in _ENDS
        for column in _OF_ROUTERS
    ),
)
_HEADINGS = Headings(_COLUMNS)
_COMMENT = re.compile(r"^[ \t]*+(?:#|%|//)(.*)", re.MULTILINE)
_ROW = re.compile(r"\w.*")
_DELIMITER = re.compile(r"[,;\t|]")
_FIGURE = re.compile(r"[+-]?[.,]?\d|#(?: |$)|(?:oc|stm|sts|ds|t|e)-?\d+c?$", re.IGNORECASE)
_ROW_LABELS = re.compile(r"(?:link|edge)?[ _]?(?:id|name|no\.?|number|index|#)?", re.IGNORECASE)
_GROUPS_BACK = ("colors back", "srlgs back")  # here `none` is a value, and blank is "the same"
_TWO_WAY = ("undirected", "mutual", "both", "bidirectional", "two-way")
_DRAWN_COLOR = re.compile(r"#[0-9a-f]{3,8}|rgba?\(.*|\[?\d+, ?\d+, ?\d+.*", re.IGNORECASE)
_WRITTEN = {
    "capacity": "capacity (Mbps)",
    "capacity_back": "capacity_back (Mbps)",
    "delay": "delay (ms)",
    "metric": "metric",
    "reservable": "reservable",
}


def read(text: str, parsed: ParsedFile) -> None:
    text = _COMMENT.sub(lambda comment: _header_in(comment[1], parsed), text)
    rows = sum(1 for _ in islice(_ROW.finditer(text), 3 * MAX_LINKS))
    parsed.expect(edges=rows - MAX_ROUTERS)  # the other rows may be lone routers
    if table := _table(text, parsed):
        _read_table(table, parsed)
    else:
        edge_list.read(text, parsed)


def fit(text: str) -> int:
    """How well a workbook's sheet would serve as a list of links."""
    return header_fit(_COLUMNS, text)


def _header_in(comment: str, parsed: ParsedFile) -> str:
    """The comment's text if it is a header, as in `# from to delay`, or else nothing."""
    headings = (
        _DELIMITER.split(comment, 2) if _DELIMITER.search(comment) else comment.split(None, 2)
    )
    if [_HEADINGS.identify(heading.strip())[0] for heading in headings[:2]] == list(_ENDS):
        return comment
    if len(headings) > 1 and not comment[0].isspace():
        parsed.count("commented row", "left out")
    return ""


def _table(text: str, parsed: ParsedFile) -> Table | None:
    """The rows under a header, if there is one."""
    for delimiter in delimiters(text):
        for index, (_, cells) in enumerate(top_records(text, delimiter)):
            named = [_HEADINGS.identify(heading)[0] for heading in cells]
            if not any(named) or not _may_be_header(cells, named, delimiter):
                continue
            if all(end in named for end in _ENDS) or (index == 0 and _misspells_an_end(cells)):
                if len(cells) == 2 and _are_routers(cells, records(text, parsed.file, delimiter)):
                    return None
                return Table(text, parsed.file, _COLUMNS, delimiter)
            if headings := _ends_by_position(cells, named):
                parsed.notes.append(
                    "the columns '{}' and '{}' taken as from and to".format(*headings)
                )
                ends = [Column(e, [h], text=True) for e, h in zip(_ENDS, headings, strict=True)]
                return Table(text, parsed.file, (*ends, *_COLUMNS[2:]), delimiter)
    return None


def _may_be_header(cells: list[str], named: list[str | None], delimiter: str) -> bool:
    """False for a link such as `node1 node2 10 Mbps`, and for a sentence."""
    third = cells[2] if len(cells) > 2 else ""
    if third.startswith("{") or (_FIGURE.match(third) and not any(named[2:])):
        return False
    return delimiter != " " or all(named[2:]) or named[:2] == list(_ENDS)


def _ends_by_position(cells: list[str], named: list[str | None]) -> list[str]:
    """The ends may be called anything if they come first, or after a column of row labels."""
    for start in (1, 0) if _ROW_LABELS.fullmatch(cells[0]) else (0,):
        if (
            any(named[start + 2 :])
            and named[start] in (None, "from")
            and named[start + 1] in (None, "to")
        ):
            return cells[start : start + 2]
    return []


def _misspells_an_end(cells: list[str]) -> bool:
    wanted = (("from", "source"), ("to", "target", "destination"))
    return len(cells) > 1 and all(map(suggest, cells, wanted))


def _are_routers(names: list[str], rows: Iterable[tuple[int, list[str]]]) -> bool:
    """Whether other links end at these, as when `node1 node2` is followed by `node2 node3`."""
    return any(cells != names and not set(names).isdisjoint(cells) for _, cells in rows)


def _read_table(table: Table, parsed: ParsedFile) -> None:
    attributes.note_ignored(parsed, "columns", table.ignored)
    figures = [(c, table.positions[c.name]) for c in _COLUMNS[2:] if c.name in table.positions]
    order: dict[str, float] = {}
    for line, cells in table.whole_rows(parsed.refuse):
        with parsed.at(line):
            source, target = (cells[table.positions[end]] for end in _ENDS)
            values = {
                column.name: _value(table, parsed, column, cells[at])
                for column, at in figures
                if attributes.is_stated(cells[at]) or (cells[at] and column.name in _GROUPS_BACK)
            }
            if not source or not (target or all(name.startswith("from ") for name in values)):
                raise ValueError("a link needs a router at each end")
            for end, name in zip(_ENDS, (source, target), strict=True):
                if name:
                    _describe(parsed, name, _of_end(values, end), order)
            if target:
                _add_link(table, parsed, (source, target), values)
            else:
                parsed.count("row", "with one name taken as a lone router")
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


def write(topology: Topology) -> str:
    """A row for each link, then one for each lone router. Demands have no place in it."""
    names = plain_names(topology)
    sites = {site.name: site_columns(site, names[site.name]) for site in topology.routers}
    linked = dict.fromkeys(end for link in topology.links for end in link.between)
    lone = [name for name in names if name not in linked]
    if [*linked, *lone] != list(names):  # the order decides ties between routes, so it is kept
        for index, site in enumerate(sites.values()):
            site["number"] = str(index)
    rows = [(link.between, link_columns(link, bits_per_unit=10**6)) for link in topology.links]
    about = dict.fromkeys(key for site in sites.values() for key in site)
    output = io.StringIO()
    plain = csv.writer(output, lineterminator="\n")
    quoting = csv.writer(output, lineterminator="\n", quoting=csv.QUOTE_ALL)
    plain.writerow([*_ENDS, *_WRITTEN.values(), *(f"{end}_{k}" for end in _ENDS for k in about)])
    for ends, values in [*rows, *(((name, ""), {}) for name in lone)]:
        row = [cell(names.get(end, "")) for end in ends] + [values.get(k, "") for k in _WRITTEN]
        row += [sites.get(end, {}).get(key, "") for end in ends for key in about]
        (quoting if _COMMENT.match(row[0]) else plain).writerow(row)
    return output.getvalue()
