"""Adds up the routers' counters and link loads, through kills, deaths and restarts.

1. A router that the lab kills is read just before, so nothing of it is lost.
2. One that dies unasked keeps what it had counted when it was last read, so no total ever falls.
   What it counted after that is lost, and the load on its links is unknown.
"""

from collections import Counter
from operator import attrgetter, getitem

from msgspec import Struct

from routerd.lab.faults.network import ActualNetwork
from routerd.router.commands import ForgetPeaks
from routerd.router.queries import AnswerT, GetLoad, GetStatus, Load, Query, Status
from routerd.runtime.interface import Runtime

_SAMPLED = ("advertisements_originated", "crankbacks")


class Reading(Struct, frozen=True):
    """The whole network at one time of the lab. Lists are by directed link."""

    at: int
    counters: Counter[str]
    """Since the lab started. A table such as `rejected` gives keys such as `rejected.version`."""
    carried: list[float]
    """Reserved bit/s × ns, since the lab started."""
    peak: list[int]
    """The most that has been reserved since `begin`."""
    unknown: frozenset[int] = frozenset()
    """The routers that have been dead, unasked, at any time since `begin`."""


class NetworkCounters:
    """Reads the routers."""

    def __init__(self, runtime: Runtime, network: ActualNetwork) -> None:
        self._runtime = runtime
        self._network = network
        links = len(network.numbering.links)
        self._of_the_dead = Reading(0, Counter(), [0.0] * links, [0] * links)
        self._sampled_of_the_dead: Counter[str] = Counter()
        self._statuses: dict[int, Status] = {}  # the last of each living router
        self._loads: dict[int, Load] = {}
        self._deaths = [0] * len(network.numbering.names)
        self._unknown: set[int] = set()
        self._most_ports = max(map(len, network.numbering.ports))

    async def begin(self) -> Reading:
        """The totals at the time from which the run is measured."""
        self._network.broadcast(ForgetPeaks())
        self._of_the_dead.peak[:] = [0] * len(self._of_the_dead.peak)
        self._unknown = set(self._network.died)
        return await self.read()

    async def read(self) -> Reading:
        """The totals now."""
        now, past = self._runtime.now, self._of_the_dead
        self._statuses |= await self._ask(self._network.alive, GetStatus())
        unknown = frozenset(self._unknown)
        reading = Reading(now, past.counters.copy(), past.carried[:], past.peak[:], unknown)
        for status in self._statuses.values():
            _add(reading, status)
        return reading

    async def glance(self) -> tuple[list[int | None], dict[str, int]]:
        """Cheaply, what is reserved on each link that is up, and the totals of a few counters."""
        numbering, past = self._network.numbering, self._sampled_of_the_dead
        self._loads |= await self._ask(self._network.alive, GetLoad())
        dead = Load([None] * self._most_ports, 0, 0)
        by_router = [self._loads.get(router, dead).reserved for router in range(len(self._deaths))]
        reserved = list(map(getitem, map(by_router.__getitem__, numbering.source), numbering.port))
        loads = self._loads.values()
        return reserved, {name: sum(map(attrgetter(name), loads), past[name]) for name in _SAMPLED}

    async def retire(self, router: int) -> None:
        """Rule 1."""
        self._statuses |= await self._ask([router], GetStatus())
        self._keep(router)

    def lose(self, router: int) -> None:
        """Rule 2."""
        self._unknown.add(router)
        self._keep(router)

    async def _ask(self, routers: list[int], query: Query[AnswerT]) -> dict[int, AnswerT]:
        """By router, less the answers of those that die or are retired while we wait."""
        deaths = self._deaths[:]
        answers = dict(zip(routers, await self._runtime.ask(routers, query), strict=True))
        if deaths == self._deaths:
            return answers
        return {r: answer for r, answer in answers.items() if deaths[r] == self._deaths[r]}

    def _keep(self, router: int) -> None:
        self._deaths[router] += 1
        status, load = self._statuses.pop(router, None), self._loads.pop(router, None)
        counters = self._of_the_dead.counters
        before = {name: counters[name] for name in _SAMPLED}
        if status is not None:
            _add(self._of_the_dead, status)
        for name in _SAMPLED:
            sampled = 0 if load is None else getattr(load, name)
            self._sampled_of_the_dead[name] += max(sampled, counters[name] - before[name])


def _add(reading: Reading, status: Status) -> None:
    for name, value in status.counters.items():
        if isinstance(value, dict):
            for key, count in value.items():
                reading.counters[f"{name}.{key}"] += count
        else:
            reading.counters[name] += value
    for link in status.links:
        reading.carried[link.link] += link.carried
        reading.peak[link.link] = max(reading.peak[link.link], link.peak)
