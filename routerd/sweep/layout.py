"""Chooses a sweep's plots: what goes on each axis, and what gets a line or a panel."""

from collections.abc import Collection, Mapping, Sequence

from msgspec import structs

from routerd.errors import InputError, suggest
from routerd.reading.reader import quoted
from routerd.results.sweep.figures import FIGURES
from routerd.results.sweep.index import VARIANT, Index, PlotLayout
from routerd.results.sweep.names import in_sentence, name_of
from routerd.results.sweep.scales import scale_of
from routerd.scenario.sweep import Plot
from routerd.text import slugs

_USUAL = ("blocking", "bandwidth_blocking", "advertisement_rate", "computation_rate")

Columns = Mapping[str, Mapping[str, str]]


def lay_out(plots: Sequence[Plot], columns: Columns, known: Collection[str]) -> list[PlotLayout]:
    """The block's plots, or else the usual ones. `known` keys may be named but not be varied."""
    for plot in plots:
        _refuse_unknown("sweep.plots: y", plot.y, FIGURES)
        _refuse_unknown("sweep.plots: x", plot.x, [*known, *FIGURES])
        _refuse_unknown("sweep.plots: lines", plot.lines, known)
    plots = plots or [Plot(y=figure) for figure in _USUAL]
    stems = slugs(plot.title or plot.y for plot in plots)
    return [_lay_out(plot, stem.lower(), columns) for plot, stem in zip(plots, stems, strict=True)]


def titled(plot: PlotLayout, index: Index) -> PlotLayout:
    """The plot, with the names of its axes for a title if the user gave it none."""
    title = name_of(plot.y, index)
    if plot.x is not None:
        x = name_of(plot.x, index)
        title += f" against {x if plot.x in index.labels else in_sentence(x)}"
    return structs.replace(plot, title=plot.title or title)


def check_labels(labels: Mapping[str, str], known: Collection[str]) -> None:
    """Refuse a label that would name nothing."""
    for name in labels:
        _refuse_unknown("the key or figure of a label", name, [*known, *FIGURES])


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
    return PlotLayout(
        title=plot.title or "",
        svg=f"{stem}.svg",
        png=f"{stem}.png",
        pdf=f"{stem}.pdf",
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
        raise InputError(f"{role} cannot be {quoted(name)}{hint}")
