import asyncio
import sys
import time
from statistics import fmean

import pytest

import routerd
from routerd.lab.run import Run
from routerd.scenario.load import load_scenario
from routerd.units import SECOND
from tests.playing import example, passing, scenario_of

LOADED = """
    topology: ring:5
    link_defaults: {capacity: 50Mbps}
    duration: 30s
    log: off
    traffic: [{load: 90%, bandwidth: {uniform: [1Mbps, 9Mbps]}, hold: {exponential: 3s}}]
"""


async def play_side_by_side(sources):
    summaries = await passing(lambda name: Run(load_scenario(name, {"runtime": "tasks"})), sources)
    for summary in summaries:  # a router that restarts may be sent what was meant for its past
        restarts = summary["scenario"] in ("router-failure", "failure")
        assert summary["rejected"].keys() <= ({"replayed"} if restarts else set())


async def test_teaching_scenarios_pass_side_by_side_on_real_sockets():
    names = ["crankback", "link-failure", "router-failure", "local-repair", "parallel-links"]
    await play_side_by_side([*names, "hold-down", "trunk-reservation"])


async def test_reference_scenarios_pass_on_real_sockets():
    await play_side_by_side(map(example, ["crankback", "failure", "backbone", "four-routers"]))


async def play_seeds(**overrides):
    runs = [Run(scenario_of(LOADED, seed=seed, **overrides), speed=4) for seed in range(1, 9)]
    return await asyncio.gather(*(run.play() for run in runs))


def offered(result):
    return [(call["at"], call["from"], call["to"], call["bandwidth"]) for call in result.calls]


async def test_runtimes_offer_the_same_calls_and_agree_on_blocking():
    """A millisecond changes which call gets the last of a link, and the runs then diverge.

    One seed's difference has a standard deviation of up to 2 points, so eight are averaged.
    """
    virtual, real = await play_seeds(), await play_seeds(runtime="tasks")
    assert list(map(offered, real)) == list(map(offered, virtual))
    assert all(result.summary["ok"] for result in real)
    if any(result.summary["fell_behind"] for result in real):
        pytest.skip("the host fell behind, so its blocking is that of another load")
    expected, found = (fmean(each.summary["blocking"] for each in runs) for runs in (virtual, real))
    assert expected > 0.1
    assert found == pytest.approx(expected, abs=0.04)


async def test_each_router_is_a_task_with_its_own_loopback_socket_and_none_is_left():
    run = Run(scenario_of("{topology: 'ring:4', duration: 10ms}", runtime="tasks"))
    seen = {}

    async def look():
        seen["tasks"] = {task.get_name() for task in asyncio.all_tasks()}
        seen["addresses"] = {udp.getsockname() for udp in run.lab.runtime.sockets}

    run.timeline.at(0, look)
    await run.play()
    assert seen["tasks"] > {"r0", "r1", "r2", "r3"}
    assert [host for host, _ in seen["addresses"]] == ["127.0.0.1"] * 4
    assert len(asyncio.all_tasks()) == 1
    assert [udp.fileno() for udp in run.lab.runtime.sockets] == [-1] * 4


@pytest.mark.parametrize("duration", ["1s", "550ms"])
async def test_stalled_host_is_reported_and_costs_no_adjacency(duration):
    text = "{topology: 'ring:4', adjacency: {hello: 50ms, dead: 200ms}}"
    run = Run(scenario_of(text, runtime="tasks", duration=duration))

    async def stall():
        time.sleep(0.5)

    run.timeline.at(SECOND // 10, stall)
    summary = (await run.play()).summary
    assert summary["fell_behind"]
    assert summary["timer_lag"]["max"] > 0.4
    assert summary["adjacencies_lost"] == 0


@pytest.mark.parametrize(
    ("stalls_at", "seconds", "looks"),
    [
        (-1, 0.49, {"at": "500ms"}),  # the call is late, and the expectation on time
        (SECOND // 100, 0.7, {"at": "500ms"}),
        (SECOND // 100, 0.7, {"at": 0, "expect__within": "499ms"}),
    ],
)
async def test_time_that_the_host_loses_is_not_held_against_an_expectation(
    stalls_at, seconds, looks
):
    text = """
        topology: line:4
        link_defaults: {delay: 20ms}
        events:
          - {at: 0s, call: {id: c, from: r0, to: r3, bandwidth: 1Mbps}}
          - {at: 500ms, expect: {call: c, state: up}}
          - {at: 500ms, expect: {call: c, state: blocked}}
          - {at: 500ms, release: c}
    """
    overrides = {f"events__1__{key}": value for key, value in looks.items()}
    run = Run(scenario_of(text, runtime="tasks", **overrides))

    async def stall():
        time.sleep(seconds)

    run.timeline.at(stalls_at, stall)
    verdicts = (await run.play()).summary["expectations"]
    assert [verdict["ok"] for verdict in verdicts] == [True, False]


async def test_calls_get_through_loss_on_real_sockets():
    summary = (
        await Run(load_scenario("lossy-link", {"events.2.expect.within": 30})).play()
    ).summary
    assert summary["ok"]
    assert summary["retransmissions"] > 0
    assert summary["blocking"] == 0


def test_plain_asyncio_serves_where_uvloop_is_missing(monkeypatch):
    monkeypatch.setitem(sys.modules, "uvloop", None)
    assert routerd.run("first-call", speed=2).summary["ok"]
