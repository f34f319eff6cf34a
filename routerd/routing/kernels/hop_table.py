"""The greatest width for each hop count to every router: RFC 2676's Bellman-Ford table."""

from collections.abc import Callable, Set

from routerd.routing.kernels.arrays import Ints, Links
from routerd.routing.kernels.labels import Labels
from routerd.routing.kernels.network import Network
from routerd.routing.kernels.operations import Operations


class HopTable:
    """A router has a label for each hop count that reaches it wider than fewer hops do.

    The table stores no routes. `draw` traces them through the labels, and so sees every tie.
    """

    def __init__(self, network: Network, source: int, widths: Ints, blind: bool) -> None:
        self.network = network
        self.source = source
        self.widths = widths
        self.blind = blind
        """Whether the source's own links count by capacity, not by what is available now."""
        self.labels = Labels(network.router_count, source)
        self.done = 0

    def advance(self, work: int) -> bool:
        """Look at about this many links, and say whether the table is whole.

        Labels are extended in the order they were made, so all of one hop count are final
        before the first of them is extended.
        """
        network, labels = self.network, self.labels
        while self.done < labels.count:
            if work <= 0:
                return False
            near, hops = labels.router[self.done], labels.hops[self.done] + 1
            near_width = labels.width[self.done]
            self.done += 1
            for port in range(network.first_port[near], network.first_port[near + 1]):
                work -= 1
                width = min(near_width, self.widths[network.link[port]])
                best = labels.newest[network.neighbor[port]]
                if width <= (labels.width[best] if best >= 0 else -1):
                    continue
                if best >= 0 and labels.hops[best] == hops:
                    labels.width[best] = width
                else:
                    labels.add(network.neighbor[port], hops, width)
        labels.resize(labels.count)
        return True

    def count(self, operations: Operations) -> None:
        """Add what building the table did: each label read its router's links."""
        network, labels = self.network, self.labels
        operations.initialisations += 1
        operations.labels += labels.count
        for label in range(labels.count):
            router = labels.router[label]
            operations.links_read += network.first_port[router + 1] - network.first_port[router]

    def row(self, destination: int) -> list[tuple[int, int]]:
        """The hops and width of each entry for a destination, shortest first."""
        return self.labels.sizes_at(destination)

    def first_fit(
        self,
        network: Network,
        destination: int,
        bandwidth: int,
        spare_hops: int,
        or_longest: bool,
        avoid: Set[int],
        random: Callable[[], float],
    ) -> Links | None:
        """A route of the shortest entry that is wide enough, and has one left to `draw`.

        With `or_longest`, the longest entry serves if none is wide enough.
        """
        labels = self.labels
        longest = labels.newest[destination]
        if longest < 0:
            return None
        if or_longest and labels.width[longest] < bandwidth:
            hops, width = labels.hops[longest], labels.width[longest]
            return self.draw(network, destination, hops, width, 0, avoid, random)
        label = self._entry_after(destination, -1)
        fewest = labels.hops[label]
        while label >= 0 and labels.hops[label] - fewest <= spare_hops:
            hops, width = labels.hops[label], labels.width[label]
            if width >= bandwidth:
                links = self.draw(network, destination, hops, width, bandwidth, avoid, random)
                if links:
                    return links
            label = self._entry_after(destination, hops)
        return None

    def draw(
        self,
        network: Network,
        destination: int,
        hops: int,
        width: int,
        bandwidth: int,
        avoid: Set[int],
        random: Callable[[], float],
    ) -> Links | None:
        """One of an entry's routes whose first link can carry this bandwidth, if any is left.

        The first link is drawn in proportion to its bandwidth, and each later one evenly.
        """
        base = self._mark_routes(network, destination, hops, width, avoid)
        if network.mark[self.source] < base:
            return None
        avoiding = len(avoid) > 0
        links = []
        near = self.source
        while near != destination:
            chosen, total = -1, 0.0
            for port in range(network.first_port[near], network.first_port[near + 1]):
                link = network.link[port]
                if network.mark[network.neighbor[port]] != network.mark[near] + 1:
                    continue
                if self.widths[link] < width or (avoiding and link in avoid):
                    continue
                weight = 1.0
                if near == self.source:
                    own = network.capacity[link] if self.blind else network.available[link]
                    if own < bandwidth:
                        continue
                    weight = float(max(own, 1))
                total += weight
                if chosen < 0 or random() * total < weight:
                    chosen = link
            if chosen < 0:
                return None
            links.append(chosen)
            near = network.target[chosen]
        return tuple(links)

    def _mark_routes(
        self, network: Network, destination: int, hops: int, width: int, avoid: Set[int]
    ) -> int:
        """Mark each router on an entry's routes with its hop count, plus the base returned."""
        base = network.new_marks(hops + 1)
        avoiding = len(avoid) > 0
        network.mark[destination] = base + hops
        network.queue[0] = destination
        done, reached = 0, 1
        while done < reached:
            far = network.queue[done]
            done += 1
            hops = network.mark[far] - base - 1
            for port in range(network.first_port[far], network.first_port[far + 1]):
                near, link = network.neighbor[port], network.link[port] ^ 1
                if network.mark[near] >= base or self.widths[link] < width:
                    continue
                if self._width_within(near, hops) >= width and not (avoiding and link in avoid):
                    network.mark[near] = base + hops
                    network.queue[reached] = near
                    reached += 1
        return base

    def _entry_after(self, router: int, hops: int) -> int:
        """The label of a router's shortest entry that has more hops than this, or -1."""
        found, label = -1, self.labels.newest[router]
        while label >= 0 and self.labels.hops[label] > hops:
            found, label = label, self.labels.older[label]
        return found

    def _width_within(self, router: int, hops: int) -> int:
        label = self.labels.newest[router]
        while label >= 0 and self.labels.hops[label] > hops:
            label = self.labels.older[label]
        return self.labels.width[label] if label >= 0 else -1
