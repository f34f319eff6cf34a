"""Labs on real Dask workers, each with a network and a clock of its own, and none of our files."""

import json
import os
import re
import signal
import sys
from pathlib import Path
from subprocess import DEVNULL, STDOUT
from types import SimpleNamespace

import pytest
from distributed import Client

from routerd import InputError, load_result
from routerd.lab.run import Run
from routerd.live.client import ask_lab
from routerd.live.lifecycle import take_down
from routerd.live.messages import Do, ListRouters, Show
from routerd.live.registry import LabFolder
from routerd.plugins.loading import loading
from routerd.results.logs import Logs
from routerd.router.queries import GetActivity
from routerd.runtime.interface import Spread
from routerd.runtime.spread import messages
from routerd.runtime.spread import start as starting
from routerd.scenario.load import load_scenario
from routerd.scenario.schema import Event, LinkRef
from routerd.units import SECOND
from tests.daemons import eventually, is_running, logged
from tests.machines import machines
from tests.playing import command
from tests.plugins.samples import algorithm_file, call, written

pytestmark = [pytest.mark.soak, pytest.mark.xdist_group("machines")]

CLOCKS_AHEAD = (3_600, -5)  # seconds
# No stall of the host outlasts this dead interval, so only what a test does changes the network.
LINE = {
    "topology": "line:4",
    "link_defaults": {"delay": "50ms"},
    "adjacency": {"hello": "200ms", "dead": "10min"},
    "events": [
        call(0, "c", "r0", "r3", "1Mbps"),
        {"at": 0, "expect": {"call": "c", "state": "up", "within": 100}},
    ],
}


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    """A scheduler on the lab's machine, and a worker on each of two others."""
    own, files = tmp_path_factory.mktemp("dask"), tmp_path_factory.mktemp("files")
    address, dask = "tcp://10.77.0.1:8786", (sys.executable, "-m", "dask")
    with machines(3) as (here, *others), (own / "said").open("w") as said:

        def start(machine, *words, **options):
            at = (f"--host={machine.address}", f"--dashboard-address={machine.address}:0")
            output = {"stdin": DEVNULL, "stdout": said, "stderr": STDOUT}
            return machine.start(
                *dask, *words, *at, "--no-dashboard", hidden=files, **output, **options
            )

        start(here, "scheduler")
        words = ("worker", address, "--nthreads=1", "--no-nanny", f"--local-directory={files}")
        workers = [
            start(machine, *words, clock_ahead=ahead)
            for machine, ahead in zip(others, CLOCKS_AHEAD, strict=True)
        ]
        with here.entered(), Client(address, timeout=120, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
        yield SimpleNamespace(**locals())


@pytest.fixture
def folder(cluster, request):
    """Workers cannot see it. The test runs on the lab's machine, and must leave nothing behind."""
    (folder := cluster.files / request.node.name).mkdir()
    with cluster.here.entered():
        yield folder
    eventually(lambda: not any(each.pids() or each.sockets("udp") for each in cluster.others))


def run_on(cluster, **keys):
    return Run(load_scenario(LINE | keys), spread=Spread(scheduler=cluster.address))


async def test_plugin_runs_on_the_labs_time_and_its_logs_are_gathered(cluster, folder, monkeypatch):
    with loading([algorithm_file(folder / "mine.py")]):
        run = run_on(cluster, routing={"algorithm": "own"})
    seen, secrets = {}, []

    async def look():
        seen["offsets"] = [worker.offset / SECOND for worker in run.lab.runtime.workers.all]
        seen["udp"] = [machine.sockets("udp") for machine in cluster.others]
        seen["tcp"] = [set(machine.sockets("tcp")) for machine in cluster.others]
        pids = [pid for machine in cluster.others for pid in machine.pids()]
        seen["words"] = b"".join(Path(f"/proc/{pid}/cmdline").read_bytes() for pid in pids)

    def token_bytes(size):
        secrets.append(os.urandom(size))
        return secrets[-1]

    monkeypatch.setattr(starting, "secrets", SimpleNamespace(token_bytes=token_bytes))
    run.timeline.at(0, look)
    result = await run.play(folder / "out")
    assert (result.summary["ok"], result.summary["rejected"]) == (True, {})
    assert seen["offsets"] == pytest.approx(CLOCKS_AHEAD, abs=0.025)  # half a link's delay
    assert seen["udp"] == [[machine.address] * 2 for machine in cluster.others]
    assert seen["tcp"] == [{machine.address} for machine in cluster.others]
    events = [event for event in Logs(folder / "out").events("c") if event.event == "send"]
    assert [event.router for event in events] == ["r0", "r1", "r2", "r3", "r2", "r1"]
    ready_at = result.summary["ready_at"]
    assert ready_at - 0.025 < events[0].t < events[-1].t < ready_at + result.summary["duration"]

    key = messages.lab_key(messages.Parcel(secrets[0], [], True), messages.Join(secrets[1], 0))
    files = [cluster.own / "said", *(path for path in folder.rglob("*") if path.is_file())]
    told = seen["words"] + b"".join(path.read_bytes() for path in files)
    for secret in (key, *secrets):
        assert not any(form in told for form in (secret, secret.hex().encode()))
        assert repr(secret)[2:-1].encode() not in told


async def test_workers_that_cannot_reach_each_other_are_named(cluster, folder, monkeypatch):
    monkeypatch.setattr(starting, "GREETING_PATIENCE", 0.2)
    first, second = cluster.others
    first.ip(f"route add blackhole {second.address}")
    try:
        with pytest.raises(InputError, match=r"no UDP datagram from the worker tcp://10\.77"):
            await run_on(cluster).play()
    finally:
        first.ip(f"route del blackhole {second.address}")


async def test_worker_that_is_cut_off_is_lost_and_ends_itself(cluster, folder, monkeypatch):
    monkeypatch.setattr(starting, "SILENCE", 4)
    run = run_on(cluster, events=[], duration="10ms")
    runtime = run.lab.runtime

    async def cut():
        runtime.workers.all[0].silence = 100  # a slow host must not cost the other worker
        cluster.here.ip("link set port2 down")
        await runtime.ask([3], GetActivity())
        await run.lab.apply(Event(at=run.lab.now, link_down=LinkRef("r1", "r2")))

    run.timeline.at(0, cut)
    try:
        summary = (await run.play()).summary
        eventually(lambda: not cluster.others[1].pids())
    finally:
        cluster.here.ip("link set port2 up")
        for machine in (cluster.here, *cluster.others):
            machine.ip("neighbour flush all")
    assert (summary["died_unasked"], summary["unknown_links"]) == (["r2", "r3"], 3)


def test_live_labs_share_a_cluster_and_outlive_each_other_and_a_worker(
    cluster, folder, monkeypatch
):
    """It is the last test, as it ends a Dask worker."""
    monkeypatch.setenv("ROUTERD_HOME", str(folder))
    scenario = written(folder / "line.json", json.dumps(LINE))
    try:
        for name in ("killed", "lab"):
            words = ("--name", name, "--scheduler", cluster.address, "--out", folder / name)
            up = command("up", scenario, *words)
            assert up.stderr == "note: 4 routers on 2 workers of the cluster\n"
            assert up.stdout.startswith(f"{name} is up: 4 routers on tasks.")
        pids = {
            name: [r["pid"] for r in ask_lab(name, ListRouters())] for name in ("killed", "lab")
        }
        os.kill(LabFolder("killed").info().pid, signal.SIGKILL)
        eventually(lambda: not any(map(is_running, pids["killed"])))
        assert ask_lab("lab", Do("expect: {call: c, state: up, within: 100s}"))[0]
        assert len(ask_lab("lab", Show("r2", "neighbors"))) == 2
        eventually(lambda: logged(folder / "lab/logs/r3.jsonl", "send"))

        cluster.workers[1].kill()
        eventually(lambda: ask_lab("lab", ListRouters())[3]["state"] == "dead")
        eventually(lambda: not is_running(pids["lab"][3]))
        ask_lab("lab", Do("link_down: [r1, r2]"))
    finally:
        _, said = take_down(LabFolder("lab"))
        take_down(LabFolder("killed"))
    assert re.fullmatch(
        r"warning: the worker tcp://10.77.0.3:\d+ is lost, and with it r2, r3", said
    )
    result = load_result(folder / "lab")
    assert (result.summary["ok"], result.summary["died_unasked"]) == (True, ["r2", "r3"])
    assert result.calls[0]["state"] == "dropped"
