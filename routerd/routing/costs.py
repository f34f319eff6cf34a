"""What a link can cost: its metric, its delay, or one hop."""

from array import array
from functools import partial
from math import isclose
from typing import Literal, get_args

from routerd.routing.graph import Graph
from routerd.routing.kernels.arrays import Floats, Links
from routerd.routing.kernels.least_cost import LeastCost
from routerd.units import SECOND

Cost = Literal["metric", "hops", "delay"]

_METRIC_SCALE = 1e9


def link_costs(graph: Graph, cost: Cost) -> Floats:
    """By link, in a unit in which sums that should tie do."""
    return graph.derived(_LINK_COSTS[cost])


def shown_cost(graph: Graph, cost: Cost, links: Links) -> float:
    """A route's cost as users are shown it, with a delay in seconds."""
    if cost == "delay":
        return sum(graph.delay[link] for link in links) / SECOND
    return len(links) if cost == "hops" else graph.network.total_metric(links)


def _whole_metrics(graph: Graph) -> Floats:
    """The metrics scaled so that decimal ones are whole, and 0.1 + 0.2 ties with 0.3."""
    scaled = (metric * _METRIC_SCALE for metric in graph.metric)
    return array("d", [round(x) if isclose(x, round(x), rel_tol=1e-14) else x for x in scaled])


def _ones(graph: Graph) -> Floats:
    return array("d", [1]) * graph.link_count


def _delays(graph: Graph) -> Floats:
    return array("d", graph.delay.tolist())


_LINK_COSTS = {"metric": _whole_metrics, "hops": _ones, "delay": _delays}


def least_cost(graph: Graph, cost: Cost) -> LeastCost:
    """The search by this cost."""
    return graph.derived(_SEARCHES[cost])


def _search(cost: Cost, graph: Graph) -> LeastCost:
    return LeastCost(graph.network, link_costs(graph, cost), graph.limits)


_SEARCHES = {cost: partial(_search, cost) for cost in get_args(Cost)}
