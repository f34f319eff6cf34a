import asyncio
import json
from itertools import count

import pytest

from routerd.lab.measures.counters import NetworkCounters
from routerd.lab.run import Run
from routerd.scenario.load import load_scenario
from tests.playing import scenario_of


def record(scenario, folder):
    """The run's summary, its samples and its faults."""
    summary = Run(scenario).complete(folder).summary
    lines = [json.loads(line) for line in (folder / "samples.jsonl").read_text().splitlines()]
    samples, faults = ([x for x in lines if x["kind"] == kind] for kind in ("sample", "fault"))
    return summary, samples, faults


def bundled(name):
    return load_scenario(name, {"runtime": "virtual"})


def belief(sample, router, link):
    return sample["beliefs"][str(router)].get(str(link), sample["advertised"][link])


@pytest.mark.parametrize("name", ["link-failure", "crankback", "router-failure", "lossy-link"])
def test_sampling_changes_no_figure(name, tmp_path):
    sampled, samples, _ = record(bundled(name), tmp_path)
    plain = Run(bundled(name)).complete().summary
    del sampled["routing_cpu_time"], plain["routing_cpu_time"]
    assert sampled == plain
    assert (samples[0]["t"], samples[-1]["t"]) == (0, plain["duration"])


def test_a_sample_holds_the_truth_beside_stale_beliefs(tmp_path):
    _, samples, _ = record(bundled("crankback"), tmp_path)
    sample = next(sample for sample in samples if sample["t"] >= 1)
    a, b, b_to_d = 0, 1, 2
    assert sample["reserved"] == [0, 0, 40e6, 0, 20e6, 0, 20e6, 0, 20e6, 0]
    assert (belief(sample, a, b_to_d), belief(sample, b, b_to_d)) == (45e6, 5e6)
    assert sample["counters"]["crankbacks"] == 1


def test_a_fault_is_sampled_before_anyone_has_noticed_it(tmp_path):
    scenario = scenario_of("""
        topology: line:3
        duration: 100s
        events:
          - {at: 1.234s, kill: r2}
          - {at: 50s, impair: {link: [r0, r1], delay: 1ms}}
          - {at: 60s, impair: {link: [r0, r1]}}
    """)
    _, samples, faults = record(scenario, tmp_path)
    assert [(fault["t"], fault["event"], fault["routers"]) for fault in faults] == [
        (1.234, "kill", ["r2"]),
        (50, "impair", ["r0", "r1"]),
        (60, "impair_end", ["r0", "r1"]),
    ]
    [at_once] = [sample for sample in samples if sample["t"] == 1.234]
    assert (at_once["dead"], at_once["failed"], at_once["down"]) == ([2], [2, 3], [3])
    assert belief(at_once, 0, 2) == 155e6
    assert belief(next(sample for sample in samples if sample["t"] > 10), 0, 2) is None


def test_a_run_that_outlasts_its_plan_is_sampled_ever_less_often(tmp_path):
    scenario = scenario_of("""
        topology: line:2
        adjacency: {hello: off}
        flooding: {period: off}
        events: [{at: 0s, call: {from: r0, to: r1, bandwidth: 1Mbps, hold: 10000s}}]
    """)
    _, samples, _ = record(scenario, tmp_path)
    octaves = [sum(t <= sample["t"] < 2 * t for sample in samples) for t in (4, 64, 4096)]
    assert all(90 <= count <= 110 for count in octaves)


def test_a_storm_of_faults_does_not_swell_the_file(tmp_path):
    flaps = [{"at": f"{n}ms", ("link_down", "link_up")[n % 2]: ["r0", "r1"]} for n in range(2_400)]
    scenario = {"topology": "line:2", "runtime": "virtual", "duration": "3s", "events": flaps}
    _, samples, faults = record(load_scenario(scenario), tmp_path)
    assert len(samples) <= 402
    assert len(faults) == 2_000


def test_a_large_network_has_fewer_samples_and_witnesses(tmp_path):
    scenario = scenario_of("{topology: 'line:80', duration: 2s, log: off}")
    _, samples, _ = record(scenario, tmp_path)
    assert len(samples) < 140
    assert list(samples[0]["beliefs"]) == [str(router) for router in range(0, 80, 2)]


def test_a_sample_that_is_never_answered_holds_up_nothing(tmp_path, monkeypatch):
    glance, asked = NetworkCounters.glance, count()

    async def frozen_once(counters):
        if next(asked) == 1:
            await asyncio.Event().wait()
        return await glance(counters)

    monkeypatch.setattr(NetworkCounters, "glance", frozen_once)
    scenario = scenario_of("{topology: 'line:2', duration: 300ms}", runtime="tasks")
    summary, samples, _ = record(scenario, tmp_path)
    assert summary["ok"]
    assert [sample["t"] >= 0.3 for sample in samples] == [False, True]
