import os
import re
import shutil

import yaml

from routerd.lab.compose_project import write_project
from routerd.runtime.containers.compose_file import project_file
from routerd.runtime.containers.image import OFFICIAL_BASE
from routerd.scenario.load import load_scenario
from tests.daemons import ODD_NAMES, ODD_RING
from tests.playing import ROOT, command


def test_compose_file_at_the_root_is_what_routerd_compose_writes(tmp_path):
    assert command("compose", "demo", "--out", tmp_path).returncode == 0
    written = (tmp_path / "docker-compose.yml").read_text()
    assert (ROOT / "docker-compose.yml").read_text() == written, "run: make docker-compose.yml"
    assert f"ARG BASE_IMAGE={OFFICIAL_BASE}\n" in (tmp_path / "Dockerfile").read_text()


def test_containers_are_confined_checked_and_on_one_internal_network():
    project = yaml.safe_load(project_file(["A", "B"], "two.yaml", 1.0))
    assert project["networks"] == {"lab": {"internal": True}}
    assert list(project["services"]) == ["lab", "A", "B"]
    for service in project["services"].values():
        assert (service["user"], service["cap_drop"]) == ("65532:65532", ["ALL"])
        assert service["healthcheck"]["test"]
        assert not {"ports", "privileged", "network_mode"} & service.keys()
        assert "docker.sock" not in str(service["volumes"])


def test_each_name_gets_its_own_service_and_stays_text():
    _, *services = yaml.safe_load(project_file(ODD_NAMES, "odd.yaml", 1.0))["services"].items()
    assert len({name.lower() for name, _ in services} - {"lab"}) == len(ODD_NAMES)
    assert all(name == service["command"][-1] for name, service in services)
    labels = [service["labels"]["routerd.router"] for _, service in services]
    assert labels == [*ODD_NAMES[:-3], "$$HOME", 'say "$${no}"\\nmore: text', "10"]


def test_project_holds_its_scenario_whole_and_can_be_written_again(tmp_path):
    scenario = load_scenario(ODD_RING)
    for _ in range(2):
        write_project(scenario, tmp_path, 1.0)
    [file] = (tmp_path / "scenarios").iterdir()
    assert load_scenario(file).events == scenario.events


def test_compose_overwrites_no_file_of_the_users(tmp_path):
    (tmp_path / "Dockerfile").write_text("mine")
    done = command("compose", "crankback", "--out", tmp_path)
    assert done.returncode == 2
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


def test_machine_without_docker_or_its_engine_is_told_so_before_anything_is_written(tmp_path):
    cases = [({"PATH": str(tmp_path)}, "there is no docker command")]
    if shutil.which("docker"):
        cases.append(({"DOCKER_HOST": f"unix://{tmp_path}/none"}, "no Docker engine answers"))
    for variables, cause in cases:
        words = ("run", "crankback", "--runtime=compose")
        done = command(*words, cwd=tmp_path, env=os.environ | variables)
        assert (done.returncode, list(tmp_path.iterdir())) == (2, [])
        assert cause in done.stderr


def test_lab_is_stopped_before_its_routers_and_the_first_of_those_builds_the_image():
    services = yaml.safe_load(project_file(["A", "B"], "two.yaml", 1.0))["services"]
    assert {name: each.get("depends_on") for name, each in services.items()} == {
        "lab": ["A", "B"],
        "A": None,
        "B": None,
    }
    assert [name for name, each in services.items() if "build" in each] == ["A"]


def test_each_folder_gives_a_project_name_of_its_own_that_compose_accepts(tmp_path):
    names = set()
    for folder in ("实验", "实验1", "测试1", "-x", "_", "plain"):
        write_project(load_scenario("crankback"), tmp_path / folder, 1.0)
        variables = tmp_path / folder / ".env"
        names.add(variables.read_text().split("=")[1].strip() if variables.exists() else folder)
    assert len(names) == 6
    assert "plain" in names
    assert all(re.fullmatch("[a-z0-9][a-z0-9_-]*", name) for name in names)


def test_printed_command_enters_the_folder_and_lets_a_router_be_killed(tmp_path):
    done = command("compose", "crankback", "--out=-实 验", cwd=tmp_path)
    assert done.stdout.splitlines()[-1] == "  cd './-实 验' && docker compose up --build lab"


def test_no_two_health_checks_keep_step():
    services = yaml.safe_load(project_file(ODD_NAMES, "odd.yaml", 1.0))["services"].values()
    assert len({service["healthcheck"]["interval"] for service in services}) == len(services)


def test_colon_in_the_path_is_not_taken_for_part_of_a_mount(tmp_path):
    write_project(load_scenario("crankback"), out := tmp_path / "10:30", 1.0)
    lab = yaml.safe_load((out / "docker-compose.yml").read_text())["services"]["lab"]
    assert [(out / mount["source"]).is_dir() for mount in lab["volumes"][1:]] == [True, True]
