"""A sweep's result files.

`runs.csv` and `points.csv` depend on the scenario alone, byte for byte. What was timed on the
host stands apart, in `times.csv`.
"""

import csv
import io
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from msgspec import Struct, json

from routerd.lab.folder import write_atomically
from routerd.lab.summary import Summary
from routerd.lab.sweep.figures import FIGURES
from routerd.lab.sweep.intervals import estimate
from routerd.lab.sweep.layout import Layout
from routerd.text import cell

FORMAT = 1
TABLES = ("runs.csv", "points.csv", "times.csv")
INDEX = "sweep.json"

_EXACT = [name for name, figure in FIGURES.items() if not figure.is_timed]
_TIMED = [name for name, figure in FIGURES.items() if figure.is_timed]


class Failure(Struct, frozen=True):
    """What went wrong at a point, and with which seeds."""

    point: dict[str, str]
    seeds: list[int]
    error: str


class Index(Struct, frozen=True, kw_only=True):
    """`sweep.json`."""

    format: int = FORMAT
    version: str
    scenario: str
    keys: list[str]
    """The columns that tell points apart, starting with `variant` if there are variants."""
    values: dict[str, dict[str, str]]
    """Each key's values as they were written, and as they were understood."""
    seeds: list[int]
    interrupted: bool
    plots: list[Layout]
    failures: list[Failure]


class Row(Struct, frozen=True):
    """A point, and the summaries of its finished runs by seed."""

    labels: dict[str, str]
    runs: dict[int, Summary]

    def samples(self, figure: str) -> list[float]:
        """A figure, from each run that has it."""
        amounts = map(FIGURES[figure].read, self.runs.values())
        return [amount for amount in amounts if amount is not None]


def write_results(folder: Path, index: Index, rows: Sequence[Row]) -> None:
    """Write the tables and the index."""
    runs, points, times = (folder / name for name in TABLES)
    _write_runs(runs, index.keys, rows, _EXACT, ["ok", "fingerprint"])
    _write_runs(times, index.keys, rows, _TIMED, [])
    header = [*index.keys, "runs", *(name + end for name in _EXACT for end in ("", "_ci95"))]
    _write_csv(points, header, (_point(row) for row in rows if row.runs))
    write_atomically(folder / INDEX, [json.format(json.encode(index)).decode(), "\n"])


def _write_runs(
    path: Path, keys: list[str], rows: Sequence[Row], figures: list[str], copied: list[str]
) -> None:
    records = (
        row.labels
        | {"seed": seed}
        | {name: FIGURES[name].read(summary) for name in figures}
        | {name: summary[name] for name in copied}
        for row in rows
        for seed, summary in row.runs.items()
    )
    _write_csv(path, [*keys, "seed", *figures, *copied], records)


def _point(row: Row) -> dict[str, object]:
    record: dict[str, object] = {**row.labels, "runs": len(row.runs)}
    for name in _EXACT:
        if samples := row.samples(name):
            found = estimate(samples)
            record |= {name: found.mean, f"{name}_ci95": found.margin}
    return record


def _write_csv(path: Path, header: list[str], records: Iterable[Mapping[str, object]]) -> None:
    text = io.StringIO()
    table = csv.writer(text, lineterminator="\n")
    table.writerow(map(_cell, header))
    table.writerows([_cell(record.get(name)) for name in header] for record in records)
    write_atomically(path, [text.getvalue()])


def _cell(value: object) -> object:
    if isinstance(value, bool):
        return str(value).lower()
    return cell(value) if isinstance(value, str) else value
