"""Recorded calls, from a CSV file or a workbook as people save it."""

from collections.abc import Callable
from difflib import get_close_matches
from functools import lru_cache, partial
from operator import call
from pathlib import Path

from routerd.errors import InputError
from routerd.reading.nodes import Node
from routerd.reading.reader import Reader, quoted
from routerd.reading.scalars import listed
from routerd.reading.sheets import header_fit, open_sheet
from routerd.reading.table import SOURCE_NAMES, TARGET_NAMES, Column, Table
from routerd.routing.algorithm import Options
from routerd.scenario.calls import call_mistakes
from routerd.scenario.grammar import CALL_ID, ROUTER
from routerd.scenario.schema import ScriptedCall
from routerd.topology.model import Units
from routerd.units import parse_bandwidth, parse_duration, parse_size

MAX_RECORDED_CALLS = 2_000_000
MAX_RECORDING_BYTES = 256_000_000

_COLUMNS = (
    Column("id", ("call", "call id"), required=False, text=True),
    Column("from", (*SOURCE_NAMES, "caller"), text=True),
    Column("to", (*TARGET_NAMES, "callee"), text=True),
    Column("at", ("time", "t", "timestamp", "start", "start time", "arrival", "arrival time")),
    Column("bandwidth", ("bw", "rate", "bit rate")),
    Column("hold", ("duration", "holding", "hold time", "holding time"), required=False),
    Column("return_bandwidth", required=False),
    Column("burst", required=False),
    Column("max_delay", required=False),
    Column("max_jitter", required=False),
)
_RESULT_HEADINGS = {"state", "reason", "attempts", "route", "setup_time"}
"""These mark a run's own calls.csv, whose numbers are bit/s and seconds."""
_NO_VALUE = {"", "-", "off", "none", "null", "never", "inf", "na", "n/a"}


def read_recorded(
    path: Path, units: Units, routing: Options | None, reader: Reader
) -> list[tuple[int, ScriptedCall]]:
    """Each call that can be read, with its time, in the order of the file."""
    sheet = open_sheet(path, partial(header_fit, _COLUMNS), reader, ["call"], MAX_RECORDING_BYTES)
    if sheet.text.count("\n") > MAX_RECORDED_CALLS + 1:
        raise InputError(f"the file is over the limit of {MAX_RECORDED_CALLS:,} calls", path)
    table = Table(sheet.text, sheet.file, _COLUMNS)
    if is_result := set(table.ignored) >= _RESULT_HEADINGS:
        units = Units(bandwidth="bps", delay="s")
    else:
        _refuse_misspelt_columns(table)
    rows = _Rows(table, units, routing, reader)
    calls = [timed for line, cells in table.rows(rows.refuse) if (timed := rows.read(line, cells))]
    if not rows.count:
        raise InputError("there are no calls under the header", path, table.header_line)
    notes = [
        f"{column} has no unit, so {unit} is assumed; state it in the header or under units"
        for column, unit in rows.assumed.items()
    ]
    if "hold" not in table.positions:
        notes.append("there is no hold column, so calls stay until they are released")
    if table.ignored and not is_result:
        notes.append(f"left out the columns {listed([quoted(c) for c in table.ignored[:8]])}")
    reader.notes += [f"{path.name}: {note}" for note in notes]
    return calls


def _refuse_misspelt_columns(table: Table) -> None:
    """A misspelt `hold` would otherwise make every call last for ever."""
    absent = [c.name for c in _COLUMNS if c.name not in table.positions and not c.text]
    for heading in table.ignored:
        if meant := get_close_matches(heading.lower().partition("(")[0].strip(), absent, 1, 0.75):
            cause = (
                f"unknown column {quoted(heading)}; did you mean '{meant[0]}'? If not, rename it"
            )
            raise InputError(cause, table.file, table.header_line)


class _Rows:
    """Turns rows into calls. A recording repeats most cells, so each column caches them."""

    def __init__(self, table: Table, units: Units, routing: Options | None, reader: Reader) -> None:
        self.count = 0
        self.assumed: dict[str, str] = {}
        """The unit that was taken for a column's bare numbers, where nothing stated it."""
        self._table = table
        self._routing = routing
        self._reader = reader
        self._routers = {name: name for name in reader.routers or ()}
        self._parsers = (
            self._parser("at", parse_duration, "s"),
            self._parser("bandwidth", parse_bandwidth, units.bandwidth, "Mb/s"),
            self._parser("hold", parse_duration, "s"),
            self._parser("return_bandwidth", parse_bandwidth, units.bandwidth, "Mb/s"),
            self._parser("burst", parse_size, "B"),
            self._parser("max_delay", parse_duration, units.delay, "ms"),
            self._parser("max_jitter", parse_duration, units.delay, "ms"),
        )

    def read(self, line: int, cells: list[str]) -> tuple[int, ScriptedCall] | None:
        """The row's time and call, or None if it has a mistake."""
        self.count += 1
        name, source, destination, *quantities = cells
        if name:
            CALL_ID.attempt(self._node("id", name, line), self._reader)
        source = self._routers.get(source) or self._stranger("from", source, line)
        destination = self._routers.get(destination) or self._stranger("to", destination, line)
        try:
            at, bandwidth, hold, back, burst, delay, jitter = map(call, self._parsers, quantities)
        except ValueError:
            self._refuse_quantities(quantities, line)
            return None
        assert at is not None
        assert bandwidth is not None
        result = ScriptedCall(
            id=name,
            source=source,
            destination=destination,
            bandwidth=bandwidth,
            hold=hold,
            return_bandwidth=back or 0,
            burst=burst or 0,
            max_delay=delay,
            max_jitter=jitter,
        )
        for key, cause in call_mistakes(result, self._routing):
            self._reader.refuse(self._node(key, "", line), cause)
        return at, result

    def refuse(self, line: int, cause: str) -> None:
        """Report a row that cannot be split into its cells."""
        self.count += 1
        self._reader.refuse_line(self._table.file, line, cause)

    def _parser(
        self, column: str, parse: Callable[[str, str], int], unit: str | None, guess: str = ""
    ) -> Callable[[str], int | None]:
        table, required = self._table, column in ("at", "bandwidth")
        unit = table.units.get(column, unit)
        try:
            parse("1", unit or guess)
        except ValueError as error:
            raise InputError(f"{column}: {error}", table.file, table.header_line) from None

        @lru_cache(maxsize=4096)
        def parser(cell: str) -> int | None:
            if not required and cell.lower() in _NO_VALUE:
                return None
            if not cell:
                raise ValueError("the cell is empty; fill it in, or remove the row")
            is_plain = table.delimiter == "," and cell.replace(".", "", 1).isdecimal()
            text = cell if is_plain or ":" in cell else table.quantity(column, cell)
            amount = parse(text, unit or guess)
            if amount and not unit and text.strip("0123456789.eE+-") == "":
                self.assumed[column] = guess
            return amount

        return parser

    def _refuse_quantities(self, cells: list[str], line: int) -> None:
        for column, parser, cell in zip(_COLUMNS[3:], self._parsers, cells, strict=True):
            try:
                parser(cell)
            except ValueError as error:
                self._reader.refuse(self._node(column.name, cell, line), str(error))

    def _stranger(self, column: str, name: str, line: int) -> str:
        """A name that is no router's as it stands. An empty one is refused, and stood in for."""
        return str(ROUTER.attempt(self._node(column, name, line), self._reader) or f"({column})")

    def _node(self, column: str, cell: str, line: int) -> Node:
        return Node(cell, column, self._table.file, line)
