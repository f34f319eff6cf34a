"""What NetworkX writes, in each of its formats, is read as the graph that it was."""

import json

import networkx as nx
import pytest

from routerd.topology.load import load_topology
from routerd.topology.model import Link

WRITERS = {
    "gml": nx.write_gml,
    "graphml": nx.write_graphml,
    "edgelist": nx.write_edgelist,
    "json": lambda graph, path: path.write_text(json.dumps(nx.node_link_data(graph))),
}


@pytest.fixture(params=WRITERS)
def through(request, tmp_path):
    def write_and_load(graph):
        WRITERS[request.param](graph, tmp_path / "graph")
        return load_topology(tmp_path / "graph")

    return write_and_load


def test_attributes_and_parallel_edges_are_kept(through):
    graph = nx.MultiGraph()
    graph.add_edge("NO", "Zürich&Co", capacity=2.5, delay=3, weight=7)
    graph.add_edge("NO", "Zürich&Co", bandwidth="1 Gb/s", latency_us=250, colour="red")
    topology = through(graph)
    assert topology.links == (
        Link(("NO", "Zürich&Co"), (2_500_000, 2_500_000), 3_000_000, 7),
        Link(("NO", "Zürich&Co"), (10**9, 10**9), 250_000, 1),
    )
    assert "1 bandwidth without a unit taken as Mb/s" in topology.notes
    assert "link attributes not used: colour" in topology.notes


def test_directed_edge_and_its_reverse_are_one_link(through):
    graph = nx.DiGraph()
    graph.add_edges_from([("A", "B", {"bw": 45}), ("B", "A", {"bw": 10}), ("B", "C", {"bw": 1})])
    topology = through(graph)
    assert [link.capacity for link in topology.links] == [(45e6, 10e6), (1e6, 1e6)]
    assert "1 link listed in one direction made two-way" in topology.notes


def test_numbered_nodes_keep_their_numbers(through):
    topology = through(nx.path_graph([7, 3, 10]))
    assert [link.between for link in topology.links] == [("7", "3"), ("3", "10")]


def test_nodes_that_are_tuples_are_told_apart(through):
    topology = through(nx.grid_2d_graph(2, 3))
    assert (len(topology.routers), len(topology.links)) == (6, 7)
