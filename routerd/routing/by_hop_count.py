"""What the algorithms that read a Bellman-Ford table by hop count share."""

from collections.abc import Generator, Iterator, Set
from typing import ClassVar

from routerd.routing.algorithm import Route
from routerd.routing.kernels.arrays import Ints
from routerd.routing.kernels.hop_table import HopTable
from routerd.routing.kernels.network import Network
from routerd.routing.precomputed import OptionsT, Precomputed, in_slices
from routerd.wire.request import Request


class ByHopCount(Precomputed[OptionsT, HopTable]):
    """Takes the shortest entry that fits. Ties are drawn by the first link's bandwidth."""

    counts_operations = True
    blind: ClassVar[bool] = False
    """Whether it takes no notice of load, even on its own links."""
    spare_hops: ClassVar[int] = 2**31
    """How much longer than the shortest a route may be."""
    _falls_back = False
    """Whether to try the longest entry when none is wide enough."""

    def build(self, network: Network, widths: Ints) -> Generator[None, None, HopTable]:
        table = HopTable(network, self.source, widths, self.blind)
        yield from in_slices(table)
        table.count(self.operations)
        return table

    def select(self, request: Request, avoid: Set[int]) -> Route | None:
        """Most calls go one way and are on their first try. The kernel alone serves those."""
        self.operations.selections += 1
        table, bandwidth = self._table, request.bandwidth
        if table is None or avoid or request.return_bandwidth:
            return super().select(request, avoid)
        links = table.first_fit(
            self.graph.network,
            request.destination,
            bandwidth,
            self.spare_hops,
            self._falls_back,
            avoid,
            self.rng.random,
        )
        return Route(links, bandwidth) if links else None

    def search(self, request: Request, avoid: Set[int]) -> Route | None:
        return self._widest_shortest(request, avoid)

    def look_up(self, table: HopTable, request: Request, avoid: Set[int]) -> Iterator[Route]:
        row = table.row(request.destination)
        if not row:
            return
        if self._falls_back and row[-1][1] < request.bandwidth:
            yield from self._draw(table, request, row[-1], 0, avoid)
            return
        max_hops = row[0][0] + self.spare_hops
        if self._is_beyond_table(request, avoid):
            route = self._widest_shortest(request, avoid)
            if route and len(route.links) <= max_hops:
                yield route
            return
        for hops, width in row:
            if width >= request.bandwidth and hops <= max_hops:
                yield from self._draw(table, request, (hops, width), request.bandwidth, avoid)

    def _is_beyond_table(self, request: Request, avoid: Set[int]) -> bool:
        """A table knows widths one way only, so a call that reserves both ways needs a search."""
        return request.return_bandwidth > 0

    def _draw(
        self, table: HopTable, request: Request, entry: tuple[int, int], floor: int, avoid: Set[int]
    ) -> list[Route]:
        network = self.graph.network
        links = table.draw(network, request.destination, *entry, floor, avoid, self.rng.random)
        return [Route(links, request.bandwidth)] if links else []
