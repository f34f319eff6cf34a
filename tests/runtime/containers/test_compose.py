import asyncio
import json
import os
import signal
import subprocess

import pytest

from routerd.lab.compose_project import write_project
from routerd.lab.run import Run
from routerd.results.logs import Logs
from routerd.runtime.containers import docker
from routerd.scenario.load import load_scenario
from tests.daemons import FULL_MESH, ODD_NAMES, ODD_RING, eventually, start
from tests.playing import example, passing, scenario_of

pytestmark = [pytest.mark.containers, pytest.mark.usefixtures("image")]

FAILURE = """
    topology: ring:3
    adjacency: {hello: 250ms, dead: 2s}
    events:
      - {at: 0s, kill: r1}
      - {at: 0s, expect: {link: [r0, r1], available: 0, within: 20s}}
      - {at: 3s, restart: r1}
      - {at: 3s, expect: {converged: true, within: 20s}}
      - {at: 3s, expect: {link: [r0, r2], reserved: 1Gbps}}
"""


def run_of(source, scratch):
    run = Run(load_scenario(source, {"runtime": "compose"}))
    run.lab.runtime.scratch = scratch
    return run


def inspect(project):
    containers = docker.project_parts(project, "container", "--all")
    return json.loads(docker.require("inspect", "docker", "inspect", *containers))


def is_gone(project):
    containers = docker.project_parts(project, "container", "--all")
    return not containers and not docker.project_parts(project, "network")


async def play_side_by_side(sources, scratch):
    await passing(lambda source: run_of(source, scratch), sources)
    assert list(scratch.iterdir()) == []


async def test_bundled_scenario_and_a_full_mesh_pass_side_by_side(tmp_path):
    await play_side_by_side(["router-failure", FULL_MESH], tmp_path)


@pytest.mark.parametrize("names", [["crankback", "failure"], ["backbone"]])
async def test_reference_scenarios_pass(names, tmp_path):
    await play_side_by_side(map(example, names), tmp_path)


async def test_each_name_gets_a_confined_container_and_a_log(tmp_path):
    run, found = run_of(ODD_RING, tmp_path), {}

    async def look():
        [found["project"]] = (path.name for path in tmp_path.glob("routerd-*"))
        found["containers"] = inspect(found["project"])

    run.timeline.at(0, look)
    assert (await run.play(tmp_path / "out")).summary["ok"]
    labels = {each["Config"]["Labels"]["routerd.router"] for each in found["containers"]}
    assert labels == {name.replace("\n", "\\n") for name in ODD_NAMES}
    for container in found["containers"]:
        assert container["Config"]["User"].split(":")[0] not in ("", "0", "root")
        assert not container["HostConfig"]["Privileged"]
        assert not container["HostConfig"]["PortBindings"]
    assert sorted(Logs(tmp_path / "out").files) == sorted(ODD_NAMES)
    assert {path.stat().st_uid for path in (tmp_path / "out").rglob("*")} == {os.getuid()}
    assert is_gone(found["project"])


async def test_container_that_is_killed_is_dead_until_the_lab_or_docker_starts_it(tmp_path):
    run = run_of({"topology": "ring:3"}, tmp_path)
    network = run.lab.network

    async def tell_docker(verb, container, then_dead):
        await asyncio.to_thread(docker.require, verb, "docker", verb, container)
        await asyncio.to_thread(eventually, lambda: network.dead == then_dead)

    async def meddle():
        [project] = tmp_path.iterdir()
        [container] = docker.project_parts(project.name, "container", "-flabel=routerd.router=r1")
        await tell_docker("kill", container, then_dead={1})
        await network.restart(1)
        await tell_docker("kill", container, then_dead={1})
        await tell_docker("start", container, then_dead=set())

    run.timeline.at(0, meddle)
    summary = (await run.play()).summary
    assert summary["ok"]
    assert summary["died_unasked"] == ["r1", "r1"]


def test_run_that_is_killed_as_its_containers_start_leaves_none(tmp_path):
    environment = os.environ | {"TMPDIR": str(tmp_path)}
    with start("run", "crankback", "--runtime=compose", cwd=tmp_path, env=environment) as run:
        [project] = eventually(lambda: list(tmp_path.glob("routerd-*")))
        eventually(lambda: docker.project_parts(project.name, "container", "--all"))
        os.killpg(run.pid, signal.SIGKILL)
    eventually(lambda: not project.exists())
    assert is_gone(project.name)


def test_project_plays_by_itself_and_leaves_its_results_to_the_owner(tmp_path):
    write_project(scenario_of(FAILURE, runtime="compose"), tmp_path, 1.0)
    owner = os.getuid() or 4242
    for path in (tmp_path, *tmp_path.rglob("*")):
        os.chown(path, owner, -1)
    project = f"routerd-test-{os.urandom(4).hex()}"

    def compose(*words):
        line = [*docker.compose_command(), "--ansi=never", "-p", project, *words]
        return subprocess.run(line, cwd=tmp_path, capture_output=True, text=True, check=False)

    try:
        done = compose("up", "--build", "--exit-code-from", "lab")
        assert done.returncode == 1, done.stdout + done.stderr
        assert "FAILED. Read the logs with: routerd logs runs/test-" in done.stdout
        assert "r0  neighbor_down  r0->r1  (dead)" in compose("logs", "r0").stdout
        assert compose("logs", "r1").stdout.count("r1  start") == 2
        health = [each["State"]["Health"]["Log"] for each in inspect(project)]
        assert any(check["ExitCode"] == 0 for log in health for check in log)
    finally:
        compose("down", "--volumes")
    [file] = tmp_path.glob("runs/*/summary.json")
    summary = json.loads(file.read_text())
    assert [verdict["ok"] for verdict in summary["expectations"]] == [True, True, False]
    assert summary["audit_findings"] == []
    assert {path.stat().st_uid for path in tmp_path.rglob("*")} == {owner}
