"""The usable links of a graph, grouped by the router that they leave."""

from collections.abc import Iterable, Set
from typing import Protocol

from routerd.routing.kernels.arrays import Floats, Ints, Links, blanks, zeros


class LinkState(Protocol):
    """The arrays of a graph, by directed link."""

    router_count: int
    link_count: int
    usable: bytearray
    source: Ints
    target: Ints
    capacity: Ints
    available: Ints
    delay: Ints
    metric: Floats
    buffer: Ints


class Network:
    """One version of a graph's topology, with views of its live link state.

    A router's ports are `range(first_port[router], first_port[router + 1])`, in link order.
    `link[port]` leads to `neighbor[port]`, and `link[port] ^ 1` comes back.
    """

    def __init__(self, graph: LinkState) -> None:
        self.router_count = graph.router_count
        self.link_count = graph.link_count
        self.usable = graph.usable
        self.source = graph.source
        self.target = graph.target
        self.capacity = graph.capacity
        self.available = graph.available
        self.delay = graph.delay
        self.metric = graph.metric
        self.buffer = graph.buffer

        self.first_port: Ints = zeros("i", self.router_count + 1)
        self.link: Ints = zeros("i", self.link_count)
        self.neighbor: Ints = zeros("i", self.link_count)
        self._number_ports()

        # Scratch space, for work that ends within one call.
        self.mark: Ints = zeros("q", self.router_count)
        self.costs: Ints = zeros("q", self.router_count)
        self.queue: Ints = zeros("i", self.router_count)
        self.cursor: Ints = zeros("i", self._most_ports() + self.router_count)
        self.amounts: Ints = zeros("q", self._most_ports() + 1)
        self.last_mark = 0

    def _number_ports(self) -> None:
        """A counting sort: `first_port` holds each router's end, then is counted down."""
        for link in range(self.link_count):
            if self.usable[link] and self.usable[link ^ 1]:
                self.first_port[self.source[link]] += 1
        for router in range(self.router_count):
            self.first_port[router + 1] += self.first_port[router]
        for link in range(self.link_count - 1, -1, -1):
            if self.usable[link] and self.usable[link ^ 1]:
                self.first_port[self.source[link]] -= 1
                port = self.first_port[self.source[link]]
                self.link[port] = link
                self.neighbor[port] = self.target[link]

    def _most_ports(self) -> int:
        most = 0
        for router in range(self.router_count):
            most = max(most, self.first_port[router + 1] - self.first_port[router])
        return most

    def make_room_for(self, count: int) -> None:
        """Have so many `amounts`."""
        if count > len(self.amounts):
            self.amounts = zeros("q", count)

    def new_marks(self, count: int) -> int:
        """The first of `count` values above all in `mark`, which thus never needs clearing."""
        self.last_mark += count
        return self.last_mark - count + 1

    def hops_from(self, router: int) -> Ints:
        """The fewest links from this router to each other one; -1 where there is no way."""
        result = blanks("i", self.router_count)
        hops = result
        hops[router] = 0
        self.queue[0] = router
        done, reached = 0, 1
        while done < reached:
            near = self.queue[done]
            done += 1
            for port in range(self.first_port[near], self.first_port[near + 1]):
                far = self.neighbor[port]
                if hops[far] < 0:
                    hops[far] = hops[near] + 1
                    self.queue[reached] = far
                    reached += 1
        return result

    def links_into(self, routers: Iterable[int]) -> set[int]:
        """Every link that ends at one of these routers."""
        links = set()
        for router in routers:
            for port in range(self.first_port[router], self.first_port[router + 1]):
                links.add(self.link[port] ^ 1)
        return links

    def width(self, links: Links) -> int:
        """The least bandwidth that is available along a route."""
        link = links[0]
        width = self.available[link]
        for link in links:
            width = min(width, self.available[link])
        return width

    def is_usable(self, links: Links) -> bool:
        """Whether every link of a route is up."""
        for link in links:  # noqa: SIM110 (a generator would not compile to a C loop)
            if not (self.usable[link] and self.usable[link ^ 1]):
                return False
        return True

    def is_open(self, links: Links, floor: int, return_floor: int, avoid: Set[int]) -> bool:
        """Whether a stored route may be signalled, by what a router knows without a search.

        Its own link it sees exactly, and a stored width says nothing of the way back.
        """
        link = links[0]
        if self.available[link] < floor or not self.is_usable(links):
            return False
        if return_floor:
            for link in links:
                if self.available[link ^ 1] < return_floor:
                    return False
        return not avoid or avoid.isdisjoint(links)

    def total_metric(self, links: Links) -> float:
        """The sum of the metrics along a route."""
        total = 0.0
        for link in links:
            total += self.metric[link]
        return total

    def names_along(self, links: Links, names: list[str]) -> list[str]:
        """The names of the routers on a route, both ends included."""
        link = links[0]
        passed = [names[self.source[link]]]
        for link in links:
            passed.append(names[self.target[link]])
        return passed
