"""A further route for a call that is up: what a move and a standby have in common.

1. The route is signalled while the call's other routes stand, and shares their reservations.
2. A refusal is met as it is for a new call: around the links that refused, with as many attempts.
3. A call has one change under way at a time. Losing its working route ends that change.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable

from routerd.router.signalling import Answer
from routerd.router.source.call import NO_ROUTE, Call
from routerd.router.source.source import Source, passed_part, refusing_links
from routerd.router.timers import Timers
from routerd.routing.algorithm import NO_LINKS, Route
from routerd.routing.choice import Choice
from routerd.wire.messages import Confirm
from routerd.wire.request import MAX_HOPS


class Change(ABC):
    """One search for a further route, and what comes of it."""

    def __init__(self, source: Source, call: Call) -> None:
        self.source = source
        self.call = call
        self.request = call.request
        self.avoid = NO_LINKS
        self.route = NO_ROUTE
        self.attempt = 0
        self.attempts_left = source.policy.attempts

    @abstractmethod
    def find(self, choice: Choice) -> Route | None:
        """The route to signal, if there is one."""

    @abstractmethod
    def succeed(self, now: int) -> None:
        """`route` is confirmed, under the number `attempt`."""

    @abstractmethod
    def fail(self, now: int) -> None:
        """There is no route, or no attempt left."""


class Changes:
    """Sees changes through. `on_end` hears of each that has succeeded or failed."""

    def __init__(
        self, source: Source, timers: Timers, on_end: Callable[[int, Change], None]
    ) -> None:
        self.under_way: dict[str, Change] = {}
        self._source = source
        self._timers = timers
        self._on_end = on_end

    def begin(self, now: int, change: Change) -> None:
        """Start a change of a call that has none under way."""
        self.under_way[change.call.id] = change
        self._timers.at(now + self._source.routing_time, self._try, change)

    def abandon(self, now: int, call: Call) -> None:
        """Rule 3."""
        change = self.under_way.pop(call.id, None)
        if change is not None and change.attempt:
            call.former += (change.route,)
            self._source.release(now, call, change.attempt)

    def on_answer(self, now: int, answer: Answer) -> None:
        """Rule 2."""
        change = self.under_way.get(answer.call)
        if change is None or change.attempt != answer.attempt:
            return
        if isinstance(answer, Confirm):
            self._end(now, change, change.succeed)
            return
        change.attempt = 0
        change.avoid = change.avoid.union(refusing_links(answer))
        change.call.former += (passed_part(change.route, answer.link),)
        if change.attempts_left:
            self.begin(now, change)
        else:
            self._end(now, change, change.fail)

    def _try(self, now: int, change: Change) -> None:
        call = change.call
        if self.under_way.get(call.id) is not change:
            return
        self._source.attend(now, call)
        with self._source.choosing(call, change.request, change.avoid) as choice:
            route = change.find(choice)
        if route is None or len(route.links) > MAX_HOPS:
            self._end(now, change, change.fail)
            return
        call.attempts += 1
        change.attempts_left -= 1
        change.route, change.attempt = route, call.attempts
        self._source.signal(now, call, change.request, route, change.avoid)

    def _end(self, now: int, change: Change, outcome: Callable[[int], None]) -> None:
        del self.under_way[change.call.id]
        change.call.former = ()
        outcome(now)
        self._on_end(now, change)
