"""The network as one router believes it to be, in flat arrays that kernels read in place."""

from collections.abc import Callable
from typing import Any, TypeVar

from routerd.routing.kernels.arrays import Floats, Ints, Links, zeros
from routerd.routing.kernels.network import Network
from routerd.routing.kernels.search import Search
from routerd.routing.snapshots import Snapshots

__all__ = ["Graph", "zeros"]

_T = TypeVar("_T")


class Graph:
    """Link state by directed link number. `link ^ 1` is the same link's other direction.

    The arrays are changed in place, and never replaced. A link is routed over only while both of
    its directions are `usable`. Whoever changes `usable`, or anything of a usable link but its
    load, adds one to `version`.
    """

    def __init__(self, router_count: int, link_count: int) -> None:
        self.router_count = router_count
        self.link_count = link_count
        self.version = 0
        self.usable = bytearray(link_count)
        self.source: Ints = zeros("i", link_count)
        self.target: Ints = zeros("i", link_count)
        self.capacity: Ints = zeros("q", link_count)
        self.available: Ints = zeros("q", link_count)
        self.delay: Ints = zeros("q", link_count)
        self.metric: Floats = zeros("d", link_count)
        self.buffer: Ints = zeros("q", link_count)
        """Free bytes at the router that the link leaves, or `UNLIMITED`."""
        self.limit: dict[int, int] = {}
        """How much may be reserved, on the links where that is known to be under the capacity."""
        self.unreserved: dict[int, tuple[int, ...]] = {}
        """What is left at each priority but the weakest, on the links where one has used any."""
        self.colors: dict[int, tuple[str, ...]] = {}
        self.srlgs: dict[int, tuple[str, ...]] = {}
        self.names = [""] * router_count
        """Empty for a router that has not been heard of."""
        self.ordinal: Ints = zeros("i", link_count)
        """Counts the parallel links between two routers, from 1."""
        self.heard: Ints = zeros("q", 0)
        """When each link was last heard of. It stays empty unless the algorithm asks."""
        self.snapshots = Snapshots()
        self._derived: dict[Callable[[Graph], Any], Any] = {}
        self._derived_version = 0
        self._network: Network | None = None
        self._network_version = 0

    @property
    def network(self) -> Network:
        """The present topology, in the form that kernels read."""
        if self._network is None or self._network_version != self.version:
            self._network, self._network_version = Network(self), self.version
        return self._network

    @property
    def search(self) -> Search:
        """The search by available bandwidth."""
        return self.derived(_search_by_available)

    @property
    def limits(self) -> Ints:
        """How much of each link may be reserved."""
        return self.derived(_limits)

    def derived(self, make: Callable[["Graph"], _T]) -> _T:
        """What this function makes of the topology, made once a version for all who share it."""
        if self._derived_version != self.version:
            self._derived_version = self.version
            self._derived.clear()
        made: _T | None = self._derived.get(make)
        if made is None:
            made = self._derived[make] = make(self)
        return made

    def hops_from(self, router: int) -> Ints:
        """The fewest usable links from this router to each other one; -1 where there is no way."""
        return self.network.hops_from(router)

    def fits_back(self, links: Links, bandwidth: int) -> bool:
        """Whether this much is available in the other direction of each link."""
        return not bandwidth or all(self.available[link ^ 1] >= bandwidth for link in links)


def _search_by_available(graph: Graph) -> Search:
    return Search(graph.network, graph.available)


def _limits(graph: Graph) -> Ints:
    limits = graph.capacity[:]
    for link, limit in graph.limit.items():
        limits[link] = limit
    return limits
