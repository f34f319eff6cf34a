"""A running network, and what can be done to it. `timeline.py` says when."""

import asyncio
import logging
from collections.abc import Callable, Iterable, Sequence

from msgspec import UNSET
from msgspec.structs import asdict, replace

from routerd.lab.checks.expectations import Inspector
from routerd.lab.configs import router_configs
from routerd.lab.faults.chaos import draw_faults, with_faults
from routerd.lab.faults.network import ActualNetwork
from routerd.lab.measures.call_record import CallRecord
from routerd.lab.measures.call_records import CallRecords
from routerd.lab.measures.counters import NetworkCounters
from routerd.lab.measures.link_state_error import LinkStateError
from routerd.lab.measures.recovery import Recovery
from routerd.lab.measures.room import Room
from routerd.lab.measures.sampler import Sampler
from routerd.lab.placing import Placing
from routerd.lab.traffic.arrivals import scripted_offer
from routerd.lab.traffic.best_effort import BestEffort
from routerd.router.commands import Advertise, HangUp, Place, PlaceAll, Resize
from routerd.router.neighbors.tap import Sent
from routerd.routing.algorithm import PluginOptions
from routerd.runtime.catalog import create_runtime
from routerd.runtime.impairment import Impairment
from routerd.runtime.interface import NOT_SPREAD, RuntimePlan, Spread
from routerd.scenario.schema import Event, FlowStream, Impair, LinkRef, Scenario, Settings
from routerd.text import printable, some_of
from routerd.topology.numbering import Numbering

_UNREPORTED_ROUNDS = 10
_note = logging.getLogger(__name__).warning


