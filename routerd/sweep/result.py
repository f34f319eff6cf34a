"""A sweep's result, as Python callers get it."""

from pathlib import Path
from typing import Any

from routerd.results.sweep.records import (
    Record,
    difference_records,
    numbers_of,
    point_records,
    run_records,
)
from routerd.results.sweep.shown import read_shown
from routerd.results.sweep.tables import read_points
from routerd.sweep.run import SweepRun


class SweepResult:
    """What a sweep found. A varied quantity is a number, and a figure that is lacking is None."""

    def __init__(self, run: SweepRun, out: Path | None) -> None:
        self._index = index = run.index()
        self._figures = read_points(run.folder, index)
        self._shown = read_shown(run.folder, index)
        rows = run.rows()
        self.runs = self._with_numbers(run_records(index, rows))
        """The rows of `runs.csv`, as dictionaries."""
        self.points = self._with_numbers(point_records(index, rows))
        """The rows of `points.csv`."""
        self.differences = self._with_numbers(difference_records(index, run.pairs()))
        """The rows of `differences.csv`, of which there are none without a baseline."""
        self.out = out
        """The result folder, if one was written."""

    def __repr__(self) -> str:
        counts = f"points={len(self.points)}, runs={len(self.runs)}"
        return f"SweepResult(scenario={self._index.scenario!r}, {counts})"

    def _repr_html_(self) -> str:
        from routerd.report.page.sweep import sweep_in_notebook

        return sweep_in_notebook(self._index, self._shown, self._figures)

    def _with_numbers(self, records: list[Record]) -> list[dict[str, Any]]:
        numbers = numbers_of(self._index)
        return [
            record | {k: known.get(record[k], record[k]) for k, known in numbers.items()}
            for record in records
        ]
