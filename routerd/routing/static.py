"""The fewest hops, widest by capacity, blind to load: the path-caching paper's baseline."""

from collections.abc import Set

from routerd.routing.algorithm import Route
from routerd.routing.by_hop_count import ByHopCount
from routerd.routing.graph import Graph
from routerd.routing.kernels.arrays import Ints
from routerd.routing.kernels.search import Search
from routerd.routing.precomputed import Failure, PrecomputedOptions
from routerd.units import Duration
from routerd.wire.request import Request


class StaticOptions(PrecomputedOptions, frozen=True, kw_only=True, tag="static"):
    """Only a topology change can alter its table, so by default nothing else rebuilds it."""

    period: Duration | None = None
    recompute_on: tuple[Failure, ...] = ()


class Static(ByHopCount[StaticOptions]):
    summary = "Blind to load: the fewest hops, then the widest by capacity"
    blind = True

    @property
    def widths(self) -> Ints:
        return self.graph.capacity

    def search(self, request: Request, avoid: Set[int]) -> Route | None:
        return super().search(request, self._too_narrow(request).union(avoid))

    def offers(self, request: Request) -> list[Route]:
        return super().offers(request)[:1]

    def _is_beyond_table(self, request: Request, avoid: Set[int]) -> bool:
        """No new table comes after a refusal, so a retry needs a search as well."""
        return bool(avoid) or super()._is_beyond_table(request, avoid)

    @property
    def _search(self) -> Search:
        return self.graph.derived(_search_by_capacity)


def _search_by_capacity(graph: Graph) -> Search:
    return Search(graph.network, graph.capacity)
