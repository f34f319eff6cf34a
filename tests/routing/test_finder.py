"""`routerd.RouteFinder` and `routerd paths`."""

import json
import subprocess
import sys

import pytest

import routerd
from routerd.routing.catalog import OPTIONS

SCENARIO = """
topology:
  links:
    - {between: [A, B], metric: 4, capacity: [9Mbps, 2Mbps], delay: 10ms}
    - {between: [A, C], metric: 1, capacity: 8Mbps}
    - {between: [C, B], metric: 2, capacity: 16Mbps, reservable: 50%}
    - {between: [Y, Z]}
routing: {algorithm: extremal}
"""


@pytest.fixture
def source(tmp_path):
    path = tmp_path / "triangle.yaml"
    path.write_text(SCENARIO)
    return path


def paths(*arguments):
    command = [sys.executable, "-m", "routerd", "paths", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True)


def test_a_route_has_names_a_width_a_cost_and_a_rate(source):
    finder = routerd.RouteFinder(routerd.load_topology(source), algorithm="extremal")
    assert [(r.routers, r.width, r.cost, r.reserve) for r in finder.routes("A", "B", "1Mbps")] == [
        (["A", "C", "B"], 8_000_000, 3, 1_000_000),
        (["A", "B"], 9_000_000, 4, 1_000_000),
    ]


@pytest.mark.parametrize("algorithm", OPTIONS)
def test_the_list_is_empty_when_nothing_fits(source, algorithm):
    finder = routerd.RouteFinder(source, algorithm)
    assert finder.routes("A", "B", bandwidth=1e6)
    assert finder.routes("A", "B", bandwidth="10Mbps") == []
    assert finder.routes("A", "B", return_bandwidth="10Mbps") == []
    assert finder.routes("A", "Z") == []


def test_the_way_back_counts(source):
    (route,) = routerd.RouteFinder(source).routes("A", "B", 1, return_bandwidth="3Mbps")
    assert route.routers == ["A", "C", "B"]


def test_bare_numbers_are_bits_a_second_bytes_and_seconds(source):
    bare = routerd.RouteFinder(source, "ibf", levels=[8e6], max_packet=1000)
    typed = routerd.RouteFinder(source, "ibf", levels=["8Mbps"], max_packet="1KB")
    (route,) = bare.routes("A", "B", 1e5, burst=4000, max_jitter=0.02)
    assert [route] == typed.routes("A", "B", "100kbps", burst="4KB", max_jitter="20ms")
    assert route.reserve == 2_000_000
    assert route.delay_bound == pytest.approx(0.02 + 0.01 + 8000 / 9e6)


@pytest.mark.parametrize(
    ("options", "call", "message"),
    [
        ({"algorithm": "k-path"}, {}, "k-paths"),
        ({"k": 3}, {}, "belongs to k-paths"),
        ({"period": 0}, {}, "must be longer"),
        ({"topology": 7}, {}, "not a topology"),
        ({}, {"source": "r11"}, "did you mean 'r1'"),
        ({}, {"source": "r1"}, "to itself"),
        ({}, {"bandwidth": -1}, "bandwidth: .*negative"),
        ({}, {"bandwidth": float("nan")}, "bandwidth: "),
        ({}, {"bandwidth": 10**30}, "over the limit"),
        ({}, {"bandwidth": [1]}, "give a number"),
        ({}, {"max_delay": "5ms"}, "qos-table cannot honour"),
    ],
)
def test_bad_input_names_its_cause(options, call, message):
    call = {"source": "r0", "destination": "r1"} | call
    with pytest.raises(routerd.InputError, match=message):
        routerd.RouteFinder(**{"topology": "ring:4"} | options).routes(**call)


def test_paths_prints_a_table_by_the_scenarios_own_algorithm(source):
    assert paths(source, "A", "B").stdout.splitlines() == [
        "hops  cost  width  route",
        "2     3     8Mbps  A > C > B",
        "1     4     9Mbps  A > B",
    ]


@pytest.mark.parametrize("key", ["k", "routing.k"])
def test_paths_takes_an_algorithm_and_its_keys(source, key):
    result = paths(source, "A", "B", "--algorithm", "k-paths", "--set", f"{key}=1", "--json")
    assert [route["routers"] for route in json.loads(result.stdout)] == [["A", "B"]]


def test_paths_exits_with_2_on_bad_input(source):
    result = paths(source, "A", "B", "--set", "cots=hops")
    assert (result.returncode, result.stdout) == (2, "")
    assert "did you mean 'cost'" in result.stderr


def test_qos_table_lists_its_whole_row_unless_a_refusal_would_replace_it(source):
    assert len(routerd.RouteFinder(source).routes("B", "A")) == 2
    assert len(routerd.RouteFinder(source).routes("B", "A", "1Mbps")) == 1
    assert len(routerd.RouteFinder(source, recompute_on=[]).routes("B", "A", "1Mbps")) == 2


def test_paths_says_what_was_assumed_of_the_file(tmp_path):
    (tmp_path / "links.csv").write_text("from,to\nA,B\n")
    assert "1 link given the default capacity" in paths(tmp_path / "links.csv", "A", "B").stderr
