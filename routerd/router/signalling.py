"""Signalling, as each router on a route takes part in it. The source's own part is `calls.py`.

1. `Setup` follows an explicit route. Each router admits and reserves on its outgoing link and,
   for a call with return bandwidth, on the link back upstream.
2. The destination answers with `Confirm`, which returns to the source.
3. A router that refuses sends `Crankback` upstream, and each router on the way unreserves.
   With `crankback: local` it first tries to reach the destination another way (RFC 4920).
4. `Release` clears a call on its way downstream.
5. When an adjacency dies, the router before it sends `Broken` upstream, and the router after it
   sends `Release` downstream, for every call that crossed it.
6. A router holds one attempt of a call. A newer set-up clears it, and any other is refused. The
   other messages count only if they name that attempt and come from the right side.
"""

from collections.abc import Callable

from msgspec.structs import replace

from routerd.router.admission import Admission
from routerd.router.channel import Channel
from routerd.router.config import RouterConfig
from routerd.router.database import Database
from routerd.router.journal import Journal
from routerd.router.planner import Planner
from routerd.routing.algorithm import Route
from routerd.wire.messages import MAX_HOPS, Broken, Confirm, Crankback, Release, Setup, Signal

HERE = -1
"""In place of a port: the route starts, or ends, at this router."""

Answer = Confirm | Crankback | Broken


class Hop:
    """This router's part in one call: its two ports, and what it has reserved. It never changes."""

    def __init__(
        self,
        attempt: int,
        upstream: int,
        downstream: int,
        bandwidth: int,
        return_bandwidth: int,
        buffer: int,
    ) -> None:
        self.attempt = attempt
        self.upstream = upstream
        self.downstream = downstream
        self.bandwidth = bandwidth
        self.return_bandwidth = return_bandwidth
        self.buffer = buffer


