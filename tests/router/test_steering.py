"""The events `set` and `advertise`, and the ages of advertisements."""

import pytest

import routerd
from routerd.errors import InputError
from routerd.scenario.load import load_event, load_scenario
from routerd.scenario.save import save_scenario
from tests.playing import play, scenario_of, step_by_step

LINE = """
    topology: {links: [{between: [A, B], capacity: 100Mbps}, {between: [B, C]}]}
    routing: {algorithm: widest-shortest}
    duration: 20s
    flooding: {%s}
    events:
      - {at: 1s, call: {id: one, from: A, to: B, bandwidth: 8Mbps}}
"""
SECOND_CALL = "at: 2s, call: {id: two, from: A, to: B, bandwidth: 30Mbps}"


def line(flooding, *events):
    return LINE % flooding + "".join(f"      - {{{event}}}\n" for event in events)


def advertised(flooding, *events):
    return [t for t in play(line(flooding, *events)).times("advertise", link="A->B") if t]


@pytest.mark.parametrize(("trigger", "times"), [("5%", [3]), ("8%", []), ("off", [])])
def test_new_trigger_judges_what_has_changed_since_the_last_advertisement(trigger, times):
    assert advertised("period: off", f"at: 3s, set: {{flooding.trigger: {trigger}}}") == times


def test_trigger_that_is_turned_off_fires_no_more():
    off = "at: 1.5s, set: {flooding: {trigger: off}}"
    assert advertised("period: off, trigger: 5%", off, SECOND_CALL) == [1]


@pytest.mark.parametrize(("hold_down", "time"), [("0s", 3), ("4s", 5), ("15s", 16)])
def test_new_hold_down_counts_from_the_last_advertisement(hold_down, time):
    change = f"at: 3s, set: {{flooding.hold_down: {hold_down}}}"
    flooding = "period: off, trigger: 5%, hold_down: 10s"
    assert advertised(flooding, SECOND_CALL, change) == [1, time]


def test_new_period_replaces_the_old_one():
    changes = ("at: 6s, set: {flooding.period: 2s}", "at: 16s, set: {flooding.period: off}")
    times = [t for t in advertised("period: 3s, trigger: off", *changes) if t > 6]
    assert times == pytest.approx([times[0] + 2 * k for k in range(5)])


def test_router_keeps_every_change_through_a_restart():
    events = (
        "at: 2s, set: {flooding.trigger: 1%}",
        "at: 3s, kill: A",
        "at: 4s, set: {flooding.hold_down: 3s}",
        "at: 5s, restart: A",
        "at: 10s, call: {from: A, to: B, bandwidth: 2Mbps}",
        "at: 11s, call: {from: A, to: B, bandwidth: 2Mbps}",
    )
    played = play(line("period: off, trigger: off", *events))
    assert played.times("advertise", link="A->B", cause="trigger") == [2, 10, 13]


@pytest.mark.parametrize("delivery", ["wire", "instant"])
def test_advertise_does_not_wait_for_the_hold_down(delivery):
    events = (
        SECOND_CALL,
        "at: 3s, expect: {link: [A, B], seen_by: C, available: 92Mbps}",
        "at: 3s, advertise: A",
        "at: 3s, expect: {link: [A, B], seen_by: C, available: 62Mbps, within: 10ms}",
    )
    flooding = f"period: off, trigger: 5%, hold_down: 10s, delivery: {delivery}"
    assert advertised(flooding, *events) == [1, 3]


@pytest.mark.parametrize(
    ("event", "cause"),
    [
        ("set: {routing.algorithm: cspf}", "'routing.algorithm' cannot be changed during a run"),
        ("set: {flooding: {scope: dfr}}", "only flooding.trigger, flooding.hold_down and"),
        ("set: {flooding.period: 0s}", "must be longer than 0"),
        ("set: {flooding.hold_down: off}", "is not a time"),
        ("set: {flooding.period: 1s, flooding: {period: 2s}}", "set twice"),
        ("set: {}", "flooding.trigger: 5%"),
        ("advertise: Z", "unknown router"),
    ],
)
def test_mistake_is_named(event, cause):
    with pytest.raises(InputError, match=cause):
        load_event(event, scenario_of(line("")))


def test_dead_router_cannot_advertise():
    with pytest.raises(InputError, match="'A' is dead, so it cannot advertise"):
        scenario_of(line("", "at: 2s, kill: A", "at: 3s, advertise: A"))


def test_saved_scenario_tells_off_from_unchanged(tmp_path):
    scenario = scenario_of(line("", "at: 2s, set: {flooding.period: off}", "at: 3s, advertise: A"))
    save_scenario(scenario, tmp_path)
    assert load_scenario(tmp_path / "scenario.yaml").events == scenario.events


def test_age_counts_from_when_the_router_received_or_made_the_advertisement():
    with routerd.Lab("crankback") as lab:
        lab.advance("5s")
        lab.do("advertise: B")
        lab.advance("2s")
        ages = {r: {row["link"]: row["age"] for row in lab.show(r, "database")} for r in "AB"}
        [delay] = (row["delay"] for row in lab.show("A", "database") if row["link"] == "B->A")
    assert (ages["B"]["B->D"], ages["A"]["B->D"]) == (2, pytest.approx(2 - delay))
    assert 7 <= ages["A"]["E->D"] < 8


@pytest.mark.soak
@pytest.mark.parametrize("cure", [{"advertise": "B"}, {"set": {"flooding.trigger": "5%"}}])
async def test_daemons_take_the_commands(cure):
    steps = [
        {"call": {"id": "backup", "from": "B", "to": "D", "bandwidth": "40Mbps"}},
        cure,
        {"call": {"id": "video", "from": "A", "to": "D", "bandwidth": "20Mbps"}},
    ]
    scenario = {
        "topology": "diamond",
        "flooding": {"period": "off", "trigger": "off"},
        "routing": {"algorithm": "widest-shortest"},
        "events": [{"at": 0, **step} for step in steps],
    }
    assert (await step_by_step(scenario, "processes"))["video"][2] == 1
