"""A Python without the modules that Windows lacks."""

import shutil
import subprocess
import sys

import pytest

from tests.playing import ROOT

WINDOWS = "import sys; sys.modules.update(dict.fromkeys(['fcntl', 'resource', 'uvloop'])); "
RUN = ROOT / "tests/released/0.1/run"
EACH_COMMAND = """
from routerd.cli import main
for line in sys.argv[1:]:
    sys.argv[1:] = line.split("|")
    try:
        main()
    except SystemExit as exit:
        print("status", exit.code or 0, file=sys.stderr)
"""


def on_windows(code, *words, cwd):
    line = [sys.executable, "-c", f"{WINDOWS}sys.path.insert(0, {str(ROOT)!r})\n{code}", *words]
    done = subprocess.run(line, capture_output=True, text=True, cwd=cwd, check=False)
    return done.stderr.splitlines()


def test_commands_that_need_posix_end_in_one_line_that_names_wsl(tmp_path):
    lines = [
        "run|demo",
        "run|demo|--runtime=virtual",
        f"replay|{RUN}",
        "sweep|demo",
        "up|demo|--name=x",
    ]
    lines += ["down|x", "labs", "show|x|A|neighbors", "do|x|kill: A", "node|A.json"]
    said = on_windows(EACH_COMMAND, *lines, cwd=tmp_path)
    assert said[1::2] == ["status 2"] * len(lines)
    assert all("WSL" in line for line in said[::2])
    assert list(tmp_path.iterdir()) == []


def test_commands_that_need_no_posix_work(tmp_path):
    shutil.copytree(RUN, tmp_path / "run")
    lines = ["--version", "run|--help", "list", "check|demo", "schema", "topology|mci"]
    lines += ["paths|diamond|A|D", "logs|run", "logs|run|--follow", "report|run"]
    lines += ["trace|run|backup", "compose|crankback|--out=project"]
    said = on_windows(EACH_COMMAND, *lines, cwd=tmp_path)
    assert [line for line in said if line.startswith("status")] == ["status 0"] * len(lines), said


@pytest.mark.parametrize("function", ["run", "sweep"])
def test_running_from_python_raises_the_input_error(function, tmp_path):
    code = f"from routerd import *\nload_topology('mci')\n{function}('demo')"
    last = on_windows(code, cwd=tmp_path)[-1]
    assert f"InputError: routerd.{function} needs" in last
    assert "WSL" in last
