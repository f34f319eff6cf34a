"""What the folders of runs and sweeps keep of plug-ins."""

import json
from hashlib import sha256

import pytest

import routerd
from routerd.plugins.loading import loading
from tests import sweeping
from tests.playing import command
from tests.plugins.samples import (
    MINE,
    MINE_SCENARIO,
    ONE_CALL,
    Own,
    algorithm_file,
    run,
    scenario_file,
)

LOUD = "import sys; print('the copy has run', file=sys.stderr)"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """A run of two plug-ins whose files had the same name, and of which one is gone."""
    home = tmp_path_factory.mktemp("run")
    file = algorithm_file(home / "mine.py", top=LOUD)
    run(ONE_CALL, file, MINE, out=home / "out", flooding__trigger={"name": "steps"})
    file.unlink()
    return home / "out"


def test_folder_keeps_each_file_and_its_digest(folder):
    own, steps = json.loads((folder / "plugins.json").read_text())
    assert (own["copy"], steps["copy"]) == ("plugins/mine.py", "plugins-2/mine.py")
    assert (folder / steps["copy"]).read_bytes() == MINE.read_bytes()
    assert steps["digest"] == sha256(MINE.read_bytes()).hexdigest()


@pytest.mark.parametrize("words", [["report"], ["logs"], ["trace", "c"]])
def test_reading_a_folder_needs_no_plugin(words, folder):
    done = command(words[0], folder, *words[1:])
    assert (done.returncode, done.stderr) == (0, "")


def test_replay_names_the_copies_and_runs_them_only_when_told(folder, tmp_path):
    asked = command("replay", folder, cwd=tmp_path)
    assert asked.returncode == 2
    assert "the copy has run" not in asked.stderr
    done = command("replay", folder, *asked.stderr.splitlines()[-1].split(), cwd=tmp_path)
    assert "The fingerprint is the same" in done.stdout
    assert "has changed" not in done.stderr


def test_replay_notes_code_that_has_changed(folder, tmp_path):
    other = algorithm_file(tmp_path / "other.py", "return None")
    done = command("replay", folder, "--plugin", other, "--plugin", MINE, cwd=tmp_path)
    assert done.returncode == 1
    assert "the code of the algorithm own has changed" in done.stderr


def test_keys_of_algorithms_and_triggers_can_be_swept():
    vary = {"routing.exponent": [0, 3], "flooding.trigger.count": [1, 50]}
    swept = routerd.sweep(MINE_SCENARIO, vary, 1, {"duration": "500ms"}, plugins=[MINE])
    assert [row["routing.exponent"] for row in swept.runs] == [0, 0, 3, 3]
    assert len({row["fingerprint"] for row in swept.runs}) == 4


def test_sweep_resumes_only_with_the_same_code(tmp_path):
    scenario, file = str(scenario_file(tmp_path)), algorithm_file(tmp_path / "mine.py")

    def fresh_runs(plugin):
        with loading([plugin]):
            planned = sweeping.plan(scenario, seeds=1)
        index, fresh = sweeping.sweep(planned, tmp_path / "out")
        assert index.failures == []
        return fresh

    assert [fresh_runs(file), fresh_runs(file)] == [1, 0]
    assert fresh_runs(algorithm_file(file, "return None")) == 1
    assert (tmp_path / "out/plugins/mine.py").read_text() == file.read_text()
    assert f"--plugin {tmp_path}/out/plugins/mine.py" in command("replay", tmp_path / "out").stderr
    cells = [type("Cell", (Own,), {"__module__": "notebook", "bias": n}) for n in (1, 1, 2)]
    assert [fresh_runs(cell) for cell in cells] == [1, 0, 1]
