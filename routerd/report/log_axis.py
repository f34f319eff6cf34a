"""Logarithmic axes, which have no place for 0.

A plot gives them a floor, under all of its other values. A mean of 0 stands on the floor as a
hollow marker, and an interval that reaches 0 ends there in an arrowhead.
"""

from collections.abc import Iterable
from typing import Any

from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

FLOOR_NOTE = "The floor stands for 0: a hollow marker is a mean of 0, and an arrow reaches 0."

_GAP = 3
"""The least value is this many times the floor."""


def floor_under(measures: Iterable[tuple[float, float]]) -> float:
    """The floor for these means and margins, or 0 if they need none or are all 0."""
    values = [value for mean, margin in measures for value in (mean, mean - margin)]
    above = [value for value in values if value > 0]
    return min(above) / _GAP if 0 < len(above) < len(values) else 0


def make_y_log(axes: Axes, floor: float, top: float) -> None:
    """Make the vertical axis logarithmic, with the floor as a line at the tick 0.

    With a floor, the axis reaches the `top` of the whole plot, since a panel may hold only zeros.
    """
    axes.set_yscale("log")
    if floor:
        room = (top / floor) ** 0.05
        axes.set_ylim(floor / room, top * room)
    low, high = axes.get_ylim()
    plain_ticks(axes.yaxis, low, high)
    if floor:
        ticks = [tick for tick in axes.get_yticks() if floor * _GAP / 2 <= tick <= high]
        axes.set_yticks([floor, *ticks], ["0", *map(_plain, ticks)])
        axes.set_yticks([], minor=True)
        axes.axhline(floor, color="#777777", linewidth=0.7, linestyle=":", zorder=1.6)


def plain_ticks(axis: Any, low: float, high: float) -> None:
    """Matplotlib's own labels are mathtext, which is off here."""
    steps = (1,) if high > 1e3 * low else (1, 2, 5) if high > 5 * low else range(1, 10)
    axis.set_major_locator(LogLocator(subs=steps))
    axis.set_major_formatter(FuncFormatter(lambda value, _: _plain(value)))
    axis.set_minor_formatter(NullFormatter())


def _plain(value: float) -> str:
    return f"{value:,.10g}"
