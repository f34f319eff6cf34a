"""Reachability and hop counts. Routers are named by their index in the topology."""

from collections.abc import Sequence

from routerd.topology.model import Topology

UNREACHABLE = -1

Neighbors = Sequence[Sequence[int]]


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
