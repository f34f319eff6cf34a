"""How full the links were, from the warm-up to the end."""

from collections.abc import Sequence
from math import fsum, sqrt

from routerd.lab.measures.counters import Reading
from routerd.results.links import LinkUse
from routerd.results.summary import Utilisation
from routerd.topology.numbering import Numbering


def link_use(numbering: Numbering, first: Reading | None, last: Reading | None) -> list[LinkUse]:
    """By directed link. A run that took no time has no means, but it has peaks."""
    if first is None or last is None:
        return [LinkUse(None, None)] * len(numbering.links)
    span, uses = last.at - first.at, []
    for link, port in enumerate(numbering.links):
        if numbering.source[link] in last.unknown:
            uses.append(LinkUse(None, None))
            continue
        carried, capacity = last.carried[link] - first.carried[link], max(1, port.capacity)
        mean = max(0.0, carried / span / capacity) if span > 0 else None
        uses.append(LinkUse(mean, last.peak[link] / capacity))
    return uses


def spread(uses: Sequence[LinkUse]) -> Utilisation:
    """Of the means that are known."""
    shares = [use.mean for use in uses if use.mean is not None]
    if not any(shares):
        return {"mean": 0.0, "max": 0.0, "cv": 0.0}
    mean = fsum(shares) / len(shares)
    deviation = sqrt(fsum((share - mean) ** 2 for share in shares) / len(shares))
    return {"mean": mean, "max": max(shares), "cv": deviation / mean}


def highest_peak(uses: Sequence[LinkUse]) -> tuple[float | None, int | None]:
    """The highest peak that is known and, unless it is 0, the first link that reached it."""
    peaks = [use.peak for use in uses]
    highest = max((peak for peak in peaks if peak is not None), default=None)
    return highest, peaks.index(highest) if highest else None
