"""Tables as people save them.

The header is the first row that names every required column, under whichever delimiter makes
it do so. What stands above it is a title. Rows are read lazily, so a million cost no memory
beyond the text.

    table = Table(text, path, [Column("from", SOURCE_NAMES, text=True), Column("hold")])
    for line, (source, hold) in table.rows(refuse):
        parse_duration(table.quantity("hold", hold))     # "1,5" under "Hold (min)" is "1.5 min"
"""

import csv
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import islice

from routerd.errors import InputError, suggest
from routerd.reading import numerals
from routerd.reading.headings import SOURCE_NAMES, TARGET_NAMES, Column, Headings, Match
from routerd.text import uncell

__all__ = [
    "SOURCE_NAMES",
    "TARGET_NAMES",
    "Column",
    "Table",
    "delimiters",
    "on_lines",
    "records",
    "top_records",
]

_DELIMITERS = (",", ";", "\t", "|", " ")
_TITLE_ROWS = 50
_TITLE_LINES = 1_000
_LINE = re.compile(r"[^\n]*\n|[^\n]+")
_COMMENT = re.compile(r" *#+(?:\s|$)")
_LINES_NAMED = 8
_RULE = re.compile(r"[:+ ]*[-=]{3}[-=:+ ]*")  # under the header, in Markdown and in terminals
_UNIT_HEADING = re.compile(r"(.{0,60}?)[ _-]*\(?(?:units?|uom)\)?", re.IGNORECASE)
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[,;\t ]*\n', re.IGNORECASE)

Refuse = Callable[[int, str], object]
"""Takes the line of a row that cannot be read, and the cause. Reading then goes on."""


class Table:
    """The rows under a header, cut down to the columns that were asked for."""

    def __init__(
        self, text: str, file: object, columns: Sequence[Column], delimiter: str = ""
    ) -> None:
        self.file = file
        self._text = text
        self._columns = columns
        headings = Headings(columns)
        self._identify = headings.identify
        self.delimiter, self.header_line, self.header = self._find_header(delimiter)
        self.positions: dict[str, int] = {}
        """Where each column that the file has stands in `header`."""
        self.units: dict[str, str] = {}
        """The unit that the header gives a column, as in `Capacity (Mbps)`."""
        self.ignored: list[str] = []
        """The headings that name no column that was asked for."""
        self._place([headings.match(heading) for heading in self.header])
        self._unit_cells = self._place_unit_columns()
        self._marks = numerals.DecimalMarks(self.delimiter, self._figures())

    def rows(self, refuse: Refuse) -> Iterator[tuple[int, list[str]]]:
        """Each row's line and its cells, in the order of the columns; "" where it has none."""
        width = len(self.header)
        positions = [self.positions.get(column.name, width) for column in self._columns]
        for line, cells in self.whole_rows(refuse):
            cells.append("")
            yield line, [cells[position] for position in positions]

    def whole_rows(self, refuse: Refuse) -> Iterator[tuple[int, list[str]]]:
        """Each row's line and its cells, one for each heading."""
        width = len(self.header)
        for line, cells in records(self._text, self.file, self.delimiter, self.header_line):
            if line <= self.header_line or cells == self.header:
                continue
            if line <= self.header_line + 2 and _RULE.fullmatch("".join(cells)):
                continue
            if len(cells) <= width:
                cells += [""] * (width - len(cells))
                for figure, unit in self._unit_cells:
                    if cells[figure][-1:].isdigit() and not cells[unit][:1].isdigit():
                        cells[figure] = f"{cells[figure]} {cells[unit]}".rstrip()
                yield line, cells
            else:
                cause = f"this row has {len(cells)} cells but the header has {width}"
                refuse(line, f"{cause}; put quotes round a value that holds {self.delimiter!r}")

    def cells_under(self, heading: str) -> Iterator[str]:
        """The cells of one column. Rows that cannot be read are passed over."""
        position = self.header.index(heading)
        return (cells[position] for _, cells in self.whole_rows(lambda _line, _cause: None))

    def quantity(self, column: str, cell: str) -> str:
        """The cell with a decimal point, no digit groups, and the header's unit if it has none.

        The InputError for an ambiguous number has no place: the caller knows the line.
        """
        if cell.isdigit():
            number, unit = cell, ""
        elif found := numerals.split(cell):
            number, unit = numerals.plain(found[0], self._marks), found[1]
        else:
            return cell
        unit = unit or self.units.get(column, "")
        return f"{number} {unit}" if unit else number

    def _figures(self) -> Iterator[str]:
        names = {self.positions.get(column.name) for column in self._columns if column.text}
        with suppress(InputError):  # a broken row is reported when its turn comes
            for _, cells in self.whole_rows(lambda _line, _cause: None):
                yield from (cell for position, cell in enumerate(cells) if position not in names)

    def _find_header(self, known: str) -> tuple[str, int, list[str]]:
        required = [column.name for column in self._columns if column.required]
        nearest: tuple[list[str], int, list[str]] = (required, 1, [])
        for delimiter in known or delimiters(self._text):
            for line, cells in top_records(self._text, delimiter):
                named = {self._identify(cell)[0] for cell in cells}
                missing = [name for name in required if name not in named]
                if not missing:
                    return delimiter, line, cells
                if len(missing) < len(nearest[0]):
                    nearest = (missing, line, cells)
        missing, line, cells = nearest
        if not cells:
            raise InputError(f"no header row names the columns {', '.join(required)}", self.file)
        unknown = (cell for cell in cells if self._identify(cell)[0] is None)
        hint = next((f"; is '{c}' misspelt?" for c in unknown if suggest(c, missing)), "")
        raise InputError(
            f"the header has no column for {', '.join(missing)}{hint}", self.file, line
        )

    def _place(self, matches: list[Match | None]) -> None:
        ranked = sorted((found.rank, at, found) for at, found in enumerate(matches) if found)
        ranks: dict[str, int] = {}
        for rank, position, found in ranked:
            if found.name not in ranks:
                ranks[found.name], self.positions[found.name] = rank, position
                if found.unit:
                    self.units[found.name] = found.unit
            elif ranks[found.name] == rank == 0:
                first, second = self.header[self.positions[found.name]], self.header[position]
                cause = f"the columns '{first}' and '{second}' both give {found.name}; rename one"
                raise InputError(cause, self.file, self.header_line)
        used = set(self.positions.values())
        self.ignored += [name for at, name in enumerate(self.header) if name and at not in used]

    def _place_unit_columns(self) -> list[tuple[int, int]]:
        """Where figures stand, and their units: in `Bandwidth unit`, or a `Unit` right after."""
        figures = {c.name: self.positions.get(c.name) for c in self._columns if not c.text}
        pairs = []
        for position, heading in enumerate(self.header):
            if heading in self.ignored and (found := _UNIT_HEADING.fullmatch(heading)):
                name = self._identify(found[1] or self.header[max(position - 1, 0)])[0]
                if (figure := figures.get(name or "")) is not None:
                    pairs.append((figure, position))
                    self.ignored.remove(heading)
        return pairs


