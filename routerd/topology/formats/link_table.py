"""CSV with a link a row, under a header. A file with no header is a plain edge list.

A row with no `to` is a lone router. Columns such as `from_lat` describe a row's routers. Rows
for A to B and for B to A are one link, unless they have a `capacity_back`.
"""

import re
from collections.abc import Iterable
from itertools import islice

from routerd.errors import InputError, suggest
from routerd.reading.headings import SOURCE_NAMES, TARGET_NAMES, Column, Headings
from routerd.reading.sheets import header_fit
from routerd.reading.table import Table, delimiters, records, top_records
from routerd.topology import attributes
from routerd.topology.attributes import NODE_COLUMNS, Attributes
from routerd.topology.formats import edge_list, lookalikes, row_names, unread
from routerd.topology.limits import MAX_LINKS, MAX_ROUTERS
from routerd.topology.link_attributes import LINK_COLUMNS, add_link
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
_WORDY = {column.name for column in _COLUMNS[2:] if column.text}
_PEER = re.compile(r"peer|neighbo|remote|child|spoke|leaf|spine|tail|right|end", re.IGNORECASE)
_COMMENT = re.compile(r"^[ \t]*+(?:#(?!N/A|[A-Z/0]+[!?])|%|//)(.*)", re.MULTILINE)
_ROW = re.compile(r"\w.*")
_DELIMITER = re.compile(r"[,;\t|]")
_FIGURE = re.compile(r"[+-]?[.,]?\d|#(?: |$)|(?:oc|stm|sts|ds|t|e)-?\d+c?$", re.IGNORECASE)
_ROW_LABELS = re.compile(r"(?:link|edge)?[ _]?(?:id|name|no\.?|number|index|#)?", re.IGNORECASE)
_GROUPS_BACK = ("colors back", "srlgs back")  # here `none` is a value, and blank is "the same"
_TWO_WAY = ("undirected", "mutual", "both", "bidirectional", "two-way")
_DRAWN_COLOR = re.compile(r"#[0-9a-f]{3,8}|rgba?\(.*|\[?\d+, ?\d+, ?\d+.*", re.IGNORECASE)


def read(text: str, parsed: ParsedFile) -> None:
    parsed.has_rows = True
    whole, text = text, _COMMENT.sub(lambda comment: _header_in(comment[1], parsed), text)
    rows = sum(1 for _ in islice(_ROW.finditer(text), 3 * MAX_LINKS))
    parsed.expect(edges=rows - MAX_ROUTERS)  # the other rows may be lone routers
    table = _table(text, parsed)
    if table is None or table.header_line > 1:
        unread.refuse_other_text(whole if table is None else _above(table, whole), parsed.file)
    if table:
        _refuse_traffic(table)
        _read_table(table, parsed)
    else:
        edge_list.read(text, parsed)
    row_names.merge_spellings(parsed)


def _above(table: Table, text: str) -> str:
    return "\n".join(text.split("\n", table.header_line)[: table.header_line - 1])


def _refuse_traffic(table: Table) -> None:
    """A table of tunnels, calls or demands has two routers a row too."""
    left_out = {re.sub(r"\(.*|[\W_]+", "", heading.lower()) for heading in table.ignored}
    if left_out & {"lsp", "lspname", "setuppriority", "holdpriority"}:
        kind, key = "tunnels", "tunnels: [{file: FILE}]"
    elif left_out & {"at", "arrival", "arrivaltime"} and "capacity" in table.positions:
        kind, key = "calls", "traffic: [{calls: FILE}]"
    elif left_out & {"demand", "volume"} and len(table.positions) == len(_ENDS):
        kind, key = "demands", "a stream's pairs: FILE"
    else:
        return
    cause = f"this looks like a table of {kind}, not of links; a scenario takes it as {key}"
    raise InputError(cause, table.file, table.header_line)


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
            if not set(named) >= set(_ENDS):  # then only a figure shows that this is a header
                named = [None if name in _WORDY else name for name in named]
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
                table = Table(text, parsed.file, (*ends, *_COLUMNS[2:]), delimiter)
                _check_guessed_ends(table, headings)
                return table
    return None


def _check_guessed_ends(table: Table, headings: list[str]) -> None:
    """The columns must share a name, or else the header must speak of links."""
    first, second = (table.positions[end] for end in _ENDS)
    rows = table.whole_rows(lambda _line, _cause: None)
    links = [[cells[first], cells[second]] for _, cells in rows if cells[second]]
    kind = lookalikes.other_table(links) if links else None
    if not kind and {link[0] for link in links}.isdisjoint(link[1] for link in links):
        is_of_links = not table.ignored and table.positions.keys() & {"capacity", "delay", "metric"}
        stems = {re.sub(r"(?<![a-z])[a-z](?![a-z])|[\W\d_]", "", h.lower()) for h in headings}
        if not (is_of_links or len(stems) == 1 or _PEER.search(headings[1])):
            kind = "a table of something other than links"
    if kind:
        cause = (
            f"this looks like {kind}: '{headings[0][:30]}' and '{headings[1][:30]}' share no router"
        )
        mend = "head the columns of a link's two routers 'from' and 'to'"
        raise InputError(f"{cause}; {mend}", table.file, table.header_line)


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
            if target or not source or not all(name.startswith("from ") for name in values):
                for end, name in zip(_ENDS, (source, target), strict=True):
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
