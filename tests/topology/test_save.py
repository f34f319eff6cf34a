import csv
import json
from itertools import pairwise

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec.structs import replace

from routerd.errors import InputError
from routerd.topology.description import as_json
from routerd.topology.load import load_topology
from routerd.topology.model import Demand, Link, Site, Topology
from routerd.topology.save import save_topology

ODD_NAMES = [
    *("=SUM(A1)", "'=x", "-1", "../x", "\x1b[31m", "\\x1b[31m", "[b]x", "NO", "010", "1e3", "None"),
    *("#1", "% x", " a ", "a\nb", 'a"b', "a,b;c", "&amp;", "<x>", "from", "to", "a\\", "Łódź 🙂"),
    *("2", "2.0", "NaN", "-", "Köln", "Ko\u0308ln", "Total: 3"),
]
ODD_GROUPS = ["gold", "a b", "0x6", "none", "off", "7", "7.0", "[]", "#REF!", "a/b"]
ODD = Topology(
    tuple(map(Site, ODD_NAMES)),
    tuple(Link(pair, (1, 2), 3) for pair in pairwise(ODD_NAMES)),
)


@st.composite
def topologies(draw):
    texts = st.sampled_from(ODD_NAMES) | st.text(min_size=1, max_size=8).filter(str.strip)
    names = draw(st.lists(texts, min_size=2, max_size=6, unique=True))
    places = st.just((None, None)) | st.tuples(st.floats(-90, 90), st.floats(-180, 180))
    buffers = st.sampled_from([(None, False), (None, True)]) | st.tuples(st.integers(1, 10**9))
    pairs = st.permutations(names).map(lambda order: tuple(order[:2]))
    bits = st.integers(0, 10**13)
    metrics = st.integers(1, 99) | st.floats(0.001, 1e6)
    groups = st.lists(texts | st.sampled_from(ODD_GROUPS), max_size=3, unique=True).map(tuple)
    shares = st.floats(0.01, 1)
    ways = st.builds(Link, pairs, st.tuples(bits, bits), bits, metrics, shares, groups, groups)
    links = ways | st.builds(Link.with_way_back, ways, ways)
    demands = st.builds(lambda pair, volume: Demand(*pair, volume), pairs, st.floats(0, 1e12))
    return Topology(
        tuple(Site(name, *draw(places), *draw(places), *draw(buffers)) for name in names),
        tuple(draw(st.lists(links, max_size=6))),
        tuple(draw(st.lists(demands, max_size=3))),
    )


@pytest.mark.parametrize("ending", ["yaml", "json", "graphml", "csv"])
@settings(max_examples=40, derandomize=True, deadline=None, database=None)
@given(original=topologies() | st.just(ODD))
def test_what_is_written_reads_back_the_same_or_is_noted(tmp_path_factory, ending, original):
    path = tmp_path_factory.getbasetemp() / f"round-trip.{ending}"
    notes = save_topology(original, path)
    copy = load_topology(path)
    assert (copy.routers, copy.links) == (original.routers, original.links)
    assert copy.demands == original.demands or "left out of the CSV" in notes[0]


@settings(max_examples=30, derandomize=True, deadline=None, database=None)
@given(original=topologies())
def test_the_description_in_json_reads_back_the_same(tmp_path_factory, original):
    path = tmp_path_factory.getbasetemp() / "described.json"
    path.write_text(json.dumps(as_json(original)))
    assert replace(load_topology(path), notes=()) == original


@pytest.mark.parametrize("ending", ["yaml", "json", "graphml", "csv", "dot"])
def test_no_file_holds_a_terminal_escape(tmp_path, ending):
    save_topology(ODD, tmp_path / f"odd.{ending}")
    assert b"\x1b" not in (tmp_path / f"odd.{ending}").read_bytes()


def test_no_cell_is_a_formula(tmp_path):
    save_topology(ODD, tmp_path / "odd.csv")
    rows = csv.reader((tmp_path / "odd.csv").read_text(encoding="utf-8").splitlines())
    assert [cell for row in rows for cell in row if cell.startswith(tuple("=+-@"))] == []


def test_dot_keeps_a_name_within_its_quotes(tmp_path):
    save_topology(Topology((Site('a\\" -- "b'),), ()), tmp_path / "odd.dot")
    assert '  "a\\\\\\" -- \\"b";' in (tmp_path / "odd.dot").read_text().splitlines()


def test_networkx_reads_our_graphml(tmp_path):
    save_topology(load_topology("mci"), tmp_path / "mci.GraphML")
    graph = nx.read_graphml(tmp_path / "mci.GraphML")
    assert (len(graph), len(graph.edges)) == (19, 45)
    assert graph["Houston"]["Dallas"][1]["capacity"] == 45_000_000


def test_unknown_ending_writes_nothing(tmp_path):
    with pytest.raises(InputError, match=r"must name a format: \.yaml"):
        save_topology(ODD, tmp_path / "odd.png")
    assert list(tmp_path.iterdir()) == []
