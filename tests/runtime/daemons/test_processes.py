import asyncio
import os
import resource
import signal
from pathlib import Path

import pytest

from routerd.errors import InputError
from routerd.lab.run import Run
from routerd.results.logs import Logs
from routerd.router.queries import GetActivity
from routerd.runtime.daemons import runtime
from routerd.scenario.load import load_scenario
from routerd.scenario.schema import Event, LinkRef
from routerd.units import SECOND
from tests.daemons import (
    FULL_MESH,
    ODD_NAMES,
    ODD_RING,
    RESTART,
    eventually,
    is_running,
    logged,
    processes_naming,
    start,
)
from tests.playing import assert_same_as_in_virtual_time, command, scenario_of

QUICK_RING = "topology: ring:4\nadjacency: {hello: 100ms, dead: 1s}\n"


def run_of(source, **options):
    if isinstance(source, str) and "\n" in source:
        return Run(scenario_of(source, runtime="processes"), **options)
    return Run(load_scenario(source, {"runtime": "processes"}), **options)


@pytest.mark.parametrize("source", ["crankback", "link-failure", RESTART, FULL_MESH])
async def test_scenarios_end_on_daemons_as_in_virtual_time(source):
    await assert_same_as_in_virtual_time(source, "processes")


async def test_each_router_has_its_own_log_whatever_its_name(tmp_path):
    assert (await run_of(ODD_RING).play(tmp_path)).summary["ok"]
    assert sorted(Logs(tmp_path).files) == sorted(ODD_NAMES)


async def test_kill_is_sigkill_and_restart_is_a_new_process():
    run = run_of(QUICK_RING + "events: [{at: 100ms, kill: r1}, {at: 300ms, restart: r1}]")
    runtime, pids = run.lab.runtime, []

    async def freeze():  # only SIGKILL ends a stopped process
        pids.extend(map(runtime.pid, range(4)))
        os.kill(pids[1], signal.SIGSTOP)
        await runtime.kill(1)
        assert not Path(f"/proc/{pids[1]}").exists()

    async def look_again():
        pids.append(runtime.pid(1))

    run.timeline.at(SECOND // 20, freeze)
    run.timeline.at(SECOND // 2, look_again)
    assert (await run.play()).summary["ok"]
    assert len({os.getpid(), *pids}) == 6
    assert not any(map(is_running, pids))


async def test_impairments_and_unplugged_links_outlive_a_restart(tmp_path):
    events = """events:
      - {at: 0s, link_down: [r0, r1]}
      - {at: 0s, impair: {link: [r0, r3], loss: 100%, one_way: true}}
      - {at: 0s, kill: r0}
      - {at: 0s, restart: r0}
      - {at: 0s, expect: {converged: true, within: 150s}}
      - {at: 1s, expect: {link: [r0, r3], available: 0}}
      - {at: 1s, expect: {link: [r0, r1], available: 0}}
    """
    assert (await run_of(QUICK_RING + events).play(tmp_path)).summary["ok"]
    kinds = [entry["event"] for entry in logged(tmp_path / "logs/r0.jsonl")]
    assert kinds.count("start") == 2
    assert kinds[-1] == "start"


async def test_daemons_share_the_labs_clock_and_speed(tmp_path):
    text = """
        topology: line:3
        adjacency: {hello: off}
        events: [{at: 0s, call: {id: c, from: r0, to: r2, bandwidth: 1Mbps, hold: 2min}}]
    """
    result = await asyncio.wait_for(run_of(text, speed=600).play(tmp_path), 100)
    events = [event for event in Logs(tmp_path).events("c") if "reserve" in event.event]
    assert [event.router for event in events] == ["r0", "r1", "r0", "r1"]
    assert events[2].t > result.summary["ready_at"] + 120
    assert result.calls[0]["state"] == "released"


async def test_what_a_router_reported_just_before_it_was_killed_counts():
    events = """events:
      - {at: 0s, call: {from: r0, to: r1, bandwidth: 1Gbps}}
      - {at: 0s, kill: r0}
    """
    result = await run_of(QUICK_RING + events).play()
    assert [call["state"] for call in result.calls] == ["blocked"]


@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGTERM, signal.SIGSTOP])
async def test_router_that_dies_or_hangs_unasked_is_dead_and_harms_nothing_else(
    number, monkeypatch
):
    events = """events:
      - {at: 0s, call: {id: own, from: r1, to: r3, bandwidth: 1Mbps}}
      - {at: 0s, call: {id: other, from: r0, to: r2, bandwidth: 1Mbps}}
    """
    run = run_of("topology: ring:4\nadjacency: {hello: off}\nflooding: {hold_down: 0s}\n" + events)
    lab = run.lab

    async def strike():
        assert await run.pace.rest(run.pace.patience)
        os.kill(lab.runtime.pid(1), number)
        with monkeypatch.context() as patch:  # only the victim is given so little time
            patch.setattr(runtime, "SILENCE", 0.2)
            while not lab.died_unasked:
                await lab.runtime.ask([1], GetActivity())
        for neighbor in ("r0", "r2"):  # in place of hellos, which a slow host could miss
            await lab.apply(Event(at=lab.now, link_down=LinkRef("r1", neighbor)))

    run.timeline.at(1, strike)
    result = await run.play()
    assert result.summary["ok"]
    assert result.summary["died_unasked"] == ["r1"]
    assert {call["id"]: call["state"] for call in result.calls} == {"own": "dropped", "other": "up"}


