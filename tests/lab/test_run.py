import csv
import json
import os
from itertools import pairwise

import pytest

import routerd
from routerd.bundled import bundled
from routerd.lab.measures import row_order
from tests.playing import command, example, play

TEACHING = [name for name in bundled("scenarios") if "/" not in name]


@pytest.mark.parametrize("name", TEACHING)
def test_bundled_scenario_passes(name):
    summary = routerd.run(name, "virtual").summary
    assert summary["ok"], summary["expectations"]


@pytest.mark.parametrize("through_codec", [False, True])
@pytest.mark.parametrize(
    "name",
    ["crankback", "failure", "four-routers", "te/preemption", "te/standby", "te/make-before-break"],
)
def test_reference_scenario_passes_in_virtual_time(name, through_codec):
    assert play(example(name).read_text(), through_codec).summary["ok"]


@pytest.mark.skipif("ROUTERD_CORPUS" not in os.environ, reason="ROUTERD_CORPUS is not set")
def test_reference_scenario_on_a_published_backbone_passes():
    network = f"{os.environ['ROUTERD_CORPUS']}/zoo/Internetmci.graphml"
    assert routerd.run(example("backbone"), "virtual", {"topology": network}).summary["ok"]


def test_one_seed_gives_the_same_files_whatever_the_hash_seed(tmp_path, monkeypatch):
    def files(hash_seed):
        monkeypatch.setenv("PYTHONHASHSEED", hash_seed)
        out = tmp_path / hash_seed
        done = command("run", "demo", "--runtime=virtual", "--json", "--out", out)
        paths = [out / "calls.csv", *sorted(out.glob("logs/*"))]
        return json.loads(done.stdout)["fingerprint"], [path.read_bytes() for path in paths]

    first = files("1")
    assert len(first[1]) == 20
    assert first == files("2")


def test_fingerprint_follows_the_outcome_and_not_the_log_level():
    def fingerprint(**overrides):
        return routerd.run("crankback", "virtual", overrides).summary["fingerprint"]

    assert fingerprint() == fingerprint(log="debug") != fingerprint(**{"signalling.attempts": 1})


def test_codec_and_channel_change_no_outcome():
    text = bundled("scenarios")["demo"].read_text()
    direct, sealed = play(text), play(text, through_codec=True)
    assert direct.summary["crankbacks"] > 0
    assert direct.calls == sealed.calls


def test_calls_are_listed_in_order_of_arrival_however_many(monkeypatch):
    whole = routerd.run("demo", "virtual").calls
    monkeypatch.setattr(row_order, "_ROWS_IN_MEMORY", 150)
    assert routerd.run("demo", "virtual").calls == whole == sorted(whole, key=lambda c: c["at"])


def test_names_stay_text_in_files_and_file_names(tmp_path):
    names = ["=SUM(A1)", "../x", 'a,"b"\nc', "R1", "r1"]
    links = [{"between": pair} for pair in pairwise(names)]
    call = {"id": "@id", "from": names[0], "to": "r1", "bandwidth": 1}
    scenario = {"topology": {"links": links}, "events": [{"at": 0, "call": call}]}
    result = routerd.run(scenario, "virtual", out=tmp_path / "out")
    with (tmp_path / "out/calls.csv").open(newline="") as file:
        [row] = csv.DictReader(file)
    assert (row["id"], row["from"], row["route"]) == ("'@id", "'=SUM(A1)", "'" + " > ".join(names))
    assert result.calls[0]["route"] == " > ".join(names)
    assert len({path.name.lower() for path in tmp_path.glob("out/logs/*")}) == 5
    assert [path.name for path in tmp_path.iterdir()] == ["out"]


def test_folder_is_used_again_without_touching_what_others_put_there(tmp_path):
    routerd.run("first-call", "virtual", out=tmp_path)
    (tmp_path / "logs/notes.txt").write_text("mine")
    routerd.run("crankback", "virtual", out=tmp_path)
    logs = sorted(path.name for path in tmp_path.glob("logs/*"))
    assert logs == ["A.jsonl", "B.jsonl", "C.jsonl", "D.jsonl", "E.jsonl", "notes.txt"]


def test_file_that_routerd_did_not_write_is_never_overwritten(tmp_path):
    (tmp_path / "calls.csv").write_text("mine")
    with pytest.raises(routerd.InputError, match=r"calls\.csv: routerd did not write this"):
        routerd.run("crankback", "virtual", out=tmp_path)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


def test_no_folder_is_written_unless_one_is_named(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert routerd.run("crankback", "virtual").summary["ok"]
    assert list(tmp_path.iterdir()) == []


async def test_run_works_inside_a_running_event_loop():
    assert routerd.run("first-call", speed=2).summary["ok"]
