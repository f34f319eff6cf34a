from pathlib import Path

from routerd.scenario.load import load_scenario

MESH = str(Path(__file__).parents[3] / "tools/benchmarks/mesh40.csv")


def test_a_model_is_both_a_topology_and_a_list_of_tunnels():
    scenario = load_scenario({"topology": MESH, "tunnels": [{"file": MESH}]})
    network = scenario.topology
    assert (len(network.routers), len(network.links), len(scenario.tunnels)) == (40, 80, 1560)
    first = network.links[0]
    assert (first.between, first.capacity, first.metric) == (("R00", "R01"), (1e10, 1e10), 93193)


MODEL = """\
INTERFACES_TABLE
node_object_name remote_node_object_name name cost capacity circuit_id rsvp_enabled percent
A B a1 1 100 1 True 80
A B a2 2 100 2 False
B A b2 3 100 2 False
B A b1 4 100 1 True 50

DEMANDS_TABLE
source dest traffic name
A B 20 d1
A B 10 d2

RSVP_LSP_TABLE
source dest name configured_setup_bw
A B x
A B y
B A x 7
""".replace(" ", "\t")


def test_each_direction_of_each_circuit_keeps_its_values(load):
    ways = [way for link in load(MODEL).links for way in (link, link.reversed())]
    assert [(way.metric, way.reservable) for way in ways] == [(1, 0.8), (4, 0.5), (2, 0), (3, 0)]


def test_lsps_without_a_bandwidth_share_their_pairs_demand(tmp_path):
    (path := tmp_path / "model.csv").write_text(MODEL)
    tunnels = load_scenario({"topology": str(path), "tunnels": [{"file": str(path)}]}).tunnels
    assert {t.id: t.bandwidth for t in tunnels} == {"x A>B": 15e6, "y": 15e6, "x B>A": 7e6}
