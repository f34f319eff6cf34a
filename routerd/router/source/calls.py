"""The calls that start at this router, from when they are placed until they end.

1. The source picks a route and signals it. That is one attempt, even if its own link refuses.
2. After a crankback it tries again, around every link that has refused this call, until it has
   no route or no attempt left. The call is then blocked, or down if it is a tunnel.
3. A call is up when `Confirm` arrives. Its holding time counts from then.
4. A call that loses its route, to a failure or to a stronger call, switches to its standby.
   Without one, the source starts afresh with a full set of attempts. If `reroute` is off or that
   fails too, the call is dropped, or down if it is a tunnel.
5. A call can be released in any state, also while its set-up is under way.
6. A resize waits until the call is up. A tunnel that is down just asks for the new bandwidth.
7. The timers of calls that ended before their time are swept up, so that they cannot pile up.
"""

from msgspec.structs import replace

from routerd.router.by_call import by_call
from routerd.router.call_report import CallState, Cause
from routerd.router.commands import HangUp, Place, Resize
from routerd.router.config import RouterConfig
from routerd.router.planner import Planner
from routerd.router.signalling import Answer, Caller
from routerd.router.source.call import NO_ROUTE, Call, new_call
from routerd.router.source.source import Loss, Source, passed_part, refusing_links
from routerd.router.source.standby import breaks_in, switch
from routerd.router.source.tunnels import Tunnels
from routerd.router.source.upkeep import Upkeep
from routerd.router.timers import Timers
from routerd.routing.algorithm import NO_LINKS, Route
from routerd.units import NEVER
from routerd.wire.messages import Confirm, Crankback, Preempted
from routerd.wire.request import MAX_HOPS

_SWEEP_FROM = 64
_NEVER = NEVER  # compiled, this one is a C value


