"""Files that were once misread, each with what it holds."""

from pathlib import Path

import pytest

import routerd
from routerd.errors import InputError
from routerd.scenario.load import load_scenario
from routerd.topology.load import load_topology
from routerd.topology.model import Demand

FILES = Path(__file__).with_name("files")
DEFAULT = 155


def load(name, **options):
    return load_topology(FILES / name, **options)


def names(topology):
    return [site.name for site in topology.routers]


def megabits(topology):
    return [tuple(bits / 1e6 for bits in link.capacity) for link in topology.links]


@pytest.mark.parametrize(
    ("name", "format"),
    [
        ("counts-hpcc.txt", "counts of its routers and links"),
        ("counts-optical.txt", "counts of its routers and links"),
        ("nx.adjlist", "adjacency list"),
        ("kathara-lab.conf", "Kathará"),
        ("netlab-topology.yml", "netlab"),
    ],
)
def test_another_format_is_refused_in_one_line_that_names_it(name, format, tmp_path):
    (tmp_path / "unnamed").write_bytes((FILES / name).read_bytes())
    for path in (FILES / name, tmp_path / "unnamed"):
        with pytest.raises(InputError, match=rf"\A.*looks like .*{format}.*\Z"):
            load_topology(path)


@pytest.mark.parametrize(
    ("name", "routers", "links"),
    [
        ("nx.cyjs", "ABC", ["AB", "BC"]),
        ("netbox-cables.csv", "ABC", ["AB", "BC"]),
        ("yed-group.graphml", "ABC", ["AB", "BC"]),
        ("nx1-index-from1.json", "123", ["12", "23"]),
        ("src-dst.json", "PQ", ["PQ"]),
        ("pandas-float-ids.csv", "123", ["12", "23", "31"]),
        ("sndlib-comment.txt", "AB", ["AB"]),
        ("sndlib-spec-node.txt", ["Berlin", "Hamburg"], ["BerlinHamburg"]),
    ],
)
def test_routers_and_links_are_those_of_the_file(name, routers, links):
    topology = load(name)
    assert names(topology) == list(routers)
    assert ["".join(link.between) for link in topology.links] == links


@pytest.mark.parametrize(
    ("name", "capacities"),
    [
        ("yed-port-labels.graphml", [(DEFAULT, DEFAULT), (DEFAULT, DEFAULT), (100, 100)]),
        ("yed-two-cables.graphml", [(10_000, 10_000), (1000, 1000)]),
        ("gephi-undirected.csv", [(100, 100), (10, 10)]),
        ("gephi.gml", [(100, 10)]),
        ("gephi-label.graphml", [(10_000, 10_000)]),
        ("igraph-units.gml", [(1e6, 1e6), (100, 100), (DEFAULT, DEFAULT)]),
    ],
)
def test_capacities_are_those_of_the_file(name, capacities):
    assert megabits(load(name)) == capacities


def test_a_column_of_units_is_obeyed():
    assert [link.delay_ns for link in load("netbox-cables.csv").links] == [300 * 5, 2000 * 5]


def test_units_that_igraph_joined_to_their_names_are_obeyed():
    assert [link.delay_ns / 1000 for link in load("igraph-units.gml").links] == [500, 250, 100]


def test_gephis_value_is_the_metric():
    assert load("gephi.gml").links[0].metric == 7


def test_the_way_back_has_its_own_metric():
    link = load("asym-metric.csv").links[0]
    assert (link.between, link.metric, link.reversed().metric) == (("A", "B"), 1, 100)


def test_tuples_are_names():
    topology = load("nx-tuples-w.edgelist")
    assert (names(topology), len(topology.links)) == (["(0, 0)", "(1, 0)", "(0, 1)", "(1, 1)"], 4)


def test_ends_that_may_be_ids_or_positions_are_noted():
    assert any("ambiguous" in note and "positions" in note for note in load("nx1-index.json").notes)


def test_a_demand_is_its_value_times_its_routing_unit():
    assert [demand.volume for demand in load("sndlib-routing-unit.txt").demands] == [2e6, 310e6]


def test_a_guessed_encoding_is_noted_and_another_may_be_stated():
    assert any("Windows-1252" in n and "--encoding" in n for n in load("links-cp932.csv").notes)
    assert names(load("links-cp932.csv", encoding="cp932"))[0] == "大宮"


def test_missing_capacities_are_noted_with_their_lines():
    note = "2 links given the default capacity, 155Mbps (lines 3 and 4)"
    assert note in load("capacity-missing.csv").notes


def test_a_matrix_obeys_its_corner():
    pairs = load_scenario(FILES / "matrix-to-from.yaml").traffic[0].pairs
    assert pairs == (Demand("A", "B", 30), Demand("B", "C", 10))


def test_a_router_named_all_is_noted():
    [note] = load_scenario(FILES / "router-named-all.yaml").notes
    assert "for the router named all, write [all]" in note


def test_a_triangular_matrix_is_noted_and_can_be_made_two_way():
    path = FILES / "sndlib-one-way.yaml"
    one_way, two_way = load_scenario(path), load_scenario(path, {"traffic.0.two_way": True})
    assert any("two_way: true" in note for note in one_way.notes)
    assert not any("two_way" in note for note in two_way.notes)
    there = set(one_way.traffic[0].pairs)
    back = {Demand(each.destination, each.source, each.volume) for each in there}
    assert set(two_way.traffic[0].pairs) == there | back


def test_a_routers_own_buffer_may_be_off():
    path = FILES.with_name("results") / "buffer-off.yaml"
    assert [site.buffer for site in load_scenario(path).topology.routers] == [None, 10_000]
    assert routerd.run(path, out=None).summary["calls"]["accepted"] == 1
