"""Presents a user's algorithm to the router as one of its own.

1. `route` is called once for each attempt. With `crankback: local`, a router on the way that is
   refused calls it too, as the source of the rest of the route.
2. A link is also barred to a call if its other direction lacks the call's return bandwidth.
3. `on_result` is called at the source, once for each attempt that it signalled.
4. A call is moved if `route` gives another route. If that came from `shortest_route`, it must
   also be strictly better by the same costs.
"""

from collections.abc import Iterator, Set
from math import fsum, inf
from random import Random
from typing import Any

from routerd.plugins.interface import Call
from routerd.plugins.keys import PERIOD, defines
from routerd.plugins.links import Beliefs, Prices
from routerd.plugins.mistakes import CAUGHT
from routerd.plugins.plugin import Plugin
from routerd.plugins.view import View, checked_route
from routerd.routing.algorithm import NO_LINKS, Algorithm, Follower, PluginOptions, Route, Schedule
from routerd.routing.graph import Graph
from routerd.routing.kernels.arrays import Links
from routerd.units import SECOND
from routerd.wire.request import WEAKEST, Request


class ChosenAlgorithm(PluginOptions, frozen=True, kw_only=True):
    """A user's algorithm, with a value for each of its keys."""

    plugin: Plugin
    values: tuple[tuple[str, Any], ...]

    @property
    def name(self) -> str:
        return self.plugin.name

    @property
    def kind(self) -> type[Algorithm[Any]]:
        return UsersAlgorithm


class UsersAlgorithm(Follower[ChosenAlgorithm]):
    """Calls the user's instance, and checks what it returns."""

    def __init__(self, options: ChosenAlgorithm, graph: Graph, source: int, rng: Random) -> None:
        super().__init__(options, graph, source, rng)
        self._plugin = plugin = options.plugin
        self._name = graph.names[source]
        values = dict(options.values)
        self._user = plugin.instance(values, self._name)
        self._schedule = Schedule(values[PERIOD]) if defines(plugin.kind, "precompute") else None
        self.learns = defines(plugin.kind, "on_result")
        self._beliefs = Beliefs(graph, source)
        self._has_table = False
        self._attending = "", WEAKEST, 1
        self._latest: tuple[Call, Links, Prices | None] | None = None
        self._under_way: dict[tuple[str, int], tuple[Call, Links]] = {}

    @property
    def schedule(self) -> Schedule | None:
        return self._schedule

    def tick(self, now: int) -> None:
        self._beliefs.now = now

    def attend(self, now: int, call: str, priority: int, attempt: int) -> None:
        self._beliefs.now = now
        self._attending = call, priority, attempt

    def precompute(self, refused: Set[int]) -> Iterator[None]:
        self._has_table = True
        try:
            self._user.precompute(self._view(NO_LINKS))
        except CAUGHT as error:
            raise self._plugin.failure(error, "precompute", self._name) from error
        return iter(())

    def select(self, request: Request, avoid: Set[int]) -> Route | None:
        """Rules 1 and 2."""
        if self._schedule is not None and not self._has_table:  # there is no planner around it
            self.precompute(NO_LINKS)
        self.searches += 1
        call = self._call(request)
        if not call.destination:  # a router that has just started may not have heard of it
            return None
        if back := request.return_bandwidth:
            avoid = {k ^ 1 for k, free in enumerate(self.graph.available) if free < back}.union(
                avoid
            )
        view = self._view(avoid)
        try:
            if (answer := self._user.route(view, call)) is None:
                return None
            links, prices = checked_route(view, call, answer)
        except CAUGHT as error:
            raise self._failure(error, "route", call) from error
        self._latest = call, links, prices
        return Route(links, request.bandwidth)

    def rank(self, links: Links) -> tuple[float, ...]:
        """Rule 4."""
        assert self._latest is not None
        call, latest, prices = self._latest
        if prices is None:
            return (links != latest,)
        try:
            each = [prices.of(link) for link in links]
        except CAUGHT as error:
            raise self._failure(error, "route", call) from error
        return inf if min(each) < 0 else fsum(each), len(links)

    def on_signal(self, request: Request, links: Links) -> None:
        call = self._call(request)
        self._under_way[call.id, call.attempt] = call, links

    def is_waiting(self, call: str, attempt: int) -> bool:
        return (call, attempt) in self._under_way

    def on_outcome(self, call: str, attempt: int, taken: Links | None, refused: int | None) -> None:
        """Rule 3."""
        (asked, signalled), link = self._under_way.pop((call, attempt)), self._beliefs.link
        route = [link(number) for number in taken or signalled]
        try:
            self._user.on_result(asked, route, None if refused is None else link(refused))
        except CAUGHT as error:
            raise self._failure(error, "on_result", asked) from error

    def _detour(self, request: Request, rate: int, avoid: Set[int]) -> Links | None:
        self.searches -= 1  # `repair` has counted it
        route = self.select(request, avoid)
        return route.links if route else None

    def _view(self, barred: Set[int]) -> View:
        return View(self._beliefs, (self._beliefs.now - self.origin) / SECOND, self.rng, barred)

    def _call(self, request: Request) -> Call:
        call, priority, attempt = self._attending
        destination = self.graph.names[request.destination]
        return Call(call, self._name, destination, request.bandwidth, priority, attempt)

    def _failure(self, error: BaseException, method: str, call: Call) -> Exception:
        which = f"call {call.id}" if call.id else "a call"
        about = f", for {which} to {call.destination}, attempt {call.attempt}"
        return self._plugin.failure(error, method, self._name, about)
