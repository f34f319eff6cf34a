"""The route of least cost, and then of fewest hops, over the links that fit: Dijkstra's search.

Every way into a router that ties comes from one with fewer hops, which is settled first. So ties
can be broken router by router, and the result is still the best of all whole routes.
"""

from collections.abc import Callable, Set

from routerd.routing.kernels.arrays import Floats, Ints, Links, zeros
from routerd.routing.kernels.candidates import Candidates
from routerd.routing.kernels.network import Network

TIE_BREAKS = ("least-fill", "most-fill", "random")
"""By number. A route's fill is that of its fullest link, as a share of what may be reserved."""


class LeastCost:
    """Searches one network by one cost."""

    def __init__(self, network: Network, costs: Floats, limits: Ints) -> None:
        self.network = network
        self.costs = costs
        self.limits = limits
        self.candidates = Candidates(network.link_count + 1)
        self.cost: Floats = zeros("d", network.router_count)
        self.hops: Ints = zeros("i", network.router_count)
        self.via: Ints = zeros("i", network.router_count)
        self.merit: Floats = zeros("d", network.router_count)
        """The least free share on the way to a router or, for `random`, the ways that tie."""

    def route(
        self,
        source: int,
        destination: int,
        floor: int,
        return_floor: int,
        avoid: Set[int],
        tie_break: int = 0,
        random: Callable[[], float] = float,
        price: Callable[[int], float] | None = None,
    ) -> Links | None:
        """The best route that is as wide as the floors, out and back.

        `price` is asked for each link's cost as the link is reached. Below 0 leaves it out.
        """
        self.floor, self.return_floor, self.avoid = floor, return_floor, avoid
        self.tie_break, self.random, self.price = tie_break, random, price
        network, candidates = self.network, self.candidates
        self.destination = destination
        last = 0.0 if price is None else self._price_last_links()
        if last < 0:
            return None
        self.reached = network.new_marks(2)  # and one more is settled
        candidates.made = candidates.waiting = 0
        candidates.push(source, -1, 0.0, 0, 0)
        self.cost[source], self.hops[source], self.merit[source] = 0.0, 0, 1.0
        while candidates.waiting:
            near = candidates.parent[candidates.pop()]
            if near == destination:
                return self._links(source, destination)
            is_found = network.mark[destination] == self.reached
            if is_found and self.cost[near] + last > self.cost[destination]:
                return self._links(source, destination)
            if network.mark[near] <= self.reached:
                network.mark[near] = self.reached + 1
                self._relax(near)
        return None

    def _price_last_links(self) -> float:
        """The least that a route's last link costs; below 0 if none is left.

        A router that is dearer than the best route less that leads to nothing as good. So the
        search ends about a hop sooner, and asks for far fewer prices.
        """
        assert self.price is not None
        network, least, end = self.network, -1.0, self.destination
        for port in range(network.first_port[end], network.first_port[end + 1]):
            link = network.link[port] ^ 1
            self.costs[link] = -1.0 if link in self.avoid else self.price(link)
            if self.costs[link] >= 0 and (least < 0 or self.costs[link] < least):
                least = self.costs[link]
        return least

    def _relax(self, near: int) -> None:
        network, avoiding, hops = self.network, len(self.avoid) > 0, self.hops[near] + 1
        for port in range(network.first_port[near], network.first_port[near + 1]):
            far, link = network.neighbor[port], network.link[port]
            if network.mark[far] > self.reached or network.available[link] < self.floor:
                continue
            if network.available[link ^ 1] < self.return_floor or (avoiding and link in self.avoid):
                continue
            if self.price is not None:
                if far != self.destination:
                    self.costs[link] = self.price(link)
                if self.costs[link] < 0:
                    continue
            cost = self.cost[near] + self.costs[link]
            if network.mark[far] == self.reached:
                if cost > self.cost[far] or (cost == self.cost[far] and hops > self.hops[far]):
                    continue
                if cost == self.cost[far] and hops == self.hops[far]:
                    self._break_tie(near, far, link, False)
                    continue
            network.mark[far], self.cost[far], self.hops[far] = self.reached, cost, hops
            self._break_tie(near, far, link, True)
            self.candidates.push(far, link, cost, -hops, 0)

    def _break_tie(self, near: int, far: int, link: int, is_first: bool) -> None:
        if self.tie_break == 2:  # each whole route is as likely
            ways = self.merit[near] + (0.0 if is_first else self.merit[far])
            draw = 0.0 if is_first else self.random()
            if is_first or draw * ways < self.merit[near]:
                self.via[far] = link
            self.merit[far] = ways
            return
        free = float(self.network.available[link]) / float(max(self.limits[link], 1))
        free = min(free, self.merit[near])
        if is_first or (free < self.merit[far] if self.tie_break else free > self.merit[far]):
            self.via[far], self.merit[far] = link, free

    def _links(self, source: int, destination: int) -> Links:
        links = []
        while destination != source:
            links.append(self.via[destination])
            destination = self.network.source[self.via[destination]]
        links.reverse()
        return tuple(links)
