"""What release 0.1 saved still opens, whole."""

import json
import shutil
import signal
import socket
from pathlib import Path

import pytest

import routerd
from tests.daemons import start
from tests.playing import command

SAVED = Path(__file__).parent / "0.1"


@pytest.fixture
def run(tmp_path):
    return shutil.copytree(SAVED / "run", tmp_path / "run")


@pytest.fixture
def sweep(tmp_path):
    return shutil.copytree(SAVED / "sweep", tmp_path / "sweep")


def test_logs_of_a_run_read_as_they_did(run):
    assert command("logs", run).stdout == (SAVED / "logs.txt").read_text()


def test_trace_of_a_call_reads_as_it_did(run):
    assert command("trace", run, "video").stdout == (SAVED / "trace.txt").read_text()


def test_report_of_a_run_holds_its_verdict_and_every_call(run):
    assert command("report", run).returncode == 0
    page = (run / "report.html").read_text()
    calls = [line.partition(",")[0] for line in (run / "calls.csv").read_text().splitlines()[1:]]
    assert len(calls) > 2
    assert [call for call in calls if f'"{call}"' not in page] == []
    assert "Passed" in page


def test_replay_of_a_run_gives_the_same_fingerprint(run, tmp_path):
    done = command("replay", run, "--out", tmp_path / "again")
    assert done.returncode == 0
    fingerprint = json.loads((run / "summary.json").read_text())["fingerprint"]
    assert f"The fingerprint is the same: {fingerprint}" in done.stdout


def test_report_of_a_sweep_holds_its_plot_and_every_point(sweep):
    assert command("report", sweep).returncode == 0
    page = (sweep / "report.html").read_text()
    assert all(text in page for text in ("40%", "80%", "Blocking against"))


@pytest.mark.parametrize("words", [["logs"], ["trace", "s0-1"], ["replay"]])
def test_sweep_that_kept_no_runs_says_so(sweep, words):
    done = command(words[0], sweep, *words[1:])
    assert done.returncode == 2
    assert "this is a sweep" in done.stderr


def test_sweep_gives_its_columns_again(tmp_path):
    assert command("sweep", SAVED / "swept.yaml", "--out", tmp_path).returncode == 0
    for table in ("runs.csv", "points.csv"):
        was, now = (_columns(folder / table) for folder in (SAVED / "sweep", tmp_path))
        assert {name: now[name] for name in was} == was


def test_daemon_greets_the_peers_that_its_file_names(tmp_path):
    (tmp_path / "lab.key").touch(0o600)
    (tmp_path / "lab.key").write_text("a key for this test alone")
    with socket.socket(type=socket.SOCK_DGRAM) as peer:
        peer.bind(("127.0.0.1", 0))
        text = (SAVED / "node.json").read_text().replace(":7802", f":{peer.getsockname()[1]}")
        (tmp_path / "node.json").write_text(text)
        with start("node", tmp_path / "node.json") as daemon:
            assert daemon.stdout.readline().split()[1:] == ["A", "start"]
            assert peer.recv(2_000)
            daemon.send_signal(signal.SIGTERM)
            assert daemon.wait() == 0


def _columns(path):
    header, *rows = (line.split(",") for line in path.read_text().splitlines())
    return dict(zip(header, zip(*rows, strict=True), strict=True))


def test_run_loads_in_python_with_every_call(run):
    result = routerd.load_result(run)
    assert result.summary == json.loads((run / "summary.json").read_text())
    assert len(result.calls) == len((run / "calls.csv").read_text().splitlines()) - 1
    assert "PASSED" in result._repr_html_()
