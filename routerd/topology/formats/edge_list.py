"""Edge lists with no header: `A B`, `A,B,100,2`, `A B 100Mbps 2ms` or `A B {'weight': 3}`."""

import ast
import re
from collections.abc import Iterator
from itertools import takewhile
from pathlib import Path

from routerd.errors import InputError
from routerd.reading import numerals
from routerd.reading.table import delimiters, records, top_records
from routerd.topology import attributes
from routerd.topology.attributes import Attributes
from routerd.topology.formats import lookalikes, row_names, unread
from routerd.topology.formats.lines import lines
from routerd.topology.link_attributes import add_link, link_values
from routerd.topology.parsed import ParsedFile

_UNNAMED_COLUMNS = ("capacity", "delay", "metric")
_TIME_UNIT = re.compile(r"[nuµμm]?s(?:ec)?", re.IGNORECASE)
_NAME = re.compile(r"\([^()]*\)|[^\s,]+")
_DECIMAL_COMMA = re.compile(r"(?:[;\t|]|\S +\S+ )\s*\d+,\d")
_NUMPY_TYPE = re.compile(r"\bnp\.\w+(?=\()")  # as in np.float64(2.5)
_TUPLE_ROW = re.compile(r"\([^()]*,[^()]*\)[\s,]+\([^()]*\)")
_WORD = re.compile(r"[^\W\d][\w .'-]*")
_LONGEST_DICT = 2_000

Row = tuple[int, list[str]]
"""A line's number, and its cells."""


def read(text: str, parsed: ParsedFile) -> None:
    columns = ", ".join(_UNNAMED_COLUMNS)
    parsed.notes.append(f"no header, so each row is taken as from, to, then {columns}")
    ignored: set[str] = set()
    numbered, marks = _rows(text, parsed.file)
    rows = _below_title(list(numbered), parsed)
    _refuse_lookalike([cells for _, cells in rows], parsed.file)
    for line, cells in rows:
        with parsed.at(line):
            _add_row(parsed, line, cells, marks, ignored)
    attributes.note_ignored(parsed, "link attributes", sorted(ignored))
    _note_possible_header(parsed)


def _below_title(rows: list[Row], parsed: ParsedFile) -> list[Row]:
    while len(rows) > 1 and len(rows[0][1]) == 1 and " " in rows[0][1][0]:
        parsed.count("title row", "left out", line=rows.pop(0)[0])
    if len(rows) > 2 and _is_title(rows[0], rows[1:]):
        parsed.count("title row", "left out", line=rows.pop(0)[0])
    return rows


def _is_title(first: Row, rest: list[Row]) -> bool:
    """Words that no link ends at, which stand apart or are unlike every row below."""
    line, cells = first
    names = {name for _, row in rest for name in row[:2]}
    if not names.isdisjoint(cells) or not all(map(_WORD.fullmatch, cells[:2])):
        return False
    if rest[0][0] > line + 1 and rest[-1][0] - rest[0][0] < len(rest):
        return len(cells) != len(rest[0][1]) or not any(map(str.isdigit, "".join(cells)))
    if all(map(str.isdecimal, names)):
        return len(cells) < 3
    return len(cells) == 2 and all(len(row) > 2 for _, row in rest)


def _refuse_lookalike(rows: list[list[str]], file: Path) -> None:
    if file.suffix.lower() == ".adjlist" and any(len(cells) > 2 for cells in rows):
        raise unread.refusal("an adjacency list", file)
    kind = lookalikes.likely_kind(rows)
    is_header = len(rows[0]) > 2 and not re.search(r"[\d{]", "".join(rows[0][2:]))
    if is_header and (kind is None or kind.startswith("prose")):
        cause = "this is in no format that routerd reads: it looks like prose or another table"
        raise InputError(f"{cause}; a header must name 'from' and 'to'", file)
    if kind:
        raise unread.refusal(kind, file)


def _note_possible_header(parsed: ParsedFile) -> None:
    """A header such as `u v` reads as a link that states nothing and touches no other."""
    if len(parsed.edges) < 2:
        return
    first, *others = parsed.edges
    ends = {first.source, first.target}
    is_bare = first.capacity is None and first.delay_ns is None
    if is_bare and all(ends.isdisjoint((edge.source, edge.target)) for edge in others):
        parsed.notes.append(
            f"line {first.line} taken as a link; if it is a header, write 'from' and 'to' there"
        )


