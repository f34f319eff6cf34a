"""A topology by number: routers 0 to n−1, and directed links 2k and 2k + 1 for link k."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from functools import cache, cached_property

from routerd.router.config import PortConfig
from routerd.router.journal import link_label
from routerd.routing.graph import Graph
from routerd.topology.model import Topology
from routerd.units import UNLIMITED


@cache
def _exactly(share: float) -> Fraction:
    return Fraction(repr(share))


class Numbering:
    """Looks up routers and directed links. Lists named for a link's property are by link."""

    def __init__(self, topology: Topology) -> None:
        self.names = [site.name for site in topology.routers]
        self.numbers = {name: number for number, name in enumerate(self.names)}
        self.ends: Sequence[int] = range(len(self.names))
        """The routers at which traffic may start and end, which are all but the LANs."""
        if any(site.lan for site in topology.routers):
            self.ends = [number for number, site in enumerate(topology.routers) if not site.lan]
        self.buffers = [site.buffer for site in topology.routers]
        self.ports: list[list[PortConfig]] = [[] for _ in self.names]
        self.links: list[PortConfig] = []
        self.source: list[int] = []
        self.port: list[int] = []
        parallel: Counter[tuple[int, int]] = Counter()
        for link in (way for each in topology.links for way in (each, each.reversed())):
            near, far = self.numbers[link.between[0]], self.numbers[link.between[1]]
            capacity, share = link.capacity[0], _exactly(link.reservable)
            parallel[near, far] += 1
            port = PortConfig(
                link=len(self.links),
                neighbor=far,
                neighbor_name=self.names[far],
                ordinal=parallel[near, far],
                capacity=capacity,
                limit=capacity * share.numerator // share.denominator,
                delay=link.delay_ns,
                metric=link.metric,
                colors=link.colors,
                srlgs=link.srlgs,
            )
            self.links.append(port)
            self.source.append(near)
            self.port.append(len(self.ports[near]))
            self.ports[near].append(port)

    def between(self, source: str, target: str, ordinal: int | None = None) -> list[int]:
        """The links from one router to another: all of them, or the one with this ordinal."""
        return [
            port.link
            for port in self.ports[self.numbers[source]]
            if port.neighbor_name == target and ordinal in (None, port.ordinal)
        ]

    def in_group(self, srlg: str) -> list[int]:
        """The links of a shared-risk group, by their first directions."""
        return list(dict.fromkeys(port.link & ~1 for port in self.links if srlg in port.srlgs))

    def label(self, link: int) -> str:
        """A link as logs name it."""
        port = self.links[link]
        return link_label(self.names[self.source[link]], port.neighbor_name, port.ordinal)

    def routers_on(self, route: tuple[int, ...]) -> list[str]:
        """The names along a route."""
        if not route:
            return []
        return [self.names[self.source[route[0]]], *[self.links[k].neighbor_name for k in route]]

    @cached_property
    def graph(self) -> Graph:
        """The network with every link up and nothing reserved, which nobody may change."""
        return self.new_graph()

    def new_graph(self) -> Graph:
        """The same, for one who will change it."""
        graph = Graph(len(self.names), len(self.links))
        graph.names[:] = self.names
        for link, (source, port) in enumerate(zip(self.source, self.links, strict=True)):
            buffer = self.buffers[source]
            graph.usable[link] = 1
            graph.source[link] = source
            graph.target[link] = port.neighbor
            graph.ordinal[link] = port.ordinal
            graph.capacity[link] = port.capacity
            graph.available[link] = port.limit
            graph.delay[link] = port.delay
            graph.metric[link] = port.metric
            if port.limit < port.capacity:
                graph.limit[link] = port.limit
            if port.colors or port.srlgs:
                graph.colors[link], graph.srlgs[link] = port.colors, port.srlgs
            graph.buffer[link] = UNLIMITED if buffer is None else buffer
        graph.version += 1
        return graph
