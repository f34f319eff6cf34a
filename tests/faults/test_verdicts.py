"""Expectations that passed though they were false, or failed though they were true."""

from itertools import accumulate, groupby
from pathlib import Path
from random import Random

import pytest

from routerd.cli.figures import say_result
from routerd.lab.run import Run
from routerd.live.run import LiveTimeline
from routerd.scenario.load import load_scenario
from routerd.units import MILLISECOND, SECOND
from tests.playing import Played, command, scenario_of

INPUTS = Path(__file__).parent / "results"
CALL = "{at: 0s, call: {id: x, from: r0, to: r2, bandwidth: 5Mbps}}"


def run_of(name, timeline=None, **overrides):
    keys = {key.replace("__", "."): value for key, value in overrides.items()}
    scenario = load_scenario(INPUTS / f"{name}.yaml", {"runtime": "virtual", **keys})
    return Run(scenario) if timeline is None else Run(scenario, timeline=timeline)


def on_line(*lines, **overrides):
    return Run(scenario_of(f"{{topology: 'line:3', events: [{', '.join(lines)}]}}", **overrides))


def verdict_of(run):
    summary = run.complete().summary
    [verdict] = summary["expectations"]
    assert summary["ok"] == verdict["ok"]
    return verdict


def last_line(result, capsys):
    say_result(result)
    return capsys.readouterr().out.splitlines()[-1]


@pytest.mark.parametrize(
    ("claim", "holds"),
    [
        ({"route": ["A", "B", "C"]}, False),
        ({"bandwidth": "5Mbps"}, False),
        ({"standby": []}, False),
        ({"route": ["A", "B", "C"], "state": "dropped"}, True),
        ({"attempts": 1}, True),
    ],
)
def test_what_a_dropped_call_once_had_counts_only_if_the_claim_names_its_state(claim, holds):
    verdict = verdict_of(run_of("route-of-dropped", events__2__expect={"call": "x", **claim}))
    assert verdict["ok"] == holds
    assert verdict["found"].startswith("dropped, route A > B > C")


def test_route_of_a_released_call_counts():
    assert verdict_of(run_of("route-of-dropped", events__1={"at": 1, "release": "x"}))["ok"]


@pytest.mark.parametrize("claim", ["route: [r0, r1, r2]", "bandwidth: 5Mbps"])
def test_tunnel_that_is_down_has_no_route_and_no_bandwidth(claim):
    events = "{at: 1s, link_down: [r1, r2]}", f"{{at: 2s, expect: {{call: x, {claim}}}}}"
    tunnel = {"id": "x", "from": "r0", "to": "r2", "bandwidth": "5Mbps"}
    assert not verdict_of(on_line(*events, tunnels=[tunnel]))["ok"]


@pytest.mark.parametrize("claim", ["attempts: 0", "bandwidth: 5Mbps"])
def test_nothing_holds_of_a_call_whose_set_up_is_under_way(claim):
    verdict = verdict_of(on_line(CALL, f"{{at: 0s, expect: {{call: x, {claim}}}}}"))
    assert (verdict["ok"], verdict["found"].split(",")[0]) == (False, "setup")


@pytest.mark.parametrize("hold", ["1s", "1ns"])
def test_call_that_is_up_briefly_is_seen(hold):
    assert verdict_of(run_of("within-misses", events__1__call__hold=hold))["ok"]


@pytest.mark.parametrize("delivery", ["wire", "instant"])
@pytest.mark.parametrize("witness", [None, "r0", "r1", "r2"])
@pytest.mark.parametrize(("available", "holds"), [("55Mbps", True), ("56Mbps", False)])
def test_link_that_is_loaded_briefly_is_seen(delivery, witness, available, holds):
    claim = f"link: [r0, r1], available: {available}" + f", seen_by: {witness}" * bool(witness)
    run = on_line(
        f"{{at: 0s, expect: {{{claim}, within: 120s}}}}",
        "{at: 100s, call: {from: r0, to: r1, bandwidth: 100Mbps, hold: 5ms}}",
        flooding={"delivery": delivery, "hold_down": 0},
    )
    assert verdict_of(run)["ok"] == holds
    assert not any(slot.router.histories for slot in run.lab.runtime.slots)


def test_network_that_disagrees_briefly_is_seen():
    claim = "{at: 0s, expect: {converged: false, within: 120s}}"
    assert verdict_of(on_line(claim, "{at: 100s, link_down: [r0, r1]}", topology="ring:4"))["ok"]
    assert not verdict_of(on_line(claim))["ok"]


