"""Every route that no other beats in both cost and width (Le Boudec and Przygienda)."""

from array import array
from collections.abc import Generator, Iterator, Set
from math import isclose
from typing import Literal

from routerd.routing.algorithm import Route
from routerd.routing.graph import Graph
from routerd.routing.kernels.arrays import Floats, Ints, Links
from routerd.routing.kernels.extremal import ExtremalBuilder
from routerd.routing.kernels.labels import RouteTree
from routerd.routing.kernels.network import Network
from routerd.routing.precomputed import Precomputed, PrecomputedOptions, in_slices
from routerd.units import SECOND
from routerd.wire.request import Request

_METRIC_SCALE = 1e9


class ExtremalOptions(PrecomputedOptions, frozen=True, kw_only=True, tag="extremal"):
    """`bidirectional` adds the width on the way back as a third dimension."""

    cost: Literal["metric", "hops", "delay"] = "metric"
    bidirectional: bool = False


def _whole_metrics(graph: Graph) -> Floats:
    """The metrics scaled so that decimal ones are whole, and 0.1 + 0.2 ties with 0.3."""
    scaled = (metric * _METRIC_SCALE for metric in graph.metric)
    return array("d", [round(x) if isclose(x, round(x), rel_tol=1e-14) else x for x in scaled])


def _ones(graph: Graph) -> Floats:
    return array("d", [1]) * graph.link_count


def _delays(graph: Graph) -> Floats:
    return array("d", graph.delay.tolist())


_LINK_COSTS = {"metric": _whole_metrics, "hops": _ones, "delay": _delays}


class Extremal(Precomputed[ExtremalOptions, RouteTree]):
    summary = "Precomputed: every best trade of cost for width; takes the cheapest that fits"

    def build(self, network: Network, widths: Ints) -> Generator[None, None, RouteTree]:
        costs = self.graph.derived(_LINK_COSTS[self.options.cost])
        builder = ExtremalBuilder(network, self.source, widths, costs, self.options.bidirectional)
        yield from in_slices(builder)
        return builder.tree

    def look_up(self, table: RouteTree, request: Request, avoid: Set[int]) -> Iterator[Route]:
        for links, width in table.routes_to(request.destination):
            if width >= request.bandwidth and self.graph.network.is_open(
                links, request.bandwidth, request.return_bandwidth, avoid
            ):
                yield Route(links, request.bandwidth)

    def cost(self, links: Links) -> float:
        if self.options.cost == "delay":
            return sum(self.graph.delay[link] for link in links) / SECOND
        return len(links) if self.options.cost == "hops" else super().cost(links)
