import pytest

from routerd.errors import InputError
from routerd.topology.model import Demand, Link, Site, Units

GRAPH = """\
NODES 2
label x y
0_Oslo 10.75 59.91
1_Bergen 5.32 60.39

EDGES 2
label src dest weight bw delay
edge_0 0 1 10 155000 1500
edge_1 1 0 12 45000 1500
"""


def test_arcs_in_kilobits_and_microseconds_become_links(load):
    topology = load(GRAPH)
    assert topology.routers[0] == Site("0_Oslo", 59.91, 10.75)
    assert topology.links == (
        Link(("0_Oslo", "1_Bergen"), (155e6, 45e6), 1_500_000, 10, metric_back=12),
    )


def test_first_matrix_beside_the_graph_gives_the_demands(load, tmp_path):
    for name, volume in (("net.0001", 9), ("net.0000", 7), ("net.other", 8)):
        (tmp_path / f"{name}.demands").write_text(f"DEMANDS 1\nlabel src dest bw\nd 1 0 {volume}")
    topology = load(GRAPH, "net.graph")
    assert topology.demands == (Demand("1_Bergen", "0_Oslo", 7_000),)
    assert "demands read from net.0000.demands, the first of 2" in topology.notes


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (GRAPH[: GRAPH.index("edge_1")], ":6: this promises 2 edges, but 1 follow"),
        (GRAPH[: GRAPH.index("EDGES")], "no EDGES section"),
        ("DEMANDS 0\n", r"name the \.graph file"),
    ],
    ids=["short", "cut", "demands"],
)
def test_broken_file_is_refused(load, text, message):
    with pytest.raises(InputError, match=message):
        load(text)


def test_delays_that_look_like_milliseconds_are_noted(load):
    def doubts(text, **options):
        return any("if they are ms" in note for note in load(text, **options).notes)

    assert doubts(GRAPH.replace(" 1500", " 29"))
    assert not doubts(GRAPH.replace(" 1500", " 29"), units=Units(delay="ms"))
    assert not doubts(GRAPH)