class Lab:
    """The routers on their runtime, and the lab's own records of them.

    With `through_codec`, a virtual run sends every message as a datagram, as the others do.
    Unless it is `engineered`, no call may have terms, and routers advertise nothing for those.
    If there are `listeners`, routers are tapped, and each listener hears all that they send.
    Only if it `is_live` may a user look into the routers, so only then do they keep ages.
    """

    def __init__(
        self,
        scenario: Scenario,
        numbering: Numbering,
        on_closed: Callable[[list[CallRecord]], None],
        speed: float = 1.0,
        through_codec: bool = False,
        engineered: bool = True,
        listeners: Sequence[Callable[[list[Sent]], None]] = (),
        is_live: bool = False,
        spread: Spread = NOT_SPREAD,
    ) -> None:
        self.scenario = scenario
        self.numbering = numbering
        self.speed = speed
        self.ready_at = 0
        """The lab's time at the scenario's time 0."""
        self.flooding = scenario.flooding
        """The policy as `set` events have left it."""
        self.faults = draw_faults(scenario, numbering)
        self.events = with_faults(scenario.events, self.faults, numbering)
        self.calls = CallRecords(on_closed, Recovery(self._failed_at))
        self.died_unasked: list[str] = []
        self.unscripted: list[Event] = []
        """What a user has done that is not among `events`, in order of time."""
        self._listeners = listeners
        self._one_fault_at_a_time = asyncio.Lock()
        self._returns: dict[int, asyncio.Task[None]] = {}
        by_reference = scenario.runtime == "virtual" and not through_codec
        plan = RuntimePlan(
            routers=router_configs(
                replace(scenario, events=self.events),
                numbering,
                by_reference,
                engineered,
                tapped=bool(listeners),
                keeps_ages=is_live,
                on_loopback=scenario.runtime == "tasks" and spread.scheduler is None,
            ),
            speed=speed,
            spread=spread,
            on_reports=self.calls.on_reports,
            on_ending=self.calls.fetch,
            on_tapped=self._on_tapped,
            on_death=self._on_death,
            on_lost=self._on_lost,
            on_return=self._on_return,
        )
        self.runtime = create_runtime(scenario.runtime, plan)
        self.network = ActualNetwork(numbering, self.runtime)
        self.placing = Placing(self.runtime, self.calls, self.network.dead, is_live)
        self.counters = NetworkCounters(self.runtime, self.network)
        self.inspector = Inspector(self.runtime, self.network, self.calls)
        self.sampler = Sampler(scenario, self.runtime, self.network, self.counters)
        self.link_state_error = LinkStateError(scenario, self.runtime, self.network)
        self.best_effort: BestEffort | None = None
        if any(isinstance(stream, FlowStream) for stream in scenario.traffic):
            flows = self.best_effort = BestEffort(numbering, scenario.warmup)
            self.calls.on_load = lambda at, *change: flows.on_load(at - self.ready_at, *change)

    @property
    def now(self) -> int:
        """The scenario's time."""
        return self.runtime.now - self.ready_at

    def begin(self) -> None:
        """It is the scenario's time 0. The tunnels are placed."""
        self.ready_at = self.runtime.now
        if isinstance(self.scenario.routing, PluginOptions):  # only it is told the scenario's time
            self.network.date_the_start(self.ready_at)
        self.calls.recovery.counts_from = self.ready_at + self.scenario.warmup
        tunnels = self.scenario.tunnels
        offers = [scripted_offer(0, tunnel, self.numbering, is_tunnel=True) for tunnel in tunnels]
        self._place_all((self.calls.open(offer).source, offer.place) for offer in offers)

    def resize(self, call: str, bandwidth: int) -> None:
        """Ask for another bandwidth. A tunnel whose source is dead asks for it on its return."""
        record, recovery = self.calls.live.get(call), self.calls.recovery
        if record is None:
            recovery.count_resize(self.runtime.now, is_done=False)
        elif record.source in self.network.dead:
            record.bandwidth = bandwidth
            self.calls.move(self.runtime.now, record, "down")
            recovery.count_resize(self.runtime.now, is_done=True)
        else:
            record.resizes_open += 1
            self.runtime.command(record.source, Resize(call, bandwidth))

    def has_tunnel_to_restore(self) -> bool:
        """Whether a tunnel is down that would fit at its priority, as the network really is."""
        down = [tunnel for tunnel in self.calls.tunnels if tunnel.state == "down"]
        room = Room(self.scenario, self.numbering)
        for priority in sorted({tunnel.priority for tunnel in down}):
            room.set_working(self.network.truth.working)
            room.set_load(self.calls.live.values(), priority)
            if any(room.fits(tunnel) for tunnel in down if tunnel.priority == priority):
                return True
        return False

    async def apply(self, event: Event) -> None:
        """Do what an event says. Expectations are the inspector's business."""
        if event.call is not None:
            self.placing.place(scripted_offer(event.at, event.call, self.numbering))
        elif event.release is not None:
            self._release(event.release)
        elif event.resize is not None:
            self.resize(event.resize.call, event.resize.bandwidth)
        elif event.set is not None:
            self._set(event.set)
        elif event.advertise is not None:
            if (router := self.numbering.numbers[event.advertise]) not in self.network.dead:
                self.runtime.command(router, Advertise())
        else:
            async with self._one_fault_at_a_time:
                await self.inspector.read_trails()
                await self._apply_fault(event)
                self._after_fault(event)
                await self.inspector.read_trails()
        self.inspector.acted_at = self.runtime.now

    def _set(self, settings: Settings) -> None:
        changes = {key: value for key, value in asdict(settings).items() if value is not UNSET}
        self.flooding = replace(self.flooding, **changes)
        self.network.set_flooding(changes)

    def _release(self, call: str) -> None:
        if (record := self.calls.live.get(call)) is None:
            return
        if record.source in self.network.dead:  # a tunnel, which then does not return
            self.calls.move(self.runtime.now, record, "released")
        else:
            self.runtime.command(record.source, HangUp(call))

    def _place_all(self, places: Iterable[tuple[int, Place]]) -> None:
        by_source: dict[int, list[Place]] = {}
        for source, place in places:
            by_source.setdefault(source, []).append(place)
        for source, own in by_source.items():
            if source in self.network.dead:
                self.calls.drop_from(self.runtime.now, source)
            else:
                self.runtime.command(source, PlaceAll(own))

    def _place_again(self, tunnel: CallRecord) -> Place:
        """Its attempts get new numbers, past any that its source may have had no time to report."""
        tunnel.skipped += _UNREPORTED_ROUNDS * self.scenario.signalling.attempts
        request = replace(tunnel.request, bandwidth=tunnel.bandwidth)
        attempts = tunnel.attempts + tunnel.skipped
        hold = tunnel.hold if tunnel.has_hold else None
        return Place(tunnel.call, request, hold, tunnel.terms, attempts)

    def _failed_at(self, link: int, heard_at: int) -> int | None:
        """A link that has healed still counts if its failure could take this long to be noticed."""
        return self.network.failed_at(link, heard_at - 2 * self.scenario.adjacency.dead)

    def _after_fault(self, event: Event) -> None:
        self.sampler.on_fault(self.now, event)
        if self.best_effort is not None:
            self.best_effort.on_topology(event.at, self.network.truth.working)

    def _on_tapped(self, sent: list[Sent]) -> None:
        for listener in self._listeners:
            listener(sent)

    def _on_death(self, router: int) -> None:
        name = self.numbering.names[router]
        _note("warning: router %s has died, though the lab did not kill it", printable(name))
        self._count_as_died(router)

    def _on_lost(self, worker: str, routers: list[int]) -> None:
        names = some_of([self.numbering.names[router] for router in routers])
        died = f", and with it {names}" if routers else ""
        _note("warning: %s is lost%s", printable(worker), printable(died))
        for router in routers:
            self._count_as_died(router)

    def _count_as_died(self, router: int) -> None:
        name = self.numbering.names[router]
        self.died_unasked.append(name)
        self.counters.lose(router)
        self.network.lose(router)
        self.calls.drop_from(self.runtime.now, router)
        self.unscripted.append(Event(at=self.now, kill=name))
        self._after_fault(self.unscripted[-1])

    def _on_return(self, router: int) -> None:
        restart = Event(at=self.now, restart=self.numbering.names[router])
        self.unscripted.append(restart)
        self._returns[router] = asyncio.create_task(self.apply(restart))

    async def _apply_fault(self, event: Event) -> None:
        if event.link_down is not None:
            self.network.plug(self._links(event.link_down), present=False)
        elif event.link_up is not None:
            self.network.plug(self._links(event.link_up), present=True)
        elif (group := event.srlg_down or event.srlg_up) is not None:
            self.network.plug(self.numbering.in_group(group), present=event.srlg_up is not None)
        elif event.impair is not None:
            self._impair(event.impair)
        elif event.kill is not None:
            await self._kill(self.numbering.numbers[event.kill])
        elif event.restart is not None:
            router = self.numbering.numbers[event.restart]
            if router in self.network.dead:
                await self.network.restart(router)
                own = (t for t in self.calls.tunnels if t.source == router and t.state == "down")
                self._place_all((router, self._place_again(tunnel)) for tunnel in own)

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
