from routerd.topology.model import Link, Site

TEXT = """\
Topology: ( 3 Nodes, 2 Edges )
Model ( 1 ): 3 1000 100 1 1 2 0.15 0.2 1 10 1024\0

Nodes: (3)
5 10 20 1 1 -1 RT_NODE
6 30 40 2 2 -1 RT_NODE
7 50 60 1 1 -1 RT_NODE

Edges: (2):
0 5 6 28.28 0.09 10.5 -1 -1 E_RT U
1 6 7 28.28 -1 2 -1 -1 E_AS U
"""


def test_delays_are_milliseconds_and_minus_one_is_none(load):
    topology = load(TEXT)
    assert topology.routers[0] == Site("5", x=10, y=20)
    assert topology.links == (
        Link(("5", "6"), (10.5e6, 10.5e6), 90_000),
        Link(("6", "7"), (2e6, 2e6), 1_000_000),
    )
