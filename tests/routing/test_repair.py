import pytest

from routerd.routing.catalog import OPTIONS
from tests.routing.networks import NONE, assert_best, fitting_routes, random_cases, start


@pytest.mark.parametrize("name", [name for name in OPTIONS if name != "age-aware"])
def test_repair_takes_the_shortest_way_on_that_passes_no_router_twice(name):
    for graph, request, rng in random_cases(150):
        route = start("shortest-widest", graph).select(request, NONE)
        if route is None:
            continue
        hop = rng.randrange(len(route.links))
        refused = {route.links[hop]}
        here = start(name, graph, source=graph.source[route.links[hop]])
        detours = [
            links
            for links in fitting_routes(graph, request, refused)
            if links[:hop] == route.links[:hop]
        ]
        rank = here.rank if name == "cspf" else len
        assert_best(here.repair(request, route, hop, refused), detours, rank)
