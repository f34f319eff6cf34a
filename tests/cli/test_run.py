import json
import signal

import pytest

from tests.daemons import eventually, start
from tests.playing import command


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    out = tmp_path_factory.mktemp("run")
    assert command("run", "crankback", "--runtime", "virtual", "--out", out).returncode == 0
    return out


def test_run_ends_with_figures_verdicts_and_a_command_that_works(tmp_path):
    done = command("run", "crankback", "--runtime", "virtual", cwd=tmp_path)
    assert "crankbacks          1" in done.stdout
    assert "ok  500ms  call video: up, route A > C > E > D" in done.stdout
    words = done.stdout.rsplit("routerd ", 1)[1].split()
    assert "call_up" in command(*words, cwd=tmp_path).stdout


def test_failed_expectation_gives_status_1_and_what_was_found(tmp_path):
    done = command(
        "run", "crankback", "--runtime=virtual", "--set=signalling.attempts=1", cwd=tmp_path
    )
    assert done.returncode == 1
    assert "found: blocked, in setup, 1 attempt" in done.stdout


def test_json_prints_the_summary_alone(tmp_path):
    done = command("run", "demo", "--runtime=virtual", "--seed=7", "--json", "--out", tmp_path)
    summary = json.loads(done.stdout)
    assert summary == json.loads((tmp_path / "summary.json").read_text())
    assert summary["seed"] == 7


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["crankbak"], "did you mean 'crankback'"),
        (["crankback", "--speed", "0"], "speed"),
        (["crankback", "--speed", "nan"], "speed"),
        (["crankback", "--runtime", "vritual"], "virtual"),
        (["crankback", "--set", "flooding.triger=1%"], "trigger"),
    ],
)
def test_bad_input_gives_status_2_before_anything_starts(tmp_path, words, cause):
    done = command("run", *words, cwd=tmp_path)
    assert (done.returncode, done.stdout) == (2, "")
    assert cause in done.stderr
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("runtime", ["tasks", "virtual"])
def test_ctrl_c_keeps_the_results_so_far(tmp_path, runtime):
    words = ["run", "demo", "--runtime", runtime, "--set", "duration=24h", "--out", tmp_path]
    with start(*words) as run:
        log = tmp_path / "logs/Seattle.jsonl"
        eventually(lambda: log.exists() and b"call_up" in log.read_bytes())
        run.send_signal(signal.SIGINT)
        assert "INTERRUPTED" in run.communicate(timeout=60)[0]
    summary = json.loads((tmp_path / "summary.json").read_text())
    assert (run.returncode, summary["interrupted"], summary["ok"]) == (130, True, False)
    rows = (tmp_path / "calls.csv").read_text().splitlines()
    assert len(rows) - 1 == summary["calls"]["requested"] > 0


def test_replay_exits_0_only_if_the_fingerprint_is_the_same(tmp_path):
    command("run", "demo", "--runtime=virtual", "--out=first", cwd=tmp_path)
    assert command("replay", "first", cwd=tmp_path).returncode == 0
    scenario = tmp_path / "first/scenario.yaml"
    scenario.write_text(scenario.read_text().replace("seed: 1", "seed: 2"))
    done = command("replay", "first", cwd=tmp_path)
    assert (done.returncode, "differs" in done.stdout) == (1, True)


def test_logs_are_merged_in_order_of_time(folder):
    lines = [json.loads(line) for line in command("logs", folder, "--json").stdout.splitlines()]
    assert [line["t"] for line in lines] == sorted(line["t"] for line in lines)
    assert len(lines) == sum(len(path.read_text().splitlines()) for path in folder.glob("logs/*"))


def test_log_filters_combine(folder):
    done = command("logs", folder, "--router=A", "--call=video", "--event=reserve", "--follow")
    assert [line.split()[1:] for line in done.stdout.splitlines()] == [
        ["A", "reserve", "video", "A->B", "20Mbps"],
        ["A", "reserve", "video", "A->C", "20Mbps"],
    ]


@pytest.mark.parametrize(
    ("words", "hint"),
    [
        (["logs", "--router=a"], "A"),
        (["logs", "--event=reserv"], "reserve"),
        (["trace", "vido"], "video"),
    ],
)
def test_misspelt_filter_gets_the_nearest_match(folder, words, hint):
    done = command(words[0], folder, words[1])
    assert (done.returncode, f"did you mean '{hint}'" in done.stderr) == (2, True)


@pytest.mark.parametrize("delay", ["1ms", "0"])
def test_trace_draws_each_message_in_causal_order(tmp_path, delay):
    command(
        "run",
        "crankback",
        "--runtime=virtual",
        f"--set=link_defaults.delay={delay}",
        "--out",
        tmp_path,
    )
    header, *rows = command("trace", tmp_path, "video").stdout.splitlines()
    assert header.split() == ["time", "A", "B", "C", "E", "D"]
    messages = [row.split("- ")[1].split()[0] for row in rows if "- " in row]
    assert messages == ["setup", "crankback", *["setup"] * 3, *["confirm"] * 3, *["release"] * 3]


def test_terminal_escapes_in_names_are_spelt_out(tmp_path):
    name = "\x1b[31m[bold]x"
    call = {"id": name, "from": name, "to": "B", "bandwidth": "1Mbps"}
    events = [{"at": 0, "call": call}, {"at": 1, "expect": {"call": name, "state": "up"}}]
    scenario = {
        "runtime": "virtual",
        "topology": {"links": [{"between": [name, "B"]}]},
        "events": events,
    }
    (tmp_path / "s.json").write_text(json.dumps(scenario))
    for words in (["run", "s.json", "--out=o"], ["logs", "o"], ["trace", "o", name]):
        shown = command(*words, cwd=tmp_path).stdout
        assert "\x1b" not in shown
        assert r"\x1b[31m[bold]x" in shown


def test_list_names_what_is_bundled():
    shown = command("list").stdout
    assert all(f"  {name}  " in shown for name in ("crankback", "mci", "qos-table"))