async def test_daemon_that_cannot_write_its_log_fails_the_run(tmp_path):
    run = run_of(QUICK_RING + "events: [{at: 100ms, link_down: [r0, r1]}]")

    async def fill_the_disk():
        resource.prlimit(run.lab.runtime.pid(1), resource.RLIMIT_FSIZE, (1, 1))

    run.timeline.at(0, fill_the_disk)
    with pytest.raises(InputError, match="router r1: cannot write the log: File too large"):
        await run.play(tmp_path)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
@pytest.mark.parametrize("sign", ["private/routerd-*", "private/*/*.control", "out/logs/r3.jsonl"])
def test_run_that_is_ended_at_any_stage_leaves_nothing(number, sign, tmp_path):
    private = tmp_path / "private"
    private.mkdir()
    words = ("run", "demo", "--runtime=processes", "--set=topology=ring:4", "--set=events=[]")
    environment = os.environ | {"TMPDIR": str(private)}
    with start(*words, "--out", tmp_path / "out", env=environment) as run:
        eventually(lambda: list(tmp_path.glob(sign)))
        os.killpg(run.pid, number)
        assert "Traceback" not in run.communicate(timeout=60)[1]
    assert run.returncode == (130 if number == signal.SIGINT else -number)
    eventually(lambda: not processes_naming(private) and not list(private.iterdir()))


async def test_ctrl_c_that_also_kills_the_starting_supervisor_is_an_interruption(monkeypatch):
    run = run_of(QUICK_RING)
    launch = run.lab.runtime.launch

    async def launch_into_ctrl_c():
        await launch()
        run.lab.runtime._supervisor.kill()
        run.lab.runtime._supervisor.wait()
        run.control.stop()

    monkeypatch.setattr(run.lab.runtime, "launch", launch_into_ctrl_c)
    assert (await run.play()).summary["interrupted"]


def test_too_few_file_descriptors_are_named_before_anything_starts(tmp_path):
    (tmp_path / "big.yaml").write_text("topology: torus:10x10")
    done = command(
        *("run", "big.yaml", "--runtime=processes"),
        cwd=tmp_path,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (64, 64)),
    )
    assert done.returncode == 2
    assert "ulimit -n" in done.stderr
    assert not (tmp_path / "runs").exists()
