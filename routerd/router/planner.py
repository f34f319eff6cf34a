"""When routes are computed. How they are computed is the algorithm's business.

1. A table is precomputed each period, and soon after the topology changes. A call that finds
   the table out of date starts that work at once.
2. If the algorithm's schedule says so, a call that finds no route, or that is refused, also
   starts a precomputation, but not within `min_gap` of the last such one.
3. A long precomputation runs in slices, between messages. Calls use the old table meanwhile;
   one that finds no route there waits for the new table. Calls that have waited together
   share the one precomputation that rule 2 may then start, so they cannot pile up.
4. The algorithm always sees this router's own links exactly, whatever was last advertised.
5. A router that places no calls computes nothing.
6. No table knows a call's terms, nor what the call holds. For those there is a `View`, which is
   searched on demand.
7. A plug-in is also told which call it routes, and how each attempt ends. It computes nothing
   before the scenario begins, since its time counts from then.
"""

from collections.abc import Callable, Iterator, Sequence, Set
from contextlib import contextmanager
from typing import Any

from routerd.router.books.admission import Admission
from routerd.router.config import RouterConfig
from routerd.router.journal import Journal
from routerd.router.phases import phase_together
from routerd.router.stopwatch import Stopwatch
from routerd.router.timers import Timers
from routerd.router.view import View
from routerd.routing.algorithm import NO_LINKS, Algorithm, Follower, PluginOptions, Route, Schedule
from routerd.routing.catalog import create
from routerd.routing.choice import Choice
from routerd.routing.graph import Graph
from routerd.routing.kernels.arrays import Links
from routerd.seeds import stream
from routerd.units import MILLISECOND, NEVER
from routerd.wire.request import Request, Terms

QUIET = 50 * MILLISECOND
"""News of the topology comes in bursts. Background work waits for a pause this long."""
_NEVER, _QUIET = NEVER, QUIET  # compiled, these are C values

Done = Callable[[int, Route | None, Any], None]
_Overlay = list[tuple[int, int, int]]


