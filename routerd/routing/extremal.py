"""Every route that no other beats in both cost and width (Le Boudec and Przygienda)."""

from collections.abc import Generator, Iterator, Set

from routerd.routing.algorithm import Route
from routerd.routing.costs import Cost, link_costs, shown_cost
from routerd.routing.kernels.arrays import Ints, Links
from routerd.routing.kernels.extremal import ExtremalBuilder
from routerd.routing.kernels.labels import RouteTree
from routerd.routing.kernels.network import Network
from routerd.routing.precomputed import Precomputed, PrecomputedOptions, in_slices
from routerd.wire.request import Request


class ExtremalOptions(PrecomputedOptions, frozen=True, kw_only=True, tag="extremal"):
    """`bidirectional` adds the width on the way back as a third dimension."""

    cost: Cost = "metric"
    bidirectional: bool = False

    @property
    def link_cost(self) -> Cost:
        return self.cost


class Extremal(Precomputed[ExtremalOptions, RouteTree]):
    summary = "Precomputed: every best trade of cost for width; takes the cheapest that fits"

    def build(self, network: Network, widths: Ints) -> Generator[None, None, RouteTree]:
        costs = link_costs(self.graph, self.options.cost)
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
        return shown_cost(self.graph, self.options.cost, links)
