import json
import shutil

import networkx
import pytest

from routerd import InputError, load_topology
from routerd.sweep.api import sweep as sweep_from_python
from routerd.sweep.local import play_here
from routerd.sweep.replay import Replay
from routerd.sweep.run import sweeping
from tests.playing import command
from tests.sweeping import SMALL, plan, rows, scenario_file, sweep

NET = "from,to\nA,B\nB,C\n"


def assert_repeats(folder, tmp_path):
    """Moved, and then twice over, since a replay's folder stands alone too."""
    tables = {name: (folder / name).read_text() for name in ("runs.csv", "points.csv")}
    folder = folder.rename(tmp_path / "moved")
    for name in ("second", "third"):
        before = Replay(folder)
        with sweeping(before.plan(lambda *_: None), tmp_path / name) as run:
            run.play(lambda jobs: play_here(2, jobs), lambda *_: None)
        assert (before.changes(run.rows()), run.index().failures) == ([], [])
        shutil.rmtree(folder)
        folder = run.folder
        assert {name: (folder / name).read_text() for name in tables} == tables


def test_folder_repeats_after_every_file_that_it_named_is_gone(tmp_path, monkeypatch):
    home = tmp_path / "home"
    files = {
        "work/net.csv": NET,
        "work/pairs.csv": "from,to,volume\nA,C,1\n",
        "far/net.csv": NET + "C,A\n",
        "far/outer.yaml": f"topology: {home}/deep/A\nduration: 1s\n",
        "deep/A": "A B\nB C\n",
        "here/calls.csv": "at,from,to,bandwidth,hold\n1,A,C,9Mbps,5\n",
    }
    for name, text in files.items():
        (home / name).parent.mkdir(parents=True, exist_ok=True)
        (home / name).write_text(text)
    text = SMALL.replace("ring:4", "net.csv").replace("10/s,", "3/s, pairs: pairs.csv,")
    more = "  - {calls: none.csv}\n"
    more += "sweep: {vary: {topology: [net.csv, ../far/net.csv, ../far/outer.yaml]}}"
    source = scenario_file(home / "work", text=text + more)
    monkeypatch.chdir(home / "here")
    fixed = {"traffic.1.calls": "calls.csv"}
    sweep(plan(source, "routing.algorithm=static", fixed=fixed, seeds=1), tmp_path / "out")
    monkeypatch.chdir(tmp_path)
    shutil.rmtree(home)
    assert len(rows(tmp_path / "out/runs.csv")) == 3
    assert_repeats(tmp_path / "out", tmp_path)


def test_file_that_a_reader_finds_beside_another_is_kept_too(tmp_path):
    (home := tmp_path / "home").mkdir()
    (home / "weights.intra").write_text("a,+X1 b,+Y2 2\nb,+Y2 a,+X1 2\n")
    (home / "latencies.intra").write_text("a,+X1 b,+Y2 37\nb,+Y2 a,+X1 37\n")
    source = scenario_file(home, text=SMALL.replace("ring:4", "weights.intra"))
    sweep(plan(source, seeds=1), tmp_path / "out")
    shutil.rmtree(home)
    assert float(rows(tmp_path / "out/runs.csv")[0]["setup_time_mean"]) == pytest.approx(0.074)
    assert_repeats(tmp_path / "out", tmp_path)


def test_mapping_repeats_with_its_numbers_files_and_topologies(tmp_path):
    (net := tmp_path / "net.csv").write_text(NET)
    scenario = {
        "topology": net,
        "link_defaults": {"capacity": 5e6, "delay": 0.002},
        "duration": 3,
        "traffic": [{"rate": 10, "bandwidth": 2e6, "hold": 1}],
        "sweep": {"plots": [{"y": "blocking"}]},
    }
    vary = {
        "topology": [net, load_topology("ring:3"), networkx.path_graph(3)],
        "traffic.0.bandwidth": [1e6],
    }
    sweep_from_python(scenario, vary, seeds=1, out=tmp_path / "out")
    net.unlink()
    assert_repeats(tmp_path / "out", tmp_path)


def test_users_own_scenario_and_inputs_in_the_folder_are_left_alone(tmp_path):
    (out := tmp_path / "out/inputs").mkdir(parents=True)
    (out / "net.csv").write_text(NET)
    (mine := out.parent / "scenario.yaml").write_text(SMALL.replace("ring:4", "inputs/net.csv"))
    assert [sweep(plan(mine, seeds=1), out.parent)[1] for _ in range(2)] == [1, 0]
    assert mine.read_text() == SMALL.replace("ring:4", "inputs/net.csv")
    mine.unlink()
    shutil.rmtree(out)
    assert_repeats(out.parent, tmp_path)


def test_command_says_whether_the_fingerprints_are_the_same(tmp_path):
    out = tmp_path / "out"
    source = scenario_file(tmp_path, "sweep: {plots: [{y: blocking}]}")
    sweep(plan(source, "warmup=0s,1s", seeds=1, baseline="0s"), out)
    done = command("replay", out, "--out", tmp_path / "again")
    assert (done.returncode, "are the same: 2 runs" in done.stdout) == (0, True)
    assert "Differences from warmup=0s" in done.stdout

    was = rows(out / "runs.csv")[1]["fingerprint"]
    (out / "runs.csv").write_text((out / "runs.csv").read_text().replace(was, "f00"))
    index = json.loads((out / "sweep.json").read_text())
    (out / "sweep.json").write_text(json.dumps(index | {"version": "0.1.9"}))
    done = command("replay", out, "--json", "--out", tmp_path / "again")
    assert (done.returncode, "Resuming" in done.stderr) == (1, False)
    assert f"warmup=1s seed=1: f00 then, {was} now" in done.stderr
    assert "The versions differ too: routerd 0.1.9 then" in done.stderr
    assert json.loads(done.stdout)["same"] is False


def test_sweep_with_nothing_to_compare_is_not_called_the_same(tmp_path):
    sweep(plan(scenario_file(tmp_path)), tmp_path / "out", lambda _: ({} for _ in ()))
    with pytest.raises(InputError, match="no finished run"):
        Replay(tmp_path / "out")
