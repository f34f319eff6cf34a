"""A route and a rate that meet bounds on delay, jitter and buffer (Ma and Steenkiste, section 3).

A call reserves the least rate that meets its bounds, and a route is feasible if that rate fits
its narrowest link. The criterion chooses among the feasible routes.
"""

from array import array
from collections.abc import Callable, Set
from typing import Literal, NamedTuple

from routerd.routing.algorithm import Algorithm, Options, Route
from routerd.routing.bounds import Guarantee
from routerd.routing.kernels.arrays import Links
from routerd.routing.kernels.ibf import BoundedSearch
from routerd.units import Bandwidth, Size
from routerd.wire.request import Request, is_shaped

Criterion = Literal["widest-shortest", "shortest-widest", "shortest-delay", "min-bandwidth"]


class IbfOptions(Options, frozen=True, kw_only=True, tag="ibf"):
    """`levels` are the rates that available bandwidth is rounded down to; none means exact."""

    criterion: Criterion = "widest-shortest"
    levels: tuple[Bandwidth, ...] = ()
    max_packet: Size = 1500

    def __post_init__(self) -> None:
        if self.max_packet <= 0:
            raise ValueError("max_packet must be at least 1 byte; write it like 1500B")
        if any(level <= 0 for level in self.levels):
            raise ValueError("a level must be above 0; for exact routing, leave levels out")


class _Feasible(NamedTuple):
    links: Links
    width: int
    rate: int
    guarantee: Guarantee


_RANKS: dict[Criterion, Callable[[_Feasible], tuple[float, ...]]] = {
    "widest-shortest": lambda it: (len(it.links), -it.width, it.rate),
    "shortest-widest": lambda it: (-it.width, len(it.links), it.rate),
    "shortest-delay": lambda it: (it.guarantee.delay(it.width), len(it.links), -it.width),
    # Most calls need only their token rate, so ties by width would make this widest-shortest.
    "min-bandwidth": lambda it: (it.rate, len(it.links), it.guarantee.delay(it.rate)),
}


class Ibf(Algorithm[IbfOptions]):
    summary = "On demand: a route and a rate that meet bounds on delay, jitter and buffer"
    honours_bounds = True

    def select(self, request: Request, avoid: Set[int]) -> Route | None:
        self.searches += 1
        # The shortest routes settle widest-shortest, unless all of them only just miss a bound.
        shortest_first = self.options.criterion == "widest-shortest"
        feasible = self._feasible(request, avoid, 0 if shortest_first else self.graph.router_count)
        if not feasible:
            return None
        links, _, rate, guarantee = min(feasible, key=_RANKS[self.options.criterion])
        if not is_shaped(request):
            return Route(links, rate)
        return Route(links, rate, self.options.max_packet, guarantee.bound(rate))

    def follow(self, request: Request, links: Links) -> Route | None:
        if not is_shaped(request):
            return super().follow(request, links)
        graph, packet = self.graph, self.options.max_packet
        guarantee = Guarantee(graph, links, request, packet)
        rate = guarantee.least_rate()
        fits = graph.network.width(links) >= rate and not guarantee.short_of_buffer(links)
        if fits and graph.fits_back(links, request.return_bandwidth):
            return Route(links, rate, packet, guarantee.bound(rate))
        return None

    def _feasible(self, request: Request, avoid: Set[int], spare_hops: int) -> list[_Feasible]:
        graph, packet = self.graph, self.options.max_packet
        levels = array("q", sorted(self.options.levels, reverse=True))
        search = BoundedSearch(graph.network, request, packet, levels, avoid)
        found = search.run(self.source, spare_hops)
        feasible = []
        for links, width in found:
            guarantee = Guarantee(graph, links, request, packet)
            if (rate := guarantee.least_rate()) <= width:
                feasible.append(_Feasible(links, width, rate, guarantee))
        if found and not feasible and not spare_hops:
            return self._feasible(request, avoid, graph.router_count)
        return feasible
