"""`delivery: instant`, the papers' model: every router reads one shared database.

No advertisement is sent. Each is counted as the messages that flooding would have taken: one on
every directed link in the origin's part of the network, less the one that each other router
would not send back.
"""

from collections import Counter
from collections.abc import Callable

from routerd.router.database import Database
from routerd.router.journal import Counters
from routerd.wire.messages import Advertisement


class SharedDatabase(Database):
    """The one database. `on_topology` must make each router refresh its routes."""

    def __init__(self, router_count: int, link_count: int, on_topology: Callable[[], None]) -> None:
        super().__init__(router_count, link_count)
        self.on_topology = on_topology
        self.counting = False
        """False while the network first comes up, when it would be measured for every link."""
        self._version = -1
        self._costs: list[int] = []

    def flood_cost(self, origin: int) -> int:
        """The messages that one flood from this router takes."""
        if self._version != self.graph.version:
            self._measure()
        return self._costs[origin]

    def _measure(self) -> None:
        graph = self.graph
        degree = Counter(graph.source[link] for link, up in enumerate(graph.usable) if up)
        self._version = graph.version
        self._costs = [0] * graph.router_count
        for origin in degree:
            if not self._costs[origin]:
                part = [router for router, hops in enumerate(graph.hops_from(origin)) if hops >= 0]
                cost = sum(degree[router] for router in part) - (len(part) - 1)
                for router in part:
                    self._costs[router] = cost


class InstantFlooding:
    """Stands in for `Flooding`."""

    def __init__(self, database: SharedDatabase, counters: Counters) -> None:
        self._database = database
        self._counters = counters

    def exchange(self, port: int) -> None:
        """A new neighbour already knows all that we do."""

    def originate(self, now: int, advertisement: Advertisement) -> None:
        """Tell every router at once."""
        database = self._database
        if database.install(advertisement):
            database.on_topology()
        if database.counting:
            self._counters.advertisement_messages += database.flood_cost(advertisement.source)
