"""Writes a long list of calls, tunnels or resizes as a CSV file, if that can hold it.

Each function says whether it could.
"""

import csv
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from routerd.scenario.schema import Recording, Resizes, ScriptedCall
from routerd.scenario.tables.term_columns import fits_cells, term_cells, term_columns
from routerd.scenario.terms import has_terms
from routerd.text import cell

_CALL_HEADER = (
    *("id", "from", "to", "bandwidth (bps)", "return_bandwidth (bps)", "burst (B)"),
    *("max_delay (ns)", "max_jitter (ns)", *(column.name for column in term_columns())),
)


def write_tunnels(path: Path, tunnels: Sequence[ScriptedCall]) -> bool:
    """A row for each tunnel."""
    if fits := all(map(_fits_csv, tunnels)):
        _write_csv(path, _CALL_HEADER, map(_cells, tunnels))
    return fits


def write_calls(path: Path, recording: Recording) -> bool:
    """A row for each recorded call."""
    if fits := all(_fits_csv(call) for _, call in recording.calls):
        rows = ((at, call.hold, *_cells(call)) for at, call in recording.calls)
        _write_csv(path, ("at (ns)", "hold (ns)", *_CALL_HEADER), rows)
    return fits


def write_resizes(path: Path, recording: Resizes) -> bool:
    """A row for each recorded resize."""
    if fits := all(_fits_cell(resize.call) for _, resize in recording.resizes):
        rows = ((at, resize.call, resize.bandwidth) for at, resize in recording.resizes)
        _write_csv(path, ("at (ns)", "id", "bandwidth (bps)"), rows)
    return fits


def _fits_csv(call: ScriptedCall) -> bool:
    return all(map(_fits_cell, (call.id, call.source, call.destination))) and fits_cells(call)


def _fits_cell(name: str) -> bool:
    """Cells are trimmed when they are read, line ends changed, and comments left out."""
    return name == name.strip() and not re.search(r"[\r\0]|^ *#+(?:\s|$)", name, re.MULTILINE)


def _cells(call: ScriptedCall) -> tuple[object, ...]:
    ends = call.id, call.source, call.destination
    amounts = call.bandwidth, call.return_bandwidth, call.burst, call.max_delay, call.max_jitter
    return *ends, *amounts, *(term_cells(call) if has_terms(call) else ())


def _write_csv(path: Path, header: Sequence[str], rows: Iterable[Iterable[object]]) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(header)
        writer.writerows([cell(x) if isinstance(x, str) else x for x in row] for row in rows)
