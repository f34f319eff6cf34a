"""Constrained shortest path first, as RSVP-TE's head ends compute it (RFC 2702, section 7.2)."""

from collections.abc import Set
from typing import Literal

from routerd.routing.algorithm import Algorithm, Options, Route
from routerd.routing.costs import Cost, least_cost, shown_cost
from routerd.routing.kernels.arrays import Links
from routerd.routing.kernels.least_cost import TIE_BREAKS
from routerd.wire.request import Request


class CspfOptions(Options, frozen=True, kw_only=True, tag="cspf"):
    """`tie_break` chooses among the routes of least cost and fewest hops, by their fullest link."""

    cost: Literal["metric", "delay"] = "metric"
    tie_break: Literal["least-fill", "most-fill", "random"] = "least-fill"

    @property
    def is_engineered(self) -> bool:
        return True

    @property
    def link_cost(self) -> Cost:
        return self.cost


class Cspf(Algorithm[CspfOptions]):
    summary = "On demand: the least metric or delay over the links that fit, as RSVP-TE routers do"
    has_no_table = True

    def select(self, request: Request, avoid: Set[int]) -> Route | None:
        self.searches += 1
        links = self._detour(request, request.bandwidth, avoid)
        return Route(links, request.bandwidth) if links else None

    def cost(self, links: Links) -> float:
        return shown_cost(self.graph, self.options.cost, links)

    def _detour(self, request: Request, rate: int, avoid: Set[int]) -> Links | None:
        return least_cost(self.graph, self.options.cost).route(
            self.source,
            request.destination,
            rate,
            request.return_bandwidth,
            avoid,
            TIE_BREAKS.index(self.options.tie_break),
            self.rng.random,
        )
