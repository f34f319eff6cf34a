from fractions import Fraction
from math import ceil

import pytest

from routerd.routing.min_cost_dag import BandwidthClass
from routerd.wire.request import Request
from tests.routing.networks import (
    NONE,
    all_routes,
    fitting_routes,
    network,
    random_cases,
    recompute,
    start,
)


def cost(graph, links, levels, exponent):
    """The paper's cost, in exact arithmetic, after the hop count."""
    loads = [1 - Fraction(graph.available[link], graph.capacity[link]) for link in links]
    return len(links), sum(ceil(load**exponent * (levels - 1)) + 1 for load in loads)


def links_taken(algorithm, count=1, bandwidth=1):
    return [algorithm.select(Request(1, bandwidth), NONE).links[0] for _ in range(count)]


def three_links():
    return network(*[(0, 1, 100)] * 3)


@pytest.mark.parametrize("on_demand", [False, True])
@pytest.mark.parametrize(("levels", "exponent"), [(1, 2), (5, 2), (26, 2), (11, 1), (9, 3)])
def test_it_finds_a_minimum_cost_route_that_fits_whenever_there_is_one(levels, exponent, on_demand):
    for graph, request, _ in random_cases(200):
        costs = {
            links: cost(graph, links, levels, exponent)
            for links in all_routes(graph, request.destination)
        }
        least = min(costs.values(), default=None)
        good = [links for links in fitting_routes(graph, request) if costs[links] == least]
        algorithm = start(
            "min-cost-dag", graph, levels=levels, exponent=exponent, on_demand=on_demand
        )
        route = algorithm.select(request, NONE)
        assert route.links in good if good else route is None


def test_a_link_that_looks_full_stays_in_the_graph():
    graph = network((0, 1, 100), (0, 2, 100), (2, 1, 100))
    graph.available[0] = 0
    algorithm = start("min-cost-dag", graph)
    assert algorithm.select(Request(1, 1), NONE) is None
    graph.available[0] = 1
    assert links_taken(algorithm) == [0]


def test_a_dead_end_is_searched_once():
    """There are 2⁶⁰ routes, and all but the first link of each fit."""
    graph = network((0, 1, 1), *[(router, router + 1, 9) for router in range(1, 61)] * 2)
    assert start("min-cost-dag", graph).select(Request(61, 2), NONE) is None


@pytest.mark.parametrize(
    ("options", "taken"),
    [({}, 4), ({"parents": 2}, None), ({"feasibility": False}, 0)],
)
def test_extraction_backtracks_over_the_parents_that_it_has(options, taken):
    graph = three_links()
    algorithm = start("min-cost-dag", graph, **options)
    graph.available[0] = graph.available[2] = 0
    route = algorithm.select(Request(1, 1), NONE)
    assert (route and route.links[0]) == taken


@pytest.mark.parametrize(
    ("rerank", "taken"), [("none", [0, 0, 0]), ("sticky", [2, 2, 2]), ("round-robin", [4, 0, 2])]
)
def test_rerank_sets_where_the_next_extraction_starts(rerank, taken):
    algorithm = start("min-cost-dag", three_links(), rerank=rerank)
    assert algorithm.select(Request(1, 1), {0}).links == (2,)
    assert links_taken(algorithm, 3) == taken


@pytest.mark.parametrize(("prune", "taken"), [(True, [2]), (False, [0])])
def test_a_refused_link_is_pruned_for_later_calls_only_if_asked(prune, taken):
    algorithm = start("min-cost-dag", three_links(), prune_refused=prune)
    recompute(algorithm, {0})
    assert links_taken(algorithm) == taken


def test_reextract_and_on_demand_change_the_schedule():
    assert start("min-cost-dag", three_links()).schedule.on_setup_failure
    assert not start(
        "min-cost-dag", three_links(), on_refusal="reextract"
    ).schedule.on_setup_failure
    assert start("min-cost-dag", three_links(), on_demand=True).schedule is None


def test_each_class_has_its_own_costs():
    graph = three_links()
    graph.available[0], graph.available[2], graph.available[4] = 40, 98, 99
    classes = (BandwidthClass(up_to=1, levels=1), BandwidthClass(up_to=2, levels="unlimited"))
    algorithm = start("min-cost-dag", graph, classes=classes)
    assert [links_taken(algorithm, bandwidth=each) for each in (1, 2, 3)] == [[0], [4], [2]]
