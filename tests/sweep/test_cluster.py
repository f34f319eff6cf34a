"""A real scheduler and worker on loopback, started in a folder that holds none of the inputs."""

import asyncio
import json
import logging
import signal
import socket
import sys
from contextlib import contextmanager

import pytest
from distributed import Client

import routerd
from routerd import InputError
from routerd.plugins.loading import loading
from routerd.sweep import cluster
from tests.daemons import dask, eventually, start
from tests.plugins.samples import MINE, MINE_SCENARIO
from tests.sweeping import SMALL, plan, scenario_file, sweep


@contextmanager
def scheduler(folder):
    file = folder / "scheduler.json"
    with dask(folder, "scheduler", "--port=0", f"--scheduler-file={file}") as process:
        eventually(lambda: file.exists() and file.read_text().endswith("}"))
        yield process, json.loads(file.read_text())["address"]


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cluster")
    options = ("--nthreads=1", "--no-nanny", f"--local-directory={folder}")
    with scheduler(folder) as (_, address), dask(folder, "worker", address, *options):
        yield address


def test_cluster_gives_the_same_figures_with_none_of_the_files(address, tmp_path):
    inputs = {
        "net.csv": "from,to\nA,B\nB,C\nC,A\n",
        "calls.csv": "at,from,to,bandwidth,hold\n1,A,C,9Mbps,5\n",
    }
    for name, text in inputs.items():
        (tmp_path / name).write_text(text)
    source = scenario_file(
        tmp_path, text=SMALL.replace("ring:4", "net.csv") + "  - calls: calls.csv"
    )
    planned = plan(source, "routing.algorithm=static,k-paths", seeds=2)
    for name in inputs:
        (tmp_path / name).unlink()
    with cluster.cluster(address, print) as workers:
        assert sweep(planned, tmp_path / "there", workers)[0].failures == []
    sweep(planned, tmp_path / "here")
    assert (tmp_path / "there/runs.csv").read_text() == (tmp_path / "here/runs.csv").read_text()


@pytest.mark.filterwarnings("ignore:.*no workers yet")
def test_python_reaches_a_cluster_from_inside_an_event_loop(address):
    async def as_in_a_notebook():
        return routerd.sweep("crankback", seeds=1, scheduler=address)

    assert asyncio.run(as_in_a_notebook()).runs == routerd.sweep("crankback", seeds=1).runs


def test_worker_with_other_code_gives_no_figures(address, tmp_path, monkeypatch):
    monkeypatch.setattr(cluster, "source_digest", lambda: "another")
    with cluster.cluster(address, print) as workers:
        index, _ = sweep(plan(scenario_file(tmp_path), seeds=1), tmp_path / "out", workers)
    assert ["another routerd" in failure.error for failure in index.failures] == [True]


def test_ctrl_c_stops_the_run_on_the_worker(address, tmp_path):
    out = tmp_path / "out"
    words = ("--set=duration=1000h", "--seeds=1", f"--scheduler={address}", f"--out={out}")

    def running():
        return sum(client.run(lambda dask_worker: dask_worker.state.executing_count).values())

    with Client(address) as client:
        with start("sweep", scenario_file(tmp_path), *words) as process:
            eventually(running)
            process.send_signal(signal.SIGINT)
            assert (process.communicate()[1].count("Traceback"), process.returncode) == (0, 130)
        eventually(lambda: not running())


def test_lost_scheduler_is_an_error_that_says_how_to_resume(tmp_path, monkeypatch, caplog):
    monkeypatch.setattr(logging.getLogger("distributed"), "handlers", [caplog.handler])
    planned, notes = plan(scenario_file(tmp_path), seeds=9), []
    with scheduler(tmp_path) as (process, address), cluster.cluster(address, notes.append) as play:
        batches = play(planned.tasks.values())
        assert next(batches) == {}
        process.kill()
        client, _ = play.args
        eventually(lambda: client.status != "running")
        with pytest.raises(InputError, match=r"was lost.*same --out"):
            next(batches)
    assert "no workers yet" in notes[0]
    assert f"dask worker {address} --nworkers" in notes[0]
    assert "Traceback" not in caplog.text


def test_unreachable_scheduler_is_bad_input(monkeypatch):
    monkeypatch.setattr("routerd.runtime.spread.scheduler._PATIENCE", 0.2)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        opening = cluster.cluster(f"tcp://127.0.0.1:{closed.getsockname()[1]}", print)
        with pytest.raises(InputError, match="no Dask scheduler answers"), opening:
            pass


@pytest.mark.parametrize("address", ["htp://127.0.0.1:1", "127.0.0.1", "127.0.0.1:port"])
def test_malformed_address_is_bad_input(address):
    with pytest.raises(InputError, match="give the address"), cluster.cluster(address, print):
        pass


def test_missing_extra_says_how_to_install_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match=r"routerd\[dask\]"), cluster.cluster("", print):
        pass


def test_plugins_reach_workers_that_lack_their_files(address, tmp_path):
    file = tmp_path / "mine.py"
    file.write_bytes(MINE.read_bytes())

    class InACell(routerd.Algorithm):
        name = "cell"

        def route(self, view, call):
            return view.shortest_route(call, lambda link: link.age)

    keys = {"duration": "200ms"}
    vary = {"routing.algorithm": ["least-loaded", "cell"]}
    here = routerd.sweep(MINE_SCENARIO, vary, 1, keys, plugins=[file, InACell])
    with loading([file, InACell]) as plugins:
        file.unlink()
    there = routerd.sweep(MINE_SCENARIO, vary, 1, keys, scheduler=address, plugins=plugins)
    fingerprints = [row["fingerprint"] for row in here.runs]
    assert [row["fingerprint"] for row in there.runs] == fingerprints
    assert len(set(fingerprints)) == 2
