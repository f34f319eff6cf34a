"""Signalling, as each router on a route takes part in it. The source's own part is `calls.py`.

1. `Setup` follows an explicit route. Each router admits and reserves on its outgoing link and,
   for a call with return bandwidth, on the link back upstream.
2. The destination answers with `Confirm`, which returns to the source.
3. A router that refuses sends `Crankback` upstream, and each router on the way unreserves.
   With `crankback: local` it first tries to reach the destination another way (RFC 4920).
4. `Release` clears a call on its way downstream.
5. When an adjacency dies, the router before it sends `Broken` upstream, and the router after it
   sends `Release` downstream, for every call that crossed it.
6. A set-up names the call's other routes that are to stand. It clears any other older attempt,
   and is refused if it is not the newest. The other messages count only if they name an attempt
   that is held, and come from the right side.
7. A router that preempts a call sends `Preempted` upstream and `Release` downstream.
"""

from array import array
from collections.abc import Callable

from msgspec.structs import replace

from routerd.router.books.admission import Admission
from routerd.router.books.hop import HERE, Hop, new_hop, shared_buffer, shared_rate
from routerd.router.books.preemption import Preemption
from routerd.router.books.reservations import Reservations
from routerd.router.config import RouterConfig
from routerd.router.feedback import Feedback
from routerd.router.journal import Journal
from routerd.router.link_state.database import Database
from routerd.router.neighbors.channel import Channel
from routerd.router.neighbors.outbox import Outbox
from routerd.router.planner import Planner
from routerd.routing.algorithm import Route
from routerd.wire.messages import (
    Broken,
    Confirm,
    Crankback,
    EngineeredSetup,
    InformedConfirm,
    InformedCrankback,
    Preempted,
    Release,
    Setup,
    Signal,
)
from routerd.wire.request import MAX_HOPS, NO_TERMS, WEAKEST, Terms

Answer = Confirm | Crankback | Broken | Preempted

_HERE, _WEAKEST, _NO_TERMS = HERE, WEAKEST, NO_TERMS  # compiled, these are C values
_NAMES: dict[type, str] = {
    EngineeredSetup: "setup",
    InformedConfirm: "confirm",
    InformedCrankback: "crankback",
}


class Caller:
    """Whoever starts set-ups at this router."""

    def on_answer(self, now: int, answer: Answer) -> None:
        """The network has something to say of one of them."""


