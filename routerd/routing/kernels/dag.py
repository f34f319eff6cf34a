# cython: cdivision=True
"""All minimum-cost routes from one source, as parent links (Shaikh's Figures 2 and 3).

Fewer hops always win, so a breadth-first search does the work of Dijkstra's, with no heap.
"""

from collections.abc import Set

from routerd import hints
from routerd.routing.kernels.arrays import Ints, Links, blanks, zeros
from routerd.routing.kernels.network import Network

_DEAREST = 2**63 - 1
_NUMBERS = list(range(4_096))


class Dag:
    """One bit for each link: whether it is on a minimum-cost route from the source."""

    def __init__(self, link_count: int, source: int) -> None:
        self.source = source
        self.parents = bytearray(link_count // 8 + 1)
        self.heads: dict[int, int] | None = None
        """For the routers that were reranked, the port to try first, counted from their first."""

    def extract(
        self, network: Network, destination: int, floor: int, return_floor: int, avoid: Set[int]
    ) -> Links | None:
        """The first route that is as wide as the floors, depth first from the destination.

        A router is entered once at most: if it is met again, it was a dead end. The network's
        `queue` holds the way so far, and its `cursor` how many ports of each router were tried.
        """
        avoiding = len(avoid) > 0
        entered = network.new_marks(1)
        depth = 0
        network.queue[0], network.cursor[0] = destination, 0
        while network.queue[depth] != self.source:
            router = network.queue[depth]
            if network.cursor[depth] == network.first_port[router + 1] - network.first_port[router]:
                if depth == 0:
                    return None
                depth -= 1
                continue
            port = self._port(network, router, network.cursor[depth])
            network.cursor[depth] += 1
            parent, link = network.neighbor[port], network.link[port] ^ 1
            if not (self.parents[link >> 3] >> (link & 7)) & 1 or network.mark[parent] == entered:
                continue
            if network.available[link] < floor or network.available[link ^ 1] < return_floor:
                continue
            if not (avoiding and link in avoid):
                network.mark[parent] = entered
                depth += 1
                network.queue[depth], network.cursor[depth] = parent, 0
        links = []
        for index in range(depth - 1, -1, -1):
            port = self._port(network, network.queue[index], network.cursor[index] - 1)
            links.append(_number(network.link[port] ^ 1))
        route = tuple(links)
        hints.untrack(route)
        return route

    def rerank(self, network: Network, links: Links, shift: int) -> None:
        """Along a route, start next time at the parent just used (0), or at the one after (1)."""
        if self.heads is None:
            self.heads = {}
        for link in links:
            router = network.target[link]
            for port in range(network.first_port[router], network.first_port[router + 1]):
                if network.link[port] == link ^ 1:
                    self.heads[router] = port - network.first_port[router] + shift

    def _port(self, network: Network, router: int, rank: int) -> int:
        first = network.first_port[router]
        if self.heads is None:
            return first + rank
        head = self.heads.get(router, 0)
        return first + (head + rank) % (network.first_port[router + 1] - first)


class LinkCosts:
    """A link at utilisation u costs ⌈u^exponent × (levels − 1)⌉ beyond its hop.

    Few links change from one graph to the next, so each cost is kept with the width that gave it.
    """

    def __init__(self, network: Network, levels: int, exponent: float) -> None:
        self._network = network
        # A hair less than levels − 1, lest a rounding error lift a cost off an exact boundary.
        self._scale = (levels - 1) * (1 - 1e-14)
        self._exponent = exponent
        self._known = blanks("q", 2 * network.link_count)  # rows of width, cost

    def cost(self, link: int, width: int) -> int:
        """The cost of a link that has this much available."""
        if self._known[2 * link] != width or width < 0:
            self._known[2 * link], self._known[2 * link + 1] = width, self._work_out(link, width)
        return self._known[2 * link + 1]

    def _work_out(self, link: int, width: int) -> int:
        capacity = self._network.capacity[link]
        used = float(max(capacity - width, 0)) / float(capacity) if capacity else 1.0
        scaled = self._scale * (used * used if self._exponent == 2 else used**self._exponent)
        whole = int(scaled)
        return whole + (whole < scaled)


class Layers:
    """The links on the routes of fewest hops from a source, but for those of a negative width.

    They are grouped by the router that they lead to, nearer routers first. Load does not change
    them, so one search serves every graph until the topology changes.
    """

    def __init__(self, network: Network, source: int, widths: Ints) -> None:
        self.network = network
        self.source = source
        self.widths = widths
        self.links: Ints = zeros("i", network.link_count // 2 + 1)
        self.count = 0
        self.hops = blanks("i", network.router_count)
        self.queue: Ints = zeros("i", network.router_count)
        self.hops[self.source] = 0
        self.queue[0] = source
        self.done, self.reached = 0, 1

    def advance(self, work: int) -> bool:
        """Look at about this many links, and say whether the search is over."""
        while self.done < self.reached:
            if work <= 0:
                return False
            router = self.queue[self.done]
            work -= self.network.first_port[router + 1] - self.network.first_port[router]
            self._settle(router)
            self.done += 1
        return True

    def build(self, link_costs: LinkCosts, max_parents: int) -> Dag:
        """The graph at these costs. They are as good as random, so no loop branches on them."""
        network, dag = self.network, Dag(self.network.link_count, self.source)
        network.make_room_for(self.count)
        links, widths, totals, costs = self.links, self.widths, network.amounts, network.costs
        sources, targets, parents = network.source, network.target, dag.parents
        costs[self.source] = 0
        best, last = 0, -1
        for index in range(self.count):
            link = links[index]
            total = totals[index] = link_costs.cost(link, widths[link]) + costs[sources[link]]
            router = targets[link]
            best, last = min(total, best | _DEAREST * (router != last)), router
            costs[router] = best
        if max_parents < self.count:
            self._thin(max_parents)
        for index in range(self.count):
            link = links[index]
            parents[link >> 3] |= (totals[index] == costs[targets[link]]) << (link & 7)
        return dag

    def _thin(self, max_parents: int) -> None:
        """Spoil the totals of all but a router's first few parents."""
        network = self.network
        kept, last = 0, -1
        for index in range(self.count):
            router = network.target[self.links[index]]
            kept, last = kept * (router == last), router
            kept += network.amounts[index] == network.costs[router]
            network.amounts[index] += kept > max_parents

    def _settle(self, router: int) -> None:
        """List the links from a router's parents, which are all settled, and queue its children."""
        network = self.network
        hops, end = self.hops[router], self.count
        for port in range(network.first_port[router], network.first_port[router + 1]):
            neighbor, link = network.neighbor[port], network.link[port]
            if self.hops[neighbor] < 0 and self.widths[link] >= 0:
                self.hops[neighbor] = hops + 1
                self.queue[self.reached] = neighbor
                self.reached += 1
            self.links[end] = link ^ 1
            end += (self.hops[neighbor] == hops - 1) & (self.widths[link ^ 1] >= 0) & (hops > 0)
        self.count = end


def _number(link: int) -> int:
    """Routes share the objects of their numbers, which then stay in the processor's caches."""
    return _NUMBERS[link] if link < len(_NUMBERS) else link
