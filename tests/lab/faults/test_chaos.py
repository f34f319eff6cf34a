import csv

import pytest

from routerd import InputError
from routerd.lab.run import Run
from routerd.scenario.load import load_scenario
from routerd.scenario.schema import FAULT_KINDS, Chaos
from routerd.units import SECOND
from tests.playing import command, play, scenario_of

BUSY = """
    topology: grid:2x3
    duration: 60s
    traffic: [{rate: 3/s, bandwidth: 20Mbps, hold: {exponential: 5s}}]
"""


def faults(text=BUSY, **overrides):
    return Run(scenario_of(text, **overrides)).lab.faults


@pytest.mark.parametrize("block", ["on", "true", "{}", ""])
def test_a_bare_block_is_a_mix_of_everything(block):
    assert scenario_of(f"{BUSY}    chaos: {block}").chaos == Chaos()
    assert {fault.kind for fault in faults(chaos={}, duration="5min")} == set(FAULT_KINDS)


def test_a_key_can_be_set_inside_a_bare_block():
    assert scenario_of(f"{BUSY}    chaos: on", chaos__rate="3/s").chaos == Chaos(rate=3)


def test_off_draws_nothing():
    assert faults(f"{BUSY}    chaos: on", chaos="off") == []


def test_faults_follow_from_the_seed_alone():
    drawn = faults(chaos="on")
    assert drawn == faults(chaos="on", runtime="tasks", routing__algorithm="ibf", traffic=[])
    assert drawn != faults(chaos="on", seed=2)


def test_faults_change_no_call_that_is_offered():
    calm, stormy = play(BUSY), play(BUSY, chaos="on")
    offered = [
        [(c["id"], c["at"], c["from"], c["to"], c["hold"]) for c in run.calls.values()]
        for run in (calm, stormy)
    ]
    assert offered[0] == offered[1]
    assert stormy.summary["calls"]["rerouted"] > calm.summary["calls"]["rerouted"] == 0


def test_faults_keep_to_their_keys_and_heal_by_the_stop():
    drawn = faults(chaos={"kinds": "flap", "start": "10s", "stop": "30s", "lasts": "3s"})
    assert {fault.kind for fault in drawn} == {"flap"}
    assert min(fault.at for fault in drawn) >= 10 * SECOND
    assert all(fault.until == min(fault.at + 3 * SECOND, 30 * SECOND) for fault in drawn)


def test_without_healing_the_audit_is_taken_among_the_ruins():
    chaos = {"heal": False, "lasts": "1h", "rate": "10/min"}
    assert {fault.until for fault in faults(chaos=chaos) if fault.kind != "restart"} == {None}
    for seed in range(5):
        assert play(BUSY, chaos=chaos, seed=seed).summary["adjacencies_lost"] > 0


def test_restart_comes_inside_the_dead_interval():
    run = play(BUSY, chaos={"kinds": ["restart"], "rate": "5/min", "lasts": "1h"})
    assert {event.cause for event in run.events("neighbor_down")} == {"restart"}


def test_partition_cuts_every_link_around_a_group():
    drawn = faults(topology="ring:8", chaos={"kinds": "partition"})
    assert {len(fault.links) for fault in drawn} == {2}


def test_healing_undoes_no_scripted_event():
    run = play(
        """
        topology: ring:5
        duration: 60s
        chaos: {rate: 3/s, lasts: 2s}
        events:
          - {at: 5s, link_down: [r0, r1]}
          - {at: 5s, impair: {link: [r1, r2], loss: 100%, one_way: true}}
          - {at: 6s, impair: {link: [r2, r1], one_way: true}}
          - {at: 5s, kill: r3}
          - {at: 50s, restart: r3}
        """
    )
    for link in ("r0->r1", "r1->r2"):
        assert all(time < 5.1 for time in run.times("neighbor_up", link=link))
    assert not [time for time in run.times("start", router="r3") if 5 < time < 50]
    assert 50 in run.times("start", router="r3")


def test_kinds_that_need_no_hellos_work_without_them():
    kinds = ["flap", "loss", "duplicate", "reorder", "partition"]
    assert play(BUSY, adjacency__hello="off", chaos={"kinds": kinds}).summary["retransmissions"] > 0


def test_a_network_without_links_has_only_its_routers_to_lose():
    drawn = faults("topology: {routers: [A, B], links: []}\nduration: 60s\nchaos: on")
    assert {fault.kind for fault in drawn} == {"crash", "restart"}


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ({"chaos": "on", "adjacency__hello": "off"}, "notice cut, one-way, crash or restart"),
        ({"chaos": "on", "duration": "off"}, "the faults have no end"),
        ({"chaos": "lots"}, "expected on, off or a mapping"),
        ({"chaos": {"kinds": ["crush"]}}, "did you mean 'crash'"),
        ({"chaos": {"kinds": []}}, "at least one kind"),
        ({"chaos": {"start": "2min"}}, "start them earlier"),
        ({"chaos": {"start": "9s", "stop": "8s"}}, "start them earlier"),
        ({"chaos": {"rate": "5000/s"}}, "over the limit of 100,000"),
    ],
)
def test_a_mistake_is_refused_with_its_mend(overrides, message):
    with pytest.raises(InputError, match=message):
        scenario_of("topology: ring:4\nduration: 60s", **overrides)


def test_result_folder_lists_the_faults_and_replays_them(tmp_path):
    assert command("run", "chaos", "--runtime=virtual", "--out=a", cwd=tmp_path).returncode == 0
    assert command("replay", "a", "--out=b", cwd=tmp_path).returncode == 0
    table = (tmp_path / "a" / "faults.csv").read_text()
    assert table == (tmp_path / "b" / "faults.csv").read_text()
    rows = list(csv.DictReader(table.splitlines()))
    listed = {(row["kind"], round(float(row["at"]) * SECOND)) for row in rows}
    assert listed == {(fault.kind, fault.at) for fault in Run(load_scenario("chaos")).lab.faults}


async def test_faults_on_real_sockets_leave_a_clean_audit():
    chaos = {"rate": "2/s", "stop": "15s"}
    run = Run(scenario_of(BUSY, runtime="tasks", duration="20s", chaos=chaos), speed=10)
    summary = (await run.play()).summary
    assert summary["ok"], summary["audit_findings"]
    assert summary["adjacencies_lost"] > 0
