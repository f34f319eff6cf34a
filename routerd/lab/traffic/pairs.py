"""Which routers a stream's calls run between, and how far apart they are."""

from bisect import bisect
from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import accumulate
from random import Random

from routerd.scenario.schema import Stream
from routerd.sums import sum_in_order
from routerd.topology.numbering import Numbering

HopTable = Callable[[int], Sequence[int]]
"""Gives the fewest hops from a router to each other one, with every link up; −1 for no way."""

_HOPS_KEPT = 8_000_000


def hop_table(numbering: Numbering) -> HopTable:
    """Hop counts, worked out when first needed and kept within a bound on memory."""
    return lru_cache(_HOPS_KEPT // len(numbering.names))(numbering.graph.hops_from)


class _Choice:
    """A way to pick a source and a destination."""

    def draw(self, random: Callable[[], float], sources: list[int], targets: list[int]) -> None:
        """Add a source to one list, and its destination to the other."""
        raise NotImplementedError

    def mean_hops(self, hops: HopTable) -> float:
        raise NotImplementedError


class _Uniform(_Choice):
    """Every pair of different routers, one from each list, is as likely."""

    def __init__(self, sources: Sequence[int], destinations: Sequence[int]) -> None:
        self._sources = list(sources)  # a range is slow to pick from
        self._destinations = list(destinations)

    def draw(self, random: Callable[[], float], sources: list[int], targets: list[int]) -> None:
        while True:
            source = _any_of(self._sources, random())
            destination = _any_of(self._destinations, random())
            if source != destination:
                sources.append(source)
                targets.append(destination)
                return

    def mean_hops(self, hops: HopTable) -> float:
        total = pairs = 0
        for source in self._sources:
            row = hops(source)
            for destination in self._destinations:
                if row[destination] > 0:
                    total, pairs = total + row[destination], pairs + 1
        return total / pairs if pairs else 0


def _any_of(routers: list[int], share: float) -> int:
    place = int(share * len(routers))
    return routers[place]


class _Weighted(_Choice):
    """Pairs in proportion to their weights."""

    def __init__(self, pairs: list[tuple[int, int]], weights: list[float]) -> None:
        self._pairs = pairs
        self._weights = weights
        self._bounds = list(accumulate(weights))

    def draw(self, random: Callable[[], float], sources: list[int], targets: list[int]) -> None:
        bounds = self._bounds
        source, destination = self._pairs[bisect(bounds, random() * bounds[-1], 0, len(bounds) - 1)]
        sources.append(source)
        targets.append(destination)

    def mean_hops(self, hops: HopTable) -> float:
        lengths = [hops(source)[destination] for source, destination in self._pairs]
        joined = [(n, w) for n, w in zip(lengths, self._weights, strict=True) if n > 0 and w > 0]
        total = sum_in_order([n * w for n, w in joined])
        return total / sum_in_order([w for _, w in joined]) if joined else 0


class Pairs:
    """A stream's pairs: its `from` and `to`, or its demands, with any `uneven` share on top."""

    def __init__(self, stream: Stream, numbering: Numbering) -> None:
        def numbered(names: Sequence[str] | None) -> Sequence[int]:
            if names is None:
                return numbering.ends
            return [numbering.numbers[name] for name in names]

        self._usual: _Choice
        if stream.pairs is None:
            self._usual = _Uniform(numbered(stream.sources), numbered(stream.destinations))
        else:
            number = numbering.numbers
            demands = [demand for demand in stream.pairs if demand.source != demand.destination]
            self._usual = _Weighted(
                [(number[demand.source], number[demand.destination]) for demand in demands],
                [demand.volume for demand in demands],
            )
        self._share = stream.uneven.share if stream.uneven else 0.0
        self._uneven = _Uniform(*map(numbered, stream.uneven.sets)) if stream.uneven else None

    def draws(self, rng: Random, count: int) -> tuple[list[int], list[int]]:
        """So many sources, and their destinations."""
        random = rng.random
        sources: list[int] = []
        targets: list[int] = []
        for _ in range(count):
            if self._uneven is None or random() >= self._share:
                self._usual.draw(random, sources, targets)
                continue
            self._uneven.draw(random, sources, targets)
            if random() >= 0.5:
                sources[-1], targets[-1] = targets[-1], sources[-1]
        return sources, targets

    def mean_hops(self, hops: HopTable) -> float:
        """The mean of the fewest hops, over the pairs that are joined at all."""
        usual = (1 - self._share) * self._usual.mean_hops(hops)
        return usual + (self._share * self._uneven.mean_hops(hops) if self._uneven else 0)
