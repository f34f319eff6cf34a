import json

import pytest

from routerd.errors import InputError
from routerd.reading.yaml_writer import dump_yaml
from routerd.topology.description import as_json
from routerd.topology.formats import native
from routerd.topology.load import load_topology
from routerd.topology.model import Demand, Link, LinkDefaults, Site, Topology

NETWORK = Topology(
    (Site("NO", lat=59.9, lon=-10.7), Site("010", x=1e-7, y=2, buffer=8_000), Site("1e3")),
    (
        Link(("NO", "010"), (45_000_000, 0), 2_000_001, metric=2.5, reservable=0.9),
        Link(("NO", "010"), (1, 1), 0),
    ),
    (Demand("010", "NO", 0.25), Demand("NO", "010", 1e30)),
)


def read(text, **defaults):
    return native.read(text, "net.yaml", LinkDefaults(**defaults), load_topology)


@pytest.mark.parametrize("dump", [dump_yaml, json.dumps])
def test_what_is_written_reads_back_the_same(dump):
    assert read(dump(native.to_document(NETWORK))) == NETWORK


def test_the_description_in_json_reads_back_the_same():
    assert read(json.dumps(as_json(NETWORK))) == NETWORK


def test_routers_follow_from_links_and_defaults_fill_the_gaps():
    topology = read("links: [{between: [on, NO], delay: 2ms}]", capacity=5, metric=7)
    assert topology == Topology((Site("on"), Site("NO")), (Link(("on", "NO"), (5, 5), 2e6, 7),))


def test_routers_may_be_a_list_of_names_or_of_mappings():
    assert read("routers: [A, {name: B, x: 1, y: 2}]").routers[1] == Site("B", x=1, y=2)


def test_a_scenario_serves_as_a_topology_with_its_own_defaults():
    text = "topology: line:2\nlink_defaults: {delay: 3ms}\nrouter_defaults: {buffer: 1KB}\nlog: off"
    topology = read(text, capacity=5, delay=1)
    assert topology.links == (Link(("r0", "r1"), (5, 5), 3_000_000),)
    assert [site.buffer for site in topology.routers] == [1_000, 1_000]


def test_scenarios_that_name_each_other_are_refused(tmp_path):
    (tmp_path / "a.yaml").write_text("topology: b.yaml")
    (tmp_path / "b.yaml").write_text("topology: a.yaml")
    with pytest.raises(InputError, match="in a circle"):
        load_topology(tmp_path / "a.yaml")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("links: []", "no routers"),
        ("links: [{between: [A, A]}]", "joins 'A' to itself"),
        ("links: [{between: [A]}]", "expected two routers"),
        ("links: [{between: [A, '']}]", "expected a router's name, but found nothing"),
        ("links: [{between: [A, B], capacity: -1Mbps}]", "negative"),
        ("links: [{between: [A, B], capacity: 155}]", "no unit"),
        ("links: [{between: [A, B], capacity: 1,500Mbps}]", "ambiguous"),
        ("links: [{between: [A, B], delay: 2}]", "no unit"),
        ("links: [{between: [A, B], metric: -1}]", "0 or more"),
        ("routers: [A, A]", "listed twice"),
        (f"routers: [{'A' * 201}]", "limit of 200 characters"),
        ("routers: [Oslo, Bern]\nlinks: [{between: [Olso, Bern]}]", ":2: .*did you mean 'Oslo'"),
        ("routers: [A, B]\ndemands: [{from: A, to: C, volume: 1}]", ":2: .*unknown router 'C'"),
    ],
)
def test_mistakes_are_refused(text, message):
    with pytest.raises(InputError, match=f"^net.yaml.*{message}"):
        read(text)


@pytest.mark.parametrize(
    ("place", "message"),
    [
        ("{lat: 151.2, lon: -33.9}", "lat: '151.2' is over the limit of 90"),
        ("{x: 3}", "give both x and y"),
        ("{x: 3, y: null}", "give both x and y"),
    ],
)
def test_place_that_is_nowhere_is_refused(load, place, message):
    with pytest.raises(InputError, match=message):
        load(f"routers: {{A: {place}}}")
