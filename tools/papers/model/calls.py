"""Calls that come and go on a network, with no routers and no messages.

Each router's links are advertised once a period, and it knows its own exactly. A call has one
attempt, and is blocked if its source finds no route, or if a link of that route lacks the room.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from heapq import heappop, heappush
from random import Random

import numpy as np

from tools.papers.model.ibf import Call, Network, search

PERIOD = 30.0


@dataclass(frozen=True)
class Outcome:
    """Of the calls after the warm-up: the share that was blocked, and the work for each."""

    blocking: float
    relaxations: float


def play(
    network: Network,
    arrivals: Iterable[tuple[float, float, Call]],
    warmup: float,
    by_delay: bool,
    levels: Sequence[float],
    rng: Random,
) -> Outcome:
    """An arrival is a time, a holding time and a call. With no `levels`, the search is exact."""
    free = network.capacity.astype(float)
    advertised = free.copy()
    turns = sorted((rng.uniform(0, PERIOD), router) for router in set(network.source.tolist()))
    ends: list[tuple[float, list[int], float]] = []
    blocked = work = calls = 0
    for at, hold, call in arrivals:
        while (due := min(turns[0][0], ends[0][0] if ends else at)) < at:
            if due == turns[0][0]:
                _, router = heappop(turns)
                heappush(turns, (due + PERIOD, router))
                advertised = np.where(network.source == router, free, advertised)
            else:
                _, links, rate = heappop(ends)
                free[links] += rate
        widths = np.where(network.source == call.source, free, advertised)
        rates = np.array(levels) if levels else np.unique(widths[widths > 0])[::-1]
        found = search(network, widths, rates, call, by_delay)
        fits = bool(found.links) and free[found.links].min() >= found.reserve
        if fits:
            free[found.links] -= found.reserve
            heappush(ends, (at + hold, found.links, found.reserve))
        if at >= warmup:
            calls, blocked, work = calls + 1, blocked + (not fits), work + found.relaxations
    return Outcome(blocked / calls, work / calls)
