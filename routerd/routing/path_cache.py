"""Reuses on-demand routes (Apostolopoulos and Tripathi, section 2.2).

- A call takes the shortest cached route whose remembered width fits; `select` breaks ties.
- If none fits, it gets a widest-shortest search, and the result is cached.
- A full cache gives up a route longer than the new one; failing that, one as long; failing that,
  any. Among those it gives up the one that `select` would want last.
- Link state changes nothing in the cache. Only `update` does, and a topology change empties it.
"""

from collections.abc import Callable, Set
from random import Random
from typing import Literal

from msgspec import Struct

from routerd.routing.algorithm import NO_LINKS, Algorithm, Options, Route
from routerd.routing.graph import Graph
from routerd.routing.kernels.arrays import Links
from routerd.routing.precomputed import check_period
from routerd.units import SECOND, Count, Duration
from routerd.wire.request import Request


class PathCacheOptions(Options, frozen=True, kw_only=True, tag="path-cache"):
    """`size` counts routes for each destination. For `expire`, `period` is a route's lifetime."""

    size: Count = 4
    select: Literal["widest", "tightest", "round-robin"] = "widest"
    update: Literal["refresh", "flush", "expire"] = "refresh"
    period: Duration | None = 5 * SECOND

    def __post_init__(self) -> None:
        check_period(self.period)


class _Cached(Struct, gc=False):
    links: Links
    width: int
    found_at: int
    uses: int = 0


_RANKS: dict[str, Callable[[_Cached], int]] = {
    "widest": lambda cached: -cached.width,
    "tightest": lambda cached: cached.width,
    "round-robin": lambda cached: cached.uses,
}


class PathCache(Algorithm[PathCacheOptions]):
    summary = "Reuses on-demand routes from a small cache for each destination"

    def __init__(self, options: PathCacheOptions, graph: Graph, source: int, rng: Random) -> None:
        super().__init__(options, graph, source, rng)
        self._caches: dict[int, list[_Cached]] = {}
        self._rank = _RANKS[options.select]
        self._version = graph.version
        self._now = 0
        self._update_at: int | None = None

    def tick(self, now: int) -> None:
        """Make the periodic update, if one has fallen due since the last call."""
        self._now = now
        period = self.options.period
        if period is None or self.options.update == "expire":
            return
        if self._update_at is None:
            self._update_at = now + 1 + self.rng.randrange(period)
        if now < self._update_at:
            return
        self._update_at += ((now - self._update_at) // period + 1) * period
        if self.options.update == "flush":
            self._caches.clear()
        network = self.graph.network
        for cache in self._caches.values():
            for cached in cache:
                cached.width, cached.uses = network.width(cached.links), 0

    def select(self, request: Request, avoid: Set[int]) -> Route | None:
        cache = self._cache_for(request.destination)
        fitting = [
            cached
            for cached in cache
            if cached.width >= request.bandwidth and self._is_open(cached.links, request, avoid)
        ]
        if fitting:
            self.cache_hits += 1
            chosen = self._choose(fitting)
            chosen.uses += 1
            return Route(chosen.links, request.bandwidth)
        if route := self._widest_shortest(request, avoid):
            self._remember(cache, route.links)
        return route

    def offers(self, request: Request) -> list[Route]:
        """What an empty cache would give, so that no answer depends on the questions before it."""
        route = self._widest_shortest(request, NO_LINKS)
        return [route] if route else []

    def _cache_for(self, destination: int) -> list[_Cached]:
        if self._version != self.graph.version:
            self._version = self.graph.version
            self._caches.clear()
        cache = self._caches.setdefault(destination, [])
        if self.options.update == "expire" and (lifetime := self.options.period):
            alive = [cached for cached in cache if self._now - cached.found_at < lifetime]
            if len(alive) < len(cache):
                cache[:] = alive
                _forget_uses(cache)
        return cache

    def _choose(self, fitting: list[_Cached]) -> _Cached:
        ranks = [(len(cached.links), self._rank(cached)) for cached in fitting]
        best = min(ranks)
        tied = [cached for cached, rank in zip(fitting, ranks, strict=True) if rank == best]
        return self.rng.choice(tied) if len(tied) > 1 else tied[0]

    def _remember(self, cache: list[_Cached], links: Links) -> None:
        cache[:] = [cached for cached in cache if cached.links != links]
        if len(cache) >= self.options.size:
            longer = [cached for cached in cache if len(cached.links) > len(links)]
            as_long = [cached for cached in cache if len(cached.links) == len(links)]
            cache.remove(max(longer or as_long or cache, key=self._rank))
        cache.append(_Cached(links, self.graph.network.width(links), self._now))
        _forget_uses(cache)


def _forget_uses(cache: list[_Cached]) -> None:
    for cached in cache:
        cached.uses = 0
