"""On demand: the widest route, and of those the one with the fewest hops.

One Dijkstra search on (width, hops) would be wrong, since the best route to a destination need not
begin with the best route to a router on the way. So this asks for the shortest route that is wider
than the last, until there is none.
"""

from collections.abc import Set

from routerd.routing.algorithm import Algorithm, Options, Route
from routerd.routing.kernels.arrays import Links
from routerd.wire.request import Request


class ShortestWidestOptions(Options, frozen=True, kw_only=True, tag="shortest-widest"):
    """It has no keys of its own."""


class ShortestWidest(Algorithm[ShortestWidestOptions]):
    summary = "On demand: the widest route, then the fewest hops"

    def select(self, request: Request, avoid: Set[int]) -> Route | None:
        self.searches += 1
        routes = self.graph.search.ever_wider(
            self.source, request.destination, request.bandwidth, request.return_bandwidth, avoid
        )
        return Route(routes[-1], request.bandwidth) if routes else None

    def rank(self, links: Links) -> tuple[float, ...]:
        return -self.graph.network.width(links), len(links)
