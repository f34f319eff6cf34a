from pathlib import Path

from routerd.scenario.load import load_scenario

MESH = str(Path(__file__).parents[3] / "tools/benchmarks/mesh40.csv")


def test_a_model_is_both_a_topology_and_a_list_of_tunnels():
    scenario = load_scenario({"topology": MESH, "tunnels": [{"file": MESH}]})
    network = scenario.topology
    assert (len(network.routers), len(network.links), len(scenario.tunnels)) == (40, 80, 1560)
    first = network.links[0]
    assert (first.between, first.capacity, first.metric) == (("R00", "R01"), (1e10, 1e10), 93193)
