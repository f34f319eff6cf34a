"""`routerd failures`: its CPU time against pyNTM's, and how its cost grows with the tunnels.

Our time is that of the whole process tree, from starting Python to writing the page.
"""

import json
import sys
from collections.abc import Iterator, Mapping
from itertools import permutations
from pathlib import Path
from random import Random
from statistics import fmean
from tempfile import TemporaryDirectory

from tools.benchmarks.measure import Measured, PeerMissingError, Row, measure, run_peer

MESH = Path(__file__).with_name("mesh40.csv")
MESH_SCENARIO = {
    "topology": str(MESH),
    "routing": {"algorithm": "cspf"},
    "tunnels": [{"file": str(MESH)}],
}
_SAMPLED = 3
_OFFERED = {"with room": 40_000, "congested": 240_000}  # Mb/s, on a 4×4 torus of 4 Gb/s links


def rows() -> Iterator[Row]:
    """pyNTM would take minutes for all the failures, so it gets a few and its time is scaled."""
    run = _fail_links(MESH_SCENARIO)
    names = sorted(row["name"] for row in run.output["failures"])
    work, ours = f"CPU for all {len(names)} link failures of mesh40.csv", f"{run.cpu:.1f} s"
    sample = [name.replace("->", ",") for name in Random(1).sample(names, _SAMPLED)]
    try:
        _, *placements = run_peer("pyntm_failures", MESH, *sample)
    except PeerMissingError as why:
        yield Row(work, ours, str(why))
    else:
        theirs = fmean(placement["cpu"] for placement in placements) * len(names)
        yield Row(work, ours, f"pyNTM: {theirs:.0f} s, scaled from {_SAMPLED}", theirs / run.cpu)


def growth() -> Iterator[Row]:
    """Ten times the tunnels, each a tenth as wide, at all eight priorities."""
    for load, offered in _OFFERED.items():
        for count in (2_400, 24_000):
            with TemporaryDirectory() as folder:
                run = _fail_links(torus(Path(folder), count, offered))
            down, failures = run.output["intact"]["down"], len(run.output["failures"])
            work = f"{failures} link failures, {count:,} tunnels, {load} ({down:,} down)"
            yield Row(work, f"{run.cpu:.1f} s, {run.peak:.0f} MiB")


def torus(folder: Path, count: int, offered: int) -> dict[str, object]:
    """A scenario whose tunnels ask for so many Mb/s together. Their table goes in the folder."""
    from routerd import load_topology

    names = [site.name for site in load_topology("torus:4x4").routers]
    rng, pairs = Random(1), list(permutations(names, 2))
    lines = ["from,to,bandwidth (Mbps),priority"]
    for number in range(count):
        source, target = pairs[number % len(pairs)]
        rate = offered / count * rng.uniform(0.5, 1.5)
        lines.append(f'"{source}","{target}",{rate:.3f},{rng.randrange(8)}')
    (table := folder / "tunnels.csv").write_text("\n".join(lines))
    return {
        "topology": "torus:4x4",
        "link_defaults": {"capacity": "4Gbps"},
        "routing": {"algorithm": "cspf"},
        "tunnels": [{"file": str(table)}],
    }


def _fail_links(scenario: Mapping[str, object]) -> Measured:
    with TemporaryDirectory() as folder:
        file, out = Path(folder, "benchmark.json"), Path(folder, "out")
        file.write_text(json.dumps(scenario))
        flags = ["--fail", "links", "--json", "--out", out]
        return measure([sys.executable, "-m", "routerd", "failures", file, *flags])
