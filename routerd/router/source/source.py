"""What a source does for any route of a call: choose it, signal it, give it up, and report."""

from collections.abc import Iterator, Set
from contextlib import contextmanager
from typing import Any

from msgspec.structs import astuple

from routerd.router.call_report import CallReport, Cause
from routerd.router.config import RouterConfig
from routerd.router.journal import Journal
from routerd.router.link_state.database import Database
from routerd.router.planner import Planner
from routerd.router.signalling import Signalling
from routerd.router.source.call import NO_ROUTE, Call
from routerd.routing.algorithm import Route
from routerd.routing.choice import Choice
from routerd.wire.messages import Broken, Crankback, EngineeredSetup, Preempted, Setup
from routerd.wire.request import MAX_HOPS, NO_TERMS, Request

Loss = Broken | Preempted | Crankback
"""Says that a route, or the part of it that was reserved, is gone."""


class Source:
    """Serves `calls.py`, and the files that look after a call once it is up."""

    def __init__(
        self,
        config: RouterConfig,
        planner: Planner,
        signalling: Signalling,
        database: Database,
        journal: Journal,
    ) -> None:
        self.policy = config.signalling
        self.routing_time = config.processing.routing
        self.database = database
        self.journal = journal
        self._reserves_trunks = bool(config.signalling.trunk_reservation)
        self._repairs = config.signalling.crankback == "local"
        self._planner = planner
        self._signalling = signalling

    def attend(self, now: int, call: Call) -> None:
        """A route is about to be chosen, for the call's next attempt."""
        if (follower := self._planner.follower) is not None:
            follower.is_new, follower.refused = (
                call.state == "setup" and not call.is_tunnel,
                call.avoid,
            )
            priority = (call.terms or NO_TERMS).priority
            self._planner.attend(now, call.id, priority, call.attempts + 1)

    @contextmanager
    def choosing(self, call: Call, request: Request, avoid: Set[int]) -> Iterator[Choice]:
        """A choice of routes, on the view that is made for this call."""
        terms = call.terms or NO_TERMS
        with self._planner.viewing(terms.priority) as view:
            view.add(call.request, call.standing, call.former)
            yield Choice(self._planner.algorithm, request, terms, avoid)

    def reconsider(self, call: Call, offered: Route | None) -> Route | None:
        """A second look for a plain call that has lost its route, on the view that is made for it.

        The algorithm's own offer stands, unless it does not fit, or the call's former reservation
        has kept it from a route. Only a second look that changes something counts as a search.
        """
        algorithm = self._planner.algorithm
        with self._planner.viewing(NO_TERMS.priority) as view:
            view.add(call.request, [], call.former)
            fits = offered is not None and algorithm.follow(call.request, offered.links) is not None
            if fits and not view.freed:
                return offered
            searches = algorithm.searches
            found = algorithm.search(call.request, call.avoid)
            if found and found != offered and not (fits and view.freed.isdisjoint(found.links)):
                return found
            algorithm.searches = searches
            return offered

    def signal(self, now: int, call: Call, request: Request, route: Route, avoid: Set[int]) -> None:
        """Signal the call's latest attempt. Its own link may refuse it before this returns."""
        if self.journal.info:
            routers = self.database.routers_on(route.links)
            self.journal.log(now, "attempt", call=call.id, attempt=call.attempts, route=routers)
        setup = Setup(
            call.id,
            call.attempts,
            request,
            route.links,
            route.reserve,
            route.packet,
            route.delay_bound,
            self._planner.min_hops(request.destination) if self._reserves_trunks else 0,
            tuple(sorted(avoid)[:MAX_HOPS]) if self._repairs else (),
        )
        if call.terms is not None or call.state == "up":
            setup = _engineered(setup, call)
        if self._planner.learner is not None:
            self._planner.learner.on_signal(request, route.links)
        self._signalling.start(now, setup)

    def release(self, now: int, call: Call, attempt: int) -> None:
        """Tear one route down, if it is held."""
        self._signalling.release(now, call.id, attempt)
        if self._planner.learner is not None:
            self._planner.on_outcome(now, call.id, attempt, None, None)

    def drop_standby(self, now: int, call: Call) -> None:
        """Tear the standby down, if there is one."""
        if attempt := call.standby_attempt:
            call.former += (call.standby,)
            call.standby, call.standby_attempt = NO_ROUTE, 0
            self.release(now, call, attempt)

    def report(self, now: int, call: Call, cause: Cause = "", loss: Loss | None = None) -> None:
        """Tell the lab how the call now stands, and if it has just lost its working route."""
        route = call.route if call.state == "up" else NO_ROUTE
        report = CallReport.__new__(CallReport)  # compiled, a constructor would box each number
        report.call, report.state, report.attempts = call.id, call.state, call.attempts
        report.at, report.age, report.bandwidth = now, now - call.placed_at, call.request.bandwidth
        report.route, report.reserve = route.links, route.reserve
        report.delay_bound = route.delay_bound
        report.standby, report.standby_reserve = call.standby.links, call.standby.reserve
        report.cause, report.link, report.lost_at = cause, -1, None
        if loss is not None:
            report.link = loss.link
            report.lost_at = loss.at if isinstance(loss, Preempted) else None
        report.preempted = call.preempted
        report.resized, report.not_resized = call.resized, call.not_resized
        self.journal.reports.append(report)

    def log(self, now: int, event: str, call: Call, route: Route, **fields: object) -> None:
        """Log an event that concerns a route."""
        if self.journal.info:
            routers = self.database.routers_on(route.links) if route.links else None
            self.journal.log(now, event, call=call.id, route=routers, **fields)


def refusing_links(answer: Loss) -> tuple[int, ...]:
    """The links that the next attempt must avoid."""
    return answer.avoid if isinstance(answer, Crankback) else (answer.link,)


def passed_part(route: Route, link: int) -> Route:
    """The part of a route that was reserved before this link stopped it."""
    passed = route.links.index(link) if link in route.links else len(route.links)
    return Route(route.links[:passed], route.reserve, route.packet)


def _engineered(setup: Setup, call: Call) -> EngineeredSetup:
    keeps = (call.attempt, call.standby_attempt) if call.state == "up" else ()
    fields: tuple[Any, ...] = (*astuple(setup), call.terms or NO_TERMS, keeps)
    return EngineeredSetup(*fields)
