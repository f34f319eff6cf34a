"""A sweep's plots, as SVG and PNG, made from its result files alone.

A marker is a mean, and its bar the 95% confidence interval. A variant that does not depend on
the horizontal axis is a level line, and its interval a band.
"""

import re
import warnings
from itertools import product
from math import ceil
from pathlib import Path
from textwrap import fill
from typing import Any

import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from routerd.results.sweep.figures import FIGURES
from routerd.results.sweep.index import VARIANT, Index, PlotLayout, read_index
from routerd.results.sweep.intervals import estimate
from routerd.results.sweep.scales import Scale, scale_of
from routerd.results.sweep.tables import PointFigures, read_points
from routerd.text import printable

# Okabe and Ito's palette, without its yellow, which is too faint on white.
_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
_MARKERS = "os^Dv<>PX*"
_DASHES = ("-", "-.", ":")
_STYLE = {
    "text.parse_math": False,
    "font.size": 9,
    "axes.titlesize": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "grid.color": "#e6e6e6",
    "lines.linewidth": 1.2,
    "lines.markersize": 4.5,
    "errorbar.capsize": 2.5,
    "legend.frameon": False,
    "savefig.dpi": 200,
    "svg.hashsalt": "routerd",
}
_MOST_PANELS = 24
_MOST_LINES = 24
_LEGEND_WIDTH = 26  # characters
_LOG_SPAN = 30
"""An axis is logarithmic if its largest value is this many times its smallest."""


def draw_plots(folder: Path) -> None:
    """Draw each plot that the folder's `sweep.json` lists."""
    index = read_index(folder)
    points = read_points(folder, index)
    with matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        for layout in index.plots:
            figure = Picture(index, layout, points).draw()
            figure.savefig(folder / layout.svg, metadata={"Date": None})
            figure.savefig(folder / layout.png)


