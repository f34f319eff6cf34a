"""Plug-ins: the example's calls a CPU-second on MCI, against the same rule in a SimPy script."""

import json
import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import routerd
from routerd.topology.numbering import Numbering
from routerd.units import SECOND
from tools.benchmarks.measure import PeerMissingError, Row, measure, run_peer

EXAMPLE = Path(__file__).parents[2] / "tests" / "examples" / "plugins"
ROUNDS = 3
DELIVERIES = {"instant": ("neither floods", 600), "wire": ("both flood", 100)}
"""What each row is called, and the seconds that it simulates."""


def _ours(delivery: str, duration: int) -> tuple[float, float]:
    """The calls a CPU-second of the whole process, and the share of them that is blocked."""
    keys = {"duration": duration, "log": "off", "flooding.delivery": delivery}
    keys["adjacency.hello"] = "off"  # the script has no failures to detect either
    with TemporaryDirectory() as out:
        words = [sys.executable, "-m", "routerd", "run", EXAMPLE / "mine.yaml", "--json"]
        words += ["--plugin", EXAMPLE / "mine.py", "--runtime", "virtual", "--out", out]
        run = measure([*words, *(f"--set={key}={value}" for key, value in keys.items())])
    return run.output["calls"]["requested"] / run.cpu, run.output["blocking"]


def _theirs(delivery: str, duration: int) -> tuple[float, float]:
    mci = Numbering(routerd.load_topology("mci"))
    links = [
        (mci.names[mci.source[k.link]], k.neighbor_name, k.capacity, k.delay / SECOND)
        for k in mci.links
    ]
    printed = run_peer("simpy_least_loaded", json.dumps(links), duration, delivery)
    return printed["calls_per_cpu_second"], printed["blocking"]


def _shown(speed: float, blocking: float) -> str:
    return f"{speed:,.0f}, blocks {blocking:.1%}"


def rows() -> Iterator[Row]:
    """Ours signals each call hop by hop. The script does not, and its imports are not timed."""
    for delivery, (label, duration) in DELIVERIES.items():
        work = f"Calls a CPU-second, the example plug-in on MCI, {label}"
        ours = theirs = (0.0, 0.0)
        try:
            for _ in range(ROUNDS):  # they take turns, and the best of each counts
                ours = max(ours, _ours(delivery, duration))
                theirs = max(theirs, _theirs(delivery, duration))
        except PeerMissingError as why:
            yield Row(work, _shown(*ours), str(why))
        else:
            yield Row(work, _shown(*ours), f"SimPy: {_shown(*theirs)}", ours[0] / theirs[0])
