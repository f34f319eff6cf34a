"""A capture, read as a topology, is the network that was run."""

import pytest

import routerd
from routerd.scenario.load import load_scenario
from routerd.topology.load import load_topology
from tests.daemons import ODD_NAMES

CALL = {"from": "A", "to": "Zürich", "bandwidth": "1Mbps", "priority": 2}
ENGINEERED = {
    "topology": {
        "links": [
            {
                "between": ["A", "B"],
                "capacity": ["100Gbps", "155.52Mbps"],
                "delay": ["1.5ms", "7us"],
                "metric": [10, 4_000_000_000],
                "reservable": ["80%", "37.5%"],
                "colors": [["red", "bit5"], ["blue"]],
                "srlgs": [["duct", "17"], []],
            },
            {"between": ["A", "B"], "capacity": "64kbps", "delay": 0, "metric": 0},
            {"between": ["B", "Zürich"], "colors": [f"c{n}" for n in range(40)], "srlgs": ["duct"]},
            {"between": ["Zürich", "A"], "reservable": "90%"},
        ]
    },
    "adjacency": {"hello": "100ms", "dead": "400ms"},
    "duration": "3s",
    "events": [
        {"at": 0, "call": CALL},
        {"at": "100ms", "link_down": ["A", "B", 1]},
        {"at": "200ms", "link_up": ["A", "B", 1]},
        {"at": "300ms", "kill": "B"},
        {"at": "1s", "restart": "B"},
    ],
}
NAMES = [*ODD_NAMES, "東京" * 40]
NAMED = {"topology": {"links": [{"between": [NAMES[0], name]} for name in NAMES[1:]]}}
MANY = {"topology": {"links": [{"between": [f"a{n}", f"b{n}"]} for n in range(130)]}, "log": "off"}
"""More routers and links than one /24 has addresses for."""
PLAIN = {"topology": "fish", "link_defaults": {"reservable": "50%"}}


def directions(topology):
    """Parallel links keep their order, since `A->B#2` is a name."""
    ways = [way for link in topology.links for way in (link, link.reversed())]
    return [
        (w.between, w.capacity, w.reservable, w.metric, w.delay_ns, {*w.colors}, {*w.srlgs})
        for w in sorted(ways, key=lambda way: way.between)
    ]


def read_back(scenario, folder, runtime="virtual"):
    routerd.run(scenario, runtime, out=folder, capture=True)
    return load_topology(folder / "capture.pcapng")


@pytest.mark.parametrize(
    ("scenario", "runtime"),
    [(ENGINEERED, "virtual"), (NAMED, "virtual"), (MANY, "virtual"), (PLAIN, "tasks")],
)
def test_each_router_and_each_direction_comes_back(scenario, runtime, tmp_path):
    run, read = load_scenario(scenario).topology, read_back(scenario, tmp_path, runtime)
    assert [site.name for site in read.routers] == [site.name for site in run.routers]
    assert directions(read) == directions(run)
    assert not [note for note in read.notes if "partial" in note or "left out" in note]


def test_link_that_is_down_at_the_end_is_not_there(tmp_path):
    read = read_back(
        {"topology": "ring:3", "events": [{"at": 1, "link_down": ["r0", "r1"]}]}, tmp_path
    )
    assert sorted(sorted(link.between) for link in read.links) == [["r0", "r2"], ["r1", "r2"]]


def test_what_the_formats_cannot_carry_is_rounded_as_the_manual_says(tmp_path):
    link = {"between": ["A", "B"], "capacity": "123456789bps", "metric": [0.2, 2.6]}
    scenario = {"topology": {"links": [link | {"delay": ["1500.4us", "20s"]}]}}
    [read] = read_back(scenario | {"adjacency": {"hello": "off"}}, tmp_path).links
    assert read.capacity[0] == pytest.approx(123_456_789, rel=2**-23)
    assert (read.metric, read.metric_back) == (1, 3)
    assert (read.delay_ns, read.delay_back_ns) == (1_500_000, 16_777_215_000)


def test_capture_under_instant_delivery_is_refused_as_a_topology(tmp_path):
    with pytest.raises(routerd.InputError, match="instant"):
        read_back({"topology": "ring:3", "flooding": {"delivery": "instant"}}, tmp_path)
