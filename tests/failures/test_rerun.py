"""`routerd run` with a failure's overrides is that failure."""

import pytest

import routerd
from routerd.scenario.load import load_scenario, parse_override
from tests.failing import DIAMOND, study
from tests.playing import scenario_of

BUSY = """
duration: 5s
log: off
tunnels: [{mesh: [S, A, B, D], bandwidth: 21Mbps, priority: 5}]
traffic:
  - {rate: 4/s, bandwidth: 15Mbps, priority: 2}
  - {rate: 9/s, bandwidth: 9Mbps, hold: {exponential: 2s}, stop: 1h}
  - calls: [{at: 9s, id: late, from: S, to: A, bandwidth: 99Mbps, priority: 0}]
chaos: {rate: 0.6/s, kinds: [flap, crash], heal: off, lasts: {uniform: [0s, 3s]}}
events: [{at: 1s, resize: {call: S>D, bandwidth: 30Mbps}}]
"""


def rerun(found, name):
    keys = dict(map(parse_override, found.details[name]["overrides"]))
    return routerd.run(found.folder / "scenario.yaml", overrides=keys)


@pytest.mark.parametrize("source", ["backbone", "busy"])
def test_run_of_a_failure_ends_with_the_same_routes_and_outages(tmp_path, source):
    scenario = scenario_of(DIAMOND + BUSY) if source == "busy" else load_scenario(source)
    found = study(tmp_path, scenario, "srlgs,routers" if source == "busy" else "srlgs")
    intact = routerd.run(
        tmp_path / "scenario.yaml", overrides={"duration": found.index["failed_at"]}
    )
    before = {call["id"]: call for call in intact.calls if call["id"] in found.intact_routes}
    assert any(found.changes.values())
    for name, changes in found.changes.items():
        for call in (call for call in rerun(found, name).calls if call["id"] in before):
            change, old = changes.get(call["id"]), before[call["id"]]
            if change is None:
                assert call["state"] == old["state"]
                assert call["state"] == "down" or call["route"] == old["route"]
            elif change["state"] == "down":
                assert call["state"] == "down"
            else:
                assert (call["state"], call["route"]) == ("up", change["route"])
                if change["outage"]:
                    assert call["outage"] - old["outage"] == pytest.approx(float(change["outage"]))


def test_folder_holds_a_scenario_that_plays_as_the_users_does(tmp_path):
    scenario = scenario_of(DIAMOND + BUSY)
    first = study(tmp_path / "first", scenario, "srlgs")
    (tmp_path / "own.yaml").write_text(DIAMOND + BUSY)
    saved = tmp_path / "first" / "scenario.yaml"
    own, again = (routerd.run(path, "virtual").summary for path in (tmp_path / "own.yaml", saved))
    assert own["fingerprint"] == again["fingerprint"]
    assert study(tmp_path / "second", load_scenario(saved), "srlgs").rows == first.rows
