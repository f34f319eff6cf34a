from random import Random

import pytest

from routerd.failures import timeline
from routerd.failures.timeline import FailureTimeline
from routerd.report.failures import remarks
from routerd.results.failures import FILES, read_index
from routerd.scenario.load import load_scenario
from tests.failing import DIAMOND, study

ONE = DIAMOND + "tunnels: [{id: t, from: S, to: D, bandwidth: 60Mbps}]\n"


def test_events_and_reoptimisation_are_over_before_anything_fails(tmp_path):
    events = """
signalling: {reoptimize: 100s}
events:
  - {at: 1s, link_down: [A, D]}
  - {at: 2s, link_up: [A, D]}
  - {at: 2s, resize: {call: t, bandwidth: 80Mbps}}
"""
    found = study(tmp_path, ONE + events, "links")
    assert (found.intact_routes["t"], found.index["intact"]["peak_share"]) == ((0, 2), 0.8)
    assert {name for name, changes in found.changes.items() if changes} == {"S->A", "A->D"}


def test_calls_have_their_holds_first_unless_they_would_stay_for_hours(tmp_path):
    events = """
duration: 2s
adjacency: {hello: off}
events:
  - {at: 1s, call: {id: short, from: D, to: E, bandwidth: 20Mbps, hold: 500s}}
  - {at: 1s, call: {id: long, from: D, to: E, bandwidth: 70Mbps, hold: 100h}}
"""
    index = study(tmp_path, ONE + events, "srlgs").index
    assert (index["intact"]["peak_link"], index["intact"]["peak_share"]) == ("D->E", 0.7)
    assert 500 < index["failed_at"] < 600


def test_released_tunnel_is_no_longer_one(tmp_path):
    text = DIAMOND + "tunnels: [{mesh: [S, D], bandwidth: 1Mbps}]\nevents: [{at: 1s, release: S>D}]"
    found = study(tmp_path, text, "links")
    assert (list(found.intact_routes), list(found.changes["A->D"])) == (["D>S"], ["D>S"])


def test_network_that_is_still_changing_at_the_last_round_is_said_to_be(tmp_path, monkeypatch):
    monkeypatch.setattr(timeline, "_MOST_ROUNDS", 1)
    events = "events: [{at: 1s, link_down: [A, D]}, {at: 2s, link_up: [A, D]}]"
    study(tmp_path, ONE + events, "srlgs", signalling__reoptimize="100s")
    assert "still changing" in next(remarks(read_index(tmp_path)))


def test_link_that_is_left_lossy_is_noted(tmp_path):
    found = study(tmp_path, ONE + "events: [{at: 1s, impair: {link: [A, D], loss: 5%}}]", "srlgs")
    assert ["lossy" in note for note in found.index["notes"]] == [True]


def test_failed_expectation_is_noted(tmp_path):
    found = study(tmp_path, ONE + "events: [{at: 1s, expect: {call: t, state: down}}]", "srlgs")
    assert found.index["notes"][0].startswith("1 expectation of the scenario failed")


@pytest.mark.parametrize("seed", range(4))
def test_stopping_early_changes_no_file(tmp_path, monkeypatch, seed):
    rng = Random(seed)
    names = [site.name for site in load_scenario({"topology": "fish"}).topology.routers]
    tunnels = [
        dict(zip(("from", "to"), rng.sample(names, 2), strict=True))
        | {"bandwidth": f"{rng.randint(5, 45)}Mbps", "priority": rng.randrange(8)}
        | ({"protect": "standby"} if seed % 2 and rng.random() < 0.2 else {})
        for _ in range(10)
    ]
    routing = {"algorithm": "cspf", "tie_break": "random"}
    scenario = load_scenario({"topology": "fish", "routing": routing, "tunnels": tunnels})
    assert study(tmp_path / "early", scenario).index["ok"]
    monkeypatch.setattr(FailureTimeline, "_could_stop_before", lambda *_: False)
    study(tmp_path / "whole", scenario)
    for name in FILES:
        assert (tmp_path / "early" / name).read_text() == (tmp_path / "whole" / name).read_text()
