"""The widest of the shortest routes between two routers, by breadth-first search from both ends.

The smaller wave advances by one hop at a time. When the two first touch, every shortest route
passes through a router that both have reached, and each wave knows its widest way there.
"""

from collections.abc import Set

from routerd.routing.kernels.arrays import Ints, Links, zeros
from routerd.routing.kernels.network import Network
from routerd.units import UNLIMITED


class Wave:
    """The routers reached from one end. `queue[start:end]` is the front."""

    def __init__(self, router_count: int, flip: int) -> None:
        self.flip = flip
        """1 for the wave from the destination, which travels against the links."""
        self.step = self.first_step = self.start = self.end = 0
        self.reached: Ints = zeros("q", router_count)
        """The step that reached each router. One before `first_step` is from an older search."""
        self.width: Ints = zeros("q", router_count)
        self.via: Ints = zeros("i", router_count)
        self.queue: Ints = zeros("i", router_count)

    def begin(self, router: int) -> None:
        """Forget the last search, and stand at this router."""
        self.step += 1
        self.first_step = self.reached[router] = self.step
        self.width[router] = UNLIMITED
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
        self.outward.begin(source)
        self.inward.begin(destination)
        while True:
            wave, other = self.outward, self.inward
            if wave.end - wave.start > other.end - other.start:
                wave, other = other, wave
            self._advance(wave)
            if wave.start == wave.end:
                return None
            middle = self._widest_meeting(wave, other)
            if middle >= 0:
                return self._join(source, middle, destination)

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
        first_port, links, neighbor = (
            self.network.first_port,
            self.network.link,
            self.network.neighbor,
        )
        widths, reached, width_at, queue = self.widths, wave.reached, wave.width, wave.queue
        floor, flip, first_step, end = self.floor, wave.flip, wave.first_step, wave.end
        choosy = self.return_floor > 0 or len(self.avoid) > 0
        step = wave.step + 1
        for index in range(wave.start, wave.end):
            near = queue[index]
            for port in range(first_port[near], first_port[near + 1]):
                far = neighbor[port]
                if first_step <= reached[far] < step:
                    continue
                link = links[port] ^ flip
                if widths[link] < floor:
                    continue
                if choosy and (widths[link ^ 1] < self.return_floor or link in self.avoid):
                    continue
                width = min(width_at[near], widths[link])
                if reached[far] < step:
                    reached[far] = step
                    queue[end] = far
                    end += 1
                elif width <= width_at[far]:
                    continue
                width_at[far] = width
                wave.via[far] = link
        wave.step, wave.start, wave.end = step, wave.end, end

    def _widest_meeting(self, wave: Wave, other: Wave) -> int:
        best = -1
        self.found_width = -1
        for index in range(wave.start, wave.end):
            router = wave.queue[index]
            if other.reached[router] >= other.first_step:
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
