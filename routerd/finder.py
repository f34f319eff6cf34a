"""`RouteFinder`: what a routing algorithm offers on an empty network, with no lab around it."""

from collections.abc import Callable, Iterable, Sequence
from numbers import Number
from os import PathLike
from threading import Lock
from typing import Any

from msgspec import Struct

from routerd import seeds
from routerd.errors import InputError, suggest
from routerd.plugins.interface import Given
from routerd.plugins.used import with_plugins
from routerd.routing import catalog
from routerd.routing.algorithm import Algorithm, Options, Route
from routerd.routing.choice import Choice
from routerd.scenario.routing import read_routing
from routerd.scenario.terms import read_terms
from routerd.topology.load import load_topology
from routerd.topology.model import Topology
from routerd.topology.networkx_type import NetworkXGraph
from routerd.topology.numbering import Numbering
from routerd.units import (
    MAX_BANDWIDTH,
    SECOND,
    parse_bandwidth,
    parse_duration,
    parse_size,
)
from routerd.wire.request import Request, Terms, is_shaped

Quantity = str | float | None
"""Text with a unit, or a number of bit/s, bytes or seconds."""


class FoundRoute(Struct, frozen=True, gc=False):
    """A route, with bandwidths in bit/s and times in seconds."""

    routers: list[str]
    width: int
    """What its narrowest link can reserve."""
    cost: float
    """The sum of its links' metrics; for `extremal`, of whatever `cost` names."""
    reserve: int
    """The rate that the call would reserve on each link."""
    delay_bound: float | None = None
    """The delay that this rate guarantees, for a call with a burst or a bound."""


class RouteFinder:
    """Finds routes in a topology, or in any SOURCE. `options` are the keys under `routing:`.

    `plugins` lists classes or files, whose algorithms may then be named.
    """

    def __init__(
        self,
        topology: Topology | str | PathLike[str] | NetworkXGraph,
        algorithm: str | Options = catalog.DEFAULT,
        *,
        plugins: Iterable[Given] | None = None,
        **options: object,
    ) -> None:
        if not isinstance(algorithm, Options):
            with with_plugins(plugins):
                algorithm = read_routing({"algorithm": algorithm, **options})
        if not isinstance(topology, Topology):
            topology = load_topology(topology)
        self._options = algorithm
        self._topology = topology
        numbering = Numbering(topology)
        self._names, self._numbers = numbering.names, numbering.numbers
        self._graph = numbering.graph
        self._network = self._graph.network
        self._rng = seeds.stream(1, "finder")
        self._algorithms: dict[int, Algorithm[Any]] = {}
        self._lock = Lock()  # searches share their scratch space

    def routes(
        self,
        source: str,
        destination: str,
        bandwidth: Quantity = None,
        *,
        return_bandwidth: Quantity = None,
        burst: Quantity = None,
        max_delay: Quantity = None,
        max_jitter: Quantity = None,
        exclude: Sequence[str] = (),
        include_any: Sequence[str] = (),
        include_all: Sequence[str] = (),
        protect: str | None = None,
    ) -> list[FoundRoute]:
        """The routes for a call, in the order they would be tried; none if nothing fits.

        With `protect="standby"` they are the working route and then, if there is one, its standby.
        """
        start, end = self._number(source), self._number(destination)
        if start == end:
            raise InputError(f"the route goes from '{source}' to itself; name another router")
        if type(bandwidth) is not int or not 0 <= bandwidth <= MAX_BANDWIDTH:
            bandwidth = _read("bandwidth", bandwidth, parse_bandwidth) or 0
        if return_bandwidth is burst is max_delay is max_jitter is None:
            request = Request(end, bandwidth)
        else:
            request = Request(
                end,
                bandwidth,
                _read("return_bandwidth", return_bandwidth, parse_bandwidth) or 0,
                _read("burst", burst, parse_size) or 0,
                _read("max_delay", max_delay, parse_duration),
                _read("max_jitter", max_jitter, parse_duration),
            )
            self._check_bounds(request)

        terms = None
        if exclude or include_any or include_all or protect:
            colors = {"exclude": exclude, "include_any": include_any, "include_all": include_all}
            terms = read_terms(colors | {"protect": protect}, self._topology)
        with self._lock:
            if (algorithm := self._algorithms.get(start)) is None:
                algorithm = catalog.create(self._options, self._graph, start, self._rng)
                self._algorithms[start] = algorithm
            offers = (
                algorithm.offers(request) if terms is None else _chosen(algorithm, request, terms)
            )
        network = self._network
        found = []
        for route in offers:
            links, bound = route.links, route.delay_bound
            routers, width = network.names_along(links, self._names), network.width(links)
            seconds = None if bound is None else bound / SECOND
            found.append(FoundRoute(routers, width, algorithm.cost(links), route.reserve, seconds))
        return found

    def _number(self, router: str) -> int:
        name = str(router)
        try:
            return self._numbers[name]
        except KeyError:
            raise InputError(f"no router is named '{name}'{suggest(name, self._names)}") from None

    def _check_bounds(self, request: Request) -> None:
        if is_shaped(request) and not catalog.kind_of(self._options).honours_bounds:
            able = [name for name, (_, kind) in catalog.ALGORITHMS.items() if kind.honours_bounds]
            raise InputError(
                f"{catalog.name_of(self._options)} cannot honour a burst or a bound on delay or "
                f"jitter; use the algorithm {' or '.join(able)}, or remove the guarantee"
            )


def _chosen(algorithm: Algorithm[Any], request: Request, terms: Terms) -> list[Route]:
    choice = Choice(algorithm, request, terms)
    if (route := choice.best()) is None:
        return []
    standby = choice.standby_for(route.links) if terms.is_protected else None
    return [route, standby] if standby else [route]


def _read(key: str, value: Quantity, parse: Callable[[str | float], int]) -> int | None:
    if value is None:
        return None
    if isinstance(value, bool) or not isinstance(value, str | Number):
        raise InputError(f"{key}: give a number or text with a unit, not {value!r:.40}")
    try:
        return parse(value)
    except ValueError as error:
        raise InputError(f"{key}: {error}") from None
