"""Tunnels, which never give up. A call that lacks its standby waits here too.

1. A source signals its tunnels by priority, the largest first.
2. One that finds no route is down. It tries again every `signalling.retry`, less up to a quarter
   at random, so that sources do not all try at once.
3. It also tries again when a link has come up, once the burst of such news has had time to pass.
"""

from collections.abc import Callable
from random import Random

from routerd.router.config import RouterConfig
from routerd.router.link_state.database import Database
from routerd.router.planner import QUIET
from routerd.router.source.call import Call
from routerd.router.timers import Timers
from routerd.seeds import stream
from routerd.units import NEVER
from routerd.wire.request import NO_TERMS

_JITTER = 0.25

Action = Callable[[int, Call], None]


def by_strength(call: Call) -> tuple[int, int]:
    """Rule 1, as a key to sort by."""
    return (call.terms or NO_TERMS).priority, -call.request.bandwidth


class Tunnels:
    """`find_route` and `try_again` are called for each call when its turn comes."""

    def __init__(
        self,
        config: RouterConfig,
        database: Database,
        timers: Timers,
        find_route: Action,
        try_again: Action,
    ) -> None:
        self.finished = False
        self.queued: list[Call] = []
        """The tunnels that are about to look for a route."""
        self.waiting: dict[str, Call] = {}
        self._config = config
        self._database = database
        self._timers = timers
        self._find_route = find_route
        self._try_again = try_again
        self._rng: Random | None = None
        self._retry_at = NEVER
        self._links_gained = 0

    def queue(self, now: int, call: Call) -> None:
        """Rule 1: have a tunnel look for a route, with the others that need one at this time."""
        if not self.queued:
            self._timers.at(now + self._config.processing.routing, self._on_turn)
        self.queued.append(call)

    def wait(self, now: int, call: Call) -> None:
        """Rule 2."""
        self.waiting[call.id] = call
        if self._retry_at == NEVER:
            config = self._config
            rng = self._rng = self._rng or stream(config.seed, "retry", config.number)
            self._retry_by(
                now + max(1, round(config.signalling.retry * (1 - _JITTER * rng.random())))
            )
        self.on_topology(now)  # a link may have come up while it was trying

    def on_topology(self, now: int) -> None:
        """Rule 3."""
        if self.waiting and self._links_gained != self._database.links_gained:
            self._retry_by(now + QUIET)

    def _retry_by(self, time: int) -> None:
        if time < self._retry_at:
            self._retry_at = time
            self._timers.prune(self._on_retry, lambda: False)
            self._timers.at(time, self._on_retry)

    def _on_turn(self, now: int) -> None:
        calls, self.queued = sorted(self.queued, key=by_strength), []
        for call in calls:
            self._find_route(now, call)

    def _on_retry(self, now: int) -> None:
        self._retry_at, self._links_gained = NEVER, self._database.links_gained
        if not self.finished:
            calls, self.waiting = sorted(self.waiting.values(), key=by_strength), {}
            for call in calls:
                self._try_again(now, call)