@pytest.mark.parametrize("next_fault", ["kill: r2", "impair: {link: [r1, r2], loss: 100%}"])
@pytest.mark.parametrize(("at", "holds"), [("100.02s", True), ("100s", False)])
def test_network_that_agrees_briefly_between_two_faults_is_seen(next_fault, at, holds):
    run = on_line(
        "{at: 0s, impair: {link: [r0, r1], loss: 100%}}",
        "{at: 0s, expect: {converged: true, within: 120s}}",
        "{at: 100s, link_down: [r0, r1]}",
        f"{{at: {at}, {next_fault}}}",
        topology="ring:4",
        adjacency={"hello": "1min", "dead": "10min"},
    )
    assert verdict_of(run)["ok"] == holds


def test_state_that_is_passed_through_within_one_instant_does_not_count():
    call = "{at: 1s, call: {from: r0, to: r1, bandwidth: 5Mbps}}"
    claim = "{at: 0s, expect: {link: [r0, r1], reserved: 5Mbps, within: 2s}}"
    assert not verdict_of(on_line(claim, call, "{at: 1s, link_down: [r1, r2]}", call))["ok"]


def test_state_that_ended_before_the_window_opened_does_not_count():
    claim = "{at: 1s, expect: {call: x, state: up, within: 1s}}"
    assert not verdict_of(on_line(CALL, "{at: 1s, release: x}", claim))["ok"]


@pytest.mark.parametrize("seed", range(5))
def test_link_claims_hold_exactly_for_the_amounts_that_the_log_shows_in_the_window(seed):
    rng = Random(seed)
    claims = [(rng.randrange(10), rng.randrange(1, 10), amount) for amount in range(16)]
    events = [
        {"at": at, "expect": {"link": ["r1", "r2"], "reserved": f"{n}Mbps", "within": within}}
        for at, within, n in claims
    ]
    stream = {"rate": "60/s", "from": ["r0"], "to": ["r2"], "bandwidth": "1Mbps", "hold": "60ms"}
    run = Played(on_line(events=events, duration="20s", traffic=[stream], seed=seed))
    ready = run.summary["ready_at"]
    lines = [e for e in run.log if e.link == "r1->r2" and e.event in ("reserve", "unreserve")]
    levels = accumulate(1 if line.event == "reserve" else -1 for line in lines)
    steps = [(-1, 0), *((line.t - ready, n) for line, n in zip(lines, levels, strict=True))]
    steps = [list(same)[-1] for _, same in groupby(steps, key=lambda step: step[0])]
    spans = list(zip(steps, [*(at for at, _ in steps[1:]), 99], strict=True))
    due = [
        any(n == amount and start <= at + within and end > at for (start, n), end in spans)
        for at, within, amount in sorted(claims, key=lambda claim: claim[0])
    ]
    assert [verdict["ok"] for verdict in run.summary["expectations"]] == due
    assert True in due
    assert False in due


def test_window_past_the_end_is_explained_by_check_and_by_the_verdict():
    why = "past the end of the run at 10s, after which no hold ends"
    verdict = verdict_of(run_of("within-past-end"))
    assert not verdict["ok"]
    assert why in verdict["found"]
    done = command("check", INPUTS / "within-past-end.yaml")
    assert (done.returncode, why in done.stderr) == (0, True)


def stall(run, at, seconds):
    """The routers go on, but the lab does nothing."""

    async def lose_time():
        runtime = run.lab.runtime
        until = runtime.now + round(seconds * SECOND)
        while not await runtime.advance(until):
            pass

    run.timeline.at(at, lose_time)
    return run


def slow_set_up(seconds, claim=None):
    """The busy start, with a long link in the place of a slow host's routers."""
    return run_of(
        "busy-start",
        topology={"links": [{"between": ["r0", "r528"], "delay": seconds / 2}]},
        adjacency={"hello": "off"},
        events__1={"at": "1ms", "expect": claim or {"call": "far", "state": "up", "within": 5}},
    )


@pytest.mark.parametrize("lost", [0, 3, 21, 40, 42.9, 60])
def test_no_stall_turns_a_set_up_of_43_s_into_a_pass(lost):
    assert not verdict_of(stall(slow_set_up(43), 1, lost))["ok"]


def test_failure_that_a_late_host_only_saw_later_says_when_the_claim_held():
    found = verdict_of(stall(slow_set_up(43.001), 1, 60))["found"]
    assert found.endswith("but 38s late; a late host is excused 2s at most")


def test_what_held_in_time_needs_no_excuse_however_late_the_lab_looks():
    verdict = verdict_of(stall(slow_set_up(4), 1, 60))
    assert verdict["ok"]
    assert "excused" not in verdict


