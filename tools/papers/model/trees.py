"""Le Boudec and Przygienda's method for three dimensions (section 3).

For each bound on the first width, links are taken away in order of their second width. A new tree
of shortest routes is computed only if the link that goes was on the last one.
"""

from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from typing import NamedTuple


class Link(NamedTuple):
    """It is the same both ways."""

    one: int
    other: int
    cost: int
    first_width: int
    second_width: int


def shortest_tree(links: Sequence[Link], source: int) -> frozenset[Link]:
    """The links of the cheapest routes from a router, by Dijkstra's search."""
    ports: dict[int, list[tuple[int, Link]]] = {source: []}
    for link in links:
        ports.setdefault(link.one, []).append((link.other, link))
        ports.setdefault(link.other, []).append((link.one, link))
    reached = {source}
    waiting = sorted((link.cost, far, link) for far, link in ports[source])
    tree = []
    while waiting and len(reached) < len(ports):
        cost, near, way = heappop(waiting)
        if near not in reached:
            reached.add(near)
            tree.append(way)
            for far, link in ports[near]:
                if far not in reached:
                    heappush(waiting, (cost + link.cost, far, link))
    return frozenset(tree)


def trees_within(links: Sequence[Link], source: int, first_bound: int) -> Iterator[frozenset[Link]]:
    """The trees that the inner loop computes, for one bound on the first width."""
    wide = (link for link in links if link.first_width >= first_bound)
    left = sorted(wide, key=lambda link: -link.second_width)
    yield (tree := shortest_tree(left, source))
    while left:
        if left.pop() in tree:
            yield (tree := shortest_tree(left, source))


def share_computed(links: Sequence[Link], source: int, step: int = 1) -> float:
    """The trees that are computed, as a share of one for each pair of links.

    With a `step`, only one bound in so many is tried, from the middle of each step.
    """
    bounds = sorted(link.first_width for link in links)[step // 2 :: step]
    computed = sum(1 for bound in bounds for _ in trees_within(links, source, bound))
    return computed / (len(bounds) * len(links))
