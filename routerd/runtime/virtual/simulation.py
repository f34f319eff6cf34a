# cython: wraparound=False
"""Simulated time: every router is an object, and all their events are in one order.

Events at one time run in the order in which they were made, so a seed gives one history. Only
what crosses a link with no delay goes first. An event's target is the cable that its message
crosses or, if it has none, a router to wake.

A heap cannot take an entry back, so a router's wake-up stays when an earlier one replaces it.
Such stale wake-ups are pruned whenever the heap has doubled.
"""

from collections import Counter
from collections.abc import Callable
from functools import partial
from typing import Any

from msgspec.structs import replace

from routerd.router.call_report import CallReport
from routerd.router.commands import Command, Refresh
from routerd.router.flooding.instant import SharedDatabase
from routerd.router.link_state.versions import VersionTable
from routerd.router.queues import Heap
from routerd.router.router import Router
from routerd.runtime.impairment import Line
from routerd.runtime.interface import RuntimePlan
from routerd.runtime.logs import LogWriter
from routerd.runtime.power import power_on
from routerd.runtime.stopwatches import BusyStopwatch
from routerd.runtime.virtual.cables import KEY, Cables, Copies, Slot
from routerd.runtime.virtual.events import Events
from routerd.runtime.virtual.fetching import Fetcher
from routerd.units import NEVER
from routerd.wire.messages import Message
from routerd.wire.rejection import RejectedError

_NEVER = NEVER  # compiled, this one is a C value
_STEPS_AT_A_TIME = 20_000
_PRUNE_FROM = 1_024
_WAKE_UPS_AN_INSTANT = 4


