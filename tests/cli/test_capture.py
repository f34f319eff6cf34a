import json
import os
import resource
import signal

import pytest
import yaml

import routerd
from tests import tshark
from tests.daemons import eventually, start
from tests.playing import command

CALL = {"id": "c", "from": "r0", "to": "r2", "bandwidth": "1Mbps"}
ONE_CALL = {
    "topology": "line:3",
    "link_defaults": {"delay": 0},
    "adjacency": {"hello": "off"},
    "events": [
        {"at": 0, "call": CALL},
        {"at": 0, "expect": {"call": "c", "state": "up", "within": "100s"}},
    ],
}
SET_UP = [
    "setup c on r0->r1, route r0 > r1 > r2",
    "setup c on r1->r2, route r0 > r1 > r2",
    "confirm c on r2->r1, route r0 > r1 > r2",
    "confirm c on r1->r0, route r0 > r1 > r2",
]


@pytest.mark.parametrize(
    ("runtime", "jobs"), [("virtual", None), ("tasks", None), ("tasks", 2), ("processes", None)]
)
def test_each_runtime_captures_the_same_signals(runtime, jobs, tmp_path):
    routerd.run(ONE_CALL, runtime, out=tmp_path, capture=True, jobs=jobs)
    assert tshark.comments(tmp_path / "capture.pcapng") == SET_UP


def test_capture_changes_no_other_file_repeats_exactly_and_goes_with_its_run(tmp_path):
    def files(capture):
        summary = routerd.run("preemption", "virtual", out=tmp_path, capture=capture).summary
        kept = (*tmp_path.glob("*.csv"), *tmp_path.glob("logs/*"), *tmp_path.glob("*.pcapng"))
        return {"fingerprint": summary["fingerprint"]} | {p.name: p.read_bytes() for p in kept}

    first = files(capture=True)
    assert files(capture=True) == first
    assert first.pop("capture.pcapng")
    assert files(capture=False) == first


def test_instant_delivery_leaves_hellos_and_signals_and_says_so(tmp_path, caplog):
    routerd.run(ONE_CALL, "virtual", {"flooding.delivery": "instant"}, tmp_path, capture=True)
    assert "holds only hellos and signals" in caplog.text
    kinds = tshark.read(tmp_path / "capture.pcapng", "", ospf="ospf.msg", rsvp="rsvp.msg")
    assert {(kind["ospf"], kind["rsvp"]) for kind in kinds} == {("1", ""), ("", "1"), ("", "2")}


def test_capture_needs_a_folder_and_overwrites_no_file_of_the_users(tmp_path):
    with pytest.raises(routerd.InputError, match="name one with `out`"):
        routerd.run(ONE_CALL, "virtual", capture=True)
    (tmp_path / "capture.pcapng").write_text("mine")
    with pytest.raises(routerd.InputError, match="will not overwrite"):
        routerd.run(ONE_CALL, "virtual", out=tmp_path, capture=True)
    assert (tmp_path / "capture.pcapng").read_text() == "mine"


def test_ctrl_c_leaves_a_whole_capture(tmp_path):
    file = tmp_path / "capture.pcapng"
    words = ("run", "erlang", "--runtime=virtual", "--set=duration=1000h", "--set=warmup=0")
    with start(*words, "--capture", f"--out={tmp_path}") as run:
        eventually(lambda: file.exists() and file.stat().st_size > 200_000)
        run.send_signal(signal.SIGINT)
        said = run.communicate(timeout=60)[0]
    assert (run.returncode, f"wireshark -N n -r {file}" in said) == (130, True)
    accepted = json.loads((tmp_path / "summary.json").read_text())["calls"]["accepted"]
    assert sum(each.startswith("confirm") for each in tshark.comments(file)) == accepted > 0


def test_capture_that_the_disk_refuses_is_cut_whole_and_costs_no_other_result(tmp_path):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (300_000, 300_000))

    words = (
        "run",
        "preemption",
        "--runtime=virtual",
        "--set=flooding.period=100ms",
        "--set=log=off",
    )
    environment = os.environ | {"PYTHONDONTWRITEBYTECODE": "1"}  # which the limit would cut short
    done = command(*words, "--capture", f"--out={tmp_path}", preexec_fn=limit, env=environment)
    assert (done.returncode, "capture.pcapng: cannot write" in done.stderr) == (2, True)
    assert tshark.comments(tmp_path / "capture.pcapng")
    assert json.loads((tmp_path / "summary.json").read_text())["ok"]


@pytest.mark.soak
def test_live_lab_captures_as_it_runs_and_through_a_routers_death(tmp_path):
    (tmp_path / "lab.json").write_text(json.dumps(ONE_CALL))
    options = {"cwd": tmp_path, "env": os.environ | {"ROUTERD_HOME": str(tmp_path / "home")}}
    file = tmp_path / "out/capture.pcapng"
    try:
        up = command("up", "lab.json", "--name=lab", "--capture", "--out=out", **options)
        assert up.returncode == 0, up.stderr
        eventually(lambda: SET_UP[-1].encode() in file.read_bytes())
        [lab] = json.loads(command("labs", "--json", **options).stdout)
        os.kill(lab["routers"][2]["pid"], signal.SIGKILL)
        command("do", "lab", "link_down: [r1, r2]", **options)
    finally:
        command("down", "lab", **options)
    assert tshark.comments(file) == [*SET_UP, "broken c on r1->r0, at r1->r2"]
    tshark.assert_well_formed(file)


def test_projects_lab_is_told_to_capture(tmp_path):
    assert command("compose", "crankback", "--capture", "--out", tmp_path).returncode == 0
    project = yaml.safe_load((tmp_path / "docker-compose.yml").read_text())
    assert project["services"]["lab"]["command"][-1] == "--capture"
    assert (tmp_path / "routerd/lab/capture/recorder.py").is_file()
