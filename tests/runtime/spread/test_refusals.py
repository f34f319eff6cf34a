"""What `--jobs` and `--scheduler` refuse."""

import socket
import sys

import pytest
from distributed import Client, Scheduler

import routerd
from routerd import InputError
from routerd.lab.run import Run
from routerd.runtime.interface import Spread
from routerd.scenario.load import load_scenario
from tests.daemons import dask


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"jobs": 2, "runtime": "virtual"}, "--jobs spreads .* is virtual; use --runtime tasks"),
        ({"jobs": 1, "runtime": "processes"}, "--jobs spreads .* is processes"),
        ({"scheduler": "tcp://127.0.0.1:1", "runtime": "compose"}, "--scheduler spreads"),
        ({"jobs": 2, "scheduler": "tcp://127.0.0.1:1"}, "but not both"),
        ({"jobs": 0}, "--jobs must be a whole number from 1 up, not 0"),
        ({"jobs": "2"}, "not '2'"),
        ({"jobs": 6}, "--jobs 6 is more than the network's 5 routers"),
        ({"scheduler": ""}, "--scheduler needs an address"),
    ],
)
def test_senseless_flags_are_refused_before_anything_is_written(options, cause, tmp_path):
    with pytest.raises(InputError, match=cause):
        routerd.run({"topology": "ring:5"}, out=tmp_path / "out", **options)
    assert not (tmp_path / "out").exists()


def test_scheduler_that_does_not_answer_costs_no_earlier_results(tmp_path, monkeypatch):
    monkeypatch.setattr("routerd.runtime.spread.scheduler._PATIENCE", 0.2)
    before = routerd.run("first-call", "virtual", out=tmp_path).summary
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        for address in (f"tcp://127.0.0.1:{silent.getsockname()[1]}", "tcp://127.0.0.1:port"):
            with pytest.raises(InputError, match="no Dask scheduler answers"):
                routerd.run("first-call", scheduler=address, out=tmp_path)
    assert routerd.load_result(tmp_path).summary == before


@pytest.mark.soak
async def test_cluster_needs_workers_with_this_very_routerd(tmp_path):
    def install(folder):
        """Runs on the worker, which from now on looks for routerd only in this folder."""
        from importlib.machinery import PathFinder

        class Only:
            def find_spec(self, name, *_):
                if name == "routerd" and (spec := PathFinder.find_spec(name, [folder])):
                    return spec
                if name == "routerd":
                    raise ModuleNotFoundError(f"No module named {name!r}", name=name)
                return None

        for name in [name for name in sys.modules if name.startswith("routerd")]:
            del sys.modules[name]
        sys.meta_path.insert(0, Only())

    versions = {
        "older": None,
        "old": "pass",
        "edited": "def read_source_digest(): return 'another'",
    }
    for version, digest in versions.items():
        (package := tmp_path / version / "routerd").mkdir(parents=True)
        (package / "__init__.py").touch()
        if digest:
            (package / "digest.py").write_text(digest)
    local = {"host": "127.0.0.1", "port": 0, "dashboard_address": "127.0.0.1:0"}
    async with (
        Scheduler(**local, dashboard=False) as scheduler,
        Client(scheduler.address, asynchronous=True, set_as_default=False) as client,
    ):
        run = Run(load_scenario("first-call"), spread=Spread(scheduler=scheduler.address))
        with pytest.raises(InputError, match=f"no workers; .* dask worker {scheduler.address}"):
            await run.lab.runtime.check()
        options = ("--nthreads=1", "--no-nanny", f"--local-directory={tmp_path}")
        with dask(tmp_path, "worker", scheduler.address, *options):
            await client.wait_for_workers(1)
            [worker] = scheduler.workers
            for version in ("none", *versions):
                await client.run(install, str(tmp_path / version))
                has = "no" if version == "none" else "another version of"
                with pytest.raises(InputError, match=f"the worker {worker} has {has} routerd"):
                    await run.lab.runtime.check()
