import asyncio
import sys
import time

import pytest

from routerd.lab.run import Run
from routerd.runtime.host import run_on_new_loop
from routerd.scenario.load import load_scenario
from routerd.units import SECOND
from tests.daemons import RESTART
from tests.playing import assert_same_as_in_virtual_time, example, scenario_of

LOADED = """
    topology: ring:5
    link_defaults: {capacity: 50Mbps}
    adjacency: {hello: off}
    duration: 5s
    log: off
    traffic: [{load: 90%, bandwidth: {uniform: [1Mbps, 9Mbps]}, hold: {exponential: 3s}}]
"""


@pytest.mark.parametrize(
    "source",
    ["crankback", "link-failure", "local-repair", "parallel-links", "trunk-reservation"],
)
async def test_teaching_scenarios_end_on_real_sockets_as_in_virtual_time(source):
    await assert_same_as_in_virtual_time(source, "tasks")


async def test_restart_and_a_reference_scenario_end_as_in_virtual_time():
    for source in (RESTART, example("four-routers")):
        await assert_same_as_in_virtual_time(source, "tasks")


def offered(result):
    return [(call["at"], call["from"], call["to"], call["bandwidth"]) for call in result.calls]


async def test_runtimes_offer_the_same_calls():
    virtual = await Run(scenario_of(LOADED)).play()
    real = await Run(scenario_of(LOADED, runtime="tasks"), speed=20).play()
    assert offered(real) == offered(virtual) != []
    assert real.summary["ok"]


async def test_each_router_is_a_task_with_its_own_loopback_socket_and_none_is_left():
    run = Run(scenario_of("{topology: 'ring:4', duration: 10ms}", runtime="tasks"))
    seen, sockets = {}, run.lab.runtime.hosting.sockets

    async def look():
        seen["tasks"] = {task.get_name() for task in asyncio.all_tasks()}
        seen["addresses"] = {udp.getsockname() for udp in sockets.values()}

    run.timeline.at(0, look)
    await run.play()
    assert seen["tasks"] > {"r0", "r1", "r2", "r3"}
    assert [host for host, _ in seen["addresses"]] == ["127.0.0.1"] * 4
    assert len(asyncio.all_tasks()) == 1
    assert [udp.fileno() for udp in sockets.values()] == [-1] * 4


@pytest.mark.parametrize("duration", ["600ms", "200ms"])
async def test_stalled_host_is_reported_and_costs_no_adjacency(duration):
    text = "{topology: 'ring:4', adjacency: {hello: 50ms, dead: 200ms}}"
    run = Run(scenario_of(text, runtime="tasks", duration=duration))

    async def stall():
        time.sleep(0.35)

    run.timeline.at(SECOND // 10, stall)
    summary = (await run.play()).summary
    assert summary["fell_behind"]
    assert summary["timer_lag"]["max"] > 0.25
    assert summary["adjacencies_lost"] == 0


async def test_calls_get_through_loss_on_real_sockets():
    brief = {"duration": "0.3s", "traffic.0.rate": "200/s", "events.2.expect.within": 150}
    summary = (
        await Run(load_scenario("lossy-link", brief | {"adjacency.hello": "off"})).play()
    ).summary
    assert summary["ok"]
    assert summary["retransmissions"] > 0
    assert summary["blocking"] == 0


def test_plain_asyncio_serves_where_uvloop_is_missing(monkeypatch):
    monkeypatch.setitem(sys.modules, "uvloop", None)
    run_on_new_loop(assert_same_as_in_virtual_time("first-call", "tasks"))
