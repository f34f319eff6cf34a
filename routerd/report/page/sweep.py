"""The page of a sweep, and its short form for a notebook: plots, means and differences."""

from base64 import b64encode
from pathlib import Path

from routerd.errors import InputError
from routerd.report.page.render import render
from routerd.report.page.selection import evenly
from routerd.results.folder import SWEEP_INDEX
from routerd.results.sweep.figures import FIGURES
from routerd.results.sweep.index import Index, PlotLayout, read_index
from routerd.results.sweep.names import name_of
from routerd.results.sweep.remarks import failures, precision_remarks
from routerd.results.sweep.shown import Shown, read_shown
from routerd.results.sweep.tables import PointFigures

_MOST_POINTS = 2_000
_MOST_IN_NOTEBOOK = 60
_MOST_PLOT_BYTES = 3_000_000


def sweep_page(folder: Path) -> str:
    """The page, from the files in a sweep's folder."""
    index = read_index(folder)
    shown = read_shown(folder, index)
    plots, left_out = _plots(folder, index)
    return render(
        "sweep.html",
        **_headings(index, shown.chief + shown.others),
        plots=plots,
        plots_left_out=left_out,
        points=evenly(shown.points, _MOST_POINTS),
        point_count=len(shown.points),
        differences=evenly(shown.differences, _MOST_POINTS),
        difference_count=len(shown.differences),
        run_count=sum(point.runs for point in shown.points),
        failed_count=len({tuple(failure.point.items()) for failure in index.failures}),
        precision=precision_remarks(index),
    )


def sweep_in_notebook(index: Index, shown: Shown, points: list[PointFigures]) -> str:
    """The chief figures and the first plot, with no styles or scripts of their own."""
    from routerd.report.plots import first_plot

    return render(
        "sweep.notebook.html",
        **_headings(index, shown.chief),
        points=shown.points[:_MOST_IN_NOTEBOOK],
        differences=shown.differences[:_MOST_IN_NOTEBOOK],
        is_cut=max(len(shown.points), len(shown.differences)) > _MOST_IN_NOTEBOOK,
        remarks=(failures(index) + precision_remarks(index))[:_MOST_IN_NOTEBOOK],
        address=_address(first_plot(index, points)) if index.plots else None,
    )


def _headings(index: Index, names: list[str]) -> dict[str, object]:
    figures = {name: (name_of(name, index), FIGURES[name].unit) for name in names}
    return {
        "index": index,
        "keys": {key: name_of(key, index) for key in index.keys},
        "figures": figures,
        "compared": {name: found for name, found in figures.items() if not FIGURES[name].is_timed},
    }


def _address(svg: bytes) -> str:
    return f"data:image/svg+xml;base64,{b64encode(svg).decode()}"


def _plots(folder: Path, index: Index) -> tuple[list[tuple[PlotLayout, str]], list[str]]:
    """Each plot that fits, with its data address, and the files of the others."""
    plots, left_out = [], []
    room = _MOST_PLOT_BYTES
    for plot in index.plots:
        path = folder / plot.svg
        if path.resolve().parent != folder.resolve():
            raise InputError(f"the plot '{plot.svg}' is not in this folder", folder / SWEEP_INDEX)
        if path.is_file() and path.stat().st_size <= room:
            plots.append((plot, address := _address(path.read_bytes())))
            room -= len(address)
        else:
            left_out.append(plot.svg)
    return plots, left_out
