"""A sweep's means and differences as people see them: on a terminal, a page or in a notebook."""

from collections.abc import Iterable
from functools import partial
from math import isfinite
from pathlib import Path

from msgspec import Struct

from routerd.results.sweep.figures import FIGURES, LOSSES
from routerd.results.sweep.index import Index
from routerd.results.sweep.intervals import Estimate, estimate
from routerd.results.sweep.tables import DIFFERENCES, POINTS, TIMES, read_table
from routerd.text import plural, uncell

_MOST_PLOTTED = 3


class Row(Struct, frozen=True):
    """A point's means, or its differences from a `baseline`, in the units of the plots."""

    labels: dict[str, str]
    baseline: str | None
    runs: int
    figures: dict[str, Estimate]
    counts: dict[str, int]
    """How many runs are behind each mean."""

    def parts(self, name: str) -> tuple[str, str]:
        """A mean, and what follows it: its margin, and its runs if some lack the figure."""
        if (found := self.figures.get(name)) is None:
            return "", ""
        mean, sign, margin = str(found).partition(" ± ")
        is_rise = self.baseline is not None and found.mean > 0
        count = self.counts[name]
        fewer = f" ({plural(count, 'run')})" if count < self.runs else ""
        return "+" * is_rise + mean, sign + margin + fewer


class Shown(Struct, frozen=True):
    """The rows, and which figures to show."""

    points: list[Row]
    differences: list[Row]
    chief: list[str]
    """The first figures that are plotted, and whatever was lost."""
    others: list[str]
    """The rest, less those that are 0 or lacking throughout and are not plotted."""


def read_shown(folder: Path, index: Index) -> Shown:
    """From the tables in a sweep's folder."""
    points = read_table(folder / POINTS, index, partial(_row, ""))
    _add_times(folder, index, points)
    differences = []
    if index.baseline is not None:
        differences = read_table(folder / DIFFERENCES, index, partial(_row, "_diff"))
    above_0 = {name for point in points for name, found in point.figures.items() if found.mean}
    heights = _figures(plot.y for plot in index.plots) or ["blocking"]
    lost = [name for name in LOSSES if name in above_0]
    if "dropped_calls" not in above_0 and "dropped" in above_0:  # all that release 0.1 counted
        lost.append("dropped")
    chief = _figures([*heights[:_MOST_PLOTTED], *lost])
    others = _figures([*_plotted(index), *(name for name in FIGURES if name in above_0)])
    return Shown(points, differences, chief, [name for name in others if name not in chief])


def _plotted(index: Index) -> list[str]:
    return _figures(name for plot in index.plots for name in (plot.y, plot.x))


def _figures(names: Iterable[str | None]) -> list[str]:
    return [name for name in dict.fromkeys(names) if name is not None and name in FIGURES]


def _row(suffix: str, labels: dict[str, str], cells: dict[str, str]) -> Row:
    baseline = uncell(cells["baseline"]) if suffix else None
    row = Row(labels, baseline, int(cells["runs"]), {}, {})
    for name, figure in FIGURES.items():
        if mean := cells.get(column := name + suffix):
            margin = cells[f"{column}_ci95"]
            row.figures[name] = Estimate(
                _amount(mean, figure.factor), _amount(margin, figure.factor) if margin else None
            )
            row.counts[name] = int(cells.get(f"{column}_runs", row.runs))
    return row


def _amount(text: str, factor: float) -> float:
    if not isfinite(amount := float(text) * factor):
        raise ValueError(f"{text} is not a number")
    return amount


def _add_times(folder: Path, index: Index, points: list[Row]) -> None:
    """The timed figures that are plotted, of which `points.csv` has no means."""
    for name in (name for name in _plotted(index) if FIGURES[name].is_timed):
        samples: dict[tuple[tuple[str, str], ...], list[float]] = {}
        for labels, amount in read_table(folder / TIMES, index, partial(_time, name)):
            samples.setdefault(tuple(labels.items()), []).extend(amount)
        for point in points:
            if amounts := samples.get(tuple(point.labels.items())):
                point.figures[name], point.counts[name] = estimate(amounts), len(amounts)


def _time(
    name: str, labels: dict[str, str], cells: dict[str, str]
) -> tuple[dict[str, str], list[float]]:
    return labels, [_amount(cells[name], FIGURES[name].factor)] if cells[name] else []
