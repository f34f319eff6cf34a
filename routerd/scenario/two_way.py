"""Demands that list each pair of routers once, as a triangular matrix does."""

from collections import defaultdict

from routerd.topology.model import Demand


def both_ways(demands: tuple[Demand, ...]) -> tuple[Demand, ...]:
    """Each demand, and as much again the other way."""
    volumes: defaultdict[tuple[str, str], float] = defaultdict(float)
    for demand in demands:
        volumes[demand.source, demand.destination] += demand.volume
        volumes[demand.destination, demand.source] += demand.volume
    return tuple(Demand(*pair, volume) for pair, volume in volumes.items())


def one_way_notes(demands: tuple[Demand, ...]) -> list[str]:
    """A note if nearly no demand has one that runs the other way."""
    pairs = {(demand.source, demand.destination) for demand in demands}
    lone = sum((destination, source) not in pairs for source, destination in pairs)
    if lone < 2 or lone < 0.9 * len(pairs):
        return []
    return [
        f"{lone:,} of {len(pairs):,} demands have none in the other direction, so their calls go "
        "one way only; for both ways, give the stream two_way: true"
    ]
