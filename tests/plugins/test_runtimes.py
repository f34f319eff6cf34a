"""Plug-ins on the real clock, in other processes and in containers."""

import json
import os
import re
import subprocess
import sys

import pytest

from routerd import InputError
from routerd.lab.configs import router_configs
from routerd.plugins.loading import loading
from routerd.runtime.daemons.node_config import NodeConfig, read_node_config, write_node_config
from routerd.scenario.load import load_scenario
from routerd.topology.numbering import Numbering
from tests.daemons import processes_naming
from tests.playing import command
from tests.plugins.samples import (
    MINE,
    MINE_SCENARIO,
    ONE_CALL,
    Own,
    algorithm_file,
    call,
    long_way_file,
    run,
    scenario_file,
    written,
)

IN_CONTAINERS = pytest.param("compose", marks=pytest.mark.containers)


class Timed(Own):
    offset: float = -1.5

    def precompute(self, view):
        pass


def run_alone(tmp_path, *words, **options):
    """Run a command, and see that no process or private folder of its outlives it."""
    (scratch := tmp_path / "scratch").mkdir(exist_ok=True)
    env = options.get("env", os.environ) | {"TMPDIR": str(scratch)}
    done = command(*words, "--out", tmp_path / "out", env=env)
    assert processes_naming(str(scratch)) == []
    assert list(scratch.iterdir()) == []
    return done


@pytest.mark.parametrize("runtime", ["tasks", "processes", IN_CONTAINERS], indirect=True)
def test_reference_example_runs_unchanged(runtime, tmp_path):
    done = run_alone(
        tmp_path, "run", MINE_SCENARIO, "--plugin", MINE, "--runtime", runtime, "--json"
    )
    assert done.returncode == 0, done.stderr
    summary = json.loads(done.stdout)
    assert summary["calls"]["requested"] == len(run(MINE_SCENARIO, MINE).calls)
    assert summary["calls"]["accepted"] > 0


@pytest.mark.parametrize("runtime", [IN_CONTAINERS], indirect=True)
def test_installed_package_reaches_the_containers(runtime, installed, tmp_path):
    done = run_alone(tmp_path, "run", long_way_file(tmp_path), "--runtime", runtime, **installed)
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.mark.parametrize("runtime", ["virtual", "tasks", "processes", IN_CONTAINERS], indirect=True)
def test_mistake_is_told_once_with_status_2_and_leaves_nothing(runtime, tmp_path):
    file = algorithm_file(tmp_path / "mine.py", "return 1 / 0")
    scenario = scenario_file(tmp_path, duration="1h", events=[call(0, "c", "A", "D", "1Mbps")])
    done = run_alone(tmp_path, "run", scenario, "--plugin", file, "--runtime", runtime)
    assert done.returncode == 2
    assert done.stderr.splitlines()[-4:] == [
        "the algorithm own failed in route() at router A, for call c to D, attempt 1:",
        f'  File "{file}", line 6, in route',
        "    return 1 / 0",
        "ZeroDivisionError: division by zero",
    ]
    assert done.stderr.count("File") == 1


@pytest.mark.parametrize("runtime", ["tasks", "processes"])
@pytest.mark.parametrize("method", ["__init__", "precompute", "on_result"])
def test_mistake_in_any_method_ends_a_run_on_the_real_clock(method, runtime, tmp_path):
    file = algorithm_file(tmp_path / "mine.py")
    file.write_text(f"{file.read_text()}    def {method}(self, *_): 1 / 0\n")
    with pytest.raises(InputError, match=rf"^the algorithm own failed in {method}\(\) at router"):
        run(ONE_CALL, file, runtime=runtime, duration="1h", events__0__at=0)


def test_import_that_fails_only_in_the_daemons_is_told_too(tmp_path):
    file = algorithm_file(
        tmp_path / "mine.py", top=f"import os; assert os.getpid() == {os.getpid()}"
    )
    with pytest.raises(InputError, match=r"(?s)failed as it was imported.*line 2"):
        run(ONE_CALL, file, runtime="processes")


def test_age_and_time_are_right_in_a_daemon(tmp_path):
    record = tmp_path / "seen"
    line = f"print(view.now, view.links[0].age, view.links[2].age, file=open({str(record)!r}, 'a'))"
    file = algorithm_file(
        tmp_path / "mine.py", f"{line}; return ['B', 'D'] * (view.source == 'B') or None"
    )
    events = [call("1s", "b", "B", "D", "20Mbps"), call("2s", "a", "A", "D", "1Mbps")]
    result = run(ONE_CALL, file, runtime="processes", events=events, flooding={"period": "off"})
    (reserved_at, *_), (now, own, heard) = (
        map(float, text.split()) for text in record.read_text().splitlines()
    )
    assert (own, reserved_at >= 1, now >= 2) == (0, True, True)
    assert result.summary["fell_behind"] or 0 < heard <= now - reserved_at


def test_class_without_a_file_is_refused_before_anything_starts(tmp_path):
    with pytest.raises(InputError, match=r"defined in a notebook.*use the runtime virtual"):
        run(ONE_CALL, type("Cell", (Own,), {}), runtime="processes", out=tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_class_of_a_script_runs_in_processes_if_the_script_guards_its_work(tmp_path):
    script = algorithm_file(tmp_path / "study.py")
    work = f"print(routerd.run({str(scenario_file(tmp_path))!r}, 'processes', plugins=[Own]).calls)"
    written(script, f"{script.read_text()}if __name__ == '__main__': {work}\n")
    assert "A > B > D" in subprocess.check_output([sys.executable, script], text=True)


def test_daemons_file_names_plugins_but_loads_none(tmp_path):
    with loading([Timed, MINE]):
        scenario = load_scenario(ONE_CALL, {"flooding.trigger": {"name": "steps", "count": 3}})
        router = router_configs(scenario, Numbering(scenario.topology))[0]
        write_node_config(NodeConfig(router=router, key_file="key", lab="lab"), tmp_path / "a.json")
        read = read_node_config(tmp_path / "a.json").router
    assert (read.routing, read.flooding) == (router.routing, router.flooding)
    assert '"period": 5000000000' in (tmp_path / "a.json").read_text()
    done = command("node", tmp_path / "a.json", "--plugin", MINE)
    assert done.returncode == 2
    assert re.findall(r"router\.(\w+)", done.stderr) == ["routing"]


def test_live_lab_routes_by_the_plugin_and_shows_its_routes(tmp_path):
    options = {"cwd": tmp_path, "env": os.environ | {"ROUTERD_HOME": str(tmp_path)}}
    scenario = scenario_file(tmp_path, routing={"algorithm": "least-loaded"}, events=[])
    assert command("up", scenario, "--name=lab", "--plugin", MINE, **options).returncode == 0
    try:
        rows = json.loads(command("show", "lab", "A", "routes", "--json", **options).stdout)
    finally:
        command("down", "lab", **options)
    assert ["A", "B", "D"] in [row["route"] for row in rows]


def test_compose_project_holds_the_file_and_loads_it(tmp_path):
    assert command("compose", MINE_SCENARIO, "--plugin", MINE, "--out", tmp_path).returncode == 0
    assert (tmp_path / "scenarios/plugins/mine.py").read_bytes() == MINE.read_bytes()
    assert "--plugin=scenarios/plugins/mine.py" in (tmp_path / "docker-compose.yml").read_text()