class Signalling:
    """Tells its `caller` the answers to set-ups that started here."""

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
        self.reservations = Reservations(admission)
        self._preemption = Preemption(self.reservations)
        self.caller = Caller()
        self.bare_outbox: Outbox | None = None
        """The outbox, while a signal can go there without a visit to its channel."""
        self.feedback: Feedback | None = None
        """Only under age-aware routing."""
        self._links = array("i", [port.link for port in config.ports])
        self._repairs = config.signalling.crankback == "local"
        self._channels = channels
        self._admission = admission
        self._planner = planner
        self._database = database
        self._journal = journal
        self._counters = journal.counters
        self._on_refusal = on_refusal

    def start(self, now: int, setup: Setup) -> None:
        """Signal a route from this router."""
        self._advance(now, _HERE, setup, _terms_of(setup), 0)

    def release(self, now: int, call: str, attempt: int) -> None:
        """Clear one route of a call here and downstream, if this router holds it."""
        hop = self.reservations.find(call, attempt)
        if hop is not None:
            self._release(now, hop, Release(call, attempt))

    def on_signal(self, now: int, port: int, signal: Signal) -> None:
        """Take in what a neighbour has sent."""
        if type(signal) is Release:
            self.on_release(now, port, signal)
        elif isinstance(signal, Confirm):
            self.on_confirm(now, port, signal)
        elif isinstance(signal, Setup):
            self.on_setup(now, port, signal)
        else:
            self.on_failure(now, port, signal)

    def on_setup(self, now: int, port: int, setup: Setup) -> None:
        """Rules 1, 2 and 6."""
        call, route, link = setup.call, setup.route, self._links[port]
        came_by = link ^ 1
        position = _place_of(came_by, route) + 1
        if self.reservations.of(call) and not self._take_over(now, setup):
            self._crank_back(now, port, setup, came_by, came_by, "already held")
            return
        terms, back = _terms_of(setup), setup.request.return_bandwidth
        cause = self._refusal(now, port, setup, terms, back, 0) if back else None
        if cause:
            self._crank_back(now, port, setup, link, came_by, cause)
        elif position < len(route):
            self._advance(now, port, setup, terms, position)
        else:
            hop = new_hop(call, setup.attempt, port, _HERE, 0, back, 0, terms.hold_priority)
            self._hold(now, hop)
            self._answer(now, port, Confirm(call, setup.attempt, route, setup.delay_bound))

    def on_confirm(self, now: int, port: int, confirm: Confirm) -> None:
        """Rule 2."""
        hop = self.reservations.find(confirm.call, confirm.attempt)
        if hop is not None and hop.downstream == port:
            self._answer(now, hop.upstream, confirm)

    def on_failure(self, now: int, port: int, failure: Crankback | Broken | Preempted) -> None:
        """Rules 3, 5 and 7, at a router upstream of the trouble."""
        hop = self.reservations.find(failure.call, failure.attempt)
        if hop is not None and hop.downstream == port:
            if self._journal.info and isinstance(failure, Crankback):
                self._log_crankback(now, failure, None)
            self.reservations.clear(now, hop)
            self._answer(now, hop.upstream, failure, port)

    def on_release(self, now: int, port: int, release: Release) -> None:
        """Rule 4."""
        hop = self.reservations.find(release.call, release.attempt)
        if hop is not None and hop.upstream == port:
            self._release(now, hop, release)

    def on_port_down(self, now: int, port: int) -> None:
        """Rule 5. Everything is cleared before any source here reroutes, to free its bandwidth."""
        held = [hop for hops in self.reservations.hops.values() for hop in hops]
        for hop in held:
            if hop.upstream == port:
                self._release(now, hop, Release(hop.call, hop.attempt))
        broken = [hop for hop in held if hop.downstream == port]
        for hop in broken:
            self.reservations.clear(now, hop)
        for hop in broken:
            self._answer(now, hop.upstream, Broken(hop.call, hop.attempt, self._links[port]))

    def _take_over(self, now: int, setup: Setup) -> bool:
        """Rule 6: whether a set-up may go on, at a router that holds its call already."""
        held = self.reservations.of(setup.call)
        for hop in held:
            if hop.attempt >= setup.attempt or hop.upstream == _HERE:
                return False
        keeps = setup.keeps if isinstance(setup, EngineeredSetup) else ()
        for hop in held:
            if hop.attempt not in keeps:
                self._release(now, hop, Release(setup.call, hop.attempt))
        return True

    def _advance(self, now: int, upstream: int, setup: Setup, terms: Terms, position: int) -> None:
        """Rules 1 and 3: reserve on the route's next link and go on, or find another, or refuse."""
        request, packet, rate = setup.request, setup.packet, setup.reserve
        buffer = request.burst + (position + 1) * packet if packet else 0
        while True:
            link = setup.route[position]
            port = self._port_of(link)
            cause = self._refusal(now, port, setup, terms, rate, buffer)
            if cause is None:
                break
            repaired = self._repair(now, setup, terms, position) if self._repairs else None
            if repaired is None:
                self._crank_back(now, upstream, setup, link, link, cause)
                return
            setup = repaired
        back = 0 if upstream == _HERE else request.return_bandwidth
        priority = terms.hold_priority
        hop = new_hop(setup.call, setup.attempt, upstream, port, rate, back, buffer, priority)
        self._hold(now, hop)
        self._send(now, port, setup)

    def _port_of(self, link: int) -> int:
        """A router has few links, and they lie together, so a search beats a table."""
        port = 0
        while self._links[port] != link:
            port += 1
        return port

    def _refusal(
        self, now: int, port: int, setup: Setup, terms: Terms, rate: int, buffer: int
    ) -> str | None:
        extra_hops = len(setup.route) - setup.min_hops if setup.min_hops else 0
        held = self.reservations.of(setup.call)
        if held:
            rate, buffer = rate - shared_rate(held, port), buffer - shared_buffer(held)
        cause = self._admission.refusal(port, rate, buffer, extra_hops, terms.priority)
        if cause is not None:
            self._on_refusal(now, port)
        elif self.bare_outbox is None and self._channel(port).congested:
            return "congestion"
        return cause

    def _hold(self, now: int, hop: Hop) -> None:
        """A link that is preempted on is not advertised until the newcomer is booked too."""
        admission = self._admission
        if hop.priority == _WEAKEST:
            self.reservations.hold(now, hop)
            return
        admission.defer_changes()
        for port in (hop.upstream, hop.downstream):
            if port != _HERE:
                rate = hop.rate_on(port) - shared_rate(self.reservations.of(hop.call), port)
                link = admission.links[port]
                if rate > link.available:
                    for victim in self._preemption.victims(port, rate - link.available):
                        self._preempt(now, victim, port, hop.call)
        self.reservations.hold(now, hop)
        admission.pass_on_changes(now)

    def _preempt(self, now: int, victim: str, port: int, newcomer: str) -> None:
        """Rule 7. A route that is preempted on its way back is told of the link that it came by."""
        held = self.reservations.of(victim)
        self._counters.preemptions += 1
        if self._journal.info:
            link, rate = self._admission.links[port].label, shared_rate(held, port)
            self._journal.log(now, "preempt", call=victim, link=link, bandwidth=rate, by=newcomer)
        lost = [hop for hop in held if hop.rate_on(port)]
        for hop in lost:
            self._release(now, hop, Release(victim, hop.attempt))
        for hop in lost:
            taken = self._links[port] ^ (hop.upstream == port)
            self._answer(now, hop.upstream, Preempted(victim, hop.attempt, taken, now))

    def _repair(self, now: int, setup: Setup, terms: Terms, position: int) -> Setup | None:
        """A route that its source chose with more in mind than fitting is left to the source."""
        is_one_of_several = isinstance(setup, EngineeredSetup) and setup.keeps
        if is_one_of_several or terms.explicit or terms.is_protected:
            return None
        refused = setup.route[position]
        avoid = (*setup.avoid, refused)
        route = Route(setup.route, setup.reserve, setup.packet, setup.delay_bound)
        self._planner.attend(now, setup.call, terms.priority, setup.attempt)
        detour = self._planner.repair(setup.request, terms, route, position, set(avoid))
        if detour is None or max(len(detour.links), len(avoid) + 1) > MAX_HOPS:
            return None
        self._counters.local_repairs += 1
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
        self._counters.crankbacks += 1
        if self._journal.info:
            self._log_crankback(now, crankback, cause)
        self._answer(now, upstream, crankback)

    def _release(self, now: int, hop: Hop, release: Release) -> None:
        self.reservations.clear(now, hop)
        if self.feedback is not None:  # it must hear of each release, to time the calls
            self.feedback.on_release(now, release.call, hop)
        if hop.downstream != _HERE:
            self._send(now, hop.downstream, release)

    def _answer(self, now: int, upstream: int, answer: Answer, came_by: int = _HERE) -> None:
        # Feedback must see each answer that starts, passes or ends here, once the books are up to
        # date, and needs the port that a crankback came by. The source gets a plain answer back.
        if self.feedback is not None:
            answer = self.feedback.on_answer(now, upstream, answer, came_by)
        if upstream == _HERE:
            self.caller.on_answer(now, answer)
        else:
            self._send(now, upstream, answer)

    def _send(self, now: int, port: int, signal: Signal) -> None:
        if self.bare_outbox is None:
            self._channel(port).signal(signal)
        else:
            self._counters.signalling_messages += 1
            self.bare_outbox.add(port, signal)
        if self._journal.info:
            self._log_signal(now, port, signal)

    def _channel(self, port: int) -> Channel:
        return self._channels[port]

    def _log_signal(self, now: int, port: int, signal: Signal) -> None:
        link = self._admission.links[port]
        self._journal.log(
            now,
            "send",
            call=signal.call,
            message=_NAMES.get(type(signal)) or type(signal).__name__.lower(),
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


def _place_of(link: int, route: tuple[int, ...]) -> int:
    """`route.index(link)`, which this outruns when it is compiled."""
    place = 0
    for each in route:
        if each == link:
            break
        place += 1
    return place


def _terms_of(setup: Setup) -> Terms:
    return setup.terms if type(setup) is EngineeredSetup else _NO_TERMS
