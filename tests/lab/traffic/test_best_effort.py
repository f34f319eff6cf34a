from fractions import Fraction
from random import Random

import pytest

from routerd.lab.traffic.arrivals import FlowOffer
from routerd.lab.traffic.best_effort import BestEffort
from routerd.lab.traffic.fair_share import max_min_rates, newcomer_rate
from routerd.topology.load import load_topology
from routerd.topology.model import LinkDefaults
from routerd.topology.numbering import Numbering
from routerd.units import SECOND
from tests.playing import play


def water_filling(routes, room):
    """Raise every unfrozen flow together until a link fills, in exact fractions."""
    rates, rising = [Fraction(0)] * len(routes), set(range(len(routes)))
    while rising:
        users = [
            [f for f, route in enumerate(routes) if link in route] for link in range(len(room))
        ]
        spare = [
            size - sum(rates[f] for f in flows) for size, flows in zip(room, users, strict=True)
        ]
        busy = [(left, rising & set(flows)) for left, flows in zip(spare, users, strict=True)]
        step = min(left / len(flows) for left, flows in busy if flows)
        for flow in rising:
            rates[flow] += step
        rising -= {f for left, flows in busy if flows and left == step * len(flows) for f in flows}
    return [float(rate) for rate in rates]


@pytest.mark.parametrize("seed", range(100))
def test_rates_agree_with_water_filling(seed):
    rng = Random(seed)
    room = [rng.choice([0, 10, 10, 45, 155, rng.randint(1, 999)]) for _ in range(8)]
    routes = [rng.sample(range(8), rng.randint(1, 4)) for _ in range(rng.randint(1, 15))]
    assert max_min_rates(routes, room) == pytest.approx(water_filling(routes, room))


def test_newcomer_shares_what_slower_flows_leave():
    assert newcomer_rate(100, []) == 100
    assert newcomer_rate(100, [10, 90]) == 45


def flows_on(source):
    return BestEffort(Numbering(load_topology(source, LinkDefaults(capacity=8_000))), warmup=0)


def test_rates_change_when_a_flow_starts_or_ends():
    flows = flows_on("line:2")  # 1,000 bytes a second
    flows.start(FlowOffer(0, 0, 1, 3_000))
    flows.start(FlowOffer(SECOND, 0, 1, 500))  # ends at 2s, and makes the first end at 3.5s
    figures = flows.figures(10 * SECOND)
    assert figures["completed"] == 2
    assert figures["throughput"] == pytest.approx(8 * 3_500 / (3.5 + 1))


def test_flow_takes_a_detour_once_that_is_the_shorter_distance():
    flows = flows_on("full:3")
    for _ in range(4):
        flows.start(FlowOffer(0, 0, 1, 10**6))
    assert sorted(len(flow.route) for flow in flows.flows) == [1, 1, 1, 2]


def test_flow_moves_off_a_failed_link():
    flows = flows_on("full:3")
    flows.start(FlowOffer(0, 0, 1, 10**6))
    flows.on_topology(SECOND, bytes([0, 0, 1, 1, 1, 1]))
    assert [len(flow.route) for flow in flows.flows] == [2]


def test_flows_get_what_reservations_leave():
    run = play("""
        topology: line:2
        link_defaults: {capacity: 100Mbps, reservable: 90%}
        duration: 100s
        traffic: [{rate: 1/s, from: [r0], to: [r1], size: 100B, start: 1s}]
        events: [{at: 0s, call: {from: r0, to: r1, bandwidth: 90Mbps}}]
    """)
    assert run.summary["best_effort"]["throughput"] == pytest.approx(10e6)
    assert run.summary["calls"]["requested"] == 1