class Signalling:
    """Holds the hops. `to_source` takes the answers to set-ups that started here."""

    def __init__(
        self,
        config: RouterConfig,
        channels: list[Channel],
        admission: Admission,
        planner: Planner,
        database: Database,
        journal: Journal,
        on_refusal: Callable[[int, int], None],
    ) -> None:
        self.hops: dict[str, Hop] = {}
        self.to_source: Callable[[int, Answer], None]
        self._links = [port.link for port in config.ports]
        self._ports = {link: port for port, link in enumerate(self._links)}
        self._repairs = config.signalling.crankback == "local"
        self._channels = channels
        self._admission = admission
        self._planner = planner
        self._database = database
        self._journal = journal
        self._on_refusal = on_refusal

    def start(self, now: int, setup: Setup) -> None:
        """Signal a route from this router."""
        self._advance(now, HERE, setup, 0)

    def release(self, now: int, call: str) -> None:
        """Clear a call here and downstream, if this router holds it."""
        hop = self.hops.get(call)
        if hop is not None:
            self._release(now, hop, Release(call, hop.attempt))

    def on_setup(self, now: int, port: int, setup: Setup) -> None:
        """Rules 1, 2 and 6."""
        call, route, came_by = setup.call, setup.route, self._links[port] ^ 1
        position = route.index(came_by) + 1
        held = self.hops.get(call)
        if held is not None:
            if held.attempt >= setup.attempt or held.upstream == HERE:
                self._crank_back(now, port, setup, came_by, came_by, "already held")
                return
            self.release(now, call)
        back = setup.request.return_bandwidth
        cause = self._refusal(now, port, setup, back, 0) if back else None
        if cause:
            self._crank_back(now, port, setup, self._links[port], came_by, cause)
        elif position < len(route):
            self._advance(now, port, setup, position)
        else:
            self._hold(now, call, Hop(setup.attempt, port, HERE, 0, back, 0))
            self._send(now, port, Confirm(call, setup.attempt, route, setup.delay_bound))

    def on_confirm(self, now: int, port: int, confirm: Confirm) -> None:
        """Rule 2."""
        hop = self.hops.get(confirm.call)
        if hop is not None and hop.attempt == confirm.attempt and hop.downstream == port:
            self._answer(now, hop.upstream, confirm)

    def on_failure(self, now: int, port: int, failure: Crankback | Broken) -> None:
        """Rules 3 and 5, at a router upstream of the trouble."""
        hop = self.hops.get(failure.call)
        if hop is not None and hop.attempt == failure.attempt and hop.downstream == port:
            if self._journal.info and isinstance(failure, Crankback):
                self._log_crankback(now, failure, None)
            self._clear(now, failure.call, hop)
            self._answer(now, hop.upstream, failure)

    def on_release(self, now: int, port: int, release: Release) -> None:
        """Rule 4."""
        hop = self.hops.get(release.call)
        if hop is not None and hop.attempt == release.attempt and hop.upstream == port:
            self._release(now, hop, release)

    def on_port_down(self, now: int, port: int) -> None:
        """Rule 5. Everything is cleared before any source here reroutes, to free its bandwidth."""
        for call in [call for call, hop in self.hops.items() if hop.upstream == port]:
            self.release(now, call)
        broken = [(call, hop) for call, hop in self.hops.items() if hop.downstream == port]
        for call, hop in broken:
            self._clear(now, call, hop)
        for call, hop in broken:
            self._answer(now, hop.upstream, Broken(call, hop.attempt, self._links[port]))

    def _advance(self, now: int, upstream: int, setup: Setup, position: int) -> None:
        """Rules 1 and 3: reserve on the route's next link and go on, or find another, or refuse."""
        request, packet, rate = setup.request, setup.packet, setup.reserve
        buffer = request.burst + (position + 1) * packet if packet else 0
        while True:
            link = setup.route[position]
            port = self._ports[link]
            cause = self._refusal(now, port, setup, rate, buffer)
            if cause is None:
                break
            repaired = self._repair(now, setup, position) if self._repairs else None
            if repaired is None:
                self._crank_back(now, upstream, setup, link, link, cause)
                return
            setup = repaired
        back = 0 if upstream == HERE else request.return_bandwidth
        self._hold(now, setup.call, Hop(setup.attempt, upstream, port, rate, back, buffer))
        self._send(now, port, setup)

    def _refusal(self, now: int, port: int, setup: Setup, rate: int, buffer: int) -> str | None:
        extra_hops = len(setup.route) - setup.min_hops if setup.min_hops else 0
        cause = self._admission.refusal(port, rate, buffer, extra_hops)
        channel = self._channels[port]
        if cause is not None:
            self._on_refusal(now, port)
        elif channel.congested:
            return "congestion"
        return cause

    def _repair(self, now: int, setup: Setup, position: int) -> Setup | None:
        refused = setup.route[position]
        avoid = (*setup.avoid, refused)
        route = Route(setup.route, setup.reserve, setup.packet, setup.delay_bound)
        detour = self._planner.repair(setup.request, route, position, set(avoid))
        if detour is None or max(len(detour.links), len(avoid) + 1) > MAX_HOPS:
            return None
        self._journal.counters.local_repairs += 1
        if self._journal.info:
            self._journal.log(
                now,
                "repair",
                call=setup.call,
                link=self._database.label(refused),
                attempt=setup.attempt,
                route=self._database.routers_on(detour.links),
            )
        return replace(setup, route=detour.links, delay_bound=detour.delay_bound, avoid=avoid)

    def _crank_back(
        self, now: int, upstream: int, setup: Setup, refused: int, avoid: int, cause: str
    ) -> None:
        crankback = Crankback(setup.call, setup.attempt, refused, (*setup.avoid, avoid)[-MAX_HOPS:])
        self._journal.counters.crankbacks += 1
        if self._journal.info:
            self._log_crankback(now, crankback, cause)
        self._answer(now, upstream, crankback)

    def _release(self, now: int, hop: Hop, release: Release) -> None:
        self._clear(now, release.call, hop)
        if hop.downstream != HERE:
            self._send(now, hop.downstream, release)

    def _hold(self, now: int, call: str, hop: Hop) -> None:
        self.hops[call] = hop
        if hop.bandwidth:
            self._admission.book(now, call, hop.downstream, hop.bandwidth, hop.buffer)
        if hop.return_bandwidth:
            self._admission.book(now, call, hop.upstream, hop.return_bandwidth, 0)

    def _clear(self, now: int, call: str, hop: Hop) -> None:
        del self.hops[call]
        if hop.bandwidth:
            self._admission.book(now, call, hop.downstream, -hop.bandwidth, -hop.buffer)
        if hop.return_bandwidth:
            self._admission.book(now, call, hop.upstream, -hop.return_bandwidth, 0)

    def _answer(self, now: int, upstream: int, answer: Answer) -> None:
        if upstream == HERE:
            self.to_source(now, answer)
        else:
            self._send(now, upstream, answer)

    def _send(self, now: int, port: int, signal: Signal) -> None:
        channel = self._channels[port]
        channel.signal(signal)
        if self._journal.info:
            link = self._admission.links[port]
            self._journal.log(
                now,
                "send",
                call=signal.call,
                message=type(signal).__name__.lower(),
                to=link.config.neighbor_name,
                link=link.label,
                attempt=signal.attempt,
            )

    def _log_crankback(self, now: int, crankback: Crankback, cause: str | None) -> None:
        self._journal.log(
            now,
            "crankback",
            call=crankback.call,
            link=self._database.label(crankback.link),
            attempt=crankback.attempt,
            cause=cause,
        )
