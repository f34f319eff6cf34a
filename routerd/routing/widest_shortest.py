"""On demand: drop the links that look too full, then take the fewest hops, then the widest."""

from collections.abc import Set

from routerd.routing.algorithm import Algorithm, Options, Route
from routerd.routing.graph import Graph
from routerd.units import UNLIMITED
from routerd.wire.request import Request


class WidestShortestOptions(Options, frozen=True, kw_only=True, tag="widest-shortest"):
    """It has no keys of its own."""


class WidestShortest(Algorithm[WidestShortestOptions]):
    summary = "On demand: the fewest hops that fit, then the widest"

    def select(self, request: Request, avoid: Set[int]) -> Route | None:
        self.searches += 1
        return search(self.graph, self.graph.available.tolist(), self.source, request, avoid)


def search(
    graph: Graph, available: list[int], source: int, request: Request, avoid: Set[int]
) -> Route | None:
    """The widest of the shortest routes that fit."""
    leaving: list[list[int]] = [[] for _ in range(graph.router_count)]
    for link in range(graph.link_count):
        fits = available[link] >= request.bandwidth and link not in avoid
        if graph.usable[link] and fits and available[link ^ 1] >= request.return_bandwidth:
            leaving[graph.source[link]].append(link)
    level: dict[int, tuple[int, tuple[int, ...]]] = {source: (UNLIMITED, ())}
    seen = {source}
    while level and request.destination not in level:
        following: dict[int, tuple[int, tuple[int, ...]]] = {}
        for near, (width, links) in level.items():
            for link in leaving[near]:
                far, through = graph.target[link], min(width, available[link])
                if far not in seen and (far not in following or through > following[far][0]):
                    following[far] = (through, (*links, link))
        seen.update(following)
        level = following
    return Route(level[request.destination][1], request.bandwidth) if level else None
