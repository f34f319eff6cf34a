"""`qos-table`, `dynamic-alternative` and `static`."""

from collections import Counter
from functools import partial

import pytest
from msgspec.structs import replace

from routerd.routing.precomputed import Precomputed
from routerd.wire.request import Request
from tests.routing.networks import (
    MBPS,
    NONE,
    all_routes,
    assert_best,
    fitting_routes,
    network,
    random_cases,
    recompute,
    routers,
    start,
    width,
)


def shortest_then_widest(graph, links):
    return len(links), -width(graph, links)


def ladder():
    """Three routes from 0 to 1, each a hop longer and wider than the last."""
    return network((0, 1, 2), (0, 2, 4), (2, 1, 4), (0, 3, 6), (3, 4, 6), (4, 1, 6))


def test_a_fresh_table_gives_the_widest_shortest_route_and_so_does_a_retry():
    for graph, request, rng in random_cases(500):
        request = replace(request, return_bandwidth=rng.choice([0, 0, 2 * MBPS]))
        refused = set(rng.sample(range(graph.link_count), rng.randint(0, 2)))
        algorithm = start("qos-table", graph)
        recompute(algorithm, refused)
        candidates = fitting_routes(graph, request, refused)
        rank = partial(shortest_then_widest, graph)
        assert_best(algorithm.select(request, refused), candidates, rank)


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("qos-table", {}),
        ("qos-table", {"fallback": "longest"}),
        ("dynamic-alternative", {}),
        ("static", {}),
    ],
)
def test_the_kernel_alone_gives_a_first_try_the_route_that_a_whole_look_up_does(name, options):
    for graph, request, rng in random_cases(200):
        quick, whole = start(name, graph, **options), start(name, graph, **options)
        for link in rng.sample(range(graph.link_count), 3):
            graph.available[link] = 0
        request = replace(request, bandwidth=rng.randint(0, 7) * MBPS)
        assert quick.select(request, NONE) == Precomputed.select(whole, request, NONE)


def test_a_row_found_alone_is_the_row_of_the_table():
    for graph, request, _ in random_cases(300):
        algorithm = start("qos-table", graph, recompute_on=())
        rank = partial(shortest_then_widest, graph)
        row = []
        while route := algorithm.select(
            replace(request, bandwidth=1 - row[-1][1]) if row else request, NONE
        ):
            row.append(rank(route.links))
        assert [rank(route.links) for route in algorithm.offers(request)] == row


@pytest.mark.parametrize("name", ["qos-table", "static"])
def test_ties_are_drawn_by_the_first_link_even_when_the_bottleneck_lies_beyond_them(name):
    graph = network((0, 1, 100), (0, 2, 300), (1, 3, 100), (2, 3, 300), (3, 4, 50))
    algorithm = start(name, graph)
    firsts = Counter(algorithm.select(Request(4, 1), NONE).links[0] for _ in range(2000))
    assert firsts[2] / 2000 == pytest.approx(0.75, abs=0.04)  # four standard deviations


def test_the_table_is_stale_about_far_links_but_not_about_its_own():
    graph = ladder()
    algorithm = start("qos-table", graph)
    graph.available[0] = graph.available[4] = 0
    assert routers(graph, algorithm.select(Request(1, 1), NONE)) == [0, 2, 1]


def test_fallback_takes_the_longest_route_when_none_fits():
    graph = ladder()
    assert start("qos-table", graph).select(Request(1, 7), NONE) is None
    algorithm = start("qos-table", graph, fallback="longest")
    assert routers(graph, algorithm.select(Request(1, 7), NONE)) == [0, 3, 4, 1]
    assert algorithm.offers(Request(1, 7)) == [algorithm.select(Request(1, 7), NONE)]


def test_dynamic_alternative_goes_one_hop_over_the_minimum_at_most():
    for graph, request, _ in random_cases(400):
        fewest = min(map(len, all_routes(graph, request.destination)), default=0)
        candidates = [links for links in fitting_routes(graph, request) if len(links) <= fewest + 1]
        route = start("dynamic-alternative", graph).select(request, NONE)
        assert_best(route, candidates, partial(shortest_then_widest, graph))


def test_static_routes_as_if_the_network_were_empty():
    for graph, request, rng in random_cases(400):
        request = replace(request, bandwidth=rng.randint(0, 6) * MBPS)
        avoid = set(rng.sample(range(graph.link_count), rng.randint(0, 1)))
        route = start("static", graph).select(request, avoid)
        graph.available[:] = graph.capacity
        candidates = fitting_routes(graph, request, avoid)
        assert_best(route, candidates, partial(shortest_then_widest, graph))
