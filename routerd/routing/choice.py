"""Chooses routes under a call's terms, by any algorithm.

1. A link is barred if its colors do not suit the call, or if it has refused the call.
2. An explicit route is followed as it is. Of parallel links, it takes the cheapest that fits.
3. A protected call takes the algorithm's own route if that leaves a standby. If not, it takes a
   route that does. If there is none, it takes the algorithm's after all.
4. A standby is the algorithm's route among the links that share no risk with the working route.
"""

from collections.abc import Set
from itertools import pairwise
from typing import Any

from routerd.routing.algorithm import NO_LINKS, Algorithm, Route
from routerd.routing.costs import link_costs
from routerd.routing.disjoint import Pairs, links_at_risk, risks_of
from routerd.routing.graph import Graph
from routerd.routing.kernels.arrays import Links
from routerd.wire.request import Request, Terms

_MOST_KEPT = 256


class Choice:
    """One call's choice, on the graph as it stands."""

    def __init__(
        self, algorithm: Algorithm[Any], request: Request, terms: Terms, avoid: Set[int] = NO_LINKS
    ) -> None:
        self._algorithm = algorithm
        self._graph = algorithm.graph
        self._request = request
        self._terms = terms
        self.barred = avoid
        """Rule 1."""
        if terms.exclude or terms.include_any or terms.include_all:
            self.barred = _barred_by_color(self._graph, terms, request.return_bandwidth > 0) | avoid

    def best(self) -> Route | None:
        """Rules 2 and 3."""
        if self._terms.explicit:
            return self._explicit()
        route = self._algorithm.search(self._request, self.barred)
        if route is None or not self._terms.is_protected or self.has_partner(route.links):
            return route
        links = self._pairs().route_with_partner()
        return (self.follow(links) if links else None) or route

    def standby_for(self, links: Links) -> Route | None:
        """Rule 4."""
        shared = links_at_risk(self._graph, risks_of(self._graph, links))
        return self._algorithm.search(self._request, shared.union(self.barred))

    def has_partner(self, links: Links) -> bool:
        """Whether a route leaves room for a standby."""
        return self._pairs().partner(links) is not None

    def follow(self, links: Links) -> Route | None:
        """This very route, if the call may take it."""
        if self.barred.isdisjoint(links) and self._graph.network.is_usable(links):
            return self._algorithm.follow(self._request, links)
        return None

    def is_better(self, links: Links, than: Links) -> bool:
        """Whether a route is strictly better. An explicit route is better than any other."""
        if self._terms.explicit:
            return tuple(self._graph.target[link] for link in than) != self._terms.explicit[1:]
        return self._algorithm.rank(links) < self._algorithm.rank(than)

    def _pairs(self) -> Pairs:
        cost, source = self._algorithm.options.link_cost, self._algorithm.source
        return Pairs(self._graph, cost, source, self._request, self.barred)

    def _explicit(self) -> Route | None:
        graph, links = self._graph, []
        costs = link_costs(graph, self._algorithm.options.link_cost)
        for ends in pairwise(self._terms.explicit):
            fitting = [k for k in graph.derived(_links_by_ends).get(ends, ()) if self.follow((k,))]
            if not fitting:
                return None
            links.append(min(fitting, key=lambda link: (costs[link], -graph.available[link])))
        return self.follow(tuple(links))


def _links_by_ends(graph: Graph) -> dict[tuple[int, int], list[int]]:
    links: dict[tuple[int, int], list[int]] = {}
    for link, ends in enumerate(zip(graph.source, graph.target, strict=True)):
        if graph.usable[link]:
            links.setdefault(ends, []).append(link)
    return links


def _barred_by_color(graph: Graph, terms: Terms, both_ways: bool) -> frozenset[int]:
    key = terms.exclude, terms.include_any, terms.include_all, both_ways
    known = graph.derived(_no_colors_yet)
    if key not in known:
        if len(known) >= _MOST_KEPT:
            known.clear()
        barred = [k for k in range(graph.link_count) if not terms.allows(graph.colors.get(k, ()))]
        known[key] = frozenset(barred).union(link ^ 1 for link in barred if both_ways)
    return known[key]


def _no_colors_yet(_: Graph) -> dict[object, frozenset[int]]:
    return {}
