"""`faults.csv`: the faults that a `chaos:` block drew."""

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from routerd.results.table import write_table
from routerd.units import SECOND

FAULTS = "faults.csv"


class FaultRow(NamedTuple):
    """One router or link of a fault. Times are ns, and `until` is None if it never heals."""

    fault: int
    at: int
    until: int | None
    kind: str
    router: str | None = None
    link: str | None = None
    share: float | None = None


def write_faults(folder: Path, rows: Iterable[FaultRow]) -> None:
    """Write the file, with times in seconds."""
    cells = ((row.fault, _seconds(row.at), _seconds(row.until), *row[3:]) for row in rows)
    write_table(folder / FAULTS, FaultRow._fields, cells)


def _seconds(time: int | None) -> str | None:
    return None if time is None else f"{time / SECOND:.9f}"
