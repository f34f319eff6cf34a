"""Shares a network's routers out, so that the loads are even and few links join two shares.

1. A router's load is one, for its database, and one more for each link on which it floods.
2. The network is cut in two, and each side again, until there are enough shares.
3. Two cuts are tried, and the one across fewer links is taken. One follows the routers' numbers,
   which suits a grid. The other grows a region from the network's edge, as in the greedy graph
   growing of Karypis and Kumar's METIS.
"""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from itertools import accumulate, count

Neighbours = Sequence[Sequence[int]]
"""By router, the router at the far end of each of its links."""


def partition(neighbours: Neighbours, shares: int) -> list[list[int]]:
    """So many shares, of which none is empty. There must be as many routers at least."""
    return list(_split(neighbours, list(range(len(neighbours))), shares))


def _split(neighbours: Neighbours, routers: list[int], shares: int) -> Iterator[list[int]]:
    if shares == 1:
        yield routers
        return
    first = shares // 2
    orders = routers, list(_grown(neighbours, routers))
    cuts = (_cut(neighbours, order, first, shares - first) for order in orders)
    near, far = min(cuts, key=lambda sides: _crossing(neighbours, *sides))
    yield from _split(neighbours, sorted(near), first)
    yield from _split(neighbours, sorted(far), shares - first)


def _cut(
    neighbours: Neighbours, order: list[int], near: int, far: int
) -> tuple[list[int], list[int]]:
    """Cut a list of routers where the two sides' loads are nearest to `near` to `far`."""
    loads = [0, *accumulate(1 + len(neighbours[router]) for router in order)]
    goal = loads[-1] * near / (near + far)
    at = bisect_left(loads, goal)
    at -= goal - loads[at - 1] < loads[at] - goal
    at = min(max(at, near), len(order) - far)
    return order[:at], order[at:]


def _crossing(neighbours: Neighbours, near: list[int], far: list[int]) -> int:
    beyond = set(far)
    return sum(other in beyond for router in near for other in neighbours[router])


def _grown(neighbours: Neighbours, routers: list[int]) -> Iterator[int]:
    """The routers, in an order in which each adds the fewest links to the region's border."""
    left = set(routers)
    adds = {router: sum(other in left for other in neighbours[router]) for router in routers}
    serials = count()
    for seed in (_farthest(neighbours, routers[0], left), *routers):  # some may be out of reach
        border = [(0, 0, seed)]
        while border:
            if (router := heappop(border)[2]) not in left:
                continue
            left.remove(router)
            yield router
            for other in neighbours[router]:
                if other in left:
                    adds[other] -= 2
                    heappush(border, (adds[other], next(serials), other))


def _farthest(neighbours: Neighbours, start: int, among: set[int]) -> int:
    unseen = among - {start}
    for router in (reached := [start]):
        for other in neighbours[router]:
            if other in unseen:
                unseen.remove(other)
                reached.append(other)
    return reached[-1]
