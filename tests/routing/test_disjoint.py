from itertools import combinations

import pytest

from routerd.routing.disjoint import Pairs
from tests.routing.networks import NONE, fitting_routes, random_cases


def risks(graph, links):
    return {risk for link in links for risk in (link // 2, *graph.srlgs.get(link & ~1, ()))}


@pytest.mark.parametrize("groups", [0, 4])
def test_a_pair_is_found_whenever_brute_force_finds_one(groups):
    found = 0
    for graph, request, rng in random_cases(600):
        for link in range(0, graph.link_count, 2):
            own = tuple(str(group) for group in range(groups) if rng.random() < 0.2)
            graph.srlgs[link] = graph.srlgs[link + 1] = own
        routes = fitting_routes(graph, request, NONE)
        exists = any(
            risks(graph, a).isdisjoint(risks(graph, b)) for a, b in combinations(routes, 2)
        )
        pairs = Pairs(graph, "metric", 0, request, NONE)
        first = pairs.route_with_partner()
        assert (first is not None) == exists
        if exists:
            second = pairs.partner(first)
            assert {first, second} <= set(routes)
            assert risks(graph, first).isdisjoint(risks(graph, second))
            found += 1
    assert 100 < found < 550
