"""A sweep's plots, as SVG, PNG and PDF, made from its result files alone.

A marker is a mean, and its bar the 95% confidence interval. A variant that does not depend on
the horizontal axis is a level line, and its interval a band. Lines are shifted a little
sideways, so that their bars stand apart. A note under the plot says all this.
"""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO
from itertools import product
from math import ceil
from pathlib import Path
from textwrap import fill
from typing import Any

import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.markers import CARETDOWN
from matplotlib.transforms import ScaledTranslation

from routerd.report.log_axis import FLOOR_NOTE, floor_under, make_y_log, plain_ticks
from routerd.results.sweep.figures import FIGURES
from routerd.results.sweep.index import VARIANT, Index, PlotLayout, read_index
from routerd.results.sweep.intervals import estimate
from routerd.results.sweep.names import name_of, with_unit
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
    "axes.xmargin": 0.08,
    "axes.grid": True,
    "grid.color": "#e6e6e6",
    "lines.linewidth": 1.2,
    "lines.markersize": 4.5,
    "errorbar.capsize": 1.5,
    "legend.frameon": False,
    "savefig.dpi": 200,
    "pdf.fonttype": 42,  # publishers refuse the default, Type 3
    "svg.hashsalt": "routerd",
}
_MOST_PANELS = 24
_MOST_LINES = 24
_LEGEND_WIDTH = 26  # characters
_SHIFT, _WIDEST_SHIFT = 4, 24  # points: from one line to the next, and from the first to the last
_LOG_SPAN = 30
"""An axis is logarithmic if its largest value is this many times its smallest."""


def draw_plots(folder: Path) -> None:
    """Draw each plot that the folder's `sweep.json` lists."""
    index = read_index(folder)
    points = read_points(folder, index)
    with _styled():
        for layout in index.plots:
            figure = Picture(index, layout, points).draw()
            figure.savefig(folder / layout.svg, metadata={"Date": None})
            figure.set_layout_engine("none")  # it is laid out now, which is half of the work
            figure.savefig(folder / layout.png)
            if layout.pdf:
                figure.savefig(folder / layout.pdf, metadata={"CreationDate": None})


def first_plot(index: Index, points: list[PointFigures]) -> bytes:
    """A sweep's first plot, as SVG."""
    with _styled(), BytesIO() as file:
        figure = Picture(index, index.plots[0], points).draw()
        figure.savefig(file, format="svg", metadata={"Date": None})
        return file.getvalue()


@contextmanager
def _styled() -> Iterator[None]:
    with matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield


