"""The widest of the shortest routes between two routers, by breadth-first search from both ends.

The smaller wave advances by one hop at a time. When the two first touch, every shortest route
passes through a router that both have reached, and each wave knows its widest way there.
"""

from collections.abc import Set

from routerd.routing.kernels.arrays import Ints, Links, blanks, zeros
from routerd.routing.kernels.network import Network
from routerd.routing.kernels.operations import Operations
from routerd.units import UNLIMITED

_PASSED = UNLIMITED


class Wave:
    """The routers reached from one end. `queue[start:end]` is the front."""

    def __init__(self, router_count: int, flip: int) -> None:
        self.flip = flip
        """1 for the wave from the destination, which travels against the links."""
        self.start = self.end = 0
        self.to_beat: Ints = blanks("q", router_count)
        """The width that a new way to a router must beat: -1 at first, `_PASSED` at last."""
        self.width: Ints = zeros("q", router_count)
        self.via: Ints = zeros("i", router_count)
        self.queue: Ints = zeros("i", router_count + 1)

    def begin(self, router: int) -> None:
        """Forget the last search, and stand at this router."""
        for index in range(self.end):
            self.to_beat[self.queue[index]] = -1
        self.to_beat[router] = self.width[router] = _PASSED
        self.queue[0] = router
        self.start, self.end = 0, 1


class Search:
    """Searches one network by one measure of width, such as available bandwidth."""

    def __init__(self, network: Network, widths: Ints) -> None:
        self.network = network
        self.widths = widths
        self.outward = Wave(network.router_count, 0)
        self.inward = Wave(network.router_count, 1)

    def widest_shortest(
        self, source: int, destination: int, floor: int, return_floor: int, avoid: Set[int]
    ) -> Links | None:
        """The widest of the shortest routes that are as wide as the floors, out and back."""
        self.floor = floor
        self.return_floor = return_floor
        self.avoid = avoid
        self.links_read = 0
        self.outward.begin(source)
        self.inward.begin(destination)
        while True:
            wave, other = self.outward, self.inward
            if wave.end - wave.start > other.end - other.start:
                wave, other = other, wave
            self._advance(wave)
            if wave.start == wave.end:
                return None
            middle = self._settle(wave, other)
            if middle >= 0:
                return self._join(source, middle, destination)

    def count(self, operations: Operations) -> None:
        """Add what the last `widest_shortest` did."""
        operations.initialisations += 1
        operations.labels += self.outward.end + self.inward.end
        operations.links_read += self.links_read

    def ever_wider(
        self, source: int, destination: int, floor: int, return_floor: int, avoid: Set[int]
    ) -> list[Links]:
        """The widest-shortest route, then the shortest that is wider still, up to the widest."""
        routes: list[Links] = []
        while True:
            links = self.widest_shortest(source, destination, floor, return_floor, avoid)
            if links is None:
                return routes
            routes.append(links)
            floor = self.found_width + 1

    def _advance(self, wave: Wave) -> None:
        """Move the front one hop on.

        Branches that the processor cannot predict would take most of the time. So each link
        writes to the arrays, though mostly what they held, and a router counts only if it is new.
        """
        network, too_narrow, flip, end = self.network, self.floor - 1, wave.flip, wave.end
        choosy = self.return_floor > 0 or len(self.avoid) > 0
        read = 0
        for index in range(wave.start, wave.end):
            near = wave.queue[index]
            near_width = wave.width[near]
            read += network.first_port[near + 1] - network.first_port[near]
            for port in range(network.first_port[near], network.first_port[near + 1]):
                far, link = network.neighbor[port], network.link[port] ^ flip
                width, held = min(near_width, self.widths[link]), wave.to_beat[far]
                wins = -(width > max(held, too_narrow))  # all its bits are set, or none
                if choosy and wins and self._is_barred(link):
                    continue
                wave.queue[end] = far
                end += (held < 0) & wins
                wave.to_beat[far] = held ^ (held ^ width) & wins
                wave.via[far] ^= (wave.via[far] ^ link) & wins
        wave.start, wave.end = wave.end, end
        self.links_read += read

    def _is_barred(self, link: int) -> bool:
        return self.widths[link ^ 1] < self.return_floor or link in self.avoid

    def _settle(self, wave: Wave, other: Wave) -> int:
        """Fix the widths of the new front. The result is the best place to meet, or -1."""
        best = -1
        self.found_width = -1
        for index in range(wave.start, wave.end):
            router = wave.queue[index]
            wave.width[router] = wave.to_beat[router]
            wave.to_beat[router] = _PASSED
            if other.to_beat[router] >= 0:
                width = min(wave.width[router], other.width[router])
                if width > self.found_width:
                    best, self.found_width = router, width
        return best

    def _join(self, source: int, middle: int, destination: int) -> Links:
        links = []
        router = middle
        while router != source:
            links.append(self.outward.via[router])
            router = self.network.source[self.outward.via[router]]
        links.reverse()
        router = middle
        while router != destination:
            links.append(self.inward.via[router])
            router = self.network.target[self.inward.via[router]]
        return tuple(links)