def on_lines(lines: Sequence[int]) -> str:
    """Such as ` (lines 3 and 4)`, to follow a note; "" if there are none."""
    if len(lines) < 2:
        return f" (line {lines[0]})" if lines else ""
    *first, last = map(str, lines[:_LINES_NAMED])
    if len(lines) > _LINES_NAMED:
        first, last = [*first, last], f"{len(lines) - _LINES_NAMED:,} more"
    return f" (lines {', '.join(first)} and {last})"


def delimiters(text: str) -> Sequence[str]:
    """The delimiters to try: the one that Excel's `sep=` line names, or else the usual ones."""
    stated = _SEPARATOR_LINE.match(text)
    return (stated[1],) if stated else _DELIMITERS


def records(
    text: str, file: object, delimiter: str, comments_after: int | None = None
) -> Iterator[tuple[int, list[str]]]:
    """Each row that is not empty, with its first line. Cells are trimmed, and so are rows.

    After the line `comments_after`, one that starts with `# ` is a comment. `#1` may be a name.
    """
    lines = (found[0] for found in _LINE.finditer(text))
    if comments_after is not None and "#" in text:
        lines = (
            "\n" if index >= comments_after and _COMMENT.match(line) else line
            for index, line in enumerate(lines)
        )
    if delimiter == " ":
        lines = (line.replace("\t", " ").strip(" ") for line in lines)
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    if _SEPARATOR_LINE.match(text):
        next(reader)
    guarded = "'" in text
    unbalanced = text.count('"') % 2
    line = reader.line_num + 1
    try:
        for row in reader:
            cells = [uncell(c.strip()) for c in row] if guarded else [c.strip() for c in row]
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                if unbalanced and reader.line_num > line:
                    raise InputError("a quote opens here and never closes", file, line)
                yield line, cells
            line = reader.line_num + 1
    except csv.Error:
        raise InputError("a cell is too long; is a quote left open?", file, line) from None


def top_records(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """The rows among which a header may stand. A wrong delimiter is no error here."""
    top = "".join(found[0] for found in islice(_LINE.finditer(text), _TITLE_LINES))
    with suppress(InputError):
        yield from islice(records(top, None, delimiter), _TITLE_ROWS)
