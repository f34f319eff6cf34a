"""Words the figures of several seeds, for the page's tables."""

from collections.abc import Iterable, Sequence
from statistics import fmean

from tools.age_aware.runs import Figures

Row = tuple[str, ...]


def percent(runs: Sequence[Figures]) -> str:
    """The mean bandwidth blocking."""
    return f"{fmean(each.blocking for each in runs):.2%}"


def ratio(ours: Sequence[Figures], theirs: Sequence[Figures]) -> str:
    """Of the mean blockings, with the least and the greatest ratio on one seed's calls."""
    if not any(each.blocking for each in theirs):
        return "none: the rival blocks nothing"
    whole = sum(each.blocking for each in ours) / sum(each.blocking for each in theirs)
    if not all(each.blocking for each in theirs):
        return f"{whole:.2f} (no range)"
    by_seed = [one.blocking / other.blocking for one, other in zip(ours, theirs, strict=True)]
    return f"{whole:.2f} ({min(by_seed):.2f} to {max(by_seed):.2f})"


def markdown(header: Row, rows: Iterable[Row]) -> str:
    """A table."""
    text = f"| {' | '.join(header)} |\n{'|---' * len(header)}|\n"
    return text + "".join(f"| {' | '.join(row)} |\n" for row in rows)