class Picture:
    """One plot. A value at which every run failed is left out."""

    def __init__(self, index: Index, layout: PlotLayout, points: list[PointFigures]) -> None:
        self._index = index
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
        heights = [_measure(point, layout.y) for point in self._points]
        self._floor = floor_under(heights) if layout.scale == "log" else 0
        self._top = max((mean + margin for mean, margin in heights), default=0)
        self._is_shifted = False

    def draw(self) -> Figure:
        """The plot, with its panels, its legend and its title."""
        layout, count = self._layout, len(self._panels)
        across = 2 if count == 4 else min(count, 3)
        down = ceil(count / across)
        size = (1.4 + 3.4 * across + 1.8 * bool(layout.lines), 1.2 + 2.7 * down)
        figure = Figure(size, layout="constrained")
        legend: dict[str, Any] = {}
        for place, panel in enumerate(self._panels):
            axes = figure.add_subplot(down, across, place + 1)
            axes.set_title(_text(", ".join(self._named(*item) for item in panel.items()), 48))
            legend |= self._draw_panel(axes, [p for p in self._points if p.is_at(panel)])
        if layout.lines and (names := [name for name in self._lines if name in legend]):
            figure.legend(
                [legend[name] for name in names],
                [_text(name, _LEGEND_WIDTH) for name in names],
                title=self._legend_title(layout.lines),
                loc="outside right center",
                ncols=ceil(len(names) / (12 * down)),
            )
        part = "" if self._is_whole else " (in part; points.csv has every point)"
        figure.suptitle(_text(layout.title + part, int(11 * size[0])), fontweight="bold")
        figure.supxlabel(fill(self._note(), int(16 * size[0])), fontsize=7, color="#555555")
        return figure

    def _note(self) -> str:
        counts = sorted({len(point.figures[self._layout.y]) for point in self._points})
        if not counts:
            return "No run has this figure."
        if counts == [1]:
            notes = ["Each point is one run, which gives no 95% confidence interval."]
        else:
            runs = f"{counts[0]} to {counts[-1]}" if len(counts) > 1 else counts[0]
            notes = [f"Means of {runs} runs. Bars are 95% confidence intervals."]
        notes += ["Lines are shifted sideways to keep them apart."] * self._is_shifted
        return " ".join(notes + [FLOOR_NOTE] * bool(self._floor))

    def _draw_panel(self, axes: Axes, points: list[PointFigures]) -> dict[str, Any]:
        layout, handles = self._layout, {}
        owned = {
            name: [p for p in points if not layout.lines or p.is_at({layout.lines: name})]
            for name in self._lines
        }
        marked = [name for name, own in owned.items() if own and not self._is_level(own[0])]
        for number, (name, own) in enumerate(owned.items()):
            if name in marked:
                shift = self._shift(marked.index(name), len(marked))
                handles[name] = self._draw_line(axes, number, own, shift)
            elif own:
                handles[name] = self._draw_level(axes, number, own[0])
        axes.set_ylabel(self._figure_label(layout.y))
        if layout.scale == "log" and self._top and points:
            make_y_log(axes, self._floor, self._top)
        elif axes.get_ylim()[0] < 0:
            axes.set_ylim(bottom=-0.03 * axes.get_ylim()[1])  # no figure is negative
        self._label_x(axes, points)
        return handles

    def _is_level(self, point: PointFigures) -> bool:
        x = self._layout.x
        return self._scale is not None and x is not None and x not in point.labels

    def _shift(self, place: int, count: int) -> float:
        """In points of the page, so that it suits a logarithmic axis too."""
        if self._scale is None or not self._scale.is_numeric or count == 1:
            return 0
        self._is_shifted = True
        return (place - (count - 1) / 2) * min(_SHIFT, _WIDEST_SHIFT / (count - 1))

    def _draw_level(self, axes: Axes, number: int, point: PointFigures) -> Any:
        colour = _COLOURS[number % len(_COLOURS)]
        low, mean, high = self._heights(point)
        axes.axhspan(low, high, color=colour, alpha=0.12, linewidth=0)
        return axes.axhline(mean, color=colour, dashes=(2 + number, 2))

    def _draw_line(self, axes: Axes, number: int, points: list[PointFigures], shift: float) -> Any:
        scale = self._scale
        colour, marker = _COLOURS[number % len(_COLOURS)], _MARKERS[number % len(_MARKERS)]
        marks = [(*self._place(point, number), *self._heights(point)) for point in points]
        marks = marks if scale is None else sorted(marks)
        x, x_margins, lows, y, highs = zip(*marks, strict=True)
        is_joined = scale is None or scale.is_numeric
        down = [mean - low for low, mean in zip(lows, y, strict=True)]
        up = [high - mean for high, mean in zip(highs, y, strict=True)]
        line = axes.errorbar(
            x,
            y,
            (down, up) if any(up) else None,
            x_margins if any(x_margins) else None,
            color=colour,
            marker=marker,
            linestyle=_DASHES[number // len(_COLOURS) % len(_DASHES)] if is_joined else "none",
            elinewidth=0.8,
        )
        parts = list(line.get_children())
        if floor := self._floor:
            zeros = [at for at, _, _, mean, _ in marks if mean == floor]
            reaching = [at for at, _, low, mean, _ in marks if low == floor < mean]
            for places, shape, face in ((zeros, marker, "white"), (reaching, CARETDOWN, colour)):
                style: dict[str, Any] = {"marker": shape, "mfc": face, "mec": colour, "zorder": 3}
                parts += axes.plot(places, [floor] * len(places), linestyle="none", **style)
        shifted = axes.transData + ScaledTranslation(shift / 72, 0, axes.figure.dpi_scale_trans)
        for part in parts:
            part.set_transform(shifted)
        return line

    def _heights(self, point: PointFigures) -> tuple[float, float, float]:
        """The foot of a point's bar, its mean and its top. None is under the floor, if any."""
        mean, margin = _measure(point, self._layout.y)
        if floor := self._floor:
            return max(floor, mean - margin), max(floor, mean), max(floor, mean + margin)
        return mean - margin, mean, mean + margin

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
            axes.set_xlabel(self._figure_label(x))
            _scale_x(axes, [_measure(point, x)[0] for point in points])
            return
        axes.set_xlabel(_text(with_unit(name_of(x, self._index), scale.unit), 48))
        places = list(scale.positions.values())
        if scale.is_numeric:
            _scale_x(axes, places)
            if all(place == int(place) for place in places) and axes.get_xscale() == "linear":
                axes.locator_params("x", integer=True, steps=[1, 2, 5, 10])
            return
        names = [_text(name, 24) for name in scale.positions or [self._index.scenario]]
        is_crowded = len(names) * max(map(len, names)) > 48
        slant: dict[str, Any] = {"rotation": 30, "ha": "right"} if is_crowded else {}
        axes.set_xticks(range(len(names)), names, **slant)
        axes.set_xlim(-0.5, len(names) - 0.5)
        axes.grid(visible=False, axis="x")

    def _figure_label(self, name: str) -> str:
        label = printable(with_unit(name_of(name, self._index), FIGURES[name].unit))
        parts = [label] if len(label) < 40 else label.replace(" (", "\n(").split("\n")
        return "\n".join(_text(part, 40) for part in parts)

    def _legend_title(self, key: str) -> str | None:
        if key == VARIANT and key not in self._index.labels:
            return None
        return _text(name_of(key, self._index), _LEGEND_WIDTH)

    def _named(self, key: str, value: str) -> str:
        return value if key == VARIANT else f"{name_of(key, self._index)}: {value}"


def _measure(point: PointFigures, figure: str) -> tuple[float, float]:
    """A figure's mean and margin, in the unit of its axis."""
    found, factor = estimate(list(point.figures[figure].values())), FIGURES[figure].factor
    return found.mean * factor, (found.margin or 0) * factor


def _scale_x(axes: Axes, places: list[float]) -> None:
    if places and 0 < min(places) * _LOG_SPAN <= max(places):
        axes.set_xscale("log")
        room = (max(places) / min(places)) ** 0.08
        axes.set_xlim(min(places) / room, max(places) * room)
        plain_ticks(axes.xaxis, *axes.get_xlim())


def _text(text: str, width: int) -> str:
    return fill(printable(text), width, max_lines=3, placeholder="…")
