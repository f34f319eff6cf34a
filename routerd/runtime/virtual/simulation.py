"""Simulated time: every router is an object on one event heap.

Events at one time run in the order in which they were made, so a seed gives one history.
Messages cross a lossless link by reference, and any other as datagrams, through the real codec.

A heap cannot take an entry back, so a router's wake-up stays when an earlier one replaces it.
Such stale wake-ups are pruned whenever the heap has doubled.
"""

from collections import Counter
from collections.abc import Callable
from heapq import heappop, heappush
from time import perf_counter_ns, thread_time_ns

from msgspec.structs import replace

from routerd.router.commands import Command, Refresh
from routerd.router.config import RouterConfig
from routerd.router.instant import SharedDatabase
from routerd.router.journal import CallReport
from routerd.router.router import Router
from routerd.runtime.impairment import Line
from routerd.runtime.interface import RuntimePlan
from routerd.runtime.logs import LogWriter
from routerd.runtime.power import power_on
from routerd.units import NEVER
from routerd.wire.codec import Codec, RejectedError
from routerd.wire.messages import Message

_KEY = b"no datagram leaves this process"
_STEPS_AT_A_TIME = 20_000
_FORGOTTEN_AT_A_TIME = 32
_PRUNE_FROM = 1_024
_WAKE_UPS_AN_INSTANT = 4

Input = Message | bytes | None  # None wakes the router


class Stopwatch:
    """The thread's CPU time. Asking the kernel around every route would cost a tenth of a run.

    So it asks twice a millisecond, and goes by the wall clock in between. A simulation never
    sleeps, and is seldom set aside for less than that.
    """

    def __init__(self) -> None:
        self._asked_at = 0
        self._offset = 0

    def read(self) -> int:
        """Nanoseconds."""
        wall = perf_counter_ns()
        if wall - self._asked_at > 500_000:
            self._asked_at, self._offset = wall, thread_time_ns() - wall
        return wall + self._offset


class Slot:
    """A place for a router, which stays when the router dies."""

    def __init__(self, config: RouterConfig) -> None:
        self.config = config
        self.router: Router | None = None
        self.incarnation = 0
        self.codec = Codec(_KEY, 0, ())
        self.wake_at = NEVER
        self.cables: list[Cable] = []

    def deadlines(self) -> set[int]:
        """The times at which its router may want to be woken."""
        return set() if self.router is None else self.router.timers.deadlines() | {self.wake_at}


class Cable:
    """Where a port leads. Only a link that may lose something has a `line`."""

    def __init__(self, config: RouterConfig, port: int, far: Slot, far_port: int) -> None:
        self.far = far
        self.far_port = far_port
        self.delay = config.ports[port].delay
        self.line = None if config.ports[port].lossless else Line(config, port)
        self.clear_at = 0
        """No datagram arrives before this, so none overtakes what was sent by reference."""


