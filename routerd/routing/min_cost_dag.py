"""All minimum-cost routes, extracted when a call arrives (Shaikh, Rexford and Shin, Table 1).

The graph is built from every usable link, however full it looks: without them, longer routes would
crowd out short ones. Only extraction checks feasibility, against the newest link state.
"""

from collections.abc import Callable, Iterator, Set
from itertools import pairwise
from random import Random
from typing import Literal

from msgspec import Struct, structs

from routerd.routing import precomputed
from routerd.routing.algorithm import NO_LINKS, Algorithm, Route, Schedule
from routerd.routing.graph import Graph
from routerd.routing.kernels.arrays import Ints
from routerd.routing.kernels.dag import Dag, Layers, LinkCosts
from routerd.routing.kernels.network import Network
from routerd.routing.precomputed import PrecomputedOptions, without
from routerd.units import UNLIMITED, Bandwidth, Count
from routerd.wire.request import Request

_FINEST = 2**40
"""The levels that stand for `unlimited`. Their sum along any route still fits in 64 bits."""
_ALL = 2**31 - 1
_MAX_EXPONENT = 100
_MOST_KEPT = 2**24
"""Routers × links, in the largest network whose routers keep their `Layers`."""

_Costing = tuple[int, float]  # the levels and the exponent


class BandwidthClass(Struct, frozen=True, kw_only=True):
    """Calls of at most `up_to` that no earlier class takes. A key left out is the algorithm's."""

    up_to: Bandwidth
    levels: Count | Literal["unlimited"] | None = None
    exponent: float | None = None

    def __post_init__(self) -> None:
        if self.exponent is not None:
            _check_exponent(self.exponent)


class MinCostDagOptions(PrecomputedOptions, frozen=True, kw_only=True, tag="min-cost-dag"):
    """The paper's policies. Its tenth, the limit on attempts, is `signalling.attempts`."""

    on_demand: bool = False
    parents: Count | Literal["all"] = "all"
    feasibility: bool = True
    rerank: Literal["none", "sticky", "round-robin"] = "none"
    on_refusal: Literal["recompute", "reextract"] = "recompute"
    prune_refused: bool = True
    levels: Count | Literal["unlimited"] = 5
    exponent: float = 2.0
    classes: tuple[BandwidthClass, ...] = ()

    def __post_init__(self) -> None:
        super().__post_init__()
        _check_exponent(self.exponent)
        if any(lower.up_to >= upper.up_to for lower, upper in pairwise(self.classes)):
            raise ValueError("each class's up_to must be above the last; list the smallest first")


def _check_exponent(exponent: float) -> None:
    if not 0 < exponent <= _MAX_EXPONENT:
        raise ValueError(
            f"exponent must be above 0 and at most {_MAX_EXPONENT}; "
            "for a cost that ignores load, write 'levels: 1'"
        )


def _link_costs(_: Graph) -> dict[tuple[Network, _Costing], LinkCosts]:
    return {}


class _Extraction:
    """What is done for each call."""

    def __init__(self, options: MinCostDagOptions, graph: Graph) -> None:
        self.on_demand = options.on_demand
        self.dags: list[Dag] = []
        """One for each class, and a last one for the calls above them all."""
        self._graph = graph
        self._checks = options.feasibility
        self._shift = ("none", "sticky", "round-robin").index(options.rerank) - 1
        self._bounds = tuple([each.up_to for each in options.classes])

    def class_of(self, request: Request) -> int:
        index = 0
        for bound in self._bounds:
            index += request.bandwidth > bound
        return index

    def route(self, request: Request, avoid: Set[int]) -> Route | None:
        if not self.dags:
            return None
        return self.route_in(self.dags[self.class_of(request)], request, avoid)

    def route_in(self, dag: Dag, request: Request, avoid: Set[int]) -> Route | None:
        network = self._graph.network
        if self._checks:
            floor, return_floor = request.bandwidth, request.return_bandwidth
        else:
            floor = return_floor = -UNLIMITED
        links = dag.extract(network, request.destination, floor, return_floor, avoid)
        if not links:
            return None
        if self._shift >= 0:
            dag.rerank(network, links, self._shift)
        return Route(links, request.bandwidth)


