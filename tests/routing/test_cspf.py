from collections import Counter

import pytest

from routerd.wire.request import Request
from tests.routing.networks import NONE, assert_best, fitting_routes, network, random_cases, start


@pytest.mark.parametrize("cost", ["metric", "delay"])
@pytest.mark.parametrize(
    ("tie_break", "sign"), [("least-fill", -1), ("most-fill", 1), ("random", 0)]
)
def test_it_takes_the_least_cost_then_the_fewest_hops_then_the_tie_break(cost, tie_break, sign):
    for graph, request, rng in random_cases(300):
        avoid = {rng.randrange(graph.link_count)}

        def rank(links, graph=graph):
            free = min(graph.available[link] / graph.capacity[link] for link in links)
            return sum(getattr(graph, cost)[link] for link in links), len(links), sign * free

        route = start("cspf", graph, cost=cost, tie_break=tie_break).select(request, avoid)
        assert_best(route, fitting_routes(graph, request, avoid), rank)


def test_random_draws_each_whole_route_as_often():
    """Two of the three routes share their last link, so a draw at each router would favour one."""
    pairs = [(0, 1), (0, 2), (1, 3), (2, 3), (3, 6), (0, 4), (4, 5), (5, 6)]
    cspf = start("cspf", network(*[(*pair, 10) for pair in pairs]), tie_break="random")
    drawn = Counter(cspf.select(Request(6, 1), NONE).links for _ in range(3_000))
    assert list(drawn.values()) == pytest.approx([1_000] * 3, rel=0.1)  # four standard deviations


def test_decimal_metrics_tie():
    graph = network((0, 1, 10, 0.1), (1, 2, 10, 0.7), (0, 2, 10, 0.8))
    assert start("cspf", graph).select(Request(2, 1), NONE).links == (4,)