class Calls(Caller):
    """Places, retries, reroutes and releases calls, and reports each change of state."""

    def __init__(
        self, config: RouterConfig, source: Source, planner: Planner, timers: Timers
    ) -> None:
        self.live: dict[str, Call] = by_call()
        self.finished = False
        self.tunnels = Tunnels(config, source.database, timers, self._find_route, self._try_again)
        self.upkeep = Upkeep(source, self.live, timers, self.tunnels.wait)
        self._protected: dict[str, Call] = {}
        self._is_checking = False
        self._ended_early = 0
        self._policy = config.signalling
        self._attempts = config.signalling.attempts
        self._reoptimizes = config.signalling.reoptimize is not None
        self._routing_time = config.processing.routing
        self._source = source
        self._planner = planner
        self._database = source.database
        self._timers = timers
        self._journal = source.journal
        self._take_route = self._on_route
        self._hold_end = timers.number(self._on_hold_end)

    @property
    def busy(self) -> bool:
        """Whether a tunnel, or a call that is up, is after a route just now."""
        return bool(self.tunnels.queued or self.upkeep.changes.under_way)

    def place(self, now: int, place: Place) -> None:
        """Rule 1."""
        if place.call in self.live:
            return
        call = self.live[place.call] = new_call(now, place, self._attempts)
        if self._journal.info:
            destination = self._database.names[call.request.destination] or None
            self._journal.log(
                now, "call_placed", call=call.id, to=destination, bandwidth=call.request.bandwidth
            )
        if call.terms is not None and call.terms.is_protected:
            self._protected[call.id] = call
        if self._routing_time or (call.terms is not None and call.is_tunnel):
            self._find_route_soon(now, call)
        else:
            self._find_route(now, call)

    def hang_up(self, now: int, command: HangUp) -> None:
        """Rule 5."""
        call = self.live.get(command.call)
        if call is not None:
            self._end_early(now, call, "released")

    def resize(self, now: int, command: Resize) -> None:
        """Rule 6."""
        call = self.live.get(command.call)
        if call is None:
            return
        call.resizes += (command.bandwidth,)
        if call.state == "down" and call.id in self.tunnels.waiting:
            del self.tunnels.waiting[call.id]
            self._try_again(now, call)
        else:
            self.upkeep.tend(now, call)

    def on_answer(self, now: int, answer: Answer) -> None:
        """The network has something to say of one of a call's routes."""
        call = self.live.get(answer.call)
        if call is None:
            return
        if self._planner.learner is not None:
            ending = (answer.route, None) if isinstance(answer, Confirm) else (None, answer.link)
            self._planner.on_outcome(now, call.id, answer.attempt, *ending)
        if type(answer) is Preempted:
            call.preempted += 1
        if answer.attempt != call.attempt:
            self._on_further_route(now, call, answer)
        elif isinstance(answer, Confirm):
            self._on_confirm(now, call, answer)
        elif call.state == "up":
            self._on_loss(now, call, answer)
        else:
            self._on_refusal(now, call, answer)

    def on_topology(self, now: int) -> None:
        """A link has gone up or down somewhere."""
        if self.live:
            self.tunnels.on_topology(now)
        if self._protected and not self._is_checking:
            self._is_checking = True
            self._timers.at(now, self._check_protected)

    def _check_protected(self, now: int) -> None:
        self._is_checking = False
        for call in list(self._protected.values()):
            for broken in list(breaks_in(self._database.graph, call)) if call.state == "up" else ():
                self._source.release(now, call, broken.attempt)
                self.on_answer(now, broken)

    def _find_route_soon(self, now: int, call: Call) -> None:
        """It waits for a timer, so that a run of refusals here does not nest calls."""
        if call.is_tunnel:
            self.tunnels.queue(now, call)
        else:
            self._timers.at(now + self._routing_time, self._find_route, call)

    def _find_route(self, now: int, call: Call) -> None:
        if call.has_ended:
            return
        self._source.attend(now, call)
        if call.terms is None and not (call.former and self._planner.algorithm.has_no_table):
            self._planner.find(now, call.request, call.avoid, self._take_route, call)
            return
        with self._source.choosing(call, call.request, call.avoid) as choice:
            route = choice.best()
        self._on_route(now, route, call)

    def _on_route(self, now: int, route: Route | None, call: Call) -> None:
        if call.has_ended:  # released while it waited for the route
            return
        if call.former and call.terms is None and not self._planner.algorithm.has_no_table:
            route = self._source.reconsider(call, route)
        if route is None or len(route.links) > MAX_HOPS:
            self._give_up(now, call)
            return
        call.attempts += 1
        call.route, call.attempt = route, call.attempts
        self._source.signal(now, call, call.request, route, call.avoid)

    def _on_refusal(self, now: int, call: Call, answer: Loss) -> None:
        """Rule 2."""
        call.attempt = 0
        call.avoid = call.avoid.union(refusing_links(answer))
        if call.former or call.terms is not None:
            call.former += (passed_part(call.route, answer.link),)
        if isinstance(answer, Crankback) and call.terms is None:
            self._planner.on_refusal(now, call.avoid)
        if call.attempts < call.last_attempt:
            self._find_route_soon(now, call)
        else:
            self._give_up(now, call)

    def _give_up(self, now: int, call: Call) -> None:
        if call.terms is not None and call.is_tunnel:
            self._go_down(now, call)
        elif call.state == "setup":
            self._end(now, call, "blocked")
        else:
            self._end_early(now, call, "dropped")

    def _go_down(self, now: int, call: Call) -> None:
        if call.state != "down":
            self._source.log(now, "call_down", call, NO_ROUTE)
        call.state = "down"
        self._source.report(now, call)
        if call.resizes:
            self._try_again(now, call)
        else:
            self.tunnels.wait(now, call)

    def _try_again(self, now: int, call: Call) -> None:
        """For a tunnel that is down, or a call that lacks its standby."""
        if call.state != "down":
            self.upkeep.tend(now, call)
            return
        for bandwidth in call.resizes:
            call.request = replace(call.request, bandwidth=bandwidth)
            call.resized += 1
            self._source.log(now, "resize", call, NO_ROUTE, bandwidth=bandwidth)
        call.resizes, call.former, call.avoid = (), (), NO_LINKS
        call.last_attempt = call.attempts + self._attempts
        self.tunnels.queue(now, call)

    def _on_confirm(self, now: int, call: Call, confirm: Confirm) -> None:
        """Rule 3. A router on the way may have repaired the route."""
        if call.state == "setup" and call.hold != _NEVER:
            self._timers.at_number(now + call.hold, self._hold_end, call)
        route = call.route
        if confirm.route is not route.links:
            call.route = Route(confirm.route, route.reserve, route.packet, confirm.delay_bound)
        call.state, call.avoid, call.former = "up", NO_LINKS, ()
        self._source.report(now, call)
        if self._journal.info:
            self._source.log(
                now, "call_up", call, call.route, bandwidth=route.reserve, attempt=call.attempt
            )
        if call.terms is not None or call.resizes:
            self.upkeep.tend(now, call)

    def _on_loss(self, now: int, call: Call, loss: Loss) -> None:
        """Rule 4."""
        source, avoid = self._source, frozenset((loss.link,))
        cause: Cause = "preemption" if isinstance(loss, Preempted) else "failure"
        if self._journal.info:
            link, why = self._database.label(loss.link), "preempted" * (cause == "preemption")
            self._journal.log(now, "call_broken", call=call.id, link=link, cause=why or None)
        self.tunnels.waiting.pop(call.id, None)
        self.upkeep.abandon(now, call)
        call.former += (call.route,)
        call.attempt = 0
        if switch(source, now, call, loss):
            self.upkeep.tend(now, call, avoid)
            return
        source.drop_standby(now, call)
        call.state, call.avoid = "rerouting", avoid
        source.report(now, call, cause, loss)
        if self._policy.reroute:
            call.last_attempt = call.attempts + self._attempts
            self._find_route_soon(now, call)
        else:
            self._give_up(now, call)

    def _on_further_route(self, now: int, call: Call, answer: Answer) -> None:
        if answer.attempt != call.standby_attempt:
            self.upkeep.changes.on_answer(now, answer)
        elif not isinstance(answer, Confirm):
            self._source.drop_standby(now, call)
            self._source.report(now, call, "standby")
            self.upkeep.tend(now, call, frozenset((answer.link,)))

    def _on_hold_end(self, now: int, call: Call) -> None:
        if not (self.finished or call.has_ended):
            self._end(now, call, "released")

    def _end_early(self, now: int, call: Call, state: CallState) -> None:
        """Rule 7."""
        self._end(now, call, state)
        self._ended_early += 1
        if self._ended_early > len(self.live) + _SWEEP_FROM:
            self._ended_early = 0
            self._timers.prune(self._on_hold_end, lambda held: not held.has_ended)

    def _end(self, now: int, call: Call, state: CallState) -> None:
        del self.live[call.id]
        call.state, call.has_ended = state, True
        self._source.report(now, call)
        if self._journal.info:
            reason = blocking_reason(call.attempts) if state == "blocked" else None
            self._journal.log(now, f"call_{state}", call=call.id, reason=reason)
        self._source.release(now, call, call.attempt)
        if call.terms is not None or call.resizes or self._reoptimizes:
            self._protected.pop(call.id, None)
            self.tunnels.waiting.pop(call.id, None)
            self.upkeep.abandon(now, call)
            self._source.drop_standby(now, call)


def blocking_reason(attempts: int) -> str:
    """A blocked call was either never signalled, or refused in set-up."""
    return "setup" if attempts else "routing"
