import pytest

from routerd.lab.run import Run
from routerd.runtime.virtual import simulation
from routerd.scenario.load import load_scenario
from routerd.units import SECOND
from tests.playing import ROOT, scenario_of

LEAK = ROOT / "tests/faults/results/leak.yaml"


def long_call(name, source, target, at=0):
    call = {"id": name, "from": source, "to": target, "bandwidth": "1Mbps", "hold": "1d"}
    return {"at": at, "call": call}


def most_entries(overrides, seconds):
    """In the heap of events and the routers' timers, at any whole second."""
    run = Run(load_scenario(LEAK, {"duration": seconds, **overrides}))
    events, slots, counts = run.lab.runtime.simulation.events, run.lab.runtime.slots, []

    async def count():
        counts.append(len(events) + sum(len(slot.router.timers) for slot in slots if slot.router))

    for second in range(seconds):
        run.timeline.at(second * SECOND, count)
    assert run.measure()["ok"]
    return max(counts)


@pytest.fixture
def pruned_early(monkeypatch):
    monkeypatch.setattr(simulation, "_PRUNE_FROM", 50)


@pytest.mark.usefixtures("pruned_early")
@pytest.mark.parametrize(
    "overrides",
    [
        {},
        {"traffic.0.from": ["A", "B"], "traffic.0.to": ["A", "B"]}
        | {"events": [long_call("there", "A", "B"), long_call("back", "B", "A")]},
        {"events": [], "flooding.period": "30min"},
        {"events": [long_call("c", "A", "B"), {"at": 0, "impair": {"link": ["A", "B"]}}]},
    ],
    ids=["one long call", "two that end together", "a long period", "through the channel"],
)
def test_wake_ups_do_not_pile_up_behind_a_distant_timer(overrides):
    assert most_entries(overrides, 15) < 150  # of 1,500 calls


@pytest.mark.usefixtures("pruned_early")
def test_wake_ups_of_a_router_that_has_died_are_forgotten():
    events = [
        event
        for at in (step / 20 for step in range(300))
        for event in (
            long_call(f"c{at}", "A", "B", at + 0.01),
            {"at": at + 0.02, "kill": "A"},
            {"at": at + 0.03, "restart": "A"},
        )
    ]
    overrides = {"traffic": [], "events": events, "adjacency.hello": "1h", "adjacency.dead": "4h"}
    assert most_entries(overrides, 15) < 150


@pytest.mark.parametrize("delay", ["0ms", "1ms"])
def test_pruning_changes_the_order_of_no_events(delay, monkeypatch, tmp_path):
    text = """
        topology: ring:5
        duration: 3s
        processing: {setup: 1ms, release: 1ms}
        traffic: [{rate: 100/s, bandwidth: 30Mbps, hold: 200ms}]
        events: [{at: 1s, impair: {link: [r0, r1], loss: 10%}}]
    """
    runs = []
    for limit in (0, 10**9):
        monkeypatch.setattr(simulation, "_PRUNE_FROM", limit)
        out = tmp_path / str(limit)
        result = Run(scenario_of(text, link_defaults__delay=delay)).complete(out)
        runs.append((result.summary["fingerprint"], result.calls))
    assert runs[0] == runs[1]
