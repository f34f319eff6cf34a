import json
import subprocess
import sys

import pytest


def routerd(*arguments, **options):
    command = [sys.executable, "-m", "routerd", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, check=False, **options)


def test_a_valid_scenario_is_described(tmp_path):
    (path := tmp_path / "s.yaml").write_text("topology: ring:4\nevents: [{at: 1s, kill: r0}]")
    done = routerd("check", path, "--set", "runtime=virtual")
    assert (done.returncode, done.stderr) == (0, "")
    assert "is valid: 4 routers, 4 links, 0 streams, 1 event; qos-table on virtual" in done.stdout


def test_mistakes_exit_with_2_and_a_line_each(tmp_path):
    (path := tmp_path / "s.yaml").write_text("topology: ring:4\nsed: 1\nlog: loud")
    done = routerd("check", path)
    assert (done.returncode, done.stdout) == (2, "")
    assert [line.split(": ")[0] for line in done.stderr.splitlines()] == [f"{path}:2", f"{path}:3"]


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap")
def test_running_out_of_memory_is_a_refusal(tmp_path):
    from resource import RLIMIT_AS, setrlimit

    (path := tmp_path / "s.yaml").write_text("topology: ring:4\nx-big: [" + "{a: b}," * 2_000_000)
    done = routerd("check", path, preexec_fn=lambda: setrlimit(RLIMIT_AS, (100 << 20,) * 2))
    assert (done.returncode, done.stderr) == (
        2,
        f"{path}: reading this passed the limit on memory\n",
    )


def test_the_schema_is_printed_as_json():
    assert json.loads(routerd("schema").stdout)["required"] == ["topology"]
