from functools import partial

import pytest
from msgspec.structs import replace

from routerd.wire.request import Request
from tests.routing.networks import (
    MBPS,
    NONE,
    all_routes,
    assert_best,
    fitting_routes,
    network,
    random_cases,
    routers,
    start,
    width,
    width_back,
)

COSTS = {
    "metric": lambda graph, links: sum(graph.metric[link] for link in links),
    "hops": lambda graph, links: len(links),
    "delay": lambda graph, links: sum(graph.delay[link] for link in links),
}


def point(graph, cost, bidirectional, links):
    """A route's place in the paper's lattice, with less being better in each dimension."""
    back = width_back(graph, links) if bidirectional else 0
    return COSTS[cost](graph, links), -width(graph, links), -back


def test_figure_2_of_the_paper():
    a, b, c, d = range(4)
    graph = network(
        (a, b, 9, 4), (a, c, 8, 1), (a, d, 5, 7), (b, c, 8, 2), (b, d, 7, 1), (c, d, 9, 5)
    )
    algorithm = start("extremal", graph)

    def extremal(destination):
        return [
            (routers(graph, route), algorithm.cost(route.links), width(graph, route.links))
            for route in algorithm.offers(Request(destination, 0))
        ]

    assert extremal(b) == [([a, c, b], 3, 8), ([a, b], 4, 9)]
    assert extremal(c) == [([a, c], 1, 8)]
    assert extremal(d) == [([a, c, b, d], 4, 7), ([a, c, d], 6, 8)]


@pytest.mark.parametrize("bidirectional", [False, True])
@pytest.mark.parametrize("cost", COSTS)
def test_the_set_is_complete_and_cheapest_first(cost, bidirectional):
    for graph, request, _ in random_cases(250):
        place = partial(point, graph, cost, bidirectional)
        every = all_routes(graph, request.destination)
        points = set(map(place, every))
        extremal = [
            one
            for one in sorted(points)
            if not any(all(a <= b for a, b in zip(p, one, strict=True)) for p in points - {one})
        ]
        algorithm = start("extremal", graph, cost=cost, bidirectional=bidirectional)
        found = [route.links for route in algorithm.offers(Request(request.destination, 0))]
        assert list(map(place, found)) == extremal
        assert set(found) <= set(every)


def test_a_two_way_call_gets_the_cheapest_route_that_fits_both_ways():
    for graph, request, rng in random_cases(300):
        request = replace(request, return_bandwidth=rng.randint(0, 4) * MBPS)
        route = start("extremal", graph, bidirectional=True).select(request, NONE)
        assert_best(route, fitting_routes(graph, request), partial(COSTS["metric"], graph))


def test_decimal_metrics_tie_exactly():
    graph = network((0, 1, 5, 0.3), (0, 2, 9, 0.1), (2, 1, 9, 0.2))
    assert [route.links for route in start("extremal", graph).offers(Request(1, 0))] == [(2, 4)]


def test_a_huge_metric_does_not_blur_the_small_ones():
    graph = network((0, 1, 5, 0.001), (0, 1, 6, 0.002), (0, 1, 7, 1e15))
    assert len(start("extremal", graph).offers(Request(1, 0))) == 3
