import json
import os
import signal

import pytest

from tests.daemons import eventually, start
from tests.playing import command
from tests.sweeping import ENDLESS, has_finished_a_run, rows, scenario_file

ONE_PLOT = "sweep: {plots: [{y: blocking}]}"


def test_bad_value_among_good_ones_is_reported_and_the_rest_are_plotted(tmp_path):
    source = scenario_file(tmp_path, ONE_PLOT)
    done = command("sweep", source, "--vary", "flooding.trigger=10%,soon,50%", cwd=tmp_path)
    assert done.returncode == 1
    assert "failed: flooding.trigger=soon seed=1,2,3: " in done.stderr
    out = tmp_path / done.stdout.split()[-1]
    assert [point["flooding.trigger"] for point in rows(out / "points.csv")] == ["10%", "50%"]
    [plot] = json.loads((out / "sweep.json").read_text())["plots"]
    assert (out / plot["png"]).read_bytes().startswith(b"\x89PNG")
    assert "Update trigger (%)" in (out / plot["svg"]).read_text()


@pytest.mark.parametrize("flag", ["--vary=floding.trigger=1%,2%", "--seeds=0", "--jobs=0"])
def test_bad_input_gives_status_2_and_writes_nothing(tmp_path, flag):
    done = command("sweep", "crankback", flag, cwd=tmp_path)
    assert (done.returncode, len(done.stderr.splitlines())) == (2, 1)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("send", "number", "status"),
    [(os.killpg, signal.SIGINT, 130), (os.kill, signal.SIGKILL, -signal.SIGKILL)],
)
@pytest.mark.soak
def test_stopped_sweep_leaves_nothing_running_and_resumes(tmp_path, send, number, status):
    out = tmp_path / "out"
    words = ("sweep", scenario_file(tmp_path, ONE_PLOT), "--seeds=1", "--jobs=2", f"--out={out}")
    with start(*words, "--vary", ENDLESS) as process:
        eventually(lambda: has_finished_a_run(out))
        send(process.pid, number)
        _, errors = process.communicate(timeout=60)  # a worker would hold the pipes open
    assert (process.returncode, "Traceback" in errors) == (status, False)
    done = command(*words, "--vary", "duration=10s,11s")
    assert (done.returncode, "1 of 2 runs are already done" in done.stderr) == (0, True)
    assert [run["duration"] for run in rows(out / "runs.csv")] == ["10s", "11s"]
