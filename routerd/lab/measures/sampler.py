"""Samples the network at regular times and just after faults, for the report to show.

1. A sample only asks the routers, and is taken during a wait that the lab makes anyway. So it
   changes no figure, and never makes a run longer. On the real clock the lab does not wait for
   the answers either, since a frozen daemon would hold up the traffic.
2. The larger the network, the fewer the samples, and the fewer the routers whose beliefs they hold.
3. Once a run outlasts its plan, the interval grows with the time, so the file grows only with
   the logarithm of the run's length.
"""

from asyncio import Task, create_task
from collections.abc import Iterator
from contextlib import contextmanager
from math import isqrt
from pathlib import Path
from typing import IO

from msgspec import json

from routerd.lab.faults.network import ActualNetwork
from routerd.lab.measures.counters import NetworkCounters
from routerd.results.samples import Belief, FaultMark, Sample, differences
from routerd.router.queries import GetBeliefs
from routerd.runtime.interface import Runtime
from routerd.scenario.schema import Event, Impair, LinkRef, Scenario
from routerd.units import MILLISECOND, NEVER, SECOND

_FEWEST, _MOST = 8, 200  # samples in a run that keeps to its plan
_EFFORT = 1_500  # samples × √(routers + directed links)
_MOST_BELIEFS = 12_000  # routers × directed links, in one sample
_MOST_FAULTS = 2_000
_SHORTEST_INTERVAL = 10 * MILLISECOND
_SHORTEST_REAL_INTERVAL = 50 * MILLISECOND


class Sampler:
    """Writes the file. Whoever waits past the scenario's time `due` must `take` a sample first."""

    def __init__(
        self,
        scenario: Scenario,
        runtime: Runtime,
        network: ActualNetwork,
        counters: NetworkCounters,
    ) -> None:
        self.due = NEVER
        self._runtime = runtime
        self._network = network
        self._counters = counters
        self._file: IO[bytes] | None = None
        routers, links = len(network.numbering.names), len(network.numbering.links)
        self._planned = min(_MOST, max(_FEWEST, _EFFORT // isqrt(routers + links)))
        self._interval = max(scenario.planned_end // self._planned, _SHORTEST_INTERVAL)
        self._real_time = scenario.runtime != "virtual"
        self._asking: Task[None] | None = None
        if self._real_time:
            real = int(_SHORTEST_REAL_INTERVAL * runtime.plan.speed)
            self._interval = max(self._interval, real)
        self._is_open = False
        self._faults = 0
        self._fault_samples = 0
        # With one shared database, two routers' answers tell what all the others believe.
        is_shared = scenario.flooding.delivery == "instant"
        witnesses = 2 if is_shared else max(2, _MOST_BELIEFS // max(1, links))
        self._witnesses = range(0, routers, -(-routers // witnesses))

    @contextmanager
    def writing(self, path: Path) -> Iterator[None]:
        """Outside this, nothing is sampled."""
        with path.open("wb") as self._file:
            self._is_open = True
            try:
                yield
            finally:
                self._stop()

    async def begin(self) -> None:
        """Take the sample of time 0."""
        if self._file is not None:
            await self._sample(0)
            self.due = self._interval

    async def take(self, now: int) -> None:
        """Take the sample that is due, unless the one before is still unanswered."""
        interval = self._interval
        while now > interval * self._planned:
            interval *= 2
        self.due = now - now % interval + interval
        if not self._real_time:
            await self._sample(now)
        elif self._asking is None or self._asking.done():
            self._collect()
            self._asking = create_task(self._sample(now))

    async def finish(self, now: int) -> None:
        """Take the last sample."""
        if self._file is not None:
            self._collect()
            self._stop()
            await self._sample(now)

    def on_fault(self, now: int, event: Event) -> None:
        """Mark an event that has changed the network, and have a sample taken after it."""
        if not self._is_open:
            return
        self._faults += 1
        if self._faults <= _MOST_FAULTS:
            self._write(_fault(now, event))
        if self._fault_samples < self._planned and now < self.due < NEVER:
            self._fault_samples += 1
            self.due = now

    def _collect(self) -> None:
        """Raise what went wrong in the background, such as a full disk."""
        if self._asking is not None and self._asking.done():
            self._asking.result()

    def _stop(self) -> None:
        self.due = NEVER
        self._is_open = False
        if self._asking is not None:
            self._asking.cancel()

    async def _sample(self, now: int) -> None:
        network = self._network
        reserved, counters = await self._counters.glance()
        advertised, beliefs = await self._beliefs()
        self._write(
            Sample(
                t=now / SECOND,
                reserved=[amount or 0 for amount in reserved],
                failed=[link for link, works in enumerate(network.truth.working) if not works],
                down=[link for link, amount in enumerate(reserved) if amount is None],
                dead=sorted(network.dead),
                counters=counters,
                advertised=advertised,
                beliefs=beliefs,
            )
        )

    async def _beliefs(self) -> tuple[list[Belief], dict[int, dict[int, Belief]]]:
        network = self._network
        asked = [router for router in self._witnesses if router not in network.dead]
        if len(asked) < 2:
            asked = sorted({*asked, *network.alive[:2]})
        answers = await self._runtime.ask(asked, GetBeliefs())
        if not answers:
            return [None] * len(network.numbering.links), {}
        advertised = answers[0].copy()
        for port in network.numbering.ports[
            asked[0]
        ]:  # it sees these exactly, and not as advertised
            advertised[port.link] = answers[-1][port.link]
        return advertised, {
            router: differences(answer, advertised)
            for router, answer in zip(asked, answers, strict=True)
        }

    def _write(self, line: Sample | FaultMark) -> None:
        if self._file is not None:
            self._file.write(json.encode(line) + b"\n")
            self._file.flush()


def _fault(now: int, event: Event) -> FaultMark:
    subjects = {
        "link_down": event.link_down,
        "link_up": event.link_up,
        "impair": event.impair.link if event.impair else None,
        "srlg_down": event.srlg_down,
        "srlg_up": event.srlg_up,
        "kill": event.kill,
        "restart": event.restart,
    }
    [(name, subject)] = [(name, s) for name, s in subjects.items() if s is not None]
    if (impair := event.impair) and impair == Impair(link=impair.link, one_way=impair.one_way):
        name = "impair_end"
    if isinstance(subject, LinkRef):
        return FaultMark(now / SECOND, name, [subject.source, subject.target], subject.ordinal)
    return FaultMark(now / SECOND, name, [subject])
