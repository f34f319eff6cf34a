"""The tasks runtime, spread over processes of this machine."""

import asyncio
import json
import os
import signal
from pathlib import Path

import pytest

import routerd
from routerd import InputError
from routerd.lab.run import Run
from routerd.results.logs import Logs
from routerd.router.queries import GetActivity, GetStatus
from routerd.runtime.interface import Spread
from routerd.runtime.spread import start as starting
from routerd.scenario.schema import Event, LinkRef
from routerd.units import MILLISECOND, SECOND
from tests.daemons import RESTART, eventually, is_running, logged, start
from tests.playing import scenario_of, step_by_step
from tests.plugins.samples import ONE_CALL, Own, algorithm_file, call, scenario_file

pytestmark = pytest.mark.soak

TWO = Spread(jobs=2)
# No stall of the host outlasts this dead interval, so only what a test does changes the network.
RING = """
topology: ring:6
adjacency: {hello: 200ms, dead: 10min}
flooding: {hold_down: 0s}
routing: {algorithm: widest-shortest}
events:
"""
AFTER = "  - {at: 0s, call: {id: after, from: r3, to: r1, bandwidth: 1Mbps}}"


def run_of(events, **options):
    return Run(scenario_of(RING + events, runtime="tasks"), spread=TWO, **options)


def children_of(pid):
    lists = Path(f"/proc/{pid}/task").glob("*/children")
    return [int(child) for path in lists for child in path.read_text().split()]


async def test_kill_and_restart_end_as_in_virtual_time():
    spread = await step_by_step(RESTART, "tasks", spread=TWO)
    assert spread == await step_by_step(RESTART, "virtual")


async def test_workers_serve_histories_impairments_samples_logs_and_the_tap(tmp_path):
    events = """
      - {at: 0s, impair: {link: [r2, r3], delay: 300ms}}
      - {at: 0s, call: {id: c, from: r2, to: r3, bandwidth: 100Mbps}}
      - {at: 0s, expect: {link: [r2, r3], seen_by: r4, available: 55Mbps, within: 100s}}
      - {at: 0s, expect: {call: c, route: [r2, r3], within: 100s}}
    """
    sent, pids = [], []
    run = run_of(events, listeners=[sent.extend])

    async def look():
        pids.extend(map(run.lab.runtime.pid, range(6)))

    run.timeline.at(0, look)
    result = await run.play(tmp_path)
    assert result.summary["ok"], result.summary["expectations"]
    assert result.summary["rejected"] == {}
    assert result.summary["setup_time"]["p50"] >= 0.6
    assert pids == [pids[0]] * 3 + [pids[3]] * 3
    assert len({os.getpid(), *pids}) == 3
    assert not any(map(is_running, pids))
    assert sorted(Logs(tmp_path).files) == [f"r{n}" for n in range(6)]
    last_sample = json.loads((tmp_path / "samples.jsonl").read_text().splitlines()[-1])
    assert sum(last_sample["reserved"]) == 100_000_000
    signals = [type(each.message).__name__ for each in sent if hasattr(each.message, "call")]
    assert signals == ["Setup", "Confirm"]
    assert {each.link for each in sent} == set(range(12))


async def test_worker_that_hangs_takes_its_routers_which_can_restart_elsewhere(tmp_path, caplog):
    events = """
      - {at: 0s, call: {id: own, from: r3, to: r4, bandwidth: 1Mbps}}
      - {at: 0s, call: {id: other, from: r0, to: r2, bandwidth: 1Mbps}}
      - {at: 0s, impair: {link: [r3, r2], delay: 200ms, one_way: true}}
      - {at: 0s, kill: r5}
    """
    run = run_of(events)
    lab, pids = run.lab, []

    async def strike():
        await lab.apply(Event(at=lab.now, link_down=LinkRef("r5", "r0")))
        await lab.apply(Event(at=lab.now, link_down=LinkRef("r5", "r4")))
        assert await run.pace.rest(run.pace.patience)
        pids.extend([lab.runtime.pid(0), lab.runtime.pid(3)])
        os.kill(pids[1], signal.SIGSTOP)
        lab.runtime.workers.all[1].silence = 0.2  # only the victim is given so little time
        await lab.runtime.ask([3], GetActivity())
        await lab.apply(Event(at=lab.now, restart="r3"))
        assert await run.pace.rest(run.pace.patience)
        assert lab.runtime.pid(3) == pids[0]
        await lab.apply(scenario_of(RING + AFTER).events[0])
        assert await run.pace.rest(run.pace.patience)

    run.timeline.at(1, strike)
    result = await run.play(tmp_path)
    assert result.summary["audit_findings"] == []
    assert result.summary["died_unasked"] == ["r3", "r4"]
    assert caplog.messages == [f"warning: worker 2 (pid {pids[1]}) is lost, and with it r3, r4"]
    states = {call["id"]: call["state"] for call in result.calls}
    assert states == {"own": "dropped", "other": "up", "after": "up"}
    assert result.calls[-1]["setup_time"] >= 0.2
    assert result.summary["unknown_links"] == 4
    assert len(logged(tmp_path / "logs/r3.jsonl", "start")) == 2
    assert not any(map(is_running, pids))


