"""The virtual runtime: every router is an object on one event heap, in simulated time.

Events at one time run in the order in which they were made, so a seed gives one history.
Messages cross a lossless link by reference, and any other as datagrams, through the real codec.
"""

from collections import deque
from collections.abc import Sequence
from heapq import heappop, heappush
from pathlib import Path
from time import thread_time_ns

from routerd.router.commands import Command, Refresh
from routerd.router.config import RouterConfig
from routerd.router.instant import SharedDatabase
from routerd.router.queries import AnswerT, Query
from routerd.router.router import Router
from routerd.runtime.impairment import Impairment, Line
from routerd.runtime.interface import Plan, Runtime
from routerd.runtime.logs import LogWriter
from routerd.units import NEVER
from routerd.wire.codec import Codec, RejectedError
from routerd.wire.messages import Message

_STEPS_AT_A_TIME = 20_000
_KEY = b"no datagram leaves this process"
_WAKE = -1  # in place of a port

Input = Message | bytes | None


class Node:
    """A place for a router, which stays when the router dies."""

    __slots__ = ("codec", "config", "ends", "incarnation", "lines", "router", "wake_at")

    codec: Codec

    def __init__(self, config: RouterConfig) -> None:
        self.config = config
        self.router: Router | None = None
        self.incarnation = 0
        self.wake_at = NEVER
        self.ends: list[tuple[Node, int, int]] = []
        """By port: the far node, its port, and the link's delay."""
        self.lines = {
            port: Line(config, port) for port, link in enumerate(config.ports) if not link.lossless
        }


class VirtualRuntime(Runtime):
    """Runs routers in simulated time."""

    def __init__(self, plan: Plan) -> None:
        super().__init__(plan)
        self.now = 0
        self.nodes = [Node(config) for config in plan.routers]
        for node, ends in zip(self.nodes, plan.far_ends(), strict=True):
            for link, (router, port) in zip(node.config.ports, ends, strict=True):
                node.ends.append((self.nodes[router], port, link.delay))
        self._later: list[tuple[int, int, Node, int, Input]] = []
        self._soon: deque[tuple[Node, int, Input]] = deque()
        self._made = 0
        self._logs = LogWriter(None)
        self._on_reports = plan.on_reports
        self._shared: SharedDatabase | None = None
        self._refresh_due = False
        first = plan.routers[0]
        if first.flooding.delivery == "instant":
            self._shared = SharedDatabase(first.router_count, first.link_count, self._on_topology)

    @property
    def next_at(self) -> int:
        """When the next thing happens."""
        if self._soon or self._refresh_due:
            return self.now
        return self._later[0][0] if self._later else NEVER

    async def start(self, log_files: Sequence[Path] | None) -> None:
        self._logs = LogWriter(log_files)
        for node in self.nodes:
            self._power_on(node, ())

    async def advance(self, until: int) -> bool:
        later, soon = self._later, self._soon
        for _ in range(_STEPS_AT_A_TIME):
            if soon:
                node, port, message = soon.popleft()
            elif self._refresh_due:
                self._refresh()
                continue
            elif later and later[0][0] <= until:
                self.now, _, node, port, message = heappop(later)
            else:
                self.now = max(self.now, until)
                return True
            router = node.router
            if router is None:
                continue
            if message is None:
                if node.wake_at != self.now:
                    continue
                node.wake_at = NEVER
                router.wake(self.now)
            elif isinstance(message, bytes):
                self._receive_datagram(node, router, message)
            else:
                router.receive(self.now, port, message)
            self._drain(node, router)
        return False

    def command(self, router: int, command: Command) -> None:
        node = self.nodes[router]
        if node.router is not None:
            node.router.command(self.now, command)
            self._drain(node, node.router)

    async def ask(self, routers: Sequence[int], query: Query[AnswerT]) -> list[AnswerT]:
        asked = (self.nodes[number].router for number in routers)
        return [query.ask(router, self.now) for router in asked if router is not None]

    def impair(self, router: int, port: int, impairment: Impairment) -> None:
        self.nodes[router].lines[port].impair(impairment)

    async def kill(self, router: int) -> None:
        self.nodes[router].router = None
        self.nodes[router].wake_at = NEVER

    async def restart(self, router: int, unplugged: tuple[int, ...]) -> None:
        self._power_on(self.nodes[router], unplugged)

    async def stop(self) -> None:
        self._logs.flush()

    def _power_on(self, node: Node, unplugged: tuple[int, ...]) -> None:
        node.incarnation += 1
        if node.lines:
            node.codec = Codec(_KEY, node.incarnation, (port.link for port in node.config.ports))
        node.router = self._make_router(node.config, node.incarnation, self._shared)
        node.router.start(self.now, unplugged)
        self._drain(node, node.router)

    def _make_router(
        self, config: RouterConfig, incarnation: int, shared: SharedDatabase | None
    ) -> Router:
        """The campaign's runtime overrides this, to watch its routers."""
        return Router(config, incarnation, shared, thread_time_ns)

    def _receive_datagram(self, node: Node, router: Router, datagram: bytes) -> None:
        try:
            router.receive(self.now, *node.codec.open(datagram))
        except RejectedError as rejected:
            router.journal.counters.reject(rejected.reason)

    def _drain(self, node: Node, router: Router) -> None:
        """Carry off all that a router has put out."""
        if router.ready:
            router.flush(self.now)
        outbox = router.outbox
        if outbox:
            for port, message in outbox:
                far, far_port, delay = node.ends[port]
                if port in node.lines:
                    datagram = node.codec.seal(port, message)
                    for delay in node.lines[port].delays():
                        self._schedule(self.now + delay, far, far_port, datagram)
                elif delay:
                    self._schedule(self.now + delay, far, far_port, message)
                else:
                    self._soon.append((far, far_port, message))
            outbox.clear()
        if router.reports:
            self._on_reports(router.reports)
            router.reports.clear()
        if router.events:
            self._logs.take(node.config.number, router.events)
        wake_at = router.timers.earliest
        if wake_at < node.wake_at:
            node.wake_at = max(wake_at, self.now)
            self._schedule(node.wake_at, node, _WAKE, None)

    def _schedule(self, at: int, node: Node, port: int, message: Input) -> None:
        self._made += 1
        heappush(self._later, (at, self._made, node, port, message))

    def _on_topology(self) -> None:
        self._refresh_due = True

    def _refresh(self) -> None:
        """With a shared database, no message tells the routers that the topology has changed."""
        self._refresh_due = False
        for node in self.nodes:
            self.command(node.config.number, Refresh())