def test_late_host_is_excused_and_the_verdict_says_by_how_much(capsys):
    assert not verdict_of(slow_set_up(6.001))["ok"]
    result = stall(slow_set_up(6.001), 1, 4).complete()
    [verdict] = result.summary["expectations"]
    assert (verdict["ok"], verdict["excused"]) == (True, 1)
    assert verdict["found"].endswith("but 1s late; excused, as the host was late")
    assert last_line(result, capsys).startswith("PASSED (a late host was excused up to 1s).")


@pytest.mark.parametrize(("seconds", "holds"), [(4, True), (40, False)])
def test_link_claim_goes_by_when_it_held_though_the_lab_stalls_in_its_window(seconds, holds):
    run = on_line(
        f"{{at: 0s, call: {{from: r0, to: r1, bandwidth: 5Mbps, hold: {seconds}s}}}}",
        "{at: 0s, expect: {link: [r0, r1], reserved: 0, within: 5s}}",
    )
    verdict = verdict_of(stall(run, SECOND, 60))
    assert (verdict["ok"], "excused" in verdict) == (holds, False)


def test_link_claim_that_the_lab_first_sees_long_after_its_window_fails():
    run = on_line("{at: 1s, expect: {link: [r0, r1], reserved: 0, within: 1s}}")
    verdict = verdict_of(stall(run, 0, 60))
    assert not verdict["ok"]
    assert "but seen 58s late" in verdict["found"]


def test_timeline_waits_while_a_late_host_is_excused():
    run = on_line(
        "{at: 1ms, call: {id: x, from: r0, to: r2, bandwidth: 1Mbps}}",
        "{at: 500ms, expect: {call: x, state: up}}",
        "{at: 500ms, expect: {call: x, state: blocked}}",
        "{at: 500ms, release: x}",
        link_defaults={"delay": "20ms"},
    )
    up, blocked = stall(run, 0, 0.49).complete().summary["expectations"]
    assert (up["ok"], up["excused"], blocked["ok"]) == (True, 0.07, False)


def stopped(run, at):
    async def stop():
        run.control.stop()
        await run.pace.reach(at)

    run.timeline.at(at, stop)
    return run


def test_down_judges_an_expectation_whose_window_is_open():
    verdict = verdict_of(stopped(run_of("live-pending", LiveTimeline), SECOND))
    assert not verdict["ok"]
    assert verdict["found"].endswith("0 attempts; the lab was stopped with 59s still to go")


@pytest.mark.parametrize("at", [0, MILLISECOND // 2])
def test_down_gives_a_set_up_in_flight_its_chance(at):
    run = run_of("live-pending", LiveTimeline, events__0__call__bandwidth="1Mbps")
    assert verdict_of(stopped(run, at))["ok"]


def test_down_lists_an_expectation_that_never_came_due(capsys):
    run = run_of("live-pending", LiveTimeline, events__1__at="1h")
    result = stopped(run, SECOND).complete()
    assert result.summary["unjudged"] == [{"at": 3600, "expect": "call x: up, within 60s"}]
    assert last_line(result, capsys).startswith("PASSED (1 expectation not judged).")


def test_interrupted_run_accounts_for_every_expectation():
    run = on_line(
        CALL,
        "{at: 0s, expect: {call: x, state: up, within: 9s}}",
        "{at: 0s, expect: {call: x, state: dropped, within: 9s}}",
        "{at: 5s, expect: {converged: true}}",
    )
    summary = stopped(run, MILLISECOND).complete().summary
    assert [verdict["ok"] for verdict in summary["expectations"]] == [True]
    assert [left["at"] for left in summary["unjudged"]] == [0, 5]


@pytest.mark.parametrize("runtime", ["tasks", "processes"])
def test_brief_states_are_seen_on_real_sockets(runtime):
    """Each claim holds for one crossing of a link, so only the routers' own notes can show it."""
    claims = [{"call": "x", "state": "up"}, {"link": ["r0", "r1"], "reserved": "5Mbps"}]
    call = {"id": "x", "from": "r0", "to": "r1", "bandwidth": "5Mbps", "hold": "1ns"}
    scenario = {
        "topology": "line:2",
        "adjacency": {"dead": "10min"},
        "events": [
            *({"at": 0, "expect": {**claim, "within": "1h"}} for claim in claims),
            {"at": "300ms", "call": call},
        ],
    }
    run = Run(load_scenario(scenario, {"runtime": runtime}), timeline=LiveTimeline)

    async def stop_once_released():
        while run.lab.calls.watched["x"].state != "released":
            await run.pace.reach(run.lab.now + MILLISECOND)
        run.control.stop()

    run.timeline.at(301 * MILLISECOND, stop_once_released)
    assert [verdict["ok"] for verdict in run.complete().summary["expectations"]] == [True, True]
