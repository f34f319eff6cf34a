"""Writes and reads a sweep's tables.

They depend on the scenario alone, byte for byte. What was timed on the host stands apart, in
`times.csv`. Each ends with a column `KEY_value` for each varied key that has quantities.
"""

import csv
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TypeVar

from msgspec import Struct

from routerd.errors import InputError
from routerd.reading.text import read_text
from routerd.results.sweep import records
from routerd.results.sweep.figures import FIGURES
from routerd.results.sweep.index import Index, write_index
from routerd.results.sweep.records import Pair, PointRuns, Record
from routerd.results.table import write_table
from routerd.text import cell, uncell

RowT = TypeVar("RowT")

TABLES = RUNS, POINTS, TIMES = ("runs.csv", "points.csv", "times.csv")
DIFFERENCES = "differences.csv"


class PointFigures(Struct, frozen=True):
    """A point's runs. A key that does not apply to the point has no label."""

    labels: dict[str, str]
    figures: dict[str, dict[int, float]]
    """By figure, then by seed."""

    def is_at(self, labels: dict[str, str]) -> bool:
        """Whether the point has these values, for those of the keys that apply to it."""
        return all(self.labels.get(key, text) == text for key, text in labels.items())


def write_results(
    folder: Path, index: Index, rows: Sequence[PointRuns], pairs: Sequence[Pair]
) -> None:
    """Write the tables and the index."""
    numbers = records.numbers_of(index)

    def write(name: str, columns: list[str], found: list[Record]) -> None:
        header = [*index.keys, *columns, *(f"{key}_value" for key in numbers)]
        lines = ([*r.values(), *(numbers[key].get(r[key]) for key in numbers)] for r in found)
        write_table(folder / name, header, lines)

    write(RUNS, records.RUN_COLUMNS, records.run_records(index, rows))
    write(TIMES, records.TIME_COLUMNS, records.run_records(index, rows, records.TIME_COLUMNS))
    write(POINTS, records.POINT_COLUMNS, records.point_records(index, rows))
    if index.baseline is not None:
        write(DIFFERENCES, records.DIFFERENCE_COLUMNS, records.difference_records(index, pairs))
    write_index(folder, index)


def read_table(
    path: Path, index: Index, read: Callable[[dict[str, str], dict[str, str]], RowT]
) -> list[RowT]:
    """What `read` makes of each row's labels and cells."""
    table = csv.DictReader(read_text(path).splitlines(keepends=True), restval="")
    try:
        return [
            read({key: uncell(text) for key in index.keys if (text := row[cell(key)])}, row)
            for row in table
        ]
    except (ValueError, KeyError, csv.Error) as error:
        raise InputError(f"this file is damaged: {error!r}", path, table.line_num) from None


def read_points(folder: Path, index: Index) -> list[PointFigures]:
    """Each point that has a finished run, from `runs.csv` and `times.csv`."""
    points: dict[frozenset[tuple[str, str]], PointFigures] = {}

    def add(labels: dict[str, str], row: dict[str, str]) -> None:
        figures = points.setdefault(frozenset(labels.items()), PointFigures(labels, {})).figures
        for name in filter(row.get, FIGURES):
            figures.setdefault(name, {})[int(row["seed"])] = float(row[name])

    for name in (RUNS, TIMES):
        read_table(folder / name, index, add)
    return list(points.values())


def read_fingerprints(folder: Path, index: Index) -> list[tuple[dict[str, str], int, str]]:
    """Each run's labels, seed and fingerprint."""
    return read_table(folder / RUNS, index, lambda at, r: (at, int(r["seed"]), r["fingerprint"]))
