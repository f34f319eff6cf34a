"""A sweep's tables.

`runs.csv` and `points.csv` depend on the scenario alone, byte for byte. What was timed on the
host stands apart, in `times.csv`.
"""

import csv
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from msgspec import Struct

from routerd.errors import InputError
from routerd.reading.text import read_text
from routerd.results.summary import Summary
from routerd.results.sweep.figures import FIGURES
from routerd.results.sweep.index import Index, write_index
from routerd.results.sweep.intervals import estimate
from routerd.results.table import write_table
from routerd.text import cell, uncell

TABLES = ("runs.csv", "points.csv", "times.csv")

_EXACT = [name for name, figure in FIGURES.items() if not figure.is_timed]
_TIMED = [name for name, figure in FIGURES.items() if figure.is_timed]


class PointRuns(Struct, frozen=True):
    """A point, and the summaries of its finished runs by seed."""

    labels: dict[str, str]
    runs: dict[int, Summary]

    def samples(self, figure: str) -> list[float]:
        """A figure, from each run that has it."""
        amounts = map(FIGURES[figure].read, self.runs.values())
        return [amount for amount in amounts if amount is not None]


def write_results(folder: Path, index: Index, rows: Sequence[PointRuns]) -> None:
    """Write the tables and the index."""
    runs, points, times = (folder / name for name in TABLES)
    _write_runs(runs, index.keys, rows, _EXACT, ["ok", "fingerprint"])
    _write_runs(times, index.keys, rows, _TIMED, [])
    header = [*index.keys, "runs", *(name + end for name in _EXACT for end in ("", "_ci95"))]
    _write_csv(points, header, (_point(row) for row in rows if row.runs))
    write_index(folder, index)


def _write_runs(
    path: Path, keys: list[str], rows: Sequence[PointRuns], figures: list[str], copied: list[str]
) -> None:
    records = (
        row.labels
        | {"seed": seed}
        | {name: FIGURES[name].read(summary) for name in figures}
        | {name: summary.get(name) for name in copied}
        for row in rows
        for seed, summary in row.runs.items()
    )
    _write_csv(path, [*keys, "seed", *figures, *copied], records)


def _point(row: PointRuns) -> dict[str, object]:
    record: dict[str, object] = {**row.labels, "runs": len(row.runs)}
    for name in _EXACT:
        if samples := row.samples(name):
            found = estimate(samples)
            record |= {name: found.mean, f"{name}_ci95": found.margin}
    return record


def _write_csv(path: Path, header: list[str], records: Iterable[Mapping[str, object]]) -> None:
    write_table(path, header, ([record.get(name) for name in header] for record in records))


class PointFigures(Struct, frozen=True):
    """A point's runs. A key that does not apply to the point has no label."""

    labels: dict[str, str]
    figures: dict[str, dict[int, float]]
    """By figure, then by seed."""

    def is_at(self, labels: Mapping[str, str]) -> bool:
        """Whether the point has these values, for those of the keys that apply to it."""
        return all(self.labels.get(key, text) == text for key, text in labels.items())


def read_points(folder: Path, index: Index) -> list[PointFigures]:
    """Each point that has a finished run, from `runs.csv` and `times.csv`."""
    points: dict[tuple[str, ...], PointFigures] = {}
    for path in (folder / "runs.csv", folder / "times.csv"):
        table = csv.DictReader(read_text(path).splitlines(keepends=True))
        try:
            for row in table:
                labels = {key: uncell(text) for key in index.keys if (text := row[cell(key)])}
                place = tuple(labels.get(key, "") for key in index.keys)
                figures = points.setdefault(place, PointFigures(labels, {})).figures
                for name in FIGURES:
                    if row.get(name):
                        figures.setdefault(name, {})[int(row["seed"])] = float(row[name])
        except (ValueError, KeyError, csv.Error) as error:
            cause = f"this is not a table that routerd wrote: {error!r}"
            raise InputError(cause, path, table.line_num) from None
    return list(points.values())
