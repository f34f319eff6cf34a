"""Reachability and hop counts. Routers are named by their index in the topology."""

from collections.abc import Sequence

from msgspec import Struct

from routerd.seeds import stream
from routerd.topology.model import Topology

UNREACHABLE = -1

_SEARCH_BUDGET = 10_000_000
"""How many routers and links all the searches for `distances` may visit: about a second."""
_FEWEST_SEARCHES = 8

Neighbors = Sequence[Sequence[int]]


class Distances(Struct, frozen=True):
    """Hop counts over the pairs of routers that can reach each other, from `sources` routers.

    If those are only a sample, the mean is an estimate and the diameter a lower bound.
    """

    diameter: int
    mean_hops: float
    sources: int


def neighbors(topology: Topology) -> list[list[int]]:
    """For each router, the router at the far end of each of its links."""
    number = {site.name: index for index, site in enumerate(topology.routers)}
    result: list[list[int]] = [[] for _ in topology.routers]
    for link in topology.links:
        first, second = number[link.between[0]], number[link.between[1]]
        result[first].append(second)
        result[second].append(first)
    return result


def hop_counts(adjacent: Neighbors, source: int) -> list[int]:
    """The fewest hops from the source to each router, or UNREACHABLE."""
    hops = [UNREACHABLE] * len(adjacent)
    _spread(adjacent, source, hops)
    return hops


def components(adjacent: Neighbors) -> list[list[int]]:
    """The routers of each connected part, the largest part first."""
    hops = [UNREACHABLE] * len(adjacent)
    parts = [
        sorted(_spread(adjacent, router, hops))
        for router in range(len(adjacent))
        if hops[router] == UNREACHABLE
    ]
    return sorted(parts, key=len, reverse=True)


def distances(adjacent: Neighbors) -> Distances:
    """The diameter and the mean hop count: exact if that is quick, or else from a sample."""
    sources: Sequence[int] = range(len(adjacent))
    affordable = max(_FEWEST_SEARCHES, _SEARCH_BUDGET // (1 + sum(len(n) + 1 for n in adjacent)))
    if affordable < len(sources):
        sources = stream(0, "distances").sample(sources, affordable)
    total = pairs = 0
    farthest = (0, 0)
    for source in sources:
        hops = [UNREACHABLE] * len(adjacent)
        reached = _spread(adjacent, source, hops)
        total += sum(hops) + len(hops) - len(reached)
        pairs += len(reached) - 1
        farthest = max(farthest, (hops[reached[-1]], reached[-1]))
    diameter = max(hop_counts(adjacent, farthest[1])) if pairs else 0  # from the rim: a tight bound
    return Distances(diameter, total / pairs if pairs else 0.0, len(sources))


def _spread(adjacent: Neighbors, source: int, hops: list[int]) -> list[int]:
    """Search breadth first, filling in `hops`, and return the routers reached."""
    hops[source] = 0
    reached = [source]
    for router in reached:
        further = hops[router] + 1
        for neighbor in adjacent[router]:
            if hops[neighbor] == UNREACHABLE:
                hops[neighbor] = further
                reached.append(neighbor)
    return reached
