import networkx as nx
import pytest

from routerd.topology import measures
from routerd.topology.load import load_topology


@pytest.mark.parametrize("seed", range(5))
def test_measures_agree_with_networkx(seed):
    graph = nx.gnm_random_graph(40, 40, seed=seed)
    adjacent = [list(graph[router]) for router in graph]
    lengths = dict(nx.all_pairs_shortest_path_length(graph))
    hops = [count for row in lengths.values() for count in row.values() if count]

    assert measures.hop_counts(adjacent, 0) == [
        lengths[0].get(r, measures.UNREACHABLE) for r in graph
    ]
    assert sorted(measures.components(adjacent)) == sorted(
        map(sorted, nx.connected_components(graph))
    )
    assert measures.distances(adjacent) == measures.Distances(max(hops), sum(hops) / len(hops), 40)


def test_large_network_is_sampled():
    found = measures.distances(measures.neighbors(load_topology("line:10000")))
    assert found.sources < 10_000
    assert found.diameter == 9_999
    assert found.mean_hops == pytest.approx(10_001 / 3, rel=0.05)
