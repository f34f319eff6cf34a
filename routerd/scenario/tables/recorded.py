"""Recorded calls and resizes, from a CSV file or a workbook as people save it."""

from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

from routerd.errors import InputError
from routerd.reading.nodes import Node
from routerd.reading.reader import Reader
from routerd.reading.sheets import header_fit, open_sheet
from routerd.reading.table import SOURCE_NAMES, TARGET_NAMES, Column, Table
from routerd.scenario.calls import CallChecker
from routerd.scenario.grammar import CALL_ID
from routerd.scenario.schema import Resize, ScriptedCall
from routerd.scenario.tables.call_cells import AMOUNT_COLUMNS, CallCells
from routerd.scenario.tables.cells import Cells
from routerd.scenario.tables.term_columns import leave_out_other_meanings, term_columns
from routerd.topology.model import Units
from routerd.units import parse_bandwidth, parse_duration

MAX_RECORDED_CALLS = 2_000_000
MAX_RECORDING_BYTES = 256_000_000

_AT = Column("at", ("time", "t", "timestamp", "start", "start time", "arrival", "arrival time"))
_CALL_COLUMNS = (
    _AT,
    Column("hold", ("duration", "holding", "hold time", "holding time"), required=False),
    Column("id", ("call", "call id"), required=False, text=True),
    Column("from", (*SOURCE_NAMES, "caller"), text=True),
    Column("to", (*TARGET_NAMES, "callee"), text=True),
    *AMOUNT_COLUMNS,
    *term_columns(),
)
_RESIZE_COLUMNS = (
    _AT,
    Column("bandwidth", ("bw", "rate", "bit rate", "new bandwidth")),
    Column(
        "id",
        ("call", "call id"),
        text=True,
        weaker=("lsp name", "tunnel name", "name", "lsp", "tunnel", "tunnel id", "lsp id"),
    ),
)
_RESULT_HEADINGS = {"state", "reason", "attempts", "setup_time"}
"""These mark a run's own calls.csv, whose numbers are bit/s and seconds, and whose routes are not
asked for but found."""


def read_recorded(
    path: Path, units: Units, checker: CallChecker, reader: Reader
) -> list[tuple[int, ScriptedCall]]:
    """Each call that can be read, with its time, in the order of the file."""
    cells = _open(path, _CALL_COLUMNS, "call", reader)
    table = cells.table
    if is_result := set(table.ignored) >= _RESULT_HEADINGS:
        units = Units(bandwidth="bps", delay="s")
        table.positions.pop("route", None)
    else:
        cells.refuse_misspelt_columns([c.name for c in _CALL_COLUMNS if not c.text])
    leave_out_other_meanings(table, reader.routers or ())
    calls = list(_calls(cells, CallCells(cells, units, checker), checker))
    lasting = ["there is no hold column, so calls stay until they are released"]
    cells.note(*lasting * ("hold" not in table.positions), ignored=not is_result)
    return calls


def read_resizes(path: Path, units: Units, reader: Reader) -> list[tuple[int, Resize, Node]]:
    """Each resize that can be read, with its time and its place, in the order of the file."""
    cells, resizes = _open(path, _RESIZE_COLUMNS, "resize", reader), []
    parsers = {
        "at": cells.parser("at", parse_duration, "s"),
        "bandwidth": cells.parser("bandwidth", parse_bandwidth, units.bandwidth, "Mb/s"),
    }
    for line, (*stated, name) in cells.rows():
        if amounts := cells.amounts(parsers, stated, line):
            resize = Resize(call=name, bandwidth=amounts[1] or 0)
            resizes.append((amounts[0] or 0, resize, cells.node("", name, line)))
    cells.note()
    return resizes


def _open(path: Path, columns: Sequence[Column], noun: str, reader: Reader) -> Cells:
    sheet = open_sheet(path, partial(header_fit, columns), reader, [noun], MAX_RECORDING_BYTES)
    if sheet.text.count("\n") > MAX_RECORDED_CALLS + 1:
        raise InputError(f"the file is over the limit of {MAX_RECORDED_CALLS:,} {noun}s", path)
    return Cells(Table(sheet.text, sheet.file, columns), columns, reader, noun)


def _calls(
    cells: Cells, calls: CallCells, checker: CallChecker
) -> Iterator[tuple[int, ScriptedCall]]:
    parsers = {column: cells.parser(column, parse_duration, "s") for column in ("at", "hold")}
    for line, row in cells.rows():
        if row[2]:
            CALL_ID.attempt(cells.node("id", row[2], line), cells.reader)
        times = cells.amounts(parsers, row[:2], line)
        call = calls.read(row[2:], line, times[1] if times else None)
        if times and call:
            for key, cause in checker.mistakes(call):
                cells.reader.refuse(cells.node(key, "", line), cause)
            yield times[0] or 0, call