class _Building:
    """What is done for each graph."""

    def __init__(self, options: MinCostDagOptions, graph: Graph, source: int) -> None:
        self._graph = graph
        self._source = source
        self._prunes = options.prune_refused
        self._costings = _costings(options)
        self._parents = _ALL if options.parents == "all" else min(options.parents, _ALL)
        self._layers: Layers | None = None

    def precompute(self, refused: Set[int], extraction: _Extraction) -> Iterator[None]:
        network, widths = self._graph.network, self.widths(refused)
        dags = []
        for index in range(len(self._costings)):
            layers = self._layers_for(network, widths)
            while not layers.advance(precomputed.SLICE):
                yield
            dags.append(self._build(layers, index))
        extraction.dags = dags

    def on_demand(self, widths: Ints, index: int) -> Dag:
        layers = Layers(self._graph.network, self._source, widths)
        layers.advance(UNLIMITED)
        return self._build(layers, index)

    def widths(self, refused: Set[int]) -> Ints:
        """A copy, unless nothing is pruned and the work ends before the graph can change."""
        graph, pruned = self._graph, refused if self._prunes else NO_LINKS
        if not pruned and graph.link_count < precomputed.SLICE:
            return graph.available
        return without(graph.available, pruned)

    def _build(self, layers: Layers, index: int) -> Dag:
        """All the routers that read one graph share its costs."""
        known = self._graph.derived(_link_costs)
        key = layers.network, self._costings[index]
        if (link_costs := known.get(key)) is None:
            link_costs = known[key] = LinkCosts(layers.network, *self._costings[index])
        return layers.build(link_costs, self._parents)

    def _layers_for(self, network: Network, widths: Ints) -> Layers:
        """The last precomputation's, if no link is pruned and the topology is the same."""
        graph = self._graph
        if widths is not graph.available or graph.router_count * graph.link_count > _MOST_KEPT:
            return Layers(network, self._source, widths)
        if self._layers is None or self._layers.network is not network:
            self._layers = Layers(network, self._source, widths)
        return self._layers


def _costings(options: MinCostDagOptions) -> tuple[_Costing, ...]:
    """One for each graph."""
    costings = []
    for own in (*options.classes, BandwidthClass(up_to=UNLIMITED)):
        levels = own.levels or options.levels
        count = _FINEST if levels == "unlimited" else min(levels, _FINEST)
        costings.append((count, own.exponent or options.exponent))
    return tuple(costings)


class MinCostDag(Algorithm[MinCostDagOptions]):
    summary = "Precomputed: all minimum-cost routes; extracts one that fits when a call arrives"

    def __init__(self, options: MinCostDagOptions, graph: Graph, source: int, rng: Random) -> None:
        super().__init__(options, graph, source, rng)
        self._extraction = _Extraction(options, graph)
        self._building = _Building(options, graph, source)

    @property
    def schedule(self) -> Schedule | None:
        if self.options.on_demand:
            return None
        if self.options.on_refusal == "reextract":
            return structs.replace(self.options.schedule, on_setup_failure=False)
        return self.options.schedule

    def precompute(self, refused: Set[int]) -> Iterator[None]:
        return self._building.precompute(refused, self._extraction)

    def select(self, request: Request, avoid: Set[int]) -> Route | None:
        extraction = self._extraction
        if extraction.on_demand:
            dag = self._dag_on_demand(self._building.widths(avoid), extraction.class_of(request))
            return extraction.route_in(dag, request, avoid)
        return extraction.route(request, avoid)

    def selector(self) -> Callable[[Request, Set[int]], Route | None]:
        return self.select if self.options.on_demand else self._extraction.route

    def search(self, request: Request, avoid: Set[int]) -> Route | None:
        """From a graph of its own, of the links that the call fits."""
        widths = without(self.graph.available, self._too_narrow(request).union(avoid))
        dag = self._dag_on_demand(widths, self._extraction.class_of(request))
        links = dag.extract(self.graph.network, request.destination, 0, 0, avoid)
        return Route(links, request.bandwidth) if links else None

    def offers(self, request: Request) -> list[Route]:
        if not self._extraction.dags and not self.options.on_demand:
            for _ in self.precompute(NO_LINKS):
                pass
        return super().offers(request)

    def _dag_on_demand(self, widths: Ints, index: int) -> Dag:
        self.searches += 1
        return self._building.on_demand(widths, index)
