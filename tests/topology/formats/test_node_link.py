import sys

import pytest

from routerd.errors import InputError
from routerd.topology.load import load_topology


def test_ids_keep_their_spelling(load):
    text = '{"nodes": [{"id": 1e3}, {"id": "010"}], "links": [{"source": 1e3, "target": "010"}]}'
    assert load(text).links[0].between == ("1e3", "010")


def test_ends_may_be_positions_in_the_list_of_nodes(load):
    text = '{"nodes": [{"id": "A"}, {"id": "B"}], "links": [{"source": 1, "target": 0}]}'
    assert load(text).links[0].between == ("B", "A")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"nodes": [\n{"id": 1}', ":2: this is not valid JSON"),
        ('{"nodes": [{"id": 1}]}', "list of objects under 'links'"),
        ('{"nodes": [{"id": 1}], "edges": [{"source": 1}]}', "edge 1 needs both"),
        ('{"nodes": [{"id": "A", "x": "left"}], "edges": []}', "A: 'left' is not a number"),
        ('{"nodes": [{"id": 1, "id": 2}], "edges": []}', "the key 'id' is repeated"),
        (r'{"nodes": [{"id": "\ud800"}], "edges": []}', "not valid Unicode"),
        ('{"nodes": ' + "[" * 100_000, "limit of 50 levels"),
    ],
    ids=lambda value: value[:30],
)
def test_broken_file_is_refused(load, text, message):
    with pytest.raises(InputError, match=message):
        load(text)


def test_topohub_gives_names_places_and_demands():
    topology = load_topology("topohub:sndlib/geant")
    assert (len(topology.routers), len(topology.links), len(topology.demands)) == (22, 36, 462)
    vienna = topology.routers[0]
    assert (vienna.name, round(vienna.lat), round(vienna.lon)) == ("at1.at", 48, 16)


def test_topohub_lengths_between_pixels_are_not_used():
    assert {link.delay_ns for link in load_topology("topohub:sndlib/atlanta").links} == {1_000_000}


@pytest.mark.parametrize(
    ("name", "hint"), [("sndlib/gaent", "did you mean 'sndlib/geant'"), ("../../x", "no such")]
)
def test_unknown_topohub_name_is_refused(name, hint):
    with pytest.raises(InputError, match=hint):
        load_topology(f"topohub:{name}")


def test_missing_topohub_names_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "topohub", None)
    with pytest.raises(InputError, match=r"\[topohub\] extra"):
        load_topology("topohub:sndlib/geant")


def test_each_direction_keeps_the_values_among_its_properties(load):
    text = """{"directed": true, "nodes": [{"name": "A"}, {"name": "B"}], "links": [
        {"source": "A", "target": "B", "cost": 1, "properties": {"delay": "1ms", "srlg": [7, 8]}},
        {"source": "B", "target": "A", "cost": 2, "properties": {"delay": "3ms"}}]}"""
    [link] = load(text).links
    assert (link.srlgs, link.metric_back, link.delay_back_ns) == (("7", "8"), 2, 3_000_000)
