"""Reuses on-demand routes (Apostolopoulos and Tripathi, section 2.2).

- A call takes the shortest cached route whose remembered width fits; `select` breaks ties.
- If none fits, it gets a widest-shortest search, and the result is cached.
- A full cache gives up a route longer than the new one; failing that, one as long; failing that,
  any. Among those it gives up the one that `select` would want last.
- Link state changes nothing in the cache. Only `update` does, and a topology change empties it.
"""

from collections.abc import Set
from random import Random
from typing import Literal

from routerd.routing.algorithm import NO_LINKS, Algorithm, Options, Route
from routerd.routing.graph import Graph
from routerd.routing.kernels.route_cache import RouteCache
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


class PathCache(Algorithm[PathCacheOptions]):
    summary = "Reuses on-demand routes from a small cache for each destination"
    counts_operations = True

    def __init__(self, options: PathCacheOptions, graph: Graph, source: int, rng: Random) -> None:
        super().__init__(options, graph, source, rng)
        self._cache: RouteCache | None = None
        self._version = graph.version
        self._now = 0
        self._period = None if options.update == "expire" else options.period
        self._update_at: int | None = None

    def tick(self, now: int) -> None:
        """Make the periodic update, if one has fallen due since the last call."""
        self._now = now
        period = self._period
        if period is None:
            return
        if self._update_at is None:
            self._update_at = now + 1 + self.rng.randrange(period)
        if now < self._update_at:
            return
        turns = (now - self._update_at) // period + 1
        self._update_at += turns * period
        if self._cache is None:
            return
        if self.options.update == "flush":
            self._cache.count_updates(1)
            self._cache = None
        else:
            self._cache.count_updates(turns)  # as often as the paper's timer would have fired
            self._cache.refresh()

    def select(self, request: Request, avoid: Set[int]) -> Route | None:
        cache, destination, bandwidth = self._cache, request.destination, request.bandwidth
        if cache is None or self._version != self.graph.version:
            cache = self._start_afresh()
        if links := cache.take(self._now, destination, bandwidth, request.return_bandwidth, avoid):
            self.cache_hits += 1
            return Route(links, bandwidth)
        if route := self._widest_shortest(request, avoid):
            cache.add(self._now, destination, route.links)
        return route

    def search(self, request: Request, avoid: Set[int]) -> Route | None:
        return self._widest_shortest(request, avoid)

    def offers(self, request: Request) -> list[Route]:
        """What an empty cache would give, so that no answer depends on the questions before it."""
        route = self._widest_shortest(request, NO_LINKS)
        return [route] if route else []

    def _start_afresh(self) -> RouteCache:
        options, graph = self.options, self.graph
        lifetime = options.period if options.update == "expire" else None
        self._version = graph.version
        self._cache = RouteCache(
            graph.network, options.size, options.select, lifetime or 0, self.rng, self.operations
        )
        return self._cache
