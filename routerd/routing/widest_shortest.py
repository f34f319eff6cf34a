"""On demand: drop the links that look too full, then take the fewest hops, then the widest."""

from collections.abc import Set

from routerd.routing.algorithm import Algorithm, Options, Route
from routerd.wire.request import Request


class WidestShortestOptions(Options, frozen=True, kw_only=True, tag="widest-shortest"):
    """It has no keys of its own."""


class WidestShortest(Algorithm[WidestShortestOptions]):
    summary = "On demand: the fewest hops that fit, then the widest"
    counts_operations = True

    def select(self, request: Request, avoid: Set[int]) -> Route | None:
        return self._widest_shortest(request, avoid)
