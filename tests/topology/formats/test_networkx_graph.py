import networkx as nx
import pytest

import routerd
from routerd.topology.model import Link, Site, Units

CALL = {"at": 0, "call": {"from": "(0, 0)", "to": "(1, 2)", "bandwidth": "20Mbps"}}


def test_attributes_are_read_with_bare_numbers_in_bits_and_seconds():
    graph = nx.Graph()
    graph.add_node("A", pos=(1.5, 2), label="not its name")
    graph.add_edge("A", 7, capacity=1e8, delay=0.002, weight=3, colors=["gold", "low latency"])
    graph.add_edge(7, "C", bandwidth="10Gbps", delay="5ms", srlgs={"duct"})
    topology = routerd.load_topology(graph)
    assert topology.routers == (Site("A", x=1.5, y=2), Site("7"), Site("C"))
    assert topology.links == (
        Link(("A", "7"), (10**8, 10**8), 2_000_000, 3, colors=("gold", "low latency")),
        Link(("7", "C"), (10**10, 10**10), 5_000_000, srlgs=("duct",)),
    )


def test_directed_edges_are_the_two_ways_of_a_link_and_parallel_edges_stay():
    ways = nx.DiGraph(
        [("A", "B", {"capacity": 9e6, "metric": 1}), ("B", "A", {"capacity": 2e6, "metric": 5})]
    )
    [link] = routerd.load_topology(ways).links
    assert (link.capacity, link.metric, link.metric_back) == ((9e6, 2e6), 1, 5)
    assert len(routerd.load_topology(nx.MultiGraph([("A", "B"), ("B", "A")])).links) == 2


def test_number_that_was_hardly_meant_in_bits_gets_a_note_unless_its_unit_is_stated():
    graph = nx.Graph([("A", "B", {"capacity": 100, "delay": 5})])
    notes = "; ".join(routerd.load_topology(graph).notes)
    assert "bare number is bit/s" in notes
    assert "bare number is seconds" in notes
    stated = routerd.load_topology(graph, units=Units(bandwidth="Mbps", delay="ms"))
    assert (stated.links[0].capacity[0], stated.links[0].delay_ns, stated.notes) == (1e8, 5e6, ())


def test_graph_is_a_scenario_s_topology_under_its_defaults(tmp_path):
    scenario = {"topology": nx.grid_2d_graph(2, 3), "events": [CALL]}
    assert routerd.run(scenario, "virtual", out=tmp_path).calls[0]["state"] == "up"
    assert len(routerd.load_topology(tmp_path / "scenario.yaml").links) == 7
    narrow = routerd.run(scenario, "virtual", {"link_defaults.capacity": "10Mbps"})
    assert narrow.calls[0]["state"] == "blocked"


@pytest.mark.parametrize(
    ("graph", "cause"),
    [
        (nx.Graph([(1, "1")]), "two routers have the id '1'"),
        (nx.Graph([("A", "B", {"capacity": "wide"})]), "A to B: .*wide"),
        (nx.Graph(), "no routers"),
    ],
)
def test_mistake_names_its_place_in_the_graph(graph, cause):
    with pytest.raises(routerd.InputError, match=f"the graph: .*{cause}"):
        routerd.load_topology(graph)
