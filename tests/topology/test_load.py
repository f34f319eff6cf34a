import pytest

from routerd.bundled import bundled
from routerd.errors import InputError
from routerd.topology.load import load_topology
from routerd.topology.model import Units


@pytest.mark.parametrize("name", bundled("topologies"))
def test_bundled_topology_is_whole_and_needs_no_note(name):
    topology = load_topology(name)
    assert topology.links
    assert topology.notes == ()


def test_mci_has_45_links_on_33_pairs_of_19_cities():
    mci = load_topology("mci")
    pairs = {frozenset(link.between) for link in mci.links}
    assert (len(mci.routers), len(mci.links), len(pairs)) == (19, 45, 33)


def test_file_beats_a_bundled_name_but_a_folder_does_not(tmp_path):
    (tmp_path / "mci").write_text("A B\n")
    (tmp_path / "fish").mkdir()
    assert len(load_topology("mci", folder=tmp_path).routers) == 2
    assert len(load_topology("fish", folder=tmp_path).routers) == 7


def test_scenario_serves_as_a_source_with_its_defaults_and_units(load):
    load("from,to,delay\nA,B,250\n", "links.csv")
    scenario = "topology: links.csv\nlink_defaults: {capacity: 1Gbps}\nunits: {delay: us}\n"
    (link,) = load(scenario).links
    assert (link.capacity, link.delay_ns) == ((10**9, 10**9), 250_000)


def test_content_beats_a_wrong_ending(load):
    assert len(load("graph [ node [ id 0 ] ]", "network.graphml").routers) == 1


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("mcii", "did you mean 'mci'"),
        ("nowhere/net.gml", "no such file"),
        ("", "no such file"),
        ("a\0.gml", "cannot be a file's name"),
        ("x" * 5_000 + ".gml", "too long"),
    ],
    ids=lambda value: ascii(value[:20]),
)
def test_unknown_source_is_refused(source, message):
    with pytest.raises(InputError, match=message):
        load_topology(source)


def test_unknown_unit_is_refused():
    with pytest.raises(InputError, match="'furlongs' is not a unit"):
        load_topology("mci", units=Units(delay="furlongs"))


@pytest.mark.parametrize("source", [None, 8, b"mci", {"links": []}])
def test_source_of_another_type_is_bad_input(source):
    with pytest.raises(InputError, match="is not a topology's source"):
        load_topology(source)