class Simulation:
    """The routers, and all that is on its way to them."""

    def __init__(self, plan: RuntimePlan) -> None:
        self.now = 0
        self.logs = LogWriter(None)
        self.make_router: Callable[..., Router] = Router
        """The chaos campaign replaces this, to watch its routers."""
        self.slots = [Slot(config) for config in plan.routers]
        for config, ends in zip(plan.routers, plan.far_ends(), strict=True):
            self.slots[config.number].cables = [
                Cable(config, port, self.slots[router], far_port)
                for port, (router, far_port) in enumerate(ends)
            ]
        self._later: list[tuple[int, int, Slot, int, Input]] = []
        # What arrives without delay, from `_handled` on. Compiled, a list is faster than a deque.
        self._soon: list[tuple[Cable, Message]] = []
        self._handled = 0
        self._made = 0
        self._prune_at = _PRUNE_FROM
        self._stopwatch = Stopwatch()
        self._on_reports: Callable[[list[CallReport]], None] = plan.on_reports
        self._on_tapped = plan.on_tapped
        self._shared: SharedDatabase | None = None
        self._refresh_due = False
        first = plan.routers[0]
        if first.flooding.delivery == "instant":
            self._shared = SharedDatabase(first.router_count, first.link_count, self._on_topology)

    @property
    def next_at(self) -> int:
        """When the next thing happens."""
        if self._handled < len(self._soon) or self._refresh_due:
            return self.now
        return self._later[0][0] if self._later else NEVER

    @property
    def next_message(self) -> tuple[int, int, Message | bytes] | None:
        """The router, the port and the message, if the next thing to happen is that one arrives."""
        if self._handled < len(self._soon):
            cable, soon = self._soon[self._handled]
            return cable.far.config.number, cable.far_port, soon
        if self._refresh_due or not self._later:
            return None
        _, _, slot, port, message = self._later[0]
        return None if message is None else (slot.config.number, port, message)

    def run(self, until: int, steps: int = _STEPS_AT_A_TIME) -> bool:
        """Handle a limited number of events, and say whether the time has come."""
        later, soon = self._later, self._soon
        message: Input
        for _ in range(steps):
            if self._handled >= _FORGOTTEN_AT_A_TIME and 2 * self._handled >= len(soon):
                del soon[: self._handled]
                self._handled = 0
            if self._handled < len(soon):
                cable, message = soon[self._handled]
                slot, port = cable.far, cable.far_port
                self._handled += 1
            elif self._refresh_due:
                self._refresh()
                continue
            elif later and later[0][0] <= until:
                self.now, _made, slot, port, message = heappop(later)
            else:
                if until > self.now:
                    self.now = until
                return True
            router = slot.router
            if router is None:
                continue
            if message is None:
                if slot.wake_at != self.now:
                    continue
                slot.wake_at = NEVER
                router.wake(self.now)
            elif isinstance(message, bytes):
                self._receive_datagram(slot, router, message)
            else:
                router.receive(self.now, port, message)
            self._drain(slot, router)
        return False

    def command(self, number: int, command: Command) -> None:
        """Give a router a command, if it is alive."""
        slot = self.slots[number]
        if slot.router is not None:
            slot.router.command(self.now, command)
            self._drain(slot, slot.router)

    def power_on(self, slot: Slot, unplugged: tuple[int, ...]) -> None:
        """Start a router afresh."""
        slot.incarnation += 1
        slot.router, slot.codec = power_on(
            slot.config,
            slot.incarnation,
            _KEY,
            self.now,
            unplugged,
            self._shared,
            self._stopwatch.read,
            self.make_router,
        )
        self._drain(slot, slot.router)

    def power_off(self, slot: Slot) -> None:
        """End a router. What it has sent still arrives."""
        slot.router = None
        slot.wake_at = NEVER

    def line_of(self, slot: Slot, port: int) -> Line:
        """What impairs one direction of a link. A lossless link ceases to be so."""
        cable = slot.cables[port]
        if cable.line is None:
            self._lay_line(slot, port)
            self._lay_line(cable.far, cable.far_port)
        assert cable.line is not None
        return cable.line

    def _lay_line(self, slot: Slot, port: int) -> None:
        ports, cable = list(slot.config.ports), slot.cables[port]
        ports[port] = replace(ports[port], lossless=False)
        slot.config = replace(slot.config, ports=tuple(ports))
        cable.line, cable.clear_at = Line(slot.config, port), self.now + cable.delay
        if slot.router is not None:
            slot.router.distrust(port)

    def _receive_datagram(self, slot: Slot, router: Router, datagram: bytes) -> None:
        try:
            port, message = slot.codec.open(datagram)
        except RejectedError as rejected:
            router.journal.counters.reject(rejected.reason)
        else:
            router.receive(self.now, port, message)

    def _drain(self, slot: Slot, router: Router) -> None:
        """Carry off all that a router has put out."""
        if router.ready or router.histories or router.tap is not None:
            router.flush(self.now)
            if router.tapped:
                self._on_tapped(router.tapped)
                router.tapped.clear()
        if router.outbox:
            for port, message in router.outbox:
                cable = slot.cables[port]
                if cable.line is not None:
                    datagram = slot.codec.seal(port, message)
                    for delay in cable.line.delays():
                        at = max(self.now + delay, cable.clear_at)
                        self._schedule(at, cable.far, cable.far_port, datagram)
                elif cable.delay:
                    self._schedule(self.now + cable.delay, cable.far, cable.far_port, message)
                else:
                    self._soon.append((cable, message))
            router.outbox.clear()
        if router.reports:
            self._on_reports(router.reports)
            router.reports.clear()
        if router.events:
            self.logs.take(slot.config.number, router.events)
        if router.timers.earliest < slot.wake_at:  # its `wake_at`, which compiles to no call
            slot.wake_at = max(router.timers.earliest, self.now)
            self._schedule(slot.wake_at, slot, 0, None)
            if len(self._later) > self._prune_at:
                self._prune()

    def _schedule(self, at: int, slot: Slot, port: int, message: Input) -> None:
        self._made += 1
        heappush(self._later, (at, self._made, slot, port, message))

    def _prune(self) -> None:
        """Forget wake-ups for which no timer waits, and all but the first few for one instant.

        The first has the place in the order of events. The next few serve a timer that is armed
        in that very instant, and so do those that follow a message.
        """
        wanted = {slot: slot.deadlines() for slot in self.slots}
        seen: Counter[tuple[int, Slot]] = Counter()
        kept = []
        for entry in sorted(self._later):
            at, _, slot, _, message = entry
            if message is not None:
                seen.clear()
            else:
                seen[at, slot] += 1
                if at not in wanted[slot] or seen[at, slot] > _WAKE_UPS_AN_INSTANT:
                    continue
            kept.append(entry)
        self._later[:] = kept  # a sorted list is a heap
        self._prune_at = _PRUNE_FROM + 2 * len(kept) + sum(map(len, wanted.values()))

    def _on_topology(self) -> None:
        self._refresh_due = True

    def _refresh(self) -> None:
        """With a shared database, no message tells the routers that the topology has changed."""
        self._refresh_due = False
        for number in range(len(self.slots)):
            self.command(number, Refresh())
