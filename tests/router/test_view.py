"""A source does not count a call's own old reservation against its detour."""

import pytest

from routerd.routing.catalog import ALGORITHMS
from tests.playing import ROOT, play

LONE = (ROOT / "tests/faults/results/reroute-own.yaml").read_text()
CALL = {"id": "c", "from": "S", "to": "D", "bandwidth": "60Mbps"}
BY_A = [["S", "A"], ["S", "X"], ["X", "A"], ["A", "D"]]


def topology(*more):
    return {"links": [{"between": pair} for pair in (*BY_A, *more)]}


@pytest.mark.parametrize("crankback", ["source", "local"])
@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_lone_call_is_rerouted_at_its_first_attempt(algorithm, crankback):
    run = play(
        LONE, routing__algorithm=algorithm, signalling={"crankback": crankback, "attempts": 1}
    )
    assert (run.calls["c"]["state"], run.calls["c"]["attempts"]) == ("up", 2)
    assert run.summary["dropped_bandwidth"] == 0


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_it_takes_the_short_detour_though_a_long_one_looks_free(algorithm):
    long_way = [["S", "P"], ["P", "Q"], ["Q", "R"], ["R", "T"], ["T", "D"]]
    run = play(LONE, routing__algorithm=algorithm, topology=topology(*long_way))
    assert run.calls["c"]["route"] == "S > X > A > D"


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_its_way_back_is_not_counted_either(algorithm):
    two_way = CALL | {"bandwidth": "1Mbps", "return_bandwidth": "60Mbps"}
    run = play(LONE, routing__algorithm=algorithm, events__0__call=two_way)
    assert run.calls["c"]["state"] == "up"


def test_nor_is_its_buffer():
    shaped = CALL | {"bandwidth": "1Mbps", "burst": "10KB", "max_delay": "1s"}
    options = {"routing__algorithm": "ibf", "router_defaults__buffer": "20KB"}
    assert play(LONE, events__0__call=shaped, **options).calls["c"]["state"] == "up"


def test_new_set_up_wins_the_race_with_the_old_release():
    slow = {"between": ["B", "A"], "delay": "200ms"}
    links = [
        {"between": ["S", "B"], "metric": 0.1},
        slow | {"metric": 0.1},
        *topology()["links"][1:],
    ]
    events = [{"at": 0, "call": CALL}, {"at": 5, "link_down": ["S", "B"]}]
    run = play(LONE, routing__algorithm="cspf", topology={"links": links}, events=events)
    assert (run.calls["c"]["state"], run.calls["c"]["route"]) == ("up", "S > X > A > D")
    assert run.calls["c"]["outage"] < 0.2


def test_call_is_still_dropped_where_another_has_the_room():
    other = {"at": 1, "call": CALL | {"id": "other", "from": "X", "to": "A"}}
    run = play(LONE, events=[{"at": 0, "call": CALL}, other, {"at": 5, "link_down": ["S", "A"]}])
    assert run.calls["c"]["state"] == "dropped"
    assert (run.summary["dropped_calls"], run.summary["dropped_bandwidth"]) == (1, 60_000_000)
