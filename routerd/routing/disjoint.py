"""Pairs of routes that share no risk: no link, in either direction, and no shared-risk group.

1. Suurballe's search finds the cheapest pair that shares no link, if there is any pair at all.
2. With groups the problem is NP-hard, so a bounded search goes on (after Xu, Xiong, Qiao and Li).
   A route with no partner has a few risks that no partner could avoid together. Any route that
   has a partner lacks one of them, so each is barred in turn.
"""

from collections.abc import Iterator, Set
from heapq import heappop, heappush
from itertools import count
from math import fsum, inf

from routerd.routing.costs import Cost, least_cost, link_costs
from routerd.routing.graph import Graph
from routerd.routing.kernels.arrays import Links
from routerd.wire.request import Request

MOST_CANDIDATES = 200

Risk = int | str
"""A two-way link, by its number, or a group, by its name."""

_Length = tuple[float, int]  # cost and hops, so that no link is free and no route has a loop


def risks_of(graph: Graph, links: Links) -> list[Risk]:
    """All that could break a route, in a fixed order."""
    groups = (name for k in links for way in (k, k ^ 1) for name in graph.srlgs.get(way, ()))
    return [*dict.fromkeys(groups), *(link >> 1 for link in links)]


def links_at_risk(graph: Graph, risks: list[Risk]) -> set[int]:
    """Both directions of each link that one of these risks would break."""
    members = graph.derived(_members)
    pairs = (k for risk in risks for k in (members[risk] if isinstance(risk, str) else (risk,)))
    return {2 * pair + way for pair in pairs for way in (0, 1)}


def _members(graph: Graph) -> dict[str, list[int]]:
    members: dict[str, list[int]] = {}
    for link, groups in graph.srlgs.items():
        for group in groups:
            members.setdefault(group, []).append(link >> 1)
    return members


class Pairs:
    """Searches the links that a call fits, and that are not in `avoid`."""

    def __init__(
        self, graph: Graph, cost: Cost, source: int, request: Request, avoid: Set[int]
    ) -> None:
        self._graph = graph
        self._costs = link_costs(graph, cost)
        self._search = least_cost(graph, cost)
        self._source = source
        self._request = request
        self._avoid = avoid

    def partner(self, links: Links) -> Links | None:
        """The cheapest route that shares no risk with this one."""
        return self._cheapest(risks_of(self._graph, links))

    def route_with_partner(self) -> Links | None:
        """A cheap route that has a partner, if the search finds one."""
        if not (pair := self._suurballe()):
            return None
        cheaper = min(pair, key=self._length)
        return cheaper if self.partner(cheaper) else self._bounded_search()

    def _cheapest(self, barred: list[Risk]) -> Links | None:
        request, avoid = self._request, links_at_risk(self._graph, barred).union(self._avoid)
        return self._search.route(
            self._source, request.destination, request.bandwidth, request.return_bandwidth, avoid
        )

    def _length(self, links: Links) -> _Length:
        return fsum(self._costs[link] for link in links), len(links)

    def _suurballe(self) -> list[Links]:
        """Rule 1. The second route may go back along the first, and those links cancel out."""
        graph, first = self._graph, self._cheapest([])
        if first is None:
            return []
        steps: dict[int, list[tuple[int, float, int]]] = {}
        for link in self._open_links():
            if link not in first and link ^ 1 not in first:
                steps.setdefault(graph.source[link], []).append((link, self._costs[link], 1))
        for link in first:
            steps.setdefault(graph.target[link], []).append((link ^ 1, -self._costs[link], -1))
        second = self._shortest_by(steps)
        if second is None:
            return []
        both = [*first, *second]
        kept = [link for link in both if link ^ 1 not in both]
        return [self._take_route(kept), self._take_route(kept)]

    def _open_links(self) -> Iterator[int]:
        graph, rate, back = self._graph, self._request.bandwidth, self._request.return_bandwidth
        for link, width in enumerate(graph.available):
            fits = width >= rate and graph.available[link ^ 1] >= back
            if fits and graph.usable[link] and link not in self._avoid:
                yield link

    def _shortest_by(self, steps: dict[int, list[tuple[int, float, int]]]) -> Links | None:
        """Some steps cost less than nothing, so a router may be reached again more cheaply."""
        best: dict[int, _Length] = {self._source: (0.0, 0)}
        waiting: list[tuple[_Length, int, Links]] = [((0.0, 0), self._source, ())]
        found = None
        while waiting:
            length, near, links = heappop(waiting)
            if length > best[near]:
                continue
            if near == self._request.destination:
                found = links
                continue
            passed = {self._graph.source[link] for link in links}
            for link, cost, hops in steps.get(near, ()):
                far, further = self._graph.target[link], (length[0] + cost, length[1] + hops)
                if further < best.get(far, (inf, 0)) and far not in passed:
                    best[far] = further
                    heappush(waiting, (further, far, (*links, link)))
        return found

    def _take_route(self, links: list[int]) -> Links:
        """Take one route from the source to the destination out of these links."""
        route, router = [], self._source
        while router != self._request.destination:
            route.append(next(link for link in links if self._graph.source[link] == router))
            links.remove(route[-1])
            router = self._graph.target[route[-1]]
        return tuple(route)

    def _bounded_search(self) -> Links | None:
        """Rule 2, the cheapest candidate first."""
        waiting: list[tuple[_Length, int, Links, list[Risk]]] = []
        tried: set[frozenset[Risk]] = set()
        serials = count()

        def offer(barred: list[Risk]) -> None:
            if frozenset(barred) not in tried and (links := self._cheapest(barred)):
                heappush(waiting, (self._length(links), next(serials), links, barred))
            tried.add(frozenset(barred))

        offer([])
        for _ in range(MOST_CANDIDATES):
            if not waiting:
                break
            _, _, links, barred = heappop(waiting)
            if self.partner(links):
                return links
            for risk in self._unavoidable(links):
                offer([*barred, risk])
        return None

    def _unavoidable(self, links: Links) -> list[Risk]:
        """Some risks of a route with no partner, of which every route runs at least one."""
        own, found = risks_of(self._graph, links), list[Risk]()
        while other := self._cheapest(found):
            shared = set(risks_of(self._graph, other))
            found.append(next(risk for risk in own if risk in shared))
        return found
