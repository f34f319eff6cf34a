from collections import Counter

import pytest

from routerd.routing.catalog import OPTIONS
from routerd.wire.request import Request
from tests.routing.networks import (
    MBPS,
    NONE,
    all_routes,
    network,
    random_cases,
    recompute,
    start,
    width,
)


def tried(algorithm, bandwidth):
    """The first link of each route to router 1, as each in turn is refused."""
    refused = []
    while route := algorithm.select(Request(1, bandwidth), set(refused)):
        refused.append(route.links[0])
    return refused


def fan():
    """From 0 to 1, by first link: widths 2, 6 and 4 in one hop (0, 2, 4), and 9 in two (6)."""
    return network((0, 1, 2), (0, 1, 6), (0, 1, 4), (0, 2, 9), (2, 1, 9))


@pytest.mark.parametrize("select", ["wks", "bks", "skw", "bkw", "rkw"])
def test_the_routes_are_distinct_and_loop_free_and_include_the_best(select):
    for graph, request, _ in random_cases(200):
        found = [
            r.links
            for r in start("k-paths", graph, select=select).offers(Request(request.destination, 0))
        ]
        every = all_routes(graph, request.destination)
        major = len if select.endswith("s") else lambda links, graph=graph: -width(graph, links)
        assert len(set(found)) == len(found) <= 3
        assert set(found) <= set(every)
        assert min(map(major, found), default=None) == min(map(major, every), default=None)


def test_a_large_k_finds_every_route_within_the_limits():
    for graph, request, _ in random_cases(100):
        algorithm = start("k-paths", graph, k=5000, max_hops=3, min_bandwidth=2 * MBPS)
        assert {route.links for route in algorithm.offers(Request(request.destination, 0))} == {
            links
            for links in all_routes(graph, request.destination)
            if len(links) <= 3 and width(graph, links) >= 2 * MBPS
        }


@pytest.mark.parametrize(
    ("select", "order"),
    [("wks", [2, 4, 0]), ("bks", [2, 4, 0]), ("skw", [2, 4, 6]), ("bkw", [2, 6, 4])],
)
def test_all_k_are_tried_also_those_that_look_too_narrow(select, order):
    assert tried(start("k-paths", fan(), select=select), 5) == order


@pytest.mark.parametrize(
    ("feasibility", "after_bad", "after_good"), [(False, [2, 4, 0], [2, 4, 0]), (True, [4], [0, 4])]
)
def test_news_closes_and_reopens_stored_routes_only_with_feasibility(
    feasibility, after_bad, after_good
):
    graph = fan()
    algorithm = start("k-paths", graph, feasibility=feasibility)
    graph.available[2] = 1
    assert tried(algorithm, 3) == after_bad
    graph.available[0] = 8
    assert tried(algorithm, 3) == after_good


def test_best_fit_takes_the_tightest_first():
    assert tried(start("k-paths", fan(), select="bks"), 3) == [4, 2, 0]


def test_random_selection_draws_from_the_k_widest():
    algorithm = start("k-paths", fan(), select="rkw")
    assert {algorithm.select(Request(1, 1), NONE).links[0] for _ in range(50)} == {2, 4, 6}


def test_ties_fall_by_lot_and_the_minor_weight_plays_no_part_in_construction():
    algorithm = start("k-paths", fan(), k=1)
    kept = Counter()
    for _ in range(600):
        recompute(algorithm)
        kept.update(tried(algorithm, 1))
    assert kept == pytest.approx({0: 200, 2: 200, 4: 200}, abs=46)  # four standard deviations


def test_nothing_is_offered_when_no_route_fits():
    assert start("k-paths", fan()).offers(Request(1, 7)) == []


def test_a_call_may_try_all_k_and_no_failure_recomputes():
    options = OPTIONS["k-paths"](k=5)
    assert (options.default_attempts, options.recompute_on) == (5, ())
