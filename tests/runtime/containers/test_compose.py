import asyncio
import json
import os
import signal
import subprocess

import pytest
import yaml

from routerd.lab.compose_project import write_project
from routerd.lab.run import Run
from routerd.results.logs import Logs
from routerd.runtime.containers import docker
from routerd.runtime.containers.image import ensure_image
from routerd.scenario.load import load_scenario
from tests import tshark
from tests.daemons import ODD_NAMES, ODD_RING, RESTART, eventually, logged, start
from tests.playing import assert_same_as_in_virtual_time, scenario_of

pytestmark = [pytest.mark.containers, pytest.mark.usefixtures("image")]

FAILURE = """
    topology: ring:3
    adjacency: {hello: 100ms, dead: 500ms}
    events:
      - {at: 0s, kill: r1}
      - {at: 0s, restart: r1}
      - {at: 0s, kill: r2}
      - {at: 0s, expect: {link: [r0, r2], available: 0, within: 150s}}
      - {at: 0s, expect: {link: [r0, r1], reserved: 1Gbps}}
"""
ENDLESS = """
    topology: line:3
    adjacency: {hello: off}
    duration: 1h
    traffic: [{rate: 50/s, bandwidth: 1kbps, hold: 100ms}]
"""


def run_of(source, scratch, **options):
    run = Run(load_scenario(source, {"runtime": "compose"}), **options)
    run.lab.runtime.scratch = scratch
    return run


def inspect(project):
    containers = docker.project_parts(project, "container", "--all")
    return json.loads(docker.require("inspect", "docker", "inspect", *containers))


def is_gone(project):
    containers = docker.project_parts(project, "container", "--all")
    return not containers and not docker.project_parts(project, "network")


@pytest.mark.parametrize("source", ["crankback", RESTART])
async def test_scenarios_end_in_containers_as_in_virtual_time(source, tmp_path):
    await assert_same_as_in_virtual_time(source, "compose", tmp_path)
    assert list(tmp_path.iterdir()) == []


async def test_each_name_gets_a_confined_container_and_a_log(tmp_path):
    run, found = run_of(ODD_RING, tmp_path, capture=True), {}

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
    said = tshark.comments(tmp_path / "out/capture.pcapng")
    assert [each.split()[0] for each in said] == 3 * ["setup"] + 3 * ["confirm"]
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


class Project:
    """A project in a folder whose name Compose cannot use, which belongs to someone but root."""

    def __init__(self, folder, image):
        self.folder, self.image, self.owner = folder, image, os.getuid() or 4242

    def write(self, text, **options):
        """It runs the tests' image, so that it builds and tags none."""
        write_project(scenario_of(text, runtime="compose"), self.folder, 1.0, **options)
        file = self.folder / "docker-compose.yml"
        content = yaml.safe_load(file.read_text())
        for service in content["services"].values():
            service.pop("build", None)
            service |= {"image": self.image, "pull_policy": "never"}
        file.write_text(yaml.safe_dump(content))
        for path in (self.folder, *self.folder.rglob("*")):
            os.chown(path, self.owner, -1)

    def start(self, *words):
        line = [*docker.compose_command(), "--ansi=never", *words]
        streams = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
        return subprocess.Popen(line, cwd=self.folder, stdin=subprocess.DEVNULL, **streams)

    def compose(self, *words):
        process = self.start(*words)
        return process.communicate()[0], process.returncode

    def logged(self, router, event):
        files = self.folder.glob(f"runs/*/logs/{router}.jsonl")
        return [entry for file in files for entry in logged(file, event)]

    def summary(self):
        [file] = self.folder.glob("runs/*/summary.json")
        return json.loads(file.read_text())


@pytest.fixture
async def project(tmp_path):
    made = Project(tmp_path / "实验", await ensure_image(tmp_path / "image"))
    yield made
    made.compose("down", "--volumes", "--timeout=1")


def test_project_plays_by_itself_and_leaves_its_results_to_the_owner(project):
    project.write(FAILURE)
    said, status = project.compose("up", "--exit-code-from", "lab")
    assert status == 1, said
    assert "FAILED. Read the logs with: routerd logs runs/test-" in said
    assert "r0  neighbor_down  r0->r2  (dead)" in project.compose("logs", "r0")[0]
    assert project.compose("logs", "r1")[0].count("r1  start") == 2
    summary = project.summary()
    assert [verdict["ok"] for verdict in summary["expectations"]] == [True, False]
    assert summary["audit_findings"] == []
    assert {path.stat().st_uid for path in project.folder.rglob("*")} == {project.owner}


@pytest.mark.parametrize("services", [[], ["lab"]])
def test_ctrl_c_leaves_a_projects_true_results_so_far(project, services):
    project.write(ENDLESS, capture=True)
    up = project.start("up", "--no-color", *services)
    eventually(lambda: project.logged("r0", "reserve"), 150)
    up.send_signal(signal.SIGINT)
    up.communicate()
    summary = project.summary()
    assert (summary["interrupted"], summary["died_unasked"]) == (True, [])
    assert summary["calls"]["requested"] > 0
    assert summary["blocking"] == 0
    [capture] = project.folder.glob("runs/*/capture.pcapng")
    assert any(each.startswith("confirm") for each in tshark.comments(capture))
    assert capture.stat().st_uid == project.owner


def test_router_of_a_project_is_healthy_and_rejoins_after_it_is_killed(project):
    project.write("{topology: 'line:2', duration: 1h}")
    up = project.start("up", "lab")
    eventually(lambda: project.logged("r0", "neighbor_up"), 150)
    [container] = project.compose("ps", "-q", "r0")[0].split()
    health = ("docker", "inspect", "--format={{.State.Health.Status}}", container)
    eventually(lambda: docker.require("inspect", *health).strip() == "healthy")
    for verb in ("kill", "start"):
        docker.require(verb, "docker", verb, container)
    eventually(lambda: len(project.logged("r0", "start")) == 2)
    up.send_signal(signal.SIGINT)
    up.communicate()
    assert project.summary()["died_unasked"] == ["r0"]


def test_project_whose_lab_cannot_begin_ends_at_once(project):
    project.write("topology: line:2")
    (project.folder / "scenarios/test.yaml").write_text("topology: nowhere")
    assert "nowhere" in project.compose("up")[0]
