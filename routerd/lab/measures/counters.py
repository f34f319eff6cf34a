"""Adds up the routers' counters and link loads, through kills and restarts."""

from collections import Counter
from operator import attrgetter

from msgspec import Struct

from routerd.lab.faults.network import ActualNetwork
from routerd.router.queries import GetLoad, GetStatus, Status
from routerd.runtime.interface import Runtime


class Reading(Struct, frozen=True):
    """The whole network at one time of the lab. Lists are by directed link."""

    at: int
    counters: Counter[str]
    """Since the lab started. A table such as `rejected` gives keys such as `rejected.version`."""
    carried: list[float]
    """Reserved bit/s × ns, since the lab started."""
    reserved: list[int]
    up: list[bool]


class NetworkCounters:
    """Reads the routers."""

    def __init__(self, runtime: Runtime, network: ActualNetwork) -> None:
        self._runtime = runtime
        self._network = network
        self._of_the_dead = self._blank(Counter(), [0.0] * len(network.numbering.links))

    async def read(self) -> Reading:
        """The totals now."""
        past = self._of_the_dead
        reading = self._blank(past.counters.copy(), past.carried.copy())
        for status in await self._runtime.ask(self._network.alive, GetStatus()):
            _add(reading, status)
        return reading

    async def glance(self) -> tuple[list[int | None], dict[str, int]]:
        """Cheaply, what is reserved on each link that is up, and the totals of a few counters."""
        alive, numbering = self._network.alive, self._network.numbering
        past = self._of_the_dead.counters.copy()  # a router may be retired while we wait
        loads = await self._runtime.ask(alive, GetLoad())
        reserved: list[int | None] = [None] * len(numbering.links)
        for router, load in zip(alive, loads, strict=True):
            for port, amount in zip(numbering.ports[router], load.reserved, strict=True):
                reserved[port.link] = amount
        return reserved, {
            name: sum(map(attrgetter(name), loads), past[name])
            for name in ("advertisements_originated", "crankbacks")
        }

    async def retire(self, router: int) -> None:
        """Keep the counts of a router that is about to be killed."""
        [status] = await self._runtime.ask([router], GetStatus())
        _add(self._of_the_dead, status)

    def _blank(self, counters: Counter[str], carried: list[float]) -> Reading:
        links = len(carried)
        return Reading(self._runtime.now, counters, carried, [0] * links, [False] * links)


def _add(reading: Reading, status: Status) -> None:
    for name, value in status.counters.items():
        if isinstance(value, dict):
            for key, count in value.items():
                reading.counters[f"{name}.{key}"] += count
        else:
            reading.counters[name] += value
    for link in status.links:
        reading.carried[link.link] += link.carried
        reading.reserved[link.link] = link.reserved
        reading.up[link.link] = link.up
