"""Standby routes, for calls with `protect: standby`.

1. Once the working route is up, a second is signalled and reserved, which shares no risk with it.
2. The source switches to it as soon as it hears that the working route is lost: from the route
   itself, or from flooding, whichever is first.
3. A call that has used or lost its standby seeks another. With none, it is up but unprotected.
"""

from collections.abc import Iterator

from routerd.router.source.call import NO_ROUTE, Call
from routerd.router.source.changes import Change
from routerd.router.source.source import Loss, Source
from routerd.routing.algorithm import Route
from routerd.routing.choice import Choice
from routerd.routing.graph import Graph
from routerd.wire.messages import Broken


class Protecting(Change):
    """Rule 1."""

    def find(self, choice: Choice) -> Route | None:
        return choice.standby_for(self.call.route.links)

    def succeed(self, now: int) -> None:
        call = self.call
        call.standby, call.standby_attempt = self.route, self.attempt
        self.source.log(now, "standby", call, self.route, attempt=self.attempt)
        self.source.report(now, call, "standby")

    def fail(self, now: int) -> None:
        self.source.log(now, "unprotected", self.call, NO_ROUTE)
        self.source.report(now, self.call)


def switch(source: Source, now: int, call: Call, loss: Loss) -> bool:
    """Rule 2. Says whether the call had a standby that is not known to have failed as well."""
    if not call.standby_attempt or not source.database.graph.network.is_usable(call.standby.links):
        return False
    call.route, call.attempt = call.standby, call.standby_attempt
    call.standby, call.standby_attempt = NO_ROUTE, 0
    source.log(now, "switch", call, call.route, attempt=call.attempt)
    source.report(now, call, "switch", loss)
    return True


def breaks_in(graph: Graph, call: Call) -> Iterator[Broken]:
    """Rule 2: the breaks that flooding has told of, that of the standby first."""
    for route, attempt in ((call.standby, call.standby_attempt), (call.route, call.attempt)):
        for link in route.links:
            if not graph.usable[link]:
                yield Broken(call.id, attempt, link)
                break
