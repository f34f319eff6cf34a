"""A running network, and what can be done to it. `timeline.py` says when."""

import asyncio
import logging
from collections.abc import Callable

from msgspec.structs import replace

from routerd.lab.checks.expectations import Inspector
from routerd.lab.configs import router_configs
from routerd.lab.faults.chaos import draw_faults, with_faults
from routerd.lab.faults.network import ActualNetwork
from routerd.lab.measures.call_records import CallRecord, CallRecords
from routerd.lab.measures.counters import NetworkCounters
from routerd.lab.measures.sampler import Sampler
from routerd.lab.traffic.arrivals import Offer, scripted_offer
from routerd.lab.traffic.best_effort import BestEffort
from routerd.router.commands import HangUp
from routerd.runtime.catalog import create_runtime
from routerd.runtime.impairment import Impairment
from routerd.runtime.interface import RuntimePlan
from routerd.scenario.schema import Event, FlowStream, Impair, LinkRef, Scenario
from routerd.text import printable
from routerd.topology.numbering import Numbering

_note = logging.getLogger(__name__).warning


class Lab:
    """The routers on their runtime, and the lab's own records of them.

    With `through_codec`, a virtual run sends every message as a datagram, as the others do.
    """

    def __init__(
        self,
        scenario: Scenario,
        numbering: Numbering,
        on_closed: Callable[[list[CallRecord]], None],
        speed: float = 1.0,
        through_codec: bool = False,
    ) -> None:
        self.scenario = scenario
        self.numbering = numbering
        self.speed = speed
        self.ready_at = 0
        """The lab's time at the scenario's time 0."""
        self.faults = draw_faults(scenario, numbering)
        self.events = with_faults(scenario.events, self.faults, numbering)
        self.calls = CallRecords(on_closed)
        self.died_unasked: list[str] = []
        self._one_fault_at_a_time = asyncio.Lock()
        self._returns: dict[int, asyncio.Task[None]] = {}
        by_reference = scenario.runtime == "virtual" and not through_codec
        plan = RuntimePlan(
            routers=router_configs(replace(scenario, events=self.events), numbering, by_reference),
            speed=speed,
            on_reports=self.calls.on_reports,
            on_death=self._on_death,
            on_return=self._on_return,
        )
        self.runtime = create_runtime(scenario.runtime, plan)
        self.network = ActualNetwork(numbering, self.runtime)
        self.counters = NetworkCounters(self.runtime, self.network)
        self.inspector = Inspector(self.runtime, self.network, self.calls)
        self.sampler = Sampler(scenario, self.runtime, self.network, self.counters)
        self.best_effort: BestEffort | None = None
        if any(isinstance(stream, FlowStream) for stream in scenario.traffic):
            flows = self.best_effort = BestEffort(numbering, scenario.warmup)
            self.calls.on_load = lambda at, *change: flows.on_load(at - self.ready_at, *change)

    @property
    def now(self) -> int:
        """The scenario's time."""
        return self.runtime.now - self.ready_at

    def place(self, offer: Offer) -> None:
        """Offer a call. One from a dead router is blocked."""
        record = self.calls.open(offer)
        if offer.source in self.network.dead:
            self.calls.move(self.runtime.now, record, "blocked")
        else:
            self.runtime.command(offer.source, offer.place)

    async def apply(self, event: Event) -> None:
        """Do what an event says. Expectations are the inspector's business."""
        if event.call is not None:
            self.place(scripted_offer(event.at, event.call, self.numbering))
        elif event.release is not None:
            record = self.calls.live.get(event.release)
            if record is not None:
                self.runtime.command(record.offer.source, HangUp(event.release))
        else:
            async with self._one_fault_at_a_time:
                await self._apply_fault(event)
            self._after_fault(event)

    def _after_fault(self, event: Event) -> None:
        self.sampler.on_fault(self.now, event)
        if self.best_effort is not None:
            self.best_effort.on_topology(event.at, self.network.truth.working)

    def _on_death(self, router: int) -> None:
        name = self.numbering.names[router]
        _note("warning: router %s has died, though the lab did not kill it", printable(name))
        self.died_unasked.append(name)
        self.network.lose(router)
        self.calls.drop_from(self.runtime.now, router)
        self._after_fault(Event(at=self.now, kill=name))

    def _on_return(self, router: int) -> None:
        restart = Event(at=self.now, restart=self.numbering.names[router])
        self._returns[router] = asyncio.create_task(self.apply(restart))

    async def _apply_fault(self, event: Event) -> None:
        if event.link_down is not None:
            self.network.plug(self._links(event.link_down), present=False)
        elif event.link_up is not None:
            self.network.plug(self._links(event.link_up), present=True)
        elif event.impair is not None:
            self._impair(event.impair)
        elif event.kill is not None:
            await self._kill(self.numbering.numbers[event.kill])
        elif event.restart is not None:
            router = self.numbering.numbers[event.restart]
            if router in self.network.dead:
                await self.network.restart(router)

    def _impair(self, impair: Impair) -> None:
        impairment = Impairment(
            loss=impair.loss,
            delay=impair.delay,
            jitter=impair.jitter,
            duplicate=impair.duplicate,
            reorder=impair.reorder,
        )
        for link in self._links(impair.link):
            self.network.impair(link, impairment)
            if not impair.one_way:
                self.network.impair(link ^ 1, impairment)

    async def _kill(self, router: int) -> None:
        if router not in self.network.dead:
            await self.counters.retire(router)
            await self.network.kill(router)
            self.calls.drop_from(self.runtime.now, router)

    def _links(self, ref: LinkRef) -> list[int]:
        return self.numbering.between(ref.source, ref.target, ref.ordinal)
