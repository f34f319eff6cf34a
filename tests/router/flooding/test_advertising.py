import pytest

from routerd.lab.run import Run
from routerd.router.link_state.trigger import Trigger
from routerd.router.policy import FloodingPolicy
from routerd.units import SECOND
from tests.playing import play, scenario_of


def advertised(flooding, *steps, **overrides):
    """What r0 says of a 100Mbps link, as (time, Mb/s, cause). A step is (time, Mb/s[, hold])."""
    events = [
        {"at": at, "call": {"from": "r0", "to": "r1", "bandwidth": f"{rate}Mbps", "hold": hold}}
        for at, rate, hold in ((*step, 1000)[:3] for step in steps)
    ]
    run = play(
        "{topology: 'line:2', link_defaults: {capacity: 100Mbps, delay: 0}, duration: 20s}",
        flooding={"period": "off", "hold_down": 0, **flooding},
        events=events,
        **overrides,
    )
    return [
        (time, event.available / 1e6, event.cause)
        for time, event in zip(
            run.times("advertise", link="r0->r1"),
            run.events("advertise", link="r0->r1"),
            strict=True,
        )
        if event.cause != "topology"
    ]


def test_change_of_exactly_the_trigger_is_not_news():
    assert advertised({"trigger": "10%"}, (1, 10), (2, 1)) == [(2, 89, "trigger")]


def test_trigger_is_measured_against_the_last_advertisement():
    assert advertised({"trigger": "50%"}, (1, 80), (2, 11)) == [
        (1, 20, "trigger"),
        (2, 9, "trigger"),
    ]


def test_trigger_can_be_measured_against_capacity():
    policy = {"trigger": "50%", "trigger_base": "capacity"}
    assert advertised(policy, (1, 80), (2, 11)) == [(1, 20, "trigger")]


def test_any_rise_from_nothing_is_news():
    assert advertised({"trigger": "90%"}, (1, 1, 2), (2, 99))[-1] == (3, 1, "trigger")


def test_change_under_the_floor_is_ignored():
    policy = {"trigger": "0%", "trigger_floor": "3%"}
    assert advertised(policy, (1, 2), (2, 1)) == [(2, 97, "trigger")]


def test_thresholds_fire_when_crossed_either_way():
    policy = {"trigger": "off", "thresholds": ["50%", "90%"]}
    assert advertised(policy, (1, 49), (2, 1, 3), (3, 30, 1)) == [
        (2, 50, "trigger"),
        (5, 51, "trigger"),
    ]


@pytest.mark.parametrize(("news", "times"), [("both", [1, 3]), ("bad", [1]), ("good", [])])
def test_news_picks_falls_or_rises(news, times):
    assert [at for at, *_ in advertised({"news": news}, (1, 50, 2))] == times


def test_good_news_follows_a_periodic_advertisement_of_load():
    said = advertised({"news": "good", "period": "5s"}, (1, 50, 10))
    assert [entry for entry in said if entry[2] == "trigger"] == [(11, 100, "trigger")]


def test_change_during_hold_down_is_advertised_when_it_ends():
    assert advertised({"hold_down": "5s"}, (1, 20), (2, 20), (3, 20)) == [
        (1, 80, "trigger"),
        (6, 40, "trigger"),
    ]


def test_change_that_is_undone_during_hold_down_is_not_advertised():
    assert advertised({"hold_down": "5s"}, (1, 20), (2, 20, 1)) == [(1, 80, "trigger")]


@pytest.mark.parametrize("hold_down", ["0s", "1s", "5s"])
def test_period_advertises_an_unchanged_link(hold_down):
    times = [at for at, *_ in advertised({"period": "2s", "hold_down": hold_down})]
    assert [round(time - times[0], 6) for time in times] == list(range(0, 20, 2))


def test_refusal_is_advertised_if_asked():
    said = advertised(
        {"trigger": "off", "on_refusal": True}, (1, 60), (2, 60), routing={"algorithm": "static"}
    )
    assert said == [(2, 40, "refusal")]


def test_link_going_down_is_never_held_down():
    run = play("""
        topology: line:3
        flooding: {hold_down: 1min}
        events:
          - {at: 1s, call: {from: r0, to: r1, bandwidth: 100Mbps}}
          - {at: 2s, link_down: [r0, r1]}
    """)
    assert run.times("advertise", link="r0->r1", up=False) == [2]


def test_routers_advertise_at_different_phases():
    run = play("{topology: 'ring:6', duration: 30s}")
    assert len(set(run.times("advertise", cause="period"))) == 6


@pytest.mark.parametrize("share", [0.07, 0.1, 0.29, 0.57])
def test_band_is_exact_where_floats_are_not(share):
    trigger = Trigger(FloodingPolicy(trigger=share), 100, 100)
    trigger.advertised(100)
    assert trigger.low == 100 - round(share * 100)


@pytest.mark.parametrize(("late", "links"), [(0, ["r1->r0", "r1->r2"]), (SECOND, ["r1->r2"])])
def test_router_that_is_far_behind_does_not_repeat_itself(late, links):
    run = Run(
        scenario_of("""
            topology: line:3
            duration: 1s
            adjacency: {hello: off}
            flooding: {period: 1h, trigger: off}
            routing: {period: off}
            events: [{at: 0s, call: {from: r1, to: r2, bandwidth: 1Mbps}}]
        """)
    )
    said = []

    async def wake_for_the_period():
        router = run.lab.runtime.slots[1].router
        router.wake(router.wake_at + late)
        said.extend(event.link for event in router.events if event.cause == "period")

    run.timeline.at(SECOND, wake_for_the_period)
    run.complete()
    assert said == links
