import pytest

from routerd.routing.catalog import ALGORITHMS
from tests.playing import play


def call(name, megabits, priority=7, at=0, source="r0", to="r2", **more):
    rate = f"{megabits}Mbps"
    keys = {"id": name, "from": source, "to": to, "bandwidth": rate, "priority": priority}
    return {"at": at, "call": keys | more}


def on_a_line(*events, **overrides):
    text = "{topology: 'line:3', link_defaults: {capacity: 100Mbps}, routing: {algorithm: cspf}}"
    return play(text, events=list(events), **overrides)


def victims(run):
    return [event.call for event in run.events("preempt")]


@pytest.mark.parametrize(
    ("held", "needed", "removed"),
    [
        ({"weak": (30, 7), "middling": (60, 4)}, 35, ["weak"]),
        ({"small": (20, 5), "large": (50, 5), "other": (30, 5)}, 25, ["large"]),
        ({"weak": (10, 7), "middling": (90, 4)}, 50, ["middling"]),
        ({"a": (20, 7), "b": (20, 6), "c": (30, 5), "d": (30, 1)}, 50, ["a", "c"]),
        ({"weak": (40, 7)}, 60, []),
    ],
)
def test_link_removes_the_weakest_then_the_largest_and_none_that_it_can_spare(
    held, needed, removed
):
    others = [call(name, *terms) for name, terms in held.items()]
    run = on_a_line(*others, call("new", needed, 2, at=2))
    assert victims(run) == removed
    assert run.calls["new"]["state"] == "up"
    assert run.summary["preemptions"] == len(removed)
    assert [name for name, row in run.calls.items() if row["preempted"]] == sorted(
        removed, key=list(held).index
    )


@pytest.mark.parametrize(("hold", "state"), [(2, "blocked"), (3, "blocked"), (4, "up")])
def test_only_a_weaker_hold_gives_way(hold, state):
    run = on_a_line(call("old", 80, {"setup": 7, "hold": hold}), call("new", 80, 3, at=2))
    assert run.calls["new"]["state"] == state


def test_strong_hold_preempts_nobody():
    run = on_a_line(call("old", 80), call("new", 80, {"setup": 7, "hold": 0}, at=2))
    assert (run.calls["new"]["state"], victims(run)) == ("blocked", [])


def test_set_up_that_could_not_fit_anyway_preempts_nobody():
    held = call("firm", 60, 0, source="r1"), call("weak", 30, source="r1")
    run = on_a_line(*held, call("new", 50, 3, at=2), flooding={"trigger": "off", "period": "off"})
    assert (run.calls["new"]["reason"], victims(run)) == ("setup", [])


def test_way_back_of_a_call_preempts_and_is_preempted():
    two_way = call("two-way", 10, 4, at=1, return_bandwidth="70Mbps")
    back = {"source": "r2", "to": "r0"}
    run = on_a_line(call("weak", 70, **back), two_way, call("strong", 70, 0, at=3, **back))
    assert victims(run) == ["weak", "two-way"]
    assert [row["state"] for row in run.calls.values()] == ["dropped", "dropped", "up"]


@pytest.mark.parametrize("delivery", ["wire", "instant"])
def test_trigger_watches_every_priority(delivery):
    """A strong call takes a weak one's place, so only the stronger priorities see a change."""
    swap = call("weak", 100, source="r1"), call("strong", 100, 0, at=2, source="r1")
    run = on_a_line(*swap, call("late", 50, 3, at=4), flooding={"delivery": delivery})
    assert (run.calls["late"]["state"], run.calls["late"]["reason"]) == ("blocked", "routing")


def test_link_that_is_preempted_on_is_advertised_once_and_as_it_ends_up():
    run = on_a_line(call("weak", 90), call("strong", 40, 0, at=2))
    advertised = [event.available for event in run.events("advertise", link="r0->r1")]
    assert advertised == [10_000_000, 60_000_000]


def test_strong_call_sees_no_more_than_may_be_reserved():
    run = on_a_line(call("strong", 60, 0), link_defaults__reservable="50%", topology="line:4")
    far = on_a_line(
        call("strong", 60, 0),
        topology={
            "links": [{"between": ["r0", "r1"]}, {"between": ["r1", "r2"], "reservable": 0.5}]
        },
    )
    assert run.calls["strong"]["reason"] == far.calls["strong"]["reason"] == "routing"


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_every_algorithm_routes_over_what_it_can_preempt_and_reroutes_the_victim(algorithm):
    run = play(
        "{topology: 'ring:5', link_defaults: {capacity: 100Mbps}}",
        routing__algorithm=algorithm,
        events=[call("weak", 60, 6), call("strong", 70, 0, at=3, route=["r0", "r1", "r2"])],
    )
    assert run.calls["strong"]["route"] == "r0 > r1 > r2"
    assert (run.calls["weak"]["state"], run.calls["weak"]["route"]) == ("up", "r0 > r4 > r3 > r2")


def test_blocking_is_given_by_priority():
    run = on_a_line(call("a", 80, 0), call("b", 80, 5, at=2), call("c", 10, 5, at=2))
    assert run.summary["blocking_by_priority"] == {
        "0": {"requested": 1, "blocked": 0, "blocking": 0},
        "5": {"requested": 2, "blocked": 1, "blocking": 0.5},
    }
