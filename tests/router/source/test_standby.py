import pytest

from routerd.routing.catalog import ALGORITHMS
from tests.playing import play

THREE_WAYS = """
    topology:
      links:
        - {between: [S, A]}
        - {between: [A, D], delay: 10ms}
        - {between: [S, B], metric: 2}
        - {between: [B, D], metric: 2}
        - {between: [S, C], metric: 3}
        - {between: [C, D], metric: 3}
    routing: {algorithm: cspf}
    duration: 10s
    tunnels: [{id: t, from: S, to: D, bandwidth: 100Mbps, protect: standby}]
"""
TRAP = """
    topology:
      links:
        - {between: [S, A]}
        - {between: [A, B]}
        - {between: [B, D]}
        - {between: [S, P]}
        - {between: [P, Q]}
        - {between: [Q, B]}
        - {between: [A, X]}
        - {between: [X, Y]}
        - {between: [Y, D]}
    duration: 10s
    tunnels: [{id: t, from: S, to: D, bandwidth: 10Mbps, protect: standby}]
"""


def routes(run):
    return run.calls["t"]["route"], run.calls["t"]["standby"]


def test_source_switches_as_soon_as_it_hears_and_then_finds_another_standby():
    run = play(THREE_WAYS, events=[{"at": 2, "link_down": ["A", "D"]}])
    assert run.times("switch") == [2.001]
    assert routes(run) == ("S > B > D", "S > C > D")
    assert run.calls["t"]["outage"] == run.summary["restoration_time"]["max"] == 0.001


def test_flooding_tells_it_first_if_that_is_the_quicker_way():
    run = play(
        THREE_WAYS, topology__links__0__delay="50ms", events=[{"at": 2, "link_down": ["A", "D"]}]
    )
    assert run.times("switch") == [2.002]


def test_lost_standby_is_replaced_and_the_call_is_never_out():
    run = play(THREE_WAYS, events=[{"at": 2, "link_down": ["B", "D"]}])
    assert routes(run) == ("S > A > D", "S > C > D")
    assert (run.calls["t"]["outage"], run.summary["restoration_time"]["max"]) == (0, None)


def test_call_that_loses_both_routes_is_rerouted_and_unprotected():
    events = [{"at": 2, "link_down": ["A", "D"]}, {"at": 2, "link_down": ["B", "D"]}]
    run = play(THREE_WAYS, events=events)
    assert routes(run) == ("S > C > D", "")
    assert run.summary["tunnels"] == {"total": 1, "up": 1, "down": 0, "unprotected": 1}


def test_standby_is_resized_with_its_call():
    events = [
        {"at": 2, "resize": {"call": "t", "bandwidth": "150Mbps"}},
        {"at": 4, "expect": {"link": ["B", "D"], "reserved": "150Mbps"}},
    ]
    assert routes(play(THREE_WAYS, events=events)) == ("S > A > D", "S > B > D")


def test_reoptimising_swaps_the_routes_back():
    events = [{"at": 2, "link_down": ["A", "D"]}, {"at": 3, "link_up": ["A", "D"]}]
    run = play(THREE_WAYS, events=events, signalling={"reoptimize": "1s"})
    assert run.calls["t"]["route"] == "S > A > D"
    assert run.calls["t"]["standby"] in ("S > B > D", "S > C > D")


def test_preempted_call_switches_too():
    strong = {"from": "A", "to": "D", "bandwidth": "100Mbps", "priority": 0}
    run = play(THREE_WAYS, events=[{"at": 2, "call": strong}])
    assert (routes(run), run.calls["t"]["preempted"]) == (("S > B > D", "S > C > D"), 1)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_greedy_first_route_does_not_rule_out_a_second(algorithm):
    run = play(TRAP, routing__algorithm=algorithm)
    assert set(routes(run)) == {"S > P > Q > B > D", "S > A > X > Y > D"}


def test_unprotected_call_moves_out_of_the_trap_when_a_link_comes_up():
    call = {"id": "t", "from": "S", "to": "D", "bandwidth": "10Mbps", "protect": "standby"}
    events = [
        {"at": 0, "link_down": ["S", "P"]},
        {"at": 1, "call": call},
        {"at": 2, "link_up": ["S", "P"]},
    ]
    run = play(TRAP, routing__algorithm="cspf", tunnels=[], events=events)
    assert run.events("call_up")[-1].route == ("S", "A", "B", "D")
    assert set(routes(run)) == {"S > P > Q > B > D", "S > A > X > Y > D"}


def test_release_frees_both_routes():
    run = play(THREE_WAYS, events=[{"at": 2, "release": "t"}])
    assert {event.link for event in run.events("unreserve")} == {"S->A", "A->D", "S->B", "B->D"}
