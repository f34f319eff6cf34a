import json
import os
import signal

import pytest
from typer import Exit

from routerd.cli.failures import failures
from routerd.lab.checks import audit
from tests.daemons import eventually, start
from tests.failing import DIAMOND, Studied
from tests.playing import command, example, shell
from tests.sweeping import rows

MESH = DIAMOND + "tunnels: [{mesh: [S, D], bandwidth: 1Mbps}]\n"
NAMES = ['it\'s $(x) `y` "z" \\!', "null", "007", "=a, {b}: #c", "Zürich\u202e"]


def written(folder, text):
    (folder / "net.yaml").write_text(text)
    return folder / "net.yaml"


def test_json_is_printed_alone_and_report_makes_the_same_page(tmp_path):
    out = tmp_path / "out"
    done = command("failures", written(tmp_path, MESH), "--json", "--fail=srlgs", "--out", out)
    assert (done.returncode, json.loads(done.stdout)) == (0, Studied(out).index)
    page = (out / "report.html").read_text()
    (out / "report.html").unlink()
    assert command("report", out).returncode == 0
    assert (out / "report.html").read_text() == page
    assert "routerd failures keeps no runs" in command("replay", out).stderr


@pytest.mark.parametrize(
    ("kind", "out"), [("links", "-my 'runs'"), ("srlgs", "a\nb"), ("routers", "~ü $HOME")]
)
def test_printed_command_works_as_it_is_for_any_names(tmp_path, kind, out):
    a, b, c, d, e = NAMES
    links = [[a, b], [a, b], [b, c], [c, d], [d, e]]
    scenario = {
        "topology": {"links": [{"between": ends, "srlgs": [a]} for ends in links]},
        "routing": {"algorithm": "cspf"},
        "log": "off",
        "tunnels": [{"mesh": "all", "bandwidth": "1Mbps"}],
    }
    source = written(tmp_path, json.dumps(scenario))
    done = command("failures", source, "--fail", kind, f"--out={out}", cwd=tmp_path)
    [line] = [line for line in done.stdout.splitlines() if "routerd run" in line]
    again = shell(f"{line} --json --out again", tmp_path)
    assert (done.returncode, again.returncode) == (0, 0), again.stderr
    worst = rows(tmp_path / out / "failures.csv")[0]
    assert json.loads(again.stdout)["tunnels"]["down"] == int(worst["lost"]) > 0
    assert "call_broken" in command("logs", tmp_path / "again").stdout


def test_folder_keeps_a_plug_in_for_its_page_and_for_the_printed_command(tmp_path):
    flags = ("--plugin", example("plugins/mine").with_suffix(".py"), "--fail=srlgs")
    source = written(tmp_path, MESH.replace("cspf", "least-loaded"))
    done = command("failures", source, *flags, "--out=out", cwd=tmp_path)
    [line] = [line for line in done.stdout.splitlines() if "routerd run" in line]
    again = shell(f"{line} && routerd report out", tmp_path)
    assert (again.returncode, "--plugin out/plugins/mine.py" in line) == (0, True), again.stderr


def test_terminal_shows_the_ten_worst_and_the_tunnels_that_were_down(tmp_path):
    text = (
        DIAMOND + "tunnels: [{mesh: [S, E], bandwidth: 60Mbps}, {mesh: [A, B], bandwidth: 1Gbps}]"
    )
    done = command("failures", written(tmp_path, text), cwd=tmp_path)
    [out] = (tmp_path / "runs").iterdir()
    shown = [line.split()[1] for line in done.stdout.split("\n\n")[1].splitlines()[1:]]
    assert shown == list(Studied(out).rows)[:10]
    assert "already down in the intact network, and so lost to no failure: 2 tunnels" in done.stderr


def test_failed_audit_gives_status_1(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(audit, "_overbooked", lambda *_: ["too much"])
    with pytest.raises(Exit) as ended:
        failures(str(written(tmp_path, MESH)), "srlgs", out=tmp_path / "out")
    said = capsys.readouterr()
    assert (ended.value.exit_code, "FAILED" in said.out) == (1, True)
    assert "failed: srlg duct: audit: too much" in said.err


@pytest.mark.parametrize("flag", ["--fail=cables", "--jobs=0", "--settle=-1s", "--out=."])
def test_bad_input_gives_status_2_and_writes_nothing(tmp_path, flag):
    (tmp_path / "failures.csv").write_text("mine")
    done = command("failures", "backbone", flag, cwd=tmp_path)
    assert (done.returncode, len(done.stderr.splitlines())) == (2, 1)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


def test_ctrl_c_keeps_the_failures_that_have_finished(tmp_path):
    """The first link matters to no tunnel. After the second, it waits for room for ever."""
    text = """
    topology:
      links: [{between: [X, A]}, {between: [A, B]}, {between: [A, B], capacity: 1Mbps}]
    tunnels: [{from: A, to: B, bandwidth: 5Mbps}]
    """
    out, source = tmp_path / "out", written(tmp_path, text)
    with start("failures", source, "--settle=10000h", "--jobs=1", f"--out={out}") as process:
        eventually(lambda: "1 of 6 failures" in process.stderr.readline())
        os.killpg(process.pid, signal.SIGINT)
        said, errors = process.communicate(timeout=60)  # a worker would hold the pipes open
    assert (process.returncode, "Traceback" in errors) == (130, False)
    assert "INTERRUPTED. The 1 of 6 that had finished are kept." in said
    found = Studied(out)
    assert (list(found.rows), found.index["interrupted"]) == (["X->A"], True)
    assert "Interrupted" in (out / "report.html").read_text()
