"""The widest route for each hop count, precomputed (RFC 2676)."""

from random import Random
from typing import Literal

from routerd.routing.algorithm import NO_LINKS, Route
from routerd.routing.by_hop_count import ByHopCount
from routerd.routing.graph import Graph
from routerd.routing.precomputed import PrecomputedOptions
from routerd.wire.request import Request


class QosTableOptions(PrecomputedOptions, frozen=True, kw_only=True, tag="qos-table"):
    """`fallback: longest` tries the longest route in the table when none looks wide enough."""

    fallback: Literal["none", "longest"] = "none"


class QosTable(ByHopCount[QosTableOptions]):
    summary = "Precomputed: the widest route for each hop count; takes the first that fits"

    def __init__(self, options: QosTableOptions, graph: Graph, source: int, rng: Random) -> None:
        super().__init__(options, graph, source, rng)
        self._falls_back = options.fallback == "longest"

    def offers(self, request: Request) -> list[Route]:
        """The table's row, which costs far less alone than the whole table does.

        A call only ever tries the first route that fits if a refusal brings a new table.
        """
        bandwidth, options = request.bandwidth, self.options
        if bandwidth and "setup_failure" in options.recompute_on:
            route = self._widest_shortest(request, NO_LINKS)
            routes = [route] if route else []
        else:
            row = self._search.ever_wider(
                self.source, request.destination, bandwidth, request.return_bandwidth, NO_LINKS
            )
            routes = [Route(links, bandwidth) for links in row]
        if not routes and self._falls_back:
            return super().offers(request)
        return routes
