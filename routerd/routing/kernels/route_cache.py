"""One source's cached routes, for one version of the topology. `path_cache.py` has the rules."""

from collections.abc import Set
from random import Random

from routerd.routing.kernels.arrays import Links
from routerd.routing.kernels.network import Network
from routerd.routing.kernels.operations import Operations


class Cached:
    """A route, and its width when that was last read."""

    def __init__(self, links: Links, width: int, found_at: int) -> None:
        self.links = links
        self.width = width
        self.found_at = found_at
        self.uses = 0


class RouteCache:
    """Up to `size` routes for each destination, oldest first. A `lifetime` of 0 has no end."""

    def __init__(
        self,
        network: Network,
        size: int,
        select: str,
        lifetime: int,
        rng: Random,
        operations: Operations,
    ) -> None:
        self.network = network
        self.size = size
        self.by_uses = select == "round-robin"
        self.widest_first = select == "widest"
        self.lifetime = lifetime
        self.rng = rng
        self.operations = operations
        self.routes: dict[int, list[Cached]] = {}

    def take(
        self, now: int, destination: int, floor: int, return_floor: int, avoid: Set[int]
    ) -> Links | None:
        """The shortest route that seems to fit, and of those the best ranked. Ties fall by lot."""
        routes = self.routes.get(destination)
        if routes is None:
            return None
        while self.lifetime and routes and self._has_expired(routes[0], now):
            del routes[0]
            self._forget_uses(routes)
            self.operations.cache_updates += 1
        self.operations.cache_lookups += len(routes)
        best = None
        tied = None
        for cached in routes:
            if cached.width < floor or not self.network.is_open(
                cached.links, floor, return_floor, avoid
            ):
                continue
            if best is None or self._is_better(cached, best):
                best, tied = cached, None
            elif not self._is_better(best, cached):
                tied = [*(tied or [best]), cached]
        if best is None:
            return None
        if tied:
            best = self.rng.choice(tied)
        best.uses += 1
        return best.links

    def add(self, now: int, destination: int, links: Links) -> None:
        """Keep a route that a search has just found, in place of another if need be."""
        routes = []
        for cached in self.routes.get(destination, ()):
            if cached.links != links:
                routes.append(cached)
        if len(routes) >= self.size:
            routes.remove(self._least_wanted(routes, len(links)))
        routes.append(Cached(links, self.network.width(links), now))
        self._forget_uses(routes)
        self.routes[destination] = routes
        self.operations.cache_additions += 1

    def count_updates(self, times: int) -> None:
        """Count each route as refreshed, or dropped, so many times."""
        for routes in self.routes.values():
            self.operations.cache_updates += times * len(routes)

    def refresh(self) -> None:
        """Read every route's width again."""
        for routes in self.routes.values():
            for cached in routes:
                cached.width, cached.uses = self.network.width(cached.links), 0

    def _has_expired(self, cached: Cached, now: int) -> bool:
        return now - cached.found_at >= self.lifetime

    def _is_better(self, one: Cached, other: Cached) -> bool:
        if len(one.links) != len(other.links):
            return len(one.links) < len(other.links)
        return self._rank(one) < self._rank(other)

    def _rank(self, cached: Cached) -> int:
        """Among routes of one length, the lowest is taken first."""
        if self.by_uses:
            return cached.uses
        return -cached.width if self.widest_first else cached.width

    def _least_wanted(self, routes: list[Cached], hops: int) -> Cached:
        among = [each for each in routes if len(each.links) > hops]
        among = among or [each for each in routes if len(each.links) == hops] or routes
        worst = among[0]
        for cached in among:
            if self._rank(cached) > self._rank(worst):
                worst = cached
        return worst

    def _forget_uses(self, routes: list[Cached]) -> None:
        for cached in routes:
            cached.uses = 0