async def test_clock_that_is_wrong_is_put_right_and_a_run_that_loses_every_worker_fails():
    run = run_of("  []")
    runtime = run.lab.runtime

    async def is_on_time():
        before, [status], after = runtime.now, await runtime.ask([0], GetStatus()), runtime.now
        return before - MILLISECOND <= status.at <= after + MILLISECOND

    async def mislead_and_strike():
        worker = runtime.workers.all[0]
        worker.offset -= 15 * MILLISECOND  # as if its clock had gained
        worker.set_clock(runtime.clock)
        assert await run.pace.until(
            lambda: asyncio.sleep(0.05, worker.offset > -MILLISECOND), 150 * SECOND
        )
        assert await is_on_time()
        for pid in {runtime.pid(router) for router in range(6)}:
            os.kill(pid, signal.SIGKILL)
        await runtime.ask(range(6), GetActivity())
        with pytest.raises(InputError, match="r1 cannot restart, since every worker has been lost"):
            await run.lab.apply(Event(at=run.lab.now, restart="r1"))

    run.timeline.at(0, mislead_and_strike)
    summary = (await run.play()).summary
    assert (summary["ok"], len(summary["died_unasked"]), summary["unknown_links"]) == (False, 6, 12)


def test_class_of_a_notebook_reaches_the_workers_and_its_mistake_is_told():
    class Cell(routerd.Algorithm):
        name = Own.name

        def route(self, view, call):
            return 1 / 0

    scenario = ONE_CALL | {"duration": "1h", "events": [call(0, "c", "A", "D", "1Mbps")]}
    told = []
    for jobs in (None, 2):
        with pytest.raises(InputError) as error:
            routerd.run(scenario, plugins=[Cell], jobs=jobs)
        heading, *_, cause = str(error.value).splitlines()
        told.append((heading, cause))
    assert told[0] == told[1]
    assert told[0][0].startswith("the algorithm own failed in route() at router A")


@pytest.mark.parametrize(
    ("number", "is_starting"),
    [(signal.SIGINT, True), (signal.SIGINT, False), (signal.SIGKILL, False)],
)
def test_run_that_is_ended_leaves_no_worker(number, is_starting, tmp_path):
    hang = "open('hung', 'w'); __import__('time').sleep(600)"  # as a busy worker, but for certain
    file = algorithm_file(tmp_path / "mine.py", hang if number == signal.SIGKILL else "return None")
    scenario = scenario_file(tmp_path, duration="1h", events=[call(0, "c", "A", "D", "1Mbps")])
    with start("run", scenario, "--plugin", file, "--jobs=2", "--out=out", cwd=tmp_path) as run:
        eventually(lambda: len(children_of(run.pid)) == 2)
        workers = children_of(run.pid)
        if number == signal.SIGKILL:
            eventually((tmp_path / "hung").exists)
        elif not is_starting:
            eventually(lambda: logged(tmp_path / "out/logs/A.jsonl", "call_blocked"))
        os.killpg(run.pid, number)
        assert "Traceback" not in run.communicate(timeout=60)[1]
    eventually(lambda: not any(map(is_running, workers)))
    if number == signal.SIGINT:
        assert run.returncode == 130
        assert routerd.load_result(tmp_path / "out").summary["died_unasked"] == []


async def test_worker_that_ends_as_it_starts_fails_the_run(monkeypatch):
    def launch_and_kill(*arguments):
        process, address = launch(*arguments)
        process.kill()
        return process, address

    launch = starting.launch
    monkeypatch.setattr(starting, "launch", launch_and_kill)
    with pytest.raises(InputError, match=r"worker 1 \(pid \d+\) ended as it started"):
        await run_of("  []").play()
    assert len(asyncio.all_tasks()) == 1
