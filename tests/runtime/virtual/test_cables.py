"""A run that somebody listens to delivers every copy, so it is the oracle for one that does not."""

from random import Random

import pytest

from routerd.lab.run import Run
from routerd.scenario.load import load_scenario


def stormy(seed):
    """Neighbours die in silence while most of what they send is copies, on unequal links."""
    rng = Random(seed)
    pairs = [(a, b) for a in range(6) for b in range(a) if a - b == 1 or rng.random() < 0.6]
    links = [
        {"between": [f"r{a}", f"r{b}"], "delay": f"{rng.choice([0, 1, 1, 3, 40])}ms"}
        for a, b in pairs
    ]
    events = []
    for second in range(3):
        at, victim = second + rng.randrange(300) / 1_000, f"r{rng.randrange(6)}"
        link = rng.choice(links)["between"]
        events += [
            {"at": at, "kill": victim},
            {"at": round(at + rng.choice([0.002, 0.6]), 3), "restart": victim},
            {"at": round(at + 0.1, 3), "link_down": link},
            {"at": round(at + 0.102, 3), "link_up": link},
        ]
    return {
        "runtime": "virtual",
        "seed": seed,
        "topology": {"links": links},
        "duration": 4,
        "adjacency": {"hello": "200ms", "dead": rng.choice(["300ms", "500ms"])},
        "flooding": {"period": "150ms", "trigger": "1%", "hold_down": 0},
        "traffic": [{"rate": "20/s", "bandwidth": "30Mbps", "hold": "500ms"}],
        "events": sorted(events, key=lambda event: event["at"]),
    }


@pytest.mark.parametrize("seed", range(6))
def test_sparing_copies_changes_no_line_of_any_log(seed, tmp_path):
    runs = []
    for listeners in ([], [lambda sent: None]):
        out = tmp_path / str(len(listeners))
        summary = Run(load_scenario(stormy(seed)), listeners=listeners).complete(out).summary
        logs = {file.name: file.read_text() for file in (out / "logs").iterdir()}
        runs.append((summary["fingerprint"], summary["adjacencies_lost"], logs))
    assert runs[0] == runs[1]
    assert runs[0][1] > 0
