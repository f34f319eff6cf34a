import networkx as nx
import pytest

from routerd.errors import InputError
from routerd.topology.load import load_topology
from routerd.topology.model import LinkDefaults


def graph(source, **options):
    topology = load_topology(source, **options)
    result = nx.MultiGraph(link.between for link in topology.links)
    result.add_nodes_from(site.name for site in topology.routers)
    return result


@pytest.mark.parametrize(
    ("source", "peer"),
    [
        ("line:1", nx.path_graph(1)),
        ("line:8", nx.path_graph(8)),
        ("ring:2", nx.path_graph(2)),
        ("ring:8", nx.cycle_graph(8)),
        ("full:6", nx.complete_graph(6)),
        ("grid:4x5", nx.grid_2d_graph(4, 5)),
        ("torus:3x4x3", nx.grid_graph([3, 4, 3], periodic=True)),
        ("torus:2x2x2x2", nx.hypercube_graph(4)),
        ("Torus:1X5", nx.cycle_graph(5)),
    ],
)
def test_shape_is_that_of_networkx(source, peer):
    assert nx.is_isomorphic(graph(source), nx.MultiGraph(peer))


def test_line_stands_in_order_and_takes_the_defaults():
    links = load_topology("line:3", LinkDefaults(capacity=7, delay=9)).links
    assert [link.between for link in links] == [("r0", "r1"), ("r1", "r2")]
    assert {(link.capacity, link.delay_ns) for link in links} == {((7, 7), 9)}


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize(
    ("routers", "degree"), [(3, 2), (250, 2.0), (250, 2.9), (40, 11.3), (9, 8)]
)
def test_powerlaw_is_connected_and_simple_with_the_mean_degree(routers, degree, seed):
    network = graph(f"powerlaw:{routers}:{degree}", seed=seed)
    assert nx.is_connected(network)
    assert nx.number_of_selfloops(network) == 0
    assert len(network.edges) == len(nx.Graph(network).edges) == round(routers * degree / 2)


def test_powerlaw_follows_its_seed():
    first, again, other = (load_topology("powerlaw:50:3", seed=seed) for seed in (1, 1, 2))
    assert first == again != other


def test_powerlaw_has_the_tail_of_preferential_attachment():
    degrees = [degree for _, degree in graph("powerlaw:10000:4").degree]
    for least in (4, 8, 16):  # with two links a step, P(degree >= k) = 6 / (k (k + 1))
        share = sum(degree >= least for degree in degrees) / len(degrees)
        assert share == pytest.approx(6 / (least * (least + 1)), rel=0.2)


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("torus:9999x9999", "limit of 100,000 routers"),
        ("full:99999", "limit of 500,000 links"),
        ("powerlaw:99999:500", "limit of 500,000 links"),
        ("line:" + "9" * 100, "limit of 100,000 routers"),
        ("ring:0", "at least 1"),
        ("grid:4by5", "such as grid:4x5"),
        ("powerlaw:10:1.5", "at least 2"),
        ("tours:5x5", "did you mean 'torus'"),
        ("ring", "such as ring:8"),
    ],
)
def test_bad_generator_is_refused(source, cause):
    with pytest.raises(InputError, match=cause):
        load_topology(source)
