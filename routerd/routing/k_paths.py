"""K loop-free routes to each destination (Jia, Nikolaidis and Gburzynski, sections 3.1 and 3.2).

Every route is tried, also one that looks too narrow: that is how the method survives stale state.
`feasibility` is the rule of section 5.3 instead, by which news between two precomputations closes
and reopens the routes that a table holds.
"""

from collections.abc import Generator, Iterator, Set
from typing import Literal

from routerd.routing.algorithm import Route
from routerd.routing.kernels.arrays import Ints, Links
from routerd.routing.kernels.k_paths import LOTS, KPathsBuilder
from routerd.routing.kernels.labels import RouteTree
from routerd.routing.kernels.network import Network
from routerd.routing.precomputed import Failure, Precomputed, PrecomputedOptions, in_slices
from routerd.units import Bandwidth, Count
from routerd.wire.request import Request

_MAX_K = 10_000


class KPathsOptions(PrecomputedOptions, frozen=True, kw_only=True, tag="k-paths"):
    """`select` gives the paper's initials: `wks` is the widest of the K shortest, and so on."""

    recompute_on: tuple[Failure, ...] = ()
    k: Count = 3
    select: Literal["wks", "bks", "skw", "bkw", "rkw"] = "wks"
    min_bandwidth: Bandwidth = 0
    max_hops: Count | None = None
    feasibility: bool = False

    def __post_init__(self) -> None:
        super().__post_init__()
        if not 1 <= self.k <= _MAX_K:
            raise ValueError(f"k must be from 1 to {_MAX_K:,}; a few routes are usually enough")

    @property
    def default_attempts(self) -> int:
        return self.k


class KPaths(Precomputed[KPathsOptions, RouteTree]):
    summary = "Precomputed: K loop-free routes to each destination, tried in order"

    _seed = 1

    def precompute(self, refused: Set[int]) -> Iterator[None]:
        self._seed = self.rng.randrange(1, LOTS)
        return super().precompute(refused)

    def build(self, network: Network, widths: Ints) -> Generator[None, None, RouteTree]:
        options = self.options
        by_width = options.select.endswith("w")
        max_hops = min(options.max_hops or network.router_count, network.router_count)
        builder = KPathsBuilder(
            network,
            self.source,
            widths,
            options.k,
            by_width,
            options.min_bandwidth,
            max_hops,
            self._seed,
        )
        yield from in_slices(builder)
        return builder.tree

    def look_up(self, table: RouteTree, request: Request, avoid: Set[int]) -> Iterator[Route]:
        routes = table.routes_to(request.destination)
        if self.options.feasibility:
            width = self.graph.network.width
            newest = [(links, width(links)) for links, _ in routes]
            routes = [route for route in newest if route[1] >= request.bandwidth]
        self._order(routes, request.bandwidth)
        if back := request.return_bandwidth:
            routes.sort(key=lambda route: not self.graph.fits_back(route[0], back))
        for links, _ in routes:
            if avoid.isdisjoint(links) and self.graph.network.is_usable(links):
                yield Route(links, request.bandwidth)

    def offers(self, request: Request) -> list[Route]:
        """All K, unless none fits: on a graph that never changes, each would be refused."""
        routes, graph = super().offers(request), self.graph
        any_fits = any(
            graph.network.width(route.links) >= request.bandwidth
            and graph.fits_back(route.links, request.return_bandwidth)
            for route in routes
        )
        return routes if any_fits else []

    def _order(self, routes: list[tuple[Links, int]], bandwidth: int) -> None:
        """Sort by the minor weight. Ties keep the order of the major one, as they were built."""
        match self.options.select:
            case "wks":
                routes.sort(key=lambda route: -route[1])
            case "skw":
                routes.sort(key=lambda route: len(route[0]))
            case "bks" | "bkw":
                routes.sort(key=lambda r: (r[1] < bandwidth, abs(r[1] - bandwidth), len(r[0])))
            case "rkw":
                self.rng.shuffle(routes)
