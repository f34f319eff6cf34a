"""Chooses a sweep's plots: what goes on each axis, and what gets a line or a panel."""

from collections.abc import Collection, Mapping, Sequence

from routerd.errors import InputError, suggest
from routerd.reading.reader import quoted
from routerd.results.sweep.figures import FIGURES
from routerd.results.sweep.index import VARIANT, PlotLayout
from routerd.results.sweep.scales import scale_of
from routerd.scenario.sweep import Plot
from routerd.text import slugs

_USUAL = ("blocking", "bandwidth_blocking", "advertisement_rate", "computation_rate")

Columns = Mapping[str, Mapping[str, str]]


def lay_out(plots: Sequence[Plot], columns: Columns, known: Collection[str]) -> list[PlotLayout]:
    """The block's plots, or else the usual ones. `known` keys may be named but not be varied."""
    for plot in plots:
        _refuse_unknown("y", plot.y, FIGURES)
        _refuse_unknown("x", plot.x, [*known, *FIGURES])
        _refuse_unknown("lines", plot.lines, known)
    plots = plots or [Plot(y=figure) for figure in _USUAL]
    stems = slugs(plot.title or plot.y for plot in plots)
    return [_lay_out(plot, stem.lower(), columns) for plot, stem in zip(plots, stems, strict=True)]


def _lay_out(plot: Plot, stem: str, columns: Columns) -> PlotLayout:
    free = [key for key, values in columns.items() if len(values) > 1] or list(columns)
    lines = plot.lines if plot.lines in free and plot.lines != plot.x else None
    free = [key for key in free if key != lines]
    # Against another figure, a line still runs along a varied key.
    along = plot.x if plot.x in columns else _best_for_x(free, columns)
    x = plot.x if plot.x in FIGURES else along
    free = [key for key in free if key != along]
    if lines is None and free:
        lines = free.pop(0)
    elif lines is None and along is not None and x != along:
        lines = None if scale_of(columns[along]).is_numeric else along  # the legend names them
    title = FIGURES[plot.y].name.capitalize()
    if x is not None:
        title += f" against {FIGURES[x].name if x in FIGURES else x}"
    return PlotLayout(
        title=plot.title or title,
        svg=f"{stem}.svg",
        png=f"{stem}.png",
        y=plot.y,
        x=x,
        lines=lines,
        panels=tuple(free),
        scale=plot.scale,
    )


def _best_for_x(keys: list[str], columns: Columns) -> str | None:
    """The first quantity, or else the first key, or else the variants."""

    def rank(key: str) -> tuple[bool, bool]:
        return key == VARIANT, not scale_of(columns[key]).is_numeric

    return min(keys, key=rank, default=None)


def _refuse_unknown(role: str, name: str | None, known: Collection[str]) -> None:
    if name is not None and name not in known:
        hint = suggest(name, known) or f"; choose from {', '.join(sorted(known))}"
        raise InputError(f"sweep.plots: {role} cannot be {quoted(name)}{hint}")
