"""Finds the header of a table of links, and refuses one that heads something else."""

import re
from collections.abc import Iterable

from routerd.errors import InputError, suggest
from routerd.reading.headings import SOURCE_NAMES, TARGET_NAMES, Column, Headings
from routerd.reading.table import Table, delimiters, records, top_records
from routerd.topology.attributes import NODE_COLUMNS
from routerd.topology.formats import lookalikes
from routerd.topology.link_attributes import LINK_COLUMNS
from routerd.topology.parsed import ParsedFile

ENDS = ("from", "to")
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
COLUMNS = (
    *(Column(end, _END_NAMES[end], text=True, weaker=_WEAKER_END_NAMES[end]) for end in ENDS),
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
        for end in ENDS
        for column in _OF_ROUTERS
    ),
)
_HEADINGS = Headings(COLUMNS)
_WORDY = {column.name for column in COLUMNS[2:] if column.text}
_PEER = re.compile(r"peer|neighbo|remote|child|spoke|leaf|spine|tail|right|end", re.IGNORECASE)
_COMMENT = re.compile(r"^[ \t]*+(?:#(?!N/A|[A-Z/0]+[!?])|%|//)(.*)", re.MULTILINE)
_DELIMITER = re.compile(r"[,;\t|]")
_FIGURE = re.compile(r"[+-]?[.,]?\d|#(?: |$)|(?:oc|stm|sts|ds|t|e)-?\d+c?$", re.IGNORECASE)
_ROW_LABELS = re.compile(r"(?:link|edge)?[ _]?(?:id|name|no\.?|number|index|#)?", re.IGNORECASE)


def without_comments(text: str, parsed: ParsedFile) -> str:
    """The text with its comments blank, but for one that is the header."""
    return _COMMENT.sub(lambda comment: _header_in(comment[1], parsed), text)


def refuse_traffic(table: Table) -> None:
    """A table of tunnels, calls or demands has two routers a row too."""
    left_out = {re.sub(r"\(.*|[\W_]+", "", heading.lower()) for heading in table.ignored}
    if left_out & {"lsp", "lspname", "setuppriority", "holdpriority"}:
        kind, key = "tunnels", "tunnels: [{file: FILE}]"
    elif left_out & {"at", "arrival", "arrivaltime"} and "capacity" in table.positions:
        kind, key = "calls", "traffic: [{calls: FILE}]"
    elif left_out & {"demand", "volume"} and len(table.positions) == len(ENDS):
        kind, key = "demands", "a stream's pairs: FILE"
    else:
        return
    cause = f"this looks like a table of {kind}, not of links; a scenario takes it as {key}"
    raise InputError(cause, table.file, table.header_line)


def _header_in(comment: str, parsed: ParsedFile) -> str:
    """The comment's text if it is a header, as in `# from to delay`, or else nothing."""
    headings = (
        _DELIMITER.split(comment, 2) if _DELIMITER.search(comment) else comment.split(None, 2)
    )
    if [_HEADINGS.identify(heading.strip())[0] for heading in headings[:2]] == list(ENDS):
        return comment
    if len(headings) > 1 and not comment[0].isspace():
        parsed.count("commented row", "left out")
    return ""


def find_table(text: str, parsed: ParsedFile) -> Table | None:
    """The rows under a header, if there is one."""
    for delimiter in delimiters(text):
        for index, (_, cells) in enumerate(top_records(text, delimiter)):
            named = [_HEADINGS.identify(heading)[0] for heading in cells]
            if not set(named) >= set(ENDS):  # then only a figure shows that this is a header
                named = [None if name in _WORDY else name for name in named]
            if not any(named) or not _may_be_header(cells, named, delimiter):
                continue
            if all(end in named for end in ENDS) or (index == 0 and _misspells_an_end(cells)):
                if len(cells) == 2 and _are_routers(cells, records(text, parsed.file, delimiter)):
                    return None
                return Table(text, parsed.file, COLUMNS, delimiter)
            if headings := _ends_by_position(cells, named):
                parsed.notes.append(
                    "the columns '{}' and '{}' taken as from and to".format(*headings)
                )
                ends = [Column(e, [h], text=True) for e, h in zip(ENDS, headings, strict=True)]
                table = Table(text, parsed.file, (*ends, *COLUMNS[2:]), delimiter)
                _check_guessed_ends(table, headings)
                return table
    return None


def _check_guessed_ends(table: Table, headings: list[str]) -> None:
    """The columns must share a name, or else the header must speak of links."""
    first, second = (table.positions[end] for end in ENDS)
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
    return delimiter != " " or all(named[2:]) or named[:2] == list(ENDS)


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
