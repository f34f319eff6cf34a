import pytest
from msgspec.structs import replace

from routerd.wire.request import Request
from tests.routing.networks import (
    MBPS,
    NONE,
    assert_best,
    fitting_routes,
    network,
    random_cases,
    routers,
    start,
    width,
)


@pytest.mark.parametrize(
    ("name", "rank"),
    [
        ("widest-shortest", lambda hops, width: (hops, -width)),
        ("shortest-widest", lambda hops, width: (-width, hops)),
    ],
)
def test_the_route_agrees_with_brute_force(name, rank):
    for graph, request, rng in random_cases(500):
        request = replace(request, return_bandwidth=rng.choice([0, 2 * MBPS]))
        avoid = set(rng.sample(range(graph.link_count), rng.randint(0, 2)))
        assert_best(
            start(name, graph).select(request, avoid),
            fitting_routes(graph, request, avoid),
            lambda links, graph=graph: rank(len(links), width(graph, links)),
        )


def test_the_shortest_widest_route_need_not_begin_with_the_widest():
    graph = network((0, 1, 9), (1, 2, 9), (0, 2, 5), (2, 3, 5))
    assert routers(graph, start("shortest-widest", graph).select(Request(3, 1), NONE)) == [0, 2, 3]


def test_each_call_is_one_search_of_the_newest_state():
    graph = network((0, 1, 9), (0, 1, 5))
    algorithm = start("widest-shortest", graph)
    assert algorithm.select(Request(1, 1), NONE).links == (0,)
    graph.available[0] = 2
    assert algorithm.select(Request(1, 1), NONE).links == (2,)
    assert algorithm.searches == 2
