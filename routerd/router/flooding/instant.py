"""`delivery: instant`, the papers' model: every router reads one shared database.

No advertisement is sent. Each is counted as the messages that flooding would have taken: one on
every directed link in the origin's part of the network, less the one that each other router
would not send back.
"""

from collections import Counter
from collections.abc import Callable

from routerd.router.config import RouterConfig
from routerd.router.flooding.flooding import Origin
from routerd.router.journal import Journal
from routerd.router.link_state.database import Database
from routerd.wire.messages import Advertisement


class SharedDatabase(Database):
    """The one database. `on_topology` must make each router refresh its routes."""

    def __init__(self, router_count: int, link_count: int, on_topology: Callable[[], None]) -> None:
        super().__init__(router_count, link_count)
        self._on_topology = on_topology
        self.begun = False
        """False while the network first comes up, when nothing is counted and nobody is told."""
        self._costs: list[int] = []

    def install_news(self, advertisement: Advertisement) -> None:
        """Record that a link has gone up or down, and have every router told."""
        self.install(advertisement)
        self._costs = []
        if self.begun:
            self._on_topology()

    def flood_cost(self, origin: int) -> int:
        """The messages that one flood from this router takes."""
        if not self._costs:
            self._measure()
        return self._costs[origin]

    def _measure(self) -> None:
        graph = self.graph
        degree = Counter(graph.source[link] for link, up in enumerate(graph.usable) if up)
        self._costs = [0] * graph.router_count
        for origin in degree:
            if not self._costs[origin]:
                part = [router for router, hops in enumerate(graph.hops_from(origin)) if hops >= 0]
                cost = sum(degree[router] for router in part) - (len(part) - 1)
                for router in part:
                    self._costs[router] = cost


class InstantFlooding(Origin):
    """Writes to the shared database, and only counts the messages."""

    def __init__(self, config: RouterConfig, database: SharedDatabase, journal: Journal) -> None:
        super().__init__()
        self._shared = database
        self._origin = config.number
        self._counters = journal.counters

    def originate(self, now: int, advertisement: Advertisement) -> None:
        self._shared.install_news(advertisement)
        self._shared.hear(now, advertisement.link)
        self._count()

    def update(
        self,
        now: int,
        link: int,
        sequence: int,
        available: int,
        buffer: int | None,
        unreserved: tuple[int, ...],
    ) -> None:
        self._shared.update(link, sequence, available, buffer, unreserved)
        self._shared.hear(now, link)
        self._count()

    def _count(self) -> None:
        if self._shared.begun:
            self._counters.advertisement_messages += self._shared.flood_cost(self._origin)
