"""The routes that can meet a call's bounds: the table of Ma and Steenkiste's section 3.2.

The paper runs Bellman-Ford once for each rate. Here one pass, a hop at a time, keeps every route
that no other beats in hops, width and fixed delay. That leaves out only entries of their table
which no criterion would choose, and a route with a loop is always beaten by its own beginning.
"""

from collections.abc import Set
from math import inf

from routerd.routing.kernels.arrays import Ints, Links
from routerd.routing.kernels.labels import RouteTree
from routerd.routing.kernels.network import Network
from routerd.wire.request import Request, is_shaped

_LENIENCE = 1 + 1e-12
"""Rounding must not lose a route that just meets a bound. The caller checks each one exactly."""


class BoundedSearch:
    """One search for one call. A label's cost is its fixed delay in ns, Σ (L ÷ C + p)."""

    def __init__(
        self, network: Network, request: Request, packet: int, levels: Ints, avoid: Set[int]
    ) -> None:
        self.network = network
        self.destination = request.destination
        self.floor = request.bandwidth
        self.return_floor = request.return_bandwidth
        self.shaped = is_shaped(request)
        self.burst = float(request.burst)
        self.packet = float(packet)
        self.max_delay = inf if request.max_delay is None else request.max_delay * _LENIENCE
        self.max_jitter = inf if request.max_jitter is None else request.max_jitter * _LENIENCE
        self.levels = levels
        """The rates that widths are rounded down to, greatest first; none for exact widths."""
        self.avoid = avoid

    def run(self, source: int, max_spare_hops: int) -> list[tuple[Links, int]]:
        """Routes and their widths, shortest first, up to so many hops longer than the first."""
        tree = self.tree = RouteTree(self.network.router_count, source)
        max_hops = self.network.router_count
        label = 0
        while label < tree.count and tree.hops[label] < max_hops:
            if tree.router[label] != self.destination and not self._was_overtaken(label):
                self._extend(label)
            arrived = tree.newest[self.destination]
            if arrived >= 0:
                max_hops = min(max_hops, tree.hops[arrived] + max_spare_hops)
            label += 1
        return tree.routes_to(self.destination)

    def _extend(self, label: int) -> None:
        network, tree = self.network, self.tree
        near = tree.router[label]
        backlog = self.burst + (tree.hops[label] + 1) * self.packet
        avoiding = len(self.avoid) > 0
        for port in range(network.first_port[near], network.first_port[near + 1]):
            far, link = network.neighbor[port], network.link[port]
            width = min(tree.width[label], self._rounded(network.available[link]))
            if width < self.floor or network.available[link ^ 1] < self.return_floor:
                continue
            if network.capacity[link] == 0 or (self.shaped and network.buffer[link] < backlog):
                continue
            sending = 8e9 * self.packet / float(network.capacity[link])
            fixed = tree.cost[label] + sending + float(network.delay[link])
            jitter = 8e9 * backlog / float(width) if width else inf
            if jitter > self.max_jitter or jitter + fixed > self.max_delay:
                continue
            if self._is_beaten(far, width, fixed) or (avoiding and link in self.avoid):
                continue
            if not self._is_beaten(self.destination, width, fixed):
                tree.extend(label, link, far, width, fixed)

    def _rounded(self, available: int) -> int:
        for index in range(len(self.levels)):
            if self.levels[index] <= available:
                return self.levels[index]
        return 0 if len(self.levels) else available

    def _is_beaten(self, router: int, width: int, fixed: float) -> bool:
        """Whether a label there, which has no more hops than a new one, is as wide and as fast."""
        tree = self.tree
        label = tree.newest[router]
        while label >= 0:
            if tree.width[label] >= width and tree.cost[label] <= fixed:
                return True
            label = tree.older[label]
        return False

    def _was_overtaken(self, label: int) -> bool:
        """Whether a later label with the same hop count is as wide and as fast."""
        tree = self.tree
        later = tree.newest[tree.router[label]]
        while later != label:
            as_good = (
                tree.width[later] >= tree.width[label] and tree.cost[later] <= tree.cost[label]
            )
            if as_good and tree.hops[later] == tree.hops[label]:
                return True
            later = tree.older[later]
        return False
