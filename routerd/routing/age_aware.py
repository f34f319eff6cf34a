"""On demand: trust old news less, and make nearly full links dear.

`kernels/beliefs.py` estimates what each link has available, from advertisements and from what
`router/feedback.py` learns. `kernels/priced.py` finds the cheapest route by those estimates.

1. A new call takes the cheapest route, even over links that look too full.
2. It is blocked if that route's toll is over 3, and it is longer than the shortest that the call
   could take in an empty network. Such a detour would crowd out more than it carries.
3. A tunnel, or a call that has been up, is not turned away for the sake of others. It takes the
   cheapest route that it seems to fit or, if there is none, the cheapest that it may fit.
4. A router on the way repairs a route only at a toll of 3 or less, and leaves the rest to the
   source.
"""

from collections.abc import Set
from random import Random
from typing import Literal, Self

from routerd.routing.algorithm import Follower, Options, Route
from routerd.routing.graph import Graph
from routerd.routing.kernels.arrays import Links
from routerd.routing.kernels.beliefs import Advertised, Beliefs
from routerd.routing.kernels.priced import Priced
from routerd.routing.kernels.search import Search
from routerd.wire.request import Request

_MOST_TOLL = 3.0


class AgeAwareOptions(Options, frozen=True, kw_only=True, tag="age-aware"):
    """`feedback` says which links the answer to a set-up tells of."""

    feedback: Literal["routers", "route", "off"] = "routers"

    @property
    def is_engineered(self) -> bool:
        return True


class AgeAware(Follower[AgeAwareOptions]):
    summary = "On demand: learns from signalling, trusts old news less, avoids nearly full links"

    def __init__(self, options: AgeAwareOptions, graph: Graph, source: int, rng: Random) -> None:
        super().__init__(options, graph, source, rng)
        self.beliefs: Beliefs | None = None
        """A router gives it these. Without them, it takes the graph to be exact."""
        self.mean_call = 0.0
        """In bit/s, or 0 while it is unknown."""
        self._now = 0

    def tick(self, now: int) -> None:
        self._now = now

    def attend(self, now: int, call: str, priority: int, attempt: int) -> None:
        self._now = now

    def imitate(self, original: Self) -> None:
        self.beliefs, self.mean_call = original.beliefs, original.mean_call

    def select(self, request: Request, avoid: Set[int]) -> Route | None:
        """Rules 1 and 2."""
        self.searches += 1
        priced = self._priced(request, request.bandwidth)
        links = priced.route(request.destination, avoid, False)
        if links is None or (
            len(links) > priced.hops_to(request.destination)[self.source]
            and priced.toll(links) > _MOST_TOLL
            and self._has_shorter(request, links, avoid - self.refused)
        ):
            return None
        return Route(links, request.bandwidth)

    def search(self, request: Request, avoid: Set[int]) -> Route | None:
        """Rule 3. A new call comes here too, if it has terms."""
        if self.is_new:
            return self.select(request, avoid)
        self.searches += 1
        priced, destination = self._priced(request, request.bandwidth), request.destination
        links = priced.route(destination, avoid, True) or priced.route(destination, avoid, False)
        return Route(links, request.bandwidth) if links else None

    def _detour(self, request: Request, rate: int, avoid: Set[int]) -> Links | None:
        """Rule 4."""
        priced = self._priced(request, rate)
        links = priced.route(request.destination, avoid, False)
        return links if links and priced.toll(links) <= _MOST_TOLL else None

    def _has_shorter(self, request: Request, links: Links, barred: Set[int]) -> bool:
        shortest = self.graph.derived(_search_by_limit).widest_shortest(
            self.source, request.destination, request.bandwidth, request.return_bandwidth, barred
        )
        return shortest is not None and len(shortest) < len(links)

    def _priced(self, request: Request, rate: int) -> Priced:
        priced, beliefs = self.graph.derived(_priced), self.beliefs or self.graph.derived(_no_news)
        mean_call = self.mean_call or float(rate)
        priced.prepare(beliefs, self._now, self.source, rate, request.return_bandwidth, mean_call)
        return priced


def _priced(graph: Graph) -> Priced:
    return Priced(graph.network, graph.limits)


def _search_by_limit(graph: Graph) -> Search:
    return Search(graph.network, graph.limits)


def _no_news(graph: Graph) -> Beliefs:
    return Beliefs(Advertised(graph.link_count, 0), graph.capacity)