class Simulation:
    """The routers, and all that is on its way to them."""

    def __init__(self, plan: RuntimePlan) -> None:
        first = plan.routers[0]
        is_instant = first.flooding.delivery == "instant"
        self.events = Events(first.link_count)
        self._versions = VersionTable(first.router_count, 0 if is_instant else first.link_count)
        self._copies = Copies(self._versions, first.router_count)
        self._has_hellos = first.adjacency.hello is not None
        self.logs = LogWriter(None)
        self.make_router: Callable[..., Router] = Router
        """The chaos campaign replaces this, to watch its routers."""
        delays = [port.delay for config in plan.routers for port in config.ports]
        self._cables = Cables([end for own in plan.far_ends() for end in own], delays)
        self.slots: list[Slot] = []
        cable = 0
        for config in plan.routers:
            slot = Slot(config, cable, self._cables, self.slots, self.events, self._copies)
            self.slots.append(slot)
            for port, own in enumerate(config.ports):
                if not own.lossless:
                    self._cables.lay_line(cable + port, Line(config, port), 0)
            cable += len(config.ports)
        self._fetcher = Fetcher(first.link_count, plan.on_ending)
        self._prune_at = _PRUNE_FROM
        self._stopwatch = BusyStopwatch()
        self._on_reports: Callable[[list[CallReport]], None] = plan.on_reports
        self._on_tapped = plan.on_tapped
        self._shared: SharedDatabase | None = None
        self._refresh_due = False
        if is_instant:
            self._shared = SharedDatabase(first.router_count, first.link_count, self._on_topology)

    @property
    def now(self) -> int:
        """The time."""
        return self.events.now

    @property
    def next_at(self) -> int:
        """When the next thing happens."""
        events = self.events
        return events.now if events.soon.size or self._refresh_due else events.first().time

    @property
    def next_message(self) -> tuple[int, int, Message | bytes] | None:
        """The router, the port and the message, if the next thing to happen is that one arrives."""
        if self._refresh_due and not self.events.soon.size:
            return None
        queue = self.events.soon if self.events.soon.size else self.events.first()
        if not queue.size or (message := queue.peek()) is None:
            return None
        return self._cables.far_router(queue.target), self._cables.far_port(queue.target), message

    def run(self, until: int, steps: int = _STEPS_AT_A_TIME) -> bool:
        """Handle a limited number of events, and say whether the time has come."""
        events = self.events
        for _ in range(steps):
            if self._refresh_due and not events.soon.size:
                self._refresh()
                continue
            message = events.take(until)
            if message is not None:
                self._deliver(events.target, message)
            elif events.target >= 0:
                self._wake(self.slots[events.target], events.serial)
            else:
                return True
        return False

    def command(self, number: int, command: Command) -> None:
        """Give a router a command, if it is alive."""
        slot = self.slots[number]
        if slot.router is not None:
            self._fetcher.before_command(slot.router, command)
            slot.router.command(self.events.now, command)
            self._fetcher.after_command(slot.router, command)
            self._drain(slot, slot.router)

    def power_on(self, slot: Slot, unplugged: tuple[int, ...]) -> None:
        """Start a router afresh."""
        slot.incarnation += 1
        slot.is_direct = False  # its greetings must wait for the new codec
        if slot.incarnation > 1:
            self._versions.clear(slot.number)
        slot.router, slot.codec = power_on(
            slot.config,
            slot.incarnation,
            KEY,
            self.events.now,
            unplugged,
            self._shared,
            self._stopwatch,
            partial(self.make_router, outbox=slot, versions=self._versions.column(slot.number)),
        )
        self._fetcher.on_start(slot.router)
        self._drain(slot, slot.router)
        if not slot.config.tapped:
            self._copies.are_spared[slot.number] = True
            slot.is_direct = self.make_router is Router

    def power_off(self, slot: Slot) -> None:
        """End a router. What it has sent still arrives."""
        slot.router, self._copies.are_spared[slot.number] = None, False
        slot.wake_at = _NEVER

    def line_of(self, slot: Slot, port: int) -> Line:
        """What impairs one direction of a link. A lossless link ceases to be so."""
        cables, cable = self._cables, slot.first_cable + port
        if not cables.has_line(cable):
            self._lay_line(slot, port)
            self._lay_line(self.slots[cables.far_router(cable)], cables.far_port(cable))
        return cables.lines[cable]

    def _lay_line(self, slot: Slot, port: int) -> None:
        ports = list(slot.config.ports)
        ports[port] = replace(ports[port], lossless=False)
        slot.config = replace(slot.config, ports=tuple(ports))
        clear_at = self.events.now + ports[port].delay
        self._cables.lay_line(slot.first_cable + port, Line(slot.config, port), clear_at)
        if slot.router is not None:
            slot.router.distrust(port)

    def _deliver(self, cable: int, message: Any) -> None:
        number = self._cables.far_router(cable)
        if not self._has_hellos and self._copies.is_spared(number, message):
            return  # another copy has overtaken it
        slot = self.slots[number]
        router = slot.router
        if router is None:
            return
        if type(message) is bytes:
            self._receive_datagram(slot, router, message)
        else:
            router.receive(self.events.now, self._cables.far_port(cable), message)
        self._drain(slot, router)

    def _wake(self, slot: Slot, serial: int) -> None:
        router = slot.router
        if router is not None and slot.wake_at == self.events.now:
            slot.wake_at = _NEVER
            slot.give_signs(serial)
            router.wake(self.events.now)
            self._fetcher.on_wake(router)
            self._drain(slot, router)

    def _receive_datagram(self, slot: Slot, router: Router, datagram: bytes) -> None:
        try:
            port, message = slot.codec.open(datagram)
        except RejectedError as rejected:
            router.journal.counters.reject(rejected.reason)
        else:
            router.receive(self.events.now, port, message)

    def _drain(self, slot: Slot, router: Router) -> None:
        """Carry off all that a router has put out."""
        if router.needs_flush:
            router.flush(self.events.now)
            if router.tapped:
                self._on_tapped(router.tapped)
                router.tapped.clear()
        if slot.size:
            slot.send_all()
        if router.reports:
            self._on_reports(router.reports)
            router.reports.clear()
        if slot.has_log and router.events:
            self.logs.take(slot.number, router.events)
        if router.timers.earliest < slot.wake_at:  # its `wake_at`, which compiles to no call
            slot.wake_at = max(router.timers.earliest, self.events.now)
            self.events.later.push(slot.wake_at, self.events.next_serial(), slot.number, None)
            if self.events.later.size > self._prune_at:
                self._prune()

    def _prune(self) -> None:
        """Forget wake-ups for which no timer waits, and all but a few for one instant.

        The first has the place in the order of events. The next few serve a timer that is armed
        in that very instant, and so do those that follow a message.
        """
        wanted = [slot.deadlines() for slot in self.slots]
        seen: Counter[tuple[int, int]] = Counter()
        events, kept = self.events, Heap()
        while events.first().size:
            queue = events.first()
            at, serial, target = queue.time, queue.serial, queue.target
            message = events.pop(queue)
            if message is not None:
                seen.clear()
            else:
                seen[at, target] += 1
                if at not in wanted[target] or seen[at, target] > _WAKE_UPS_AN_INSTANT:
                    continue
            kept.push(at, serial, target, message)
        events.later = kept
        self._prune_at = _PRUNE_FROM + 2 * kept.size + sum(map(len, wanted))

    def _on_topology(self) -> None:
        self._refresh_due = True

    def _refresh(self) -> None:
        """With a shared database, no message tells the routers that the topology has changed."""
        self._refresh_due = False
        for number in range(len(self.slots)):
            self.command(number, Refresh())
