"""The page of a sweep: its plots, and its points with their confidence intervals."""

import csv
from base64 import b64encode
from math import isfinite
from pathlib import Path

from msgspec import Struct

from routerd.errors import InputError
from routerd.reading.text import read_text
from routerd.report.page.render import render
from routerd.report.page.selection import evenly
from routerd.results.folder import SWEEP_INDEX
from routerd.results.sweep.figures import FIGURES
from routerd.results.sweep.index import Index, PlotLayout, read_index
from routerd.results.sweep.intervals import Estimate
from routerd.text import cell, uncell

_MOST_POINTS = 2_000
_MOST_PLOT_BYTES = 3_000_000


class PointRow(Struct, frozen=True):
    """A row of `points.csv`, in the units of the plots."""

    labels: list[str]
    runs: int
    figures: dict[str, Estimate]


def sweep_page(folder: Path) -> str:
    """The page, from the files in a sweep's folder."""
    index = read_index(folder)
    points = _points(folder / "points.csv", index)
    plotted = [name for plot in index.plots for name in (plot.y, plot.x)]
    present = {name for point in points for name, found in point.figures.items() if found.mean}
    names = dict.fromkeys(name for name in (*plotted, *FIGURES) if name in FIGURES)
    measured = {name for point in points for name in point.figures if name in plotted}
    plots, left_out = _plots(folder, index)
    return render(
        "sweep.html",
        index=index,
        plots=plots,
        plots_left_out=left_out,
        figures={name: FIGURES[name] for name in names if name in present | measured},
        points=evenly(points, _MOST_POINTS),
        point_count=len(points),
        run_count=sum(point.runs for point in points),
        failed_count=len({tuple(failure.point.items()) for failure in index.failures}),
    )


def _points(path: Path, index: Index) -> list[PointRow]:
    table = csv.DictReader(read_text(path).splitlines(keepends=True), restval="")
    try:
        return [
            PointRow(
                [uncell(row[cell(key)]) for key in index.keys],
                int(row["runs"]),
                {name: _estimate(row, name) for name in FIGURES if row.get(name)},
            )
            for row in table
        ]
    except (KeyError, ValueError, csv.Error) as error:
        raise InputError(f"this file is damaged: {error!r}", path, table.line_num) from None


def _estimate(row: dict[str, str], name: str) -> Estimate:
    factor, margin = FIGURES[name].factor, row[f"{name}_ci95"]
    found = Estimate(float(row[name]) * factor, float(margin) * factor if margin else None)
    if not isfinite(found.mean + (found.margin or 0)):
        raise ValueError(f"{name} is not a number")
    return found


def _plots(folder: Path, index: Index) -> tuple[list[tuple[PlotLayout, str]], list[str]]:
    """Each plot that fits, with its data address, and the files of the others."""
    plots, left_out = [], []
    room = _MOST_PLOT_BYTES
    for plot in index.plots:
        path = folder / plot.svg
        if path.resolve().parent != folder.resolve():
            raise InputError(f"the plot '{plot.svg}' is not in this folder", folder / SWEEP_INDEX)
        if path.is_file() and path.stat().st_size <= room:
            picture = b64encode(path.read_bytes()).decode()
            plots.append((plot, f"data:image/svg+xml;base64,{picture}"))
            room -= len(picture)
        else:
            left_out.append(plot.svg)
    return plots, left_out
