"""The calls that start at this router.

1. The source picks a route and signals it. That is one attempt, even if its own link refuses.
2. After a crankback it tries again, around every link that has refused this call, until it has
   no route or no attempt left. The call is then blocked.
3. A call is up when `Confirm` arrives. Its holding time counts from then.
4. When a link fails under a call that is up, the source starts afresh with a full set of
   attempts, or drops the call if `reroute` is off or that fails too.
5. A call can be released in any state, also while its set-up is under way.
6. The timers of calls that ended before their time are swept up, so that they cannot pile up.
"""

from routerd.router.commands import HangUp, Place
from routerd.router.config import RouterConfig
from routerd.router.database import Database
from routerd.router.journal import CallReport, CallState, Journal
from routerd.router.planner import Planner
from routerd.router.signalling import Answer, Signalling
from routerd.router.timers import Timers
from routerd.routing.algorithm import NO_LINKS, Route
from routerd.wire.messages import MAX_HOPS, Confirm, Crankback, Setup

_SWEEP_FROM = 64


class Call:
    """One call, as its source knows it."""

    def __init__(self, now: int, place: Place, attempts: int) -> None:
        self.id = place.call
        self.request = place.request
        self.hold = place.hold
        self.placed_at = now
        self.state: CallState = "setup"
        self.attempts = 0
        self.last_attempt = attempts
        self.avoid = NO_LINKS
        self.route: tuple[int, ...] = ()
        self.reserve = 0


class Calls:
    """Places, retries, reroutes and releases calls, and reports each change of state."""

    def __init__(
        self,
        config: RouterConfig,
        planner: Planner,
        signalling: Signalling,
        database: Database,
        timers: Timers,
        journal: Journal,
    ) -> None:
        self.live: dict[str, Call] = {}
        self.finished = False
        self._ended_early = 0
        self._policy = config.signalling
        self._routing_time = config.processing.routing
        self._planner = planner
        self._signalling = signalling
        self._database = database
        self._timers = timers
        self._journal = journal

    def place(self, now: int, place: Place) -> None:
        """Rule 1."""
        if place.call in self.live:
            return
        call = self.live[place.call] = Call(now, place, self._policy.attempts)
        if self._journal.info:
            destination = self._database.names[call.request.destination] or None
            self._journal.log(
                now, "call_placed", call=call.id, to=destination, bandwidth=call.request.bandwidth
            )
        if self._routing_time:
            self._timers.at(now + self._routing_time, self._find_route, call)
        else:
            self._find_route(now, call)

    def hang_up(self, now: int, command: HangUp) -> None:
        """Rule 5."""
        call = self.live.get(command.call)
        if call is not None:
            self._end_early(now, call, "released")

    def on_answer(self, now: int, answer: Answer) -> None:
        """The network has answered a call's present attempt."""
        call = self.live[answer.call]
        if isinstance(answer, Confirm):
            self._on_confirm(now, call, answer)
        elif call.state == "up":
            self._on_break(now, call, answer.link)
        elif isinstance(answer, Crankback):
            call.avoid = call.avoid.union(answer.avoid)
            self._planner.on_refusal(now, call.avoid)
            self._retry(now, call)
        else:
            call.avoid |= {answer.link}
            self._retry(now, call)

    def _find_route(self, now: int, call: Call) -> None:
        if call.id in self.live:
            self._planner.find(now, call.request, call.avoid, self._on_route, call)

    def _on_route(self, now: int, route: Route | None, call: Call) -> None:
        if self.live.get(call.id) is not call:  # released while it waited for the route
            return
        if route is None or len(route.links) > MAX_HOPS:
            self._give_up(now, call)
            return
        call.attempts += 1
        call.reserve = route.reserve
        if self._journal.info:
            routers = self._database.routers_on(route.links)
            self._journal.log(now, "attempt", call=call.id, attempt=call.attempts, route=routers)
        policy = self._policy
        setup = Setup(
            call.id,
            call.attempts,
            call.request,
            route.links,
            route.reserve,
            route.packet,
            route.delay_bound,
            self._planner.min_hops(call.request.destination) if policy.trunk_reservation else 0,
            tuple(sorted(call.avoid)[:MAX_HOPS]) if policy.crankback == "local" else (),
        )
        self._signalling.start(now, setup)

    def _retry(self, now: int, call: Call) -> None:
        """Rule 2. It waits for a timer, so that a run of refusals here does not nest calls."""
        if call.attempts < call.last_attempt:
            self._timers.at(now + self._routing_time, self._find_route, call)
        else:
            self._give_up(now, call)

    def _give_up(self, now: int, call: Call) -> None:
        if call.state == "setup":
            self._end(now, call, "blocked")
        else:
            self._end_early(now, call, "dropped")

    def _on_confirm(self, now: int, call: Call, confirm: Confirm) -> None:
        """Rule 3."""
        if call.state == "setup" and call.hold is not None:
            self._timers.at(now + call.hold, self._on_hold_end, call)
        call.state = "up"
        call.route = confirm.route
        call.avoid = NO_LINKS
        age = now - call.placed_at
        self._journal.reports.append(
            CallReport(
                call.id,
                "up",
                call.attempts,
                now,
                age,
                call.route,
                call.reserve,
                confirm.delay_bound,
            )
        )
        if self._journal.info:
            self._journal.log(
                now,
                "call_up",
                call=call.id,
                bandwidth=call.reserve,
                attempt=call.attempts,
                route=self._database.routers_on(call.route),
            )

    def _on_break(self, now: int, call: Call, link: int) -> None:
        """Rule 4."""
        if self._journal.info:
            self._journal.log(now, "call_broken", call=call.id, link=self._database.label(link))
        if not self._policy.reroute:
            self._end_early(now, call, "dropped")
            return
        call.avoid = frozenset((link,))
        call.last_attempt = call.attempts + self._policy.attempts
        self._report(now, call, "rerouting")
        self._retry(now, call)

    def _on_hold_end(self, now: int, call: Call) -> None:
        if not self.finished and self.live.get(call.id) is call:
            self._end(now, call, "released")

    def _end_early(self, now: int, call: Call, state: CallState) -> None:
        """Rule 6."""
        self._end(now, call, state)
        self._ended_early += 1
        if self._ended_early > len(self.live) + _SWEEP_FROM:
            self._ended_early = 0
            self._timers.prune(self._on_hold_end, lambda held: self.live.get(held.id) is held)

    def _end(self, now: int, call: Call, state: CallState) -> None:
        del self.live[call.id]
        self._report(now, call, state)
        if self._journal.info:
            reason = blocking_reason(call.attempts) if state == "blocked" else None
            self._journal.log(now, f"call_{state}", call=call.id, reason=reason)
        self._signalling.release(now, call.id)

    def _report(self, now: int, call: Call, state: CallState) -> None:
        call.state = state
        report = CallReport(call.id, state, call.attempts, now, now - call.placed_at)
        self._journal.reports.append(report)


def blocking_reason(attempts: int) -> str:
    """A blocked call was either never signalled, or refused in set-up."""
    return "setup" if attempts else "routing"