def _add_row(
    parsed: ParsedFile, line: int, cells: list[str], marks: numerals.DecimalMarks, ignored: set[str]
) -> None:
    if len(cells) == 1:
        row_names.add_lone_router(parsed, cells[0], line)
        return
    for name in cells[:2]:
        row_names.check_end(name)
        parsed.mention(name)
    add_link(parsed, cells[0], cells[1], values=_values(cells[2:], marks, ignored), directed=True)


def _rows(text: str, file: object) -> tuple[Iterator[Row], numerals.DecimalMarks]:
    if re.search(r"\}[ \t]*$", text[:10_000], re.MULTILINE):
        return _rows_with_dicts(text), numerals.DecimalMarks(" ", ())
    if _TUPLE_ROW.match(next(lines(text), (0, ""))[1]):
        return _rows_with_dicts(text), numerals.DecimalMarks(" ", ())
    delimiter = max(delimiters(text), key=lambda delimiter: _fit(text, delimiter))
    top = [cells for _, cells in top_records(text, delimiter)]
    if all(len(cells) < 2 for cells in top):
        raise InputError("this is in no format that routerd reads: no line holds a link", file)
    marks = numerals.DecimalMarks(delimiter, (cell for cells in top for cell in cells[2:]))
    rows = records(text, file, delimiter)
    return ((line, _rejoined(cells) if delimiter == " " else cells) for line, cells in rows), marks


def _rows_with_dicts(text: str) -> Iterator[Row]:
    """As NetworkX writes them. A `{…}` is one cell, and so is a name such as `(0, 1)`."""
    for line, row in lines(text):
        names, brace, rest = row.partition("{")
        yield line, _NAME.findall(names) + ([brace + rest] if brace else [])


def _fit(text: str, delimiter: str) -> int:
    """How many rows a delimiter splits. The comma in `A;B;1,5` or `A B 1,5` splits none."""
    rows = (cells for _, cells in top_records(text, delimiter) if len(cells) > 1)
    if delimiter == ",":
        rows = (cells for cells in rows if not _DECIMAL_COMMA.search(",".join(cells[:2]), 0, 500))
    return sum(1 for _ in rows)


def _rejoined(words: list[str]) -> list[str]:
    """The words before any comment, with each unit put back on its number, as in `100 Mbps`."""
    cells = words[:2]
    for word in takewhile(lambda word: not word.startswith("#"), words[2:]):
        if len(cells) > 2 and cells[-1][-1:].isdigit() and not any(map(str.isdigit, word)):
            cells[-1] += f" {word}"
        else:
            cells.append(word)
    return cells


def _values(cells: list[str], marks: numerals.DecimalMarks, ignored: set[str]) -> Attributes:
    """A figure's unit says what it is; failing that, its position does."""
    if cells and cells[0].startswith("{"):
        return link_values(_python_dict(cells[0]), ignored)
    if len(cells) > len(_UNNAMED_COLUMNS):
        raise ValueError("this row has over five cells; add a header that names the columns")
    values: Attributes = {}
    for name, text in zip(_UNNAMED_COLUMNS, cells, strict=False):
        if found := numerals.split(text):
            text = f"{numerals.plain(found[0], marks)} {found[1]}".strip()
            if found[1]:
                name = "delay" if _TIME_UNIT.fullmatch(found[1]) else "capacity"
        if name in values:
            raise ValueError(f"this row gives a {name} twice; add a header that names the columns")
        if attributes.is_stated(text):
            values[name] = text
    return values


def _python_dict(text: str) -> Attributes:
    """The attributes that NetworkX's `write_edgelist` puts after the names."""
    try:
        fits = len(text) <= _LONGEST_DICT
        value = ast.literal_eval(_NUMPY_TYPE.sub("", text)) if fits else None
    except (ValueError, SyntaxError, TypeError, RecursionError):
        value = None
    if not isinstance(value, dict):
        raise ValueError("write a link's attributes as plain values, such as {'capacity': 100}")
    return {str(key): str(item) for key, item in value.items()}
