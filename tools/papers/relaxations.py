"""Plays the experiment of `delay-approximation` on the model, which counts its relaxations."""

from collections.abc import Iterator
from itertools import product
from math import log
from random import Random

import numpy as np

from routerd import load_topology
from routerd.results.sweep.tables import PointFigures
from routerd.units import SECOND
from tools.papers.evidence import Experiment
from tools.papers.model.calls import play
from tools.papers.model.ibf import Call, Network

RATE = 2
"""Calls a second: the lighter of the sweep's two loads."""
WARMUP, DURATION = 2_000, 4_000
SEEDS = 4
LEVELS = [level * 1e6 for level in (24, 20, 16, 14, 12, 10, 8, 7, 6, 5, 4, 3, 2, 1)]
COASTS = (
    ("Seattle", "San Francisco", "Sacramento", "Los Angeles", "Rialto"),
    ("Charlton", "New York", "West Orange", "Washington, DC", "Greensboro"),
)


def measure(seeds: range, share: float = 1) -> Experiment:
    """Both criteria, exact and with levels, for this share of the usual time."""
    network, names = mci()
    variants = {"exact": [], "14 levels": LEVELS}.items()
    points = []
    for criterion, (variant, levels) in product(("widest-shortest", "shortest-delay"), variants):
        figures: dict[str, dict[int, float]] = {"blocking": {}, "relaxations": {}}
        for seed in seeds:
            calls = _arrivals(names, share * DURATION, Random(seed))
            by_delay = criterion == "shortest-delay"
            outcome = play(network, calls, share * WARMUP, by_delay, levels, Random(-seed))
            figures["blocking"][seed] = outcome.blocking
            figures["relaxations"][seed] = outcome.relaxations
        points.append(PointFigures({"criterion": criterion, "variant": variant}, figures))
    return Experiment("relaxations", points)


def mci() -> tuple[Network, list[str]]:
    """The bundled backbone, with its links numbered as routerd numbers them, and its routers."""
    topology = load_topology("mci")
    names = [router.name for router in topology.routers]
    rows = [
        (
            *map(names.index, (link.between[way], link.between[1 - way])),
            rate,
            link.delay_ns / SECOND,
        )
        for link in topology.links
        for way, rate in enumerate(link.capacity)
    ]
    return Network(*map(np.array, zip(*rows, strict=True))), names


def _arrivals(
    names: list[str], duration: float, rng: Random
) -> Iterator[tuple[float, float, Call]]:
    at = 0.0
    while (at := at + rng.expovariate(RATE)) < duration:
        is_across = rng.random() < 0.5
        ends = rng.sample([rng.choice(coast) for coast in COASTS] if is_across else names, 2)
        source, destination = map(names.index, ends)
        hold = rng.lognormvariate(log(rng.choice((20, 340))) - 0.5, 1)
        rate, burst = rng.uniform(1e6, 5e6), 8 * rng.uniform(16e3, 20e3)
        yield at, hold, Call(source, destination, rate, burst, rng.uniform(0.2, 0.24))
