"""Ma and Steenkiste's iterative Bellman-Ford (figure 3), which runs once for each rate.

Rates are bit/s, sizes are bits and times are seconds. One row of each array stands for one rate.
"""

from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

Array: TypeAlias = "np.ndarray[Any, Any]"

PACKET = 8 * 1500


@dataclass(frozen=True)
class Network:
    """Directed links, as one array for each property."""

    source: Array
    target: Array
    capacity: Array
    delay: Array


@dataclass(frozen=True)
class Call:
    """What a call asks for."""

    source: int
    destination: int
    rate: float
    burst: float
    max_delay: float


@dataclass(frozen=True)
class Found:
    """A route, or no links if there is none, and how often the paper would call `Relax`."""

    links: list[int]
    reserve: float
    relaxations: int


def search(network: Network, widths: Array, rates: Array, call: Call, by_delay: bool) -> Found:
    """The widest-shortest route or else the shortest-delay one. `rates` fall from row to row."""
    routers, link_count = int(network.source.max()) + 1, len(widths)
    fixed = PACKET / network.capacity + network.delay
    lengths = np.where(widths >= rates[:, None], fixed + PACKET / rates[:, None], np.inf)
    order = np.argsort(network.target, kind="stable")
    starts = np.searchsorted(network.target[order], np.arange(routers))
    rounds = [np.full((len(rates), routers), np.inf)]
    rounds[0][:, call.source] = call.burst / rates
    while len(rounds) < routers:
        offers = (rounds[-1][:, network.source] + lengths)[:, order]
        rounds.append(np.minimum(rounds[-1], np.minimum.reduceat(offers, starts, axis=1)))
        delays = np.where(rates >= call.rate, rounds[-1][:, call.destination], np.inf)
        if not by_delay and (delays <= call.max_delay).any():
            row = int(np.argmax(delays <= call.max_delay))
            work = ((len(rounds) - 2) * len(rates) + row + 1) * link_count
            break
        if np.array_equal(rounds[-1], rounds[-2]):  # the paper goes on, but finds no more
            rounds += rounds[-1:] * (routers - len(rounds))
    else:
        row, work = int(np.argmin(delays)), (routers - 1) * len(rates) * link_count
        if delays[row] > call.max_delay:
            return Found([], 0, work)
    links = _trace(network, [each[row] for each in rounds], lengths[row], call.destination)
    least = (call.burst + len(links) * PACKET) / (call.max_delay - fixed[links].sum())
    return Found(links, max(call.rate, float(least)), work)


def _trace(network: Network, rounds: list[Array], lengths: Array, router: int) -> list[int]:
    links = []
    for hop in range(len(rounds) - 1, 0, -1):
        if rounds[hop][router] < rounds[hop - 1][router]:
            offers = rounds[hop - 1][network.source] + lengths
            links.append(int(np.argmin(np.where(network.target == router, offers, np.inf))))
            router = network.source[links[-1]]
    return links[::-1]
