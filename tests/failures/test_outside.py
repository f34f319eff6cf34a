"""On mesh40.csv, which has no ties and no congestion, other tools must find the same routes."""

import csv
import importlib.util

import networkx as nx
import pytest

from routerd.failures import study as studies
from routerd.scenario.load import load_scenario
from routerd.topology.numbering import Numbering
from tests.failing import study
from tools.benchmarks.failures import MESH, MESH_SCENARIO
from tools.benchmarks.measure import run_peer


@pytest.fixture(scope="module")
def routes(tmp_path_factory):
    """Each tunnel's routers: intact, under None, and after each of four links has failed."""
    scenario, every = load_scenario(MESH_SCENARIO), studies.single_failures
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(studies, "single_failures", lambda *given: every(*given)[::20])
        found = study(tmp_path_factory.mktemp("mesh"), scenario, "links")
    numbering = Numbering(scenario.topology)
    intact = {name: numbering.routers_on(route) for name, route in found.intact_routes.items()}
    assert (len(intact), len(found.changes), any(found.changes.values())) == (1560, 4, True)
    return {None: intact} | {
        tuple(link.split("->")): intact
        | {name: row["route"].split(" > ") for name, row in changes.items()}
        for link, changes in found.changes.items()
    }


def test_routes_are_the_shortest_that_networkx_finds(routes):
    graph = nx.DiGraph()
    with MESH.open(newline="") as file:
        table = csv.reader(file, delimiter="\t")
        graph.add_weighted_edges_from(
            (row[0], row[1], int(row[3])) for row in table if len(row) > 4 and row[3].isdigit()
        )
    for link, ours in routes.items():
        left = nx.restricted_view(graph, [], [link, link[::-1]] if link else [])
        shortest = dict(nx.all_pairs_dijkstra_path(left))
        assert ours == {name: shortest[name[2:5]][name[6:]] for name in ours}


@pytest.mark.soak
@pytest.mark.timeout(900)
@pytest.mark.skipif(not importlib.util.find_spec("pyNTM"), reason="`make soak` installs pyNTM")
def test_routes_are_those_of_pyntm(routes):
    """Intact and after two of the failures, since pyNTM takes ten seconds for each."""
    cases = list(routes)[:3]
    theirs = run_peer("pyntm_failures", MESH, *(",".join(link) for link in cases if link))
    assert [placement["routes"] for placement in theirs] == [routes[link] for link in cases]
