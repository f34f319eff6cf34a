"""The view that a plug-in is handed, and the check of the route that it makes of it.

1. The view lacks the links that are down, and those that are barred to the call.
2. `shortest_route` is the search of `cspf`, which asks for a link's cost only when it gets there.
3. A route must lead from this router to the destination, over the view's links, with no loop.
4. Between two routers that a route names, it takes the cheapest of the parallel links that fit.
"""

from collections.abc import Callable, Sequence, Set
from itertools import pairwise
from random import Random
from typing import TYPE_CHECKING, Any

from routerd.errors import suggest
from routerd.plugins.interface import Call
from routerd.plugins.links import Beliefs, Link, Prices
from routerd.plugins.mistakes import MisuseError
from routerd.routing.graph import Graph, zeros
from routerd.routing.kernels.arrays import Links
from routerd.routing.kernels.least_cost import LeastCost
from routerd.routing.kernels.network import Network

if TYPE_CHECKING:
    from networkx import MultiDiGraph

_EDGE_DATA = ("name", "capacity", "available", "age", "delay", "metric", "colors", "srlgs")
_NOT_USABLE = "which the view lacks: it is down, it has refused this call, or it is barred to it"


class _Map:
    """What follows from one version of a graph's topology."""

    def __init__(self, graph: Graph) -> None:
        self.links = [link for link, usable in enumerate(graph.usable) if usable]
        self.leaving: list[list[int]] = [[] for _ in range(graph.router_count)]
        for link in self.links:
            self.leaving[graph.source[link]].append(link)
        self.numbers: dict[str, int] = {}
        self.searches: list[LeastCost] = []
        """Those that are idle. A cost may itself ask for a route, and so need a second."""


class View:
    """See `routerd.View`."""

    __slots__ = ("_barred", "_beliefs", "_found", "_links", "_map", "now", "random", "source")

    def __init__(self, beliefs: Beliefs, now: float, random: Random, barred: Set[int]) -> None:
        self._beliefs = beliefs
        self.source: str = self._beliefs.names[self._beliefs.router]
        self.now = now
        self.random = random
        self._barred = barred
        self._map: _Map = beliefs.graph.derived(_Map)
        self._links: tuple[Link, ...] | None = None
        self._found: list[tuple[Links, Prices]] = []

    @property
    def routers(self) -> tuple[str, ...]:
        return tuple(filter(None, self._beliefs.graph.names))

    @property
    def links(self) -> tuple[Link, ...]:
        if self._links is None:
            self._links = self._allowed(self._map.links)
        return self._links

    def links_from(self, router: str) -> tuple[Link, ...]:
        return self._allowed(self._map.leaving[self._number(router)])

    def to_networkx(self) -> "MultiDiGraph[str]":
        try:
            from networkx import MultiDiGraph
        except ImportError:
            raise MisuseError("to_networkx needs NetworkX: pip install networkx") from None
        graph: MultiDiGraph[str] = MultiDiGraph()
        graph.add_nodes_from(self.routers)
        for link in self.links:
            data = {key: getattr(link, key) for key in _EDGE_DATA}
            graph.add_edge(link.source, link.target, data["name"], link=link, **data)
        return graph

    def shortest_route(self, call: Call, cost: Callable[[Link], float | None]) -> list[Link] | None:
        """Rule 2."""
        if not callable(cost) or not isinstance(call, Call):
            raise MisuseError("shortest_route takes the call, and then a function of a link")
        beliefs, idle = self._beliefs, self._map.searches
        start, end = self._number(call.source), self._number(call.destination)
        prices = Prices(beliefs, cost)
        search = idle.pop() if idle else _new_search(beliefs.graph)
        links = search.route(start, end, 0, 0, self._barred, 0, float, prices.of)
        idle.append(search)
        if links is None:
            return None
        self._found.append((links, prices))
        return [beliefs.link(link) for link in links]

    def _allowed(self, links: list[int]) -> tuple[Link, ...]:
        beliefs, barred = self._beliefs, self._barred
        return tuple([beliefs.link(number) for number in links if number not in barred])

    def _number(self, router: str) -> int:
        number = self._map.numbers.get(router)
        if number is None:  # a name may be learnt with no change to the usable links
            names = self._beliefs.graph.names
            self._map.numbers = {name: number for number, name in enumerate(names) if name}
            if (number := self._map.numbers.get(router)) is None:
                hint = suggest(str(router), self._map.numbers)
                raise MisuseError(f"no router is named {router!r:.60}{hint}")
        return number


def checked_route(view: View, call: Call, answer: object) -> tuple[Links, Prices | None]:
    """The links of a plug-in's answer and, if `shortest_route` found them, its prices."""
    if not isinstance(answer, (list, tuple)) or not answer:
        raise _not_a_route(answer)
    is_named = isinstance(answer[0], str)
    links = _links_between(view, call, answer) if is_named else _numbers_of(answer)
    _check_steps(view, call, links, answer)
    for found in reversed(view._found):
        if found[0] == links:
            return found
    return links, None


def _numbers_of(answer: Sequence[Any]) -> Links:
    numbers = []
    for each in answer:
        if type(each) is not Link:
            raise _not_a_route(answer)
        step = each
        numbers.append(step._number)
    return tuple(numbers)


def _check_steps(view: View, call: Call, links: Links, answer: Sequence[Any]) -> None:
    """Rule 3."""
    beliefs = view._beliefs
    at, names = beliefs.router, beliefs.names
    passed = {at}
    for link in links:
        if beliefs.source[link] != at:
            how = "is broken: it has reached" if len(passed) > 1 else "must start at"
            raise _bad_route(answer, f"{how} {names[at]}, but goes on by {beliefs.link(link).name}")
        if link in view._barred or not beliefs.usable[link]:
            raise _bad_route(answer, f"uses {beliefs.link(link).name}, {_NOT_USABLE}")
        at = beliefs.target[link]
        if at in passed:
            raise _bad_route(answer, f"loops: it comes to {names[at]} twice")
        passed.add(at)
    if names[at] != call.destination:
        raise _bad_route(answer, f"ends at {names[at]}, not at {call.destination}")


def _links_between(view: View, call: Call, names: Sequence[Any]) -> Links:
    """Rule 4."""
    for name in names:
        if not isinstance(name, str):
            raise _not_a_route(names)
    if names[0] != view.source:
        raise _bad_route(names, f"must start at {view.source}")
    graph, links = view._beliefs.graph, []
    free = graph.available
    for near, far in pairwise(map(view._number, names)):
        ranks = [
            (k in view._barred, free[k] < call.bandwidth, graph.metric[k], -free[k], k)
            for k in view._map.leaving[near]
            if graph.target[k] == far
        ]
        if not ranks:
            ends = f"from {graph.names[near]} to {graph.names[far]}"
            raise _bad_route(names, f"is broken: the view has no link {ends}")
        links.append(min(ranks)[-1])
    return tuple(links)


def _new_search(graph: Graph) -> LeastCost:
    return LeastCost(Network(graph), zeros("d", graph.link_count), graph.limits)


def _not_a_route(answer: object) -> MisuseError:
    return MisuseError(
        f"it returned {answer!r:.80}; return a list of links, a list of router names, or None"
    )


def _bad_route(steps: Sequence[Any], cause: str) -> MisuseError:
    shown = ", ".join(step if isinstance(step, str) else step.name for step in steps)
    return MisuseError(f"the route [{shown:.300}] {cause}")
