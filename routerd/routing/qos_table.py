"""The widest route for each hop count, precomputed (RFC 2676)."""

from collections.abc import Iterator, Set
from typing import Literal

from routerd.routing.algorithm import NO_LINKS, Route
from routerd.routing.by_hop_count import ByHopCount
from routerd.routing.kernels.hop_table import HopTable
from routerd.routing.precomputed import PrecomputedOptions
from routerd.wire.request import Request


class QosTableOptions(PrecomputedOptions, frozen=True, kw_only=True, tag="qos-table"):
    """`fallback: longest` tries the longest route in the table when none looks wide enough."""

    fallback: Literal["none", "longest"] = "none"


class QosTable(ByHopCount[QosTableOptions]):
    summary = "Precomputed: the widest route for each hop count; takes the first that fits"

    def look_up(self, table: HopTable, request: Request, avoid: Set[int]) -> Iterator[Route]:
        if self.options.fallback == "longest":
            row = table.row(request.destination)
            if row and row[-1][1] < request.bandwidth:
                return iter(self._draw(table, request, row[-1], 0, avoid))
        return super().look_up(table, request, avoid)

    def offers(self, request: Request) -> list[Route]:
        """One row of the table costs far less than all of it, and is all that is asked for."""
        bandwidth = request.bandwidth
        row = self.graph.search.ever_wider(
            self.source, request.destination, bandwidth, request.return_bandwidth, NO_LINKS
        )
        if not row and self.options.fallback == "longest":
            return super().offers(request)
        return [Route(links, bandwidth) for links in row]
