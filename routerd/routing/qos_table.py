"""The widest route for each hop count, as of the last precomputation (RFC 2676)."""

from collections.abc import Iterator, Sequence, Set
from typing import Literal

from routerd.routing.algorithm import Algorithm, Route, Schedule
from routerd.routing.precomputed import PrecomputedOptions
from routerd.routing.widest_shortest import search
from routerd.wire.request import Request


class QosTableOptions(PrecomputedOptions, frozen=True, kw_only=True, tag="qos-table"):
    """`fallback: longest` tries the longest route in the table when none looks wide enough."""

    fallback: Literal["none", "longest"] = "none"


class QosTable(Algorithm[QosTableOptions]):
    summary = "Precomputed: the widest route for each hop count; takes the first that fits"
    _available: Sequence[int] = ()

    @property
    def schedule(self) -> Schedule:
        return self.options.schedule

    def precompute(self, refused: Set[int]) -> Iterator[None]:
        self._available = self.graph.available.tolist()
        return iter(())

    def select(self, request: Request, avoid: Set[int]) -> Route | None:
        if not self._available:
            return None
        return search(self.graph, list(self._available), self.source, request, avoid)
