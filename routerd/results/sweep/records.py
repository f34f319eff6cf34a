"""The rows of a sweep's tables, as dictionaries.

1. A figure that a run lacks is None, and is left out of means. Each mean says how many runs it has.
2. A difference is taken seed by seed, over the seeds for which both points have the figure.
3. The columns of release 0.1 keep their places, and the others follow them.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from msgspec import Struct

from routerd.results.summary import Summary
from routerd.results.sweep.figures import FIGURES, LATER_FIGURES
from routerd.results.sweep.index import VARIANT, Index
from routerd.results.sweep.intervals import estimate
from routerd.results.sweep.scales import number_of

Record = dict[str, Any]

_EXACT = [name for name, figure in FIGURES.items() if not figure.is_timed]
_TIMED = [name for name, figure in FIGURES.items() if figure.is_timed]
_FIRST = [name for name in _EXACT if name not in LATER_FIGURES]

RUN_COLUMNS = ["seed", *_FIRST, "ok", "fingerprint", *LATER_FIGURES]
TIME_COLUMNS = ["seed", *_TIMED]
POINT_COLUMNS = [
    "runs",
    *(name + end for name in _EXACT for end in ("", "_ci95")),
    *(f"{name}_runs" for name in _EXACT),
]
DIFFERENCE_COLUMNS = [
    "baseline",
    "runs",
    *(f"{name}_diff{end}" for name in _EXACT for end in ("", "_ci95", "_runs")),
]


class PointRuns(Struct, frozen=True):
    """A point, and the summaries of its finished runs by seed."""

    labels: dict[str, str]
    runs: dict[int, Summary]

    def samples(self, figure: str) -> dict[int, float]:
        """A figure, from each seed that has it."""
        amounts = {seed: FIGURES[figure].read(summary) for seed, summary in self.runs.items()}
        return {seed: amount for seed, amount in amounts.items() if amount is not None}


Pair = tuple[PointRuns, PointRuns]
"""A point, and the baseline's point that it is compared with."""


def run_records(
    index: Index, rows: Iterable[PointRuns], columns: Sequence[str] = RUN_COLUMNS
) -> list[Record]:
    """A row for each run."""
    return [
        _record(index, row.labels, columns, {"seed": seed} | _of_run(summary))
        for row in rows
        for seed, summary in row.runs.items()
    ]


def point_records(index: Index, rows: Iterable[PointRuns]) -> list[Record]:
    """A row for each point that has a run."""
    records = []
    for row in (row for row in rows if row.runs):
        cells: Record = {"runs": len(row.runs)}
        for name in _EXACT:
            cells |= _mean(name, list(row.samples(name).values()))
        records.append(_record(index, row.labels, POINT_COLUMNS, cells))
    return records


def difference_records(index: Index, pairs: Iterable[Pair]) -> list[Record]:
    """A row for each pair that shares a seed: the point's figures, less the baseline's."""
    records = []
    for row, base in pairs:
        apart = (f"{k}={text}" for k, text in base.labels.items() if row.labels.get(k) != text)
        cells: Record = {"baseline": " ".join(apart), "runs": len(row.runs.keys() & base.runs)}
        for name in _EXACT:
            ours, theirs = row.samples(name), base.samples(name)
            cells |= _mean(f"{name}_diff", [ours[s] - theirs[s] for s in ours if s in theirs])
        if cells["runs"]:
            records.append(_record(index, row.labels, DIFFERENCE_COLUMNS, cells))
    return records


def numbers_of(index: Index) -> dict[str, dict[str, float]]:
    """For each key that has quantities among its values, the number for each of those."""
    numbers = {
        key: {text: n for text, meant in values.items() if (n := number_of(meant)) is not None}
        for key, values in index.values.items()
        if key != VARIANT
    }
    return {key: known for key, known in numbers.items() if known}


def _of_run(summary: Summary) -> Record:
    figures = {name: figure.read(summary) for name, figure in FIGURES.items()}
    return figures | {"ok": summary["ok"], "fingerprint": summary["fingerprint"]}


def _mean(column: str, samples: list[float]) -> Record:
    cells: Record = {f"{column}_runs": len(samples)}
    if samples:
        found = estimate(samples)
        cells |= {column: found.mean, f"{column}_ci95": found.margin}
    return cells


def _record(
    index: Index, labels: Mapping[str, str], columns: Sequence[str], cells: Record
) -> Record:
    return {key: labels.get(key) for key in index.keys} | {c: cells.get(c) for c in columns}
