"""Reads the cells that tables of calls, tunnels and resizes have in common."""

from collections.abc import Callable, Collection, Iterator, Sequence
from difflib import get_close_matches
from functools import lru_cache
from operator import call
from pathlib import Path

from routerd.errors import InputError
from routerd.reading.nodes import Node
from routerd.reading.reader import Reader, quoted
from routerd.reading.scalars import listed
from routerd.reading.table import Column, Table, on_lines
from routerd.scenario.grammar import ROUTER

NO_VALUE = {"", "-", "off", "none", "null", "never", "inf", "na", "n/a"}
OFF = {"no", "n", "false", "0", "disabled", "unprotected", *NO_VALUE}
_UNKNOWN = {"n/a", "N/A", "na", "NA", "null", "NULL"}

Parser = Callable[[str], int | None]


class Cells:
    """One table's cells. A table repeats most of them, so each column keeps a cache."""

    def __init__(self, table: Table, columns: Sequence[Column], reader: Reader, noun: str) -> None:
        self._noun = noun
        self.table = table
        self.reader = reader
        self._columns = columns
        self._assumed: dict[str, str] = {}  # by column, the unit of its bare numbers
        self._unknown: dict[str, list[int]] = {}  # by column, the lines that say `n/a`
        self._routers = {name: name for name in reader.routers or ()}
        self._has_rows = False

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        """Each row's line and its cells, in the order of the columns. There must be a row."""
        for row in self.table.rows(self._refuse_row):
            self._has_rows = True
            if not _UNKNOWN.isdisjoint(row[1]):
                self._remember_unknowns(*row)
            yield row
        if not self._has_rows:
            raise InputError(
                f"there are no {self._noun}s under the header",
                self.table.file,
                self.table.header_line,
            )

    def parser(
        self, column: str, parse: Callable[[str, str], int], unit: str | None, guess: str = ""
    ) -> Parser:
        """Reads a column of quantities, and raises `ValueError`. An empty cell may give None."""
        table = self.table
        required = any(each.name == column and each.required for each in self._columns)
        unit = table.units.get(column, unit)
        try:
            parse("1", unit or guess)
        except ValueError as error:
            raise InputError(f"{column}: {error}", table.file, table.header_line) from None

        @lru_cache(maxsize=4096)
        def parser(cell: str) -> int | None:
            if not required and cell.lower() in NO_VALUE:
                return None
            if not cell:
                raise ValueError("the cell is empty; fill it in, or remove the row")
            is_plain = cell[-4:-3] != "." and cell.replace(".", "", 1).isdecimal()
            text = cell if is_plain or ":" in cell else table.quantity(column, cell)
            amount = parse(text, unit or guess)
            if amount and not unit and text.strip("0123456789.eE+-") == "":
                self._assumed[column] = guess
            return amount

        return parser

    def amounts(
        self, parsers: dict[str, Parser], cells: Sequence[str], line: int
    ) -> list[int | None] | None:
        """The quantities in these cells, or None if one has a mistake."""
        try:
            return list(map(call, parsers.values(), cells))
        except ValueError:
            for (column, parser), cell in zip(parsers.items(), cells, strict=True):
                try:
                    parser(cell)
                except ValueError as error:
                    self.reader.refuse(self.node(column, cell, line), str(error))
            return None

    def router(self, column: str, name: str, line: int) -> str:
        """A router's name. An empty one is refused, and stood in for."""
        return self._routers.get(name) or str(
            ROUTER.attempt(self.node(column, name, line), self.reader) or f"({column})"
        )

    def node(self, column: str, cell: object, line: int) -> Node:
        """A cell, as a place to blame."""
        return Node(cell, column, self.table.file, line)

    def refuse_misspelt_columns(self, among: Collection[str]) -> None:
        """A misspelt `hold` would otherwise make every call last for ever."""
        table = self.table
        absent = [name for name in among if name not in table.positions]
        for heading in table.ignored:
            word = heading.lower().partition("(")[0].strip()
            if word.startswith("#"):
                continue
            if meant := get_close_matches(word, absent, 1, 0.75):
                cause = f"unknown column {quoted(heading)}; did you mean '{meant[0]}'?"
                raise InputError(f"{cause} If not, rename it", table.file, table.header_line)

    def note(self, *more: str, ignored: bool = True) -> None:
        """Say what was assumed, and which columns were left out."""
        notes = [
            f"{column} has no unit, so {unit} is assumed; state it in the header or under units"
            for column, unit in self._assumed.items()
        ]
        notes += [
            f"{column} is not known{on_lines(lines)}, and was taken as not stated"
            for column, lines in self._unknown.items()
        ]
        notes += more
        if ignored and (headings := self.table.ignored):
            notes.append(f"left out the columns {listed([quoted(c) for c in headings[:8]])}")
        self.reader.notes += [f"{Path(str(self.table.file)).name}: {note}" for note in notes]

    def _remember_unknowns(self, line: int, row: list[str]) -> None:
        for column, cell in zip(self._columns, row, strict=True):
            if cell in _UNKNOWN and (not column.text or column.name.endswith("priority")):
                self._unknown.setdefault(column.name, []).append(line)

    def _refuse_row(self, line: int, cause: str) -> None:
        self._has_rows = True
        self.reader.refuse_line(self.table.file, line, cause)