class Planner:
    """Runs one algorithm for one router."""

    def __init__(
        self,
        config: RouterConfig,
        graph: Graph,
        admission: Admission,
        timers: Timers,
        journal: Journal,
        stopwatch: Stopwatch,
    ) -> None:
        rng = stream(config.seed, "routing", config.number)
        if isinstance(config.routing, PluginOptions):
            graph.names[config.number] = config.name
            graph.heard.extend([0] * (graph.link_count - len(graph.heard)))
        self.algorithm = algorithm = create(config.routing, graph, config.number, rng)
        self.follower = algorithm if isinstance(algorithm, Follower) else None
        """The algorithm again, if rule 7 holds for it."""
        self.learner = self.follower if self.follower and self.follower.learns else None
        self.finished = False
        self._select = algorithm.selector()
        self._ticks = type(algorithm).tick is not Algorithm.tick
        self._precomputes = self.algorithm.schedule is not None
        self._schedule = self.algorithm.schedule or Schedule()
        self._places_calls = config.places_calls
        self._wanted = config.places_calls and self.follower is None
        self._graph = graph
        self._available = graph.available
        self._buffers = graph.buffer
        self._admission = admission
        self._timers = timers
        self._journal = journal
        self._stopwatch = stopwatch
        self._version = -1  # of the topology that the latest precomputation started from
        self._has_table = False
        self._job: Iterator[None] | None = None
        self._waiting: list[tuple[Request, Set[int], Done, object, bool]] = []
        self._gap_ends = 0
        self._quiet_at = NEVER
        self._hops: tuple[int, Sequence[int]] = (-1, ())

    @property
    def busy(self) -> bool:
        """Whether a precomputation is under way."""
        return self._job is not None

    def start(self, now: int, phase: float) -> None:
        """Start the periodic precomputation."""
        period = self._schedule.period
        if period is not None:
            if self._schedule.phase == "together":  # just after the advertisements of that instant
                phase = phase_together(now, period, lag=1)
            self._timers.every(now, period, phase, self._on_period)

    def begin(self, now: int, origin: int) -> None:
        """The scenario has begun, at `origin`: have routes ready."""
        if self.follower is not None:
            self.follower.origin = origin
            self._wanted = self._wanted or self._places_calls
        self.catch_up(now)

    def attend(self, now: int, call: str, priority: int, attempt: int) -> None:
        """Rule 7: the next route is for this attempt."""
        if self.follower is not None:
            self._wanted = True
            if self._precomputes:
                self.catch_up(now)
            self.follower.attend(now, call, priority, attempt)

    def on_outcome(
        self, now: int, call: str, attempt: int, taken: Links | None, refused: int | None
    ) -> None:
        """Rule 7: an attempt has ended, unless it had already."""
        if self.learner is not None and self.learner.is_waiting(call, attempt):
            overlay, started = self._overlay(), self._stopwatch.read()
            self.learner.tick(now)
            self.learner.on_outcome(call, attempt, taken, refused)
            self._leave(started, overlay)

    def on_topology(self, now: int) -> None:
        """Rule 1."""
        if self._wanted and self._precomputes:
            if self._quiet_at == _NEVER:
                self._timers.at(now + QUIET, self._on_quiet)
            self._quiet_at = now + _QUIET

    def catch_up(self, now: int) -> None:
        """Start a precomputation if the topology has changed since the last."""
        if self._version != self._graph.version and self._wanted and self._precomputes:
            self._precompute(now, "topology", NO_LINKS)

    def on_refusal(self, now: int, refused: Set[int]) -> None:
        """Rule 2."""
        if self._schedule.on_setup_failure:
            self._trigger(now, "setup_failure", refused)

    def find(
        self,
        now: int,
        request: Request,
        avoid: Set[int],
        done: Done,
        token: object,
        may_trigger: bool = True,
    ) -> None:
        """Find a route and call `done(now, route, token)`, at once or when a new table is whole."""
        self._wanted = True
        if self._version != self._graph.version:
            self.catch_up(now)
        route = self.select(now, request, avoid)
        if route is None and self._job is None and may_trigger and self._schedule.on_route_failure:
            may_trigger = False
            if self._trigger(now, "route_failure", avoid) and self._job is None:
                route = self.select(now, request, avoid)
        if route is None and self._job is not None:
            self._waiting.append((request, avoid, done, token, may_trigger))
        else:
            done(now, route, token)

    def select(self, now: int, request: Request, avoid: Set[int]) -> Route | None:
        """The route that the algorithm offers as things stand."""
        if self._precomputes and not self._has_table:
            return None
        overlay, started = self._overlay(), self._stopwatch.read()
        if self._ticks:
            self.algorithm.tick(now)
        route = self._select(request, avoid)
        self._leave(started, overlay)
        return route

    @contextmanager
    def viewing(self, priority: int) -> Iterator[View]:
        """Rule 6. Within the block, the algorithm sees the view."""
        started, view = self._stopwatch.read(), View(self._graph, self._admission, priority)
        try:
            yield view
        finally:
            view.close()
            self._leave(started, [])

    def repair(
        self, request: Request, terms: Terms, route: Route, hop: int, avoid: Set[int]
    ) -> Route | None:
        """Another way on for a route that has come `hop` links, if we know enough to find one."""
        with self.viewing(terms.priority):
            barred = Choice(self.algorithm, request, terms, avoid).barred
            return self.algorithm.repair(request, route, hop, barred)

    def min_hops(self, destination: int) -> int:
        """The length of the shortest route to a router, whatever the load."""
        if self._hops[0] != self._graph.version:
            self._hops = (self._graph.version, self._graph.hops_from(self.algorithm.source))
        return max(0, self._hops[1][destination])

    def _on_period(self, now: int) -> None:
        if self._wanted and not self.finished:
            self._precompute(now, "period", NO_LINKS)

    def _on_quiet(self, now: int) -> None:
        if now < self._quiet_at:
            self._timers.at(self._quiet_at, self._on_quiet)
        else:
            self._quiet_at = NEVER
            self.catch_up(now)

    def _trigger(self, now: int, cause: str, refused: Set[int]) -> bool:
        if now < self._gap_ends or self._job is not None:
            return False
        self._gap_ends = now + self._schedule.min_gap
        self._precompute(now, cause, refused)
        return True

    def _precompute(self, now: int, cause: str, refused: Set[int]) -> None:
        if self._job is not None:
            return
        self._journal.counters.computed(cause)
        if self._journal.debug:
            self._journal.log(now, "precompute", cause=cause)
        self._version = self._graph.version
        self._run_slice(now, refused)

    def _run_slice(self, now: int, refused: Set[int]) -> None:
        """Rule 3. The next slice is due a nanosecond on, which lets waiting messages in first."""
        overlay, started = self._overlay(), self._stopwatch.read()
        if self.follower is not None:
            self.follower.tick(now)
        job = self._job = self._job or self.algorithm.precompute(refused)
        is_whole = next(job, True)
        self._leave(started, overlay)
        if not is_whole:
            self._timers.at(now + 1, self._run_slice, refused)
            return
        self._job = None
        self._has_table = True
        waiting, self._waiting = self._waiting, []
        for request, avoid, done, token, may_trigger in waiting:
            self.find(now, request, avoid, done, token, may_trigger and self._job is None)
        self.catch_up(now)

    def _overlay(self) -> _Overlay:
        """Rule 4: lay the exact state of our links over the advertised."""
        free = self._admission.free_buffer
        overlay = []
        for own in self._admission.links:
            link = own.number
            if self._available[link] != own.available or self._buffers[link] != free:
                overlay.append((link, self._available[link], self._buffers[link]))
                self._available[link], self._buffers[link] = own.available, free
        return overlay

    def _leave(self, started: int, overlay: _Overlay) -> None:
        now = self._stopwatch.read()
        self._journal.counters.routing_cpu_ns += max(0, now - started)
        for link, available, buffer in overlay:
            self._available[link], self._buffers[link] = available, buffer
