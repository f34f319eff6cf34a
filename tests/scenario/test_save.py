from pathlib import Path

import pytest
from msgspec.structs import replace

from routerd.bundled import bundled
from routerd.routing.catalog import OPTIONS
from routerd.scenario import save
from routerd.scenario.load import load_scenario

EVERYTHING = Path(__file__).with_name("everything.yaml")


def assert_reads_back(scenario, folder):
    save.save_scenario(scenario, folder)
    topology = replace(scenario.topology, notes=())
    expected = replace(scenario, name="scenario", notes=(), topology=topology, sweep=None)
    assert replace(load_scenario(folder / "scenario.yaml"), notes=()) == expected


@pytest.mark.parametrize("source", [EVERYTHING, *bundled("scenarios")], ids=lambda s: Path(s).stem)
def test_a_saved_scenario_reads_back_the_same(source, tmp_path):
    assert_reads_back(load_scenario(source), tmp_path)


@pytest.mark.parametrize("algorithm", OPTIONS)
def test_the_options_of_every_algorithm_read_back_the_same(algorithm, tmp_path):
    scenario = load_scenario({"topology": "mci", "routing": {"algorithm": algorithm}})
    assert_reads_back(scenario, tmp_path)


def test_defaults_are_written_out(tmp_path):
    save.save_scenario(load_scenario({"topology": "line:2"}), tmp_path)
    text = (tmp_path / "scenario.yaml").read_text()
    assert "adjacency: {hello: 1s, dead: 4s}\n" in text
    assert "    - {between: [r0, r1], capacity: 155Mbps, delay: 1ms}\n" in text


def test_a_long_recording_goes_to_a_harmless_file_beside_it(tmp_path, monkeypatch):
    monkeypatch.setattr(save, "MAX_INLINE_CALLS", 1)
    assert_reads_back(load_scenario(EVERYTHING), tmp_path)
    assert ",'=SUM(A1)," in (tmp_path / "recorded-4.csv").read_text()


def test_a_long_recording_stays_inline_if_a_table_would_change_a_name(tmp_path, monkeypatch):
    monkeypatch.setattr(save, "MAX_INLINE_CALLS", 1)
    assert_reads_back(load_scenario(EVERYTHING, {"traffic.4.calls.0.id": " a\r"}), tmp_path)
    assert not list(tmp_path.glob("*.csv"))


@pytest.mark.parametrize(
    "name", ["x", "=1", "# a", "a\n# b", 'a"', "a;b", "0x6", "none", "a b", "7.0"]
)
def test_long_lists_with_terms_read_back_the_same(tmp_path, monkeypatch, name):
    monkeypatch.setattr(save, "MAX_INLINE_CALLS", 0)
    links = [{"between": ["A", name], "colors": [name, "a", "b"]}, {"between": [name, "B"]}]
    call = {"from": "A", "to": "B", "bandwidth": "1234567bps"}
    terms = [
        {"priority": {"setup": 4, "hold": 2}, "protect": "standby", "route": ["A", name, "B"]},
        {"exclude": [name], "include_any": ["a", "b"]},
        {"include_all": [name, "a"], "return_bandwidth": "1bps"},
    ]
    scenario = {
        "topology": {"links": links},
        "tunnels": [call | {"id": name}, *(call | each for each in terms)],
        "traffic": [
            {"calls": [call | each | {"at": "1ns", "hold": "3s"} for each in terms]},
            {"resizes": [{"at": "1.5s", "id": name, "bandwidth": "3bps"}]},
        ],
    }
    assert_reads_back(load_scenario(scenario), tmp_path)
    assert name != "x" or len(list(tmp_path.glob("*.csv"))) == 3
