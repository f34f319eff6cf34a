from collections import Counter
from math import factorial, sqrt
from statistics import fmean, stdev

import pytest

import routerd
from tests.playing import play

OFFERED = ("id", "at", "from", "to", "bandwidth", "hold")
MESH = """
    topology: torus:3x3
    link_defaults: {capacity: 100Mbps}
    duration: 20s
    log: off
    traffic: [{load: 70%, bandwidth: {uniform: [1Mbps, 19Mbps]}, hold: {exponential: 2s}}]
"""


def offered(calls):
    return [[call[key] for key in OFFERED] for call in calls]


@pytest.mark.parametrize(
    "hold",
    [
        {"exponential": "60s"},
        {"pareto": {"mean": "60s", "shape": 2.5}},
        {"lognormal": {"mean": "60s", "sigma": 1}},
    ],
)
@pytest.mark.soak
def test_one_link_blocks_as_erlang_b_says_whatever_the_holding_time(hold):
    erlang_b = 7**10 / factorial(10) / sum(7**k / factorial(k) for k in range(11))
    calls = routerd.run("erlang", overrides={"traffic.0.hold": hold, "duration": "100h"}).calls
    blocked = [call["state"] == "blocked" for call in calls if call["at"] >= 3600]
    size = len(blocked) // 20  # blocking comes in runs, so the error is taken from batch means
    batches = [fmean(blocked[start : start + size]) for start in range(0, 20 * size, size)]
    error = stdev(batches) / sqrt(20)
    assert round(erlang_b, 4) == 0.0787
    assert error < 0.004
    assert fmean(batches) == pytest.approx(erlang_b, abs=3 * error)


@pytest.mark.parametrize(
    "policy",
    [{"routing__algorithm": "k-paths"}, {"flooding__scope": "pfr"}, {"signalling__attempts": 1}],
)
def test_policy_never_changes_the_calls_offered(policy):
    assert offered(play(MESH, **policy).calls.values()) == offered(play(MESH).calls.values())


def test_seed_changes_the_calls_offered():
    assert offered(play(MESH, seed=2).calls.values()) != offered(play(MESH).calls.values())


def test_load_gives_the_rate_by_its_formula():
    expected = 20 * 0.7 * 36 * 100e6 / (2 * 10e6 * 1.5)
    requested = play(MESH).summary["calls"]["requested"]
    assert requested == pytest.approx(expected, abs=3 * sqrt(expected))


def test_a_router_that_is_named_twice_adds_no_pair_to_the_load():
    ends = {"traffic__0__from": ["r0"], "duration": "2s"}
    twice = play(MESH, traffic__0__to=["r0", "r0", "r1"], **ends).summary["calls"]["requested"]
    assert twice == play(MESH, traffic__0__to=["r1"], **ends).summary["calls"]["requested"] > 100


def test_light_load_is_carried_at_that_utilisation():
    summary = play(MESH, traffic__0__load="20%", duration="200s", warmup="10s").summary
    assert summary["link_utilisation"]["mean"] == pytest.approx(0.2, rel=0.05)


def test_stream_keeps_to_its_routers_and_its_times():
    run = play("""
        topology: ring:5
        duration: 10s
        traffic: [{rate: 50/s, from: [r0, r1], to: [r1, r2], bandwidth: 1kbps, start: 2s, stop: 4s}]
    """)
    calls = run.calls.values()
    assert {(c["from"], c["to"]) for c in calls} == {("r0", "r1"), ("r0", "r2"), ("r1", "r2")}
    assert all(2 <= call["at"] < 4 for call in calls)


def test_demands_weight_the_pairs():
    run = play("""
        topology:
          links: [{between: [A, B]}, {between: [B, C]}]
          demands: [{from: A, to: C, volume: 3}, {from: B, to: A, volume: 1}]
        duration: 20s
        log: off
        traffic: [{rate: 100/s, pairs: demands, bandwidth: 1kbps, hold: 1s}]
    """)
    pairs = Counter((call["from"], call["to"]) for call in run.calls.values())
    assert pairs.keys() == {("A", "C"), ("B", "A")}
    assert pairs["A", "C"] / pairs.total() == pytest.approx(0.75, abs=0.03)


def test_uneven_load_sends_its_share_between_the_two_sets():
    run = play("""
        topology: ring:6
        duration: 20s
        log: off
        traffic:
          - {rate: 100/s, uneven: {sets: [[r0], [r3]], share: 50%}, bandwidth: 1kbps, hold: 1s}
    """)
    pairs = Counter((call["from"], call["to"]) for call in run.calls.values())
    for pair in (("r0", "r3"), ("r3", "r0")):
        assert pairs[pair] / pairs.total() == pytest.approx(0.25 + 0.5 / 30, abs=0.03)


def test_recorded_calls_are_played_and_replayed_from_the_result_folder(tmp_path):
    (tmp_path / "calls.csv").write_text(
        "at,from,to,bandwidth,hold\n2,r1,r0,2Mbps,1\n1,r0,r1,1Mbps,5"
    )
    (tmp_path / "s.yaml").write_text("{topology: 'line:2', traffic: [{calls: calls.csv}]}")
    first = routerd.run(tmp_path / "s.yaml", "virtual", out=tmp_path / "out")
    (tmp_path / "calls.csv").unlink()
    assert [(c["at"], c["bandwidth"], c["state"]) for c in first.calls] == [
        (1, 1e6, "released"),
        (2, 2e6, "released"),
    ]
    assert routerd.run(tmp_path / "out/scenario.yaml").calls == first.calls