class Picture:
    """One plot. A value at which every run failed is left out."""

    def __init__(self, index: Index, layout: PlotLayout, points: list[PointFigures]) -> None:
        self._name = index.scenario
        self._layout = layout
        needed = {layout.y} | ({layout.x} & FIGURES.keys())
        self._points = [point for point in points if needed <= point.figures.keys()]
        present = {label for point in points for label in point.labels.items()}
        values = {
            key: {text: meant for text, meant in texts.items() if (key, text) in present} or texts
            for key, texts in index.values.items()
        }
        self._scale: Scale | None = None
        """None where another figure is on the horizontal axis."""
        if layout.x not in FIGURES:
            self._scale = scale_of(values[layout.x]) if layout.x else Scale({}, None)
        lines = list(values[layout.lines]) if layout.lines else [""]
        panels = list(product(*(values[key] for key in layout.panels)))
        self._lines = lines[:_MOST_LINES]
        self._panels = [dict(zip(layout.panels, p, strict=True)) for p in panels[:_MOST_PANELS]]
        self._is_whole = len(lines) <= _MOST_LINES and len(panels) <= _MOST_PANELS

    def draw(self) -> Figure:
        """The plot, with its panels, its legend and its title."""
        layout, count = self._layout, len(self._panels)
        across = 2 if count == 4 else min(count, 3)
        down = ceil(count / across)
        size = (1.4 + 3.4 * across + 1.8 * bool(layout.lines), 0.9 + 2.7 * down)
        figure = Figure(size, layout="constrained")
        legend: dict[str, Any] = {}
        for place, panel in enumerate(self._panels):
            axes = figure.add_subplot(down, across, place + 1)
            axes.set_title(_text(", ".join(_named(*item) for item in panel.items()), 48))
            legend |= self._draw_panel(axes, [p for p in self._points if p.is_at(panel)])
        if layout.lines and (names := [name for name in self._lines if name in legend]):
            figure.legend(
                [legend[name] for name in names],
                [_text(name, _LEGEND_WIDTH) for name in names],
                title=None if layout.lines == VARIANT else _key(layout.lines),
                loc="outside right center",
                ncols=ceil(len(names) / (12 * down)),
            )
        part = "" if self._is_whole else " (in part; points.csv has every point)"
        figure.suptitle(_text(layout.title + part, int(11 * size[0])), fontweight="bold")
        return figure

    def _draw_panel(self, axes: Axes, points: list[PointFigures]) -> dict[str, Any]:
        layout, handles = self._layout, {}
        for number, name in enumerate(self._lines):
            own = [p for p in points if not layout.lines or p.is_at({layout.lines: name})]
            if own:
                handles[name] = self._draw_line(axes, number, own)
        axes.set_ylabel(_figure_label(layout.y))
        heights = [_measure(point, layout.y)[0] for point in points]
        if layout.scale == "log" and any(heights):
            axes.set_yscale("log", nonpositive="mask")
            _plain_log_ticks(axes.yaxis, *axes.get_ylim())
        elif axes.get_ylim()[0] < 0:
            axes.set_ylim(bottom=-0.03 * axes.get_ylim()[1])  # no figure is negative
        self._label_x(axes, points)
        return handles

    def _draw_line(self, axes: Axes, number: int, points: list[PointFigures]) -> Any:
        layout, scale = self._layout, self._scale
        colour = _COLOURS[number % len(_COLOURS)]
        if scale is not None and layout.x and layout.x not in points[0].labels:
            mean, margin = _measure(points[0], layout.y)
            axes.axhspan(mean - margin, mean + margin, color=colour, alpha=0.12, linewidth=0)
            return axes.axhline(mean, color=colour, dashes=(2 + number, 2))
        marks = [(*self._place(point, number), *_measure(point, layout.y)) for point in points]
        x, x_margins, y, y_margins = zip(*(marks if scale is None else sorted(marks)), strict=True)
        is_joined = scale is None or scale.is_numeric
        return axes.errorbar(
            x,
            y,
            y_margins if any(y_margins) else None,
            x_margins if any(x_margins) else None,
            color=colour,
            marker=_MARKERS[number % len(_MARKERS)],
            linestyle=_DASHES[number // len(_COLOURS) % len(_DASHES)] if is_joined else "none",
            elinewidth=0.8,
        )

    def _place(self, point: PointFigures, number: int) -> tuple[float, float]:
        """Where a point stands across the plot, and its margin. Categories' markers stand apart."""
        x, scale, count = self._layout.x, self._scale, len(self._lines)
        if x is None:
            return 0, 0
        if scale is None:
            return _measure(point, x)
        shift = 0 if scale.is_numeric else (number - (count - 1) / 2) * min(0.15, 0.7 / count)
        return scale.positions[point.labels[x]] + shift, 0

    def _label_x(self, axes: Axes, points: list[PointFigures]) -> None:
        x, scale = self._layout.x or "scenario", self._scale
        if scale is None:
            axes.set_xlabel(_figure_label(x))
            _scale_x(axes, [_measure(point, x)[0] for point in points])
            return
        axes.set_xlabel(_text(f"{x} ({scale.unit})" if scale.unit else x, 48))
        places = list(scale.positions.values())
        if scale.is_numeric:
            _scale_x(axes, places)
            if all(place == int(place) for place in places) and axes.get_xscale() == "linear":
                axes.locator_params("x", integer=True, steps=[1, 2, 5, 10])
            return
        names = [_text(name, 24) for name in scale.positions or [self._name]]
        is_crowded = len(names) * max(map(len, names)) > 48
        slant: dict[str, Any] = {"rotation": 30, "ha": "right"} if is_crowded else {}
        axes.set_xticks(range(len(names)), names, **slant)
        axes.set_xlim(-0.5, len(names) - 0.5)
        axes.grid(visible=False, axis="x")


def _measure(point: PointFigures, figure: str) -> tuple[float, float]:
    """A figure's mean and margin, in the unit of its axis."""
    found, factor = estimate(list(point.figures[figure].values())), FIGURES[figure].factor
    return found.mean * factor, (found.margin or 0) * factor


def _scale_x(axes: Axes, places: list[float]) -> None:
    if places and 0 < min(places) * _LOG_SPAN <= max(places):
        axes.set_xscale("log")
        axes.set_xlim(min(places) / 1.3, max(places) * 1.3)
        _plain_log_ticks(axes.xaxis, *axes.get_xlim())


def _plain_log_ticks(axis: Any, low: float, high: float) -> None:
    """Matplotlib's own labels are mathtext, which is off here."""
    steps = (1,) if high > 1e3 * low else (1, 2, 5) if high > 5 * low else range(1, 10)
    axis.set_major_locator(LogLocator(subs=steps))
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.10g}"))
    axis.set_minor_formatter(NullFormatter())


def _figure_label(name: str) -> str:
    label = FIGURES[name].label
    label = label[0].upper() + label[1:]
    return label if len(label) < 40 else label.replace(" (", "\n(")


def _named(key: str, value: str) -> str:
    return value if key == VARIANT else f"{key} = {value}"


def _key(key: str) -> str:
    """A dotted key as a legend's title. A long one is broken between its words."""
    key = printable(key)
    return key if len(key) <= _LEGEND_WIDTH else re.sub(r"(?<=[.+])(?=\D)", "\n", key)


def _text(text: str, width: int) -> str:
    return fill(printable(text), width, max_lines=3, placeholder="…")
