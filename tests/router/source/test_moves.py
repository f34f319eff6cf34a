import pytest

from routerd.routing.catalog import ALGORITHMS
from tests.playing import play

FISH = """
    topology: fish
    routing: {algorithm: cspf}
    duration: 10s
    tunnels: [{id: t, from: A, to: G, bandwidth: 60Mbps}]
"""
FLAP = [{"at": 1, "link_down": ["D", "G"]}, {"at": 2, "link_up": ["D", "G"]}]


def resize(at, megabits, call="t"):
    return {"at": at, "resize": {"call": call, "bandwidth": f"{megabits}Mbps"}}


def other(at, source, to, megabits):
    return {"at": at, "call": {"from": source, "to": to, "bandwidth": f"{megabits}Mbps"}}


def booked(run, link):
    """What the tunnel holds on a link, in Mb/s, after each change."""
    total, totals = 0, []
    for event in run.log:
        if event.event in ("reserve", "unreserve") and (event.link, event.call) == (link, "t"):
            total += event.bandwidth * (1 if event.event == "reserve" else -1)
            totals.append(total // 1_000_000)
    return totals


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_resize_in_place_books_only_the_difference(algorithm):
    run = play(FISH, routing__algorithm=algorithm, events=[resize(2, 90), resize(4, 20)])
    assert booked(run, "A->C") == [60, 90, 20]
    row = run.calls["t"]
    assert (row["bandwidth"], row["reserved"], row["outage"]) == (60_000_000, 20_000_000, 0)
    assert (run.summary["resizes"], run.summary["moves"]) == ({"done": 2, "failed": 0}, 0)


def test_resize_moves_to_where_there_is_room_and_shares_the_common_link():
    run = play(FISH, events=[other(1, "D", "G", 30), resize(3, 90)])
    assert run.calls["t"]["route"] == "A > C > E > F > G"
    assert (booked(run, "A->C"), booked(run, "C->D")) == ([60, 90], [60, 0])
    assert run.times("move") == run.times("resize") < run.times("unreserve", link="C->D", call="t")
    assert run.summary["moves"] == 1


def test_resize_that_is_refused_everywhere_keeps_the_old_route_and_rate():
    events = [other(1, "D", "G", 30), other(1, "F", "G", 30), resize(3, 90)]
    run = play(FISH, events=events, flooding={"trigger": "off", "period": "off"})
    row = run.calls["t"]
    assert (row["state"], row["route"], row["reserved"]) == ("up", "A > C > D > G", 60_000_000)
    assert (row["attempts"], row["outage"]) == (3, 0)
    assert run.summary["resizes"] == {"done": 0, "failed": 1}


def test_resizes_that_come_together_are_done_in_order():
    run = play(FISH, events=[resize(0, 70), resize(0, 500), resize(0, 80)])
    assert run.calls["t"]["reserved"] == 80_000_000
    assert run.summary["resizes"] == {"done": 2, "failed": 1}


def test_failure_under_a_resize_reroutes_first_and_then_resizes():
    run = play(FISH, events=[resize(1, 90), {"at": 1.001, "link_down": ["D", "G"]}])
    assert (run.calls["t"]["route"], run.calls["t"]["reserved"]) == (
        "A > C > E > F > G",
        90_000_000,
    )


def test_resize_of_a_call_that_has_ended_fails():
    run = play(FISH, events=[{"at": 1, "release": "t"}, resize(2, 90)])
    assert run.summary["resizes"] == {"done": 0, "failed": 1}


def test_plain_call_is_resized_too():
    placed = {"at": 0, "call": {"id": "t", "from": "A", "to": "G", "bandwidth": "60Mbps"}}
    run = play(FISH, tunnels=[], routing={}, events=[placed, resize(2, 90)])
    assert booked(run, "C->D") == [60, 90]
    assert run.summary["calls"]["rerouted"] == 0


def test_recorded_resizes_are_played(tmp_path):
    (tmp_path / "auto.csv").write_text("at,id,bandwidth (Mbps)\n5,t,30\n2,t,80\n")
    run = play(FISH, traffic=[{"resizes": str(tmp_path / "auto.csv")}])
    assert booked(run, "C->D") == [60, 80, 30]


def test_call_stays_on_its_detour_unless_it_reoptimises():
    assert play(FISH, events=FLAP).calls["t"]["route"] == "A > C > E > F > G"


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_reoptimising_returns_to_the_better_route_without_a_break(algorithm):
    stays, returns = (
        play(FISH, routing__algorithm=algorithm, events=FLAP, signalling={"reoptimize": interval})
        for interval in ("off", "1s")
    )
    assert (returns.calls["t"]["route"], returns.summary["moves"]) == ("A > C > D > G", 1)
    assert returns.calls["t"]["outage"] == stays.calls["t"]["outage"]
    assert max(booked(returns, "A->C")) == 60


@pytest.mark.parametrize("tie_break", ["least-fill", "most-fill", "random"])
def test_reoptimising_never_moves_between_equal_routes(tie_break):
    run = play(
        "{topology: 'grid:3x3', duration: 20s, signalling: {reoptimize: 1s}}",
        routing={"algorithm": "cspf", "tie_break": tie_break},
        tunnels=[{"mesh": "all", "bandwidth": "3Mbps"}],
    )
    assert (run.summary["tunnels"]["up"], run.summary["moves"]) == (72, 0)
