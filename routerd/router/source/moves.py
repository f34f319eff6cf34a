"""Make-before-break: a call takes a new route or rate, and only then gives up the old.

1. A move goes only to a strictly better route, and never costs a call its standby.
2. A resize stays on its route, unless that is too narrow or another is strictly better.
3. A call whose route leaves room for no standby moves to one that does, better or not.
4. If any of them fails, the call keeps its old route and rate.
5. A standby that no longer suits the working route is given up, and another is then sought.
"""

from msgspec.structs import replace

from routerd.router.call_report import Cause
from routerd.router.source.call import Call
from routerd.router.source.changes import Change
from routerd.router.source.source import Source
from routerd.routing.algorithm import Route
from routerd.routing.choice import Choice
from routerd.routing.disjoint import links_at_risk, risks_of


class Move(Change):
    """Rule 1."""

    def find(self, choice: Choice) -> Route | None:
        route, call = choice.best(), self.call
        if route is None or not choice.is_better(route.links, call.route.links):
            return None
        return None if call.standby_attempt and not choice.has_partner(route.links) else route

    def succeed(self, now: int) -> None:
        self._take_route(now, "move")

    def fail(self, now: int) -> None:
        if self.route.links:  # it has made attempts, which the lab counts
            self.source.report(now, self.call)

    def _take_route(self, now: int, cause: Cause) -> None:
        source, call, graph = self.source, self.call, self.source.database.graph
        old, old_attempt, is_resized = call.route, call.attempt, call.request != self.request
        call.route, call.attempt, call.request = self.route, self.attempt, self.request
        if old.links != self.route.links:
            source.log(now, "move", call, self.route, attempt=self.attempt)
        call.former += (old,)
        source.release(now, call, old_attempt)
        shared = links_at_risk(graph, risks_of(graph, call.standby.links))
        if is_resized or not shared.isdisjoint(call.route.links):
            source.drop_standby(now, call)
        source.report(now, call, cause)


class MoveForStandby(Move):
    """Rule 3."""

    def find(self, choice: Choice) -> Route | None:
        if choice.has_partner(self.call.route.links):
            return None
        route = choice.best()
        return route if route and choice.has_partner(route.links) else None


class Resizing(Move):
    """Rule 2, for the first bandwidth that the call has been told to take."""

    def __init__(self, source: Source, call: Call) -> None:
        super().__init__(source, call)
        self.request = replace(call.request, bandwidth=call.resizes[0])

    def find(self, choice: Choice) -> Route | None:
        route, here = choice.best(), choice.follow(self.call.route.links)
        if route is None or here is None:
            return route or here
        if self.call.standby_attempt and choice.has_partner(route.links) != choice.has_partner(
            here.links
        ):
            return route if choice.has_partner(route.links) else here
        return route if choice.is_better(route.links, here.links) else here

    def succeed(self, now: int) -> None:
        call = self.call
        call.resizes = call.resizes[1:]
        call.resized += 1
        self.source.log(now, "resize", call, self.route, bandwidth=self.request.bandwidth)
        self._take_route(now, "resize")

    def fail(self, now: int) -> None:
        call = self.call
        call.resizes = call.resizes[1:]
        call.not_resized += 1
        bandwidth = self.request.bandwidth
        self.source.log(now, "resize", call, call.route, bandwidth=bandwidth, cause="failed")
        self.source.report(now, call)
