"""What all precomputed algorithms share: when a table is built, and which one a call reads.

A refusal is one call's news. The table that other calls read keeps the link that refused, and a
second table, built without it, serves the retry.
"""

from abc import abstractmethod
from collections.abc import Generator, Iterator, Set
from functools import cached_property
from typing import Generic, Literal, Protocol, TypeVar

from routerd.routing.algorithm import NO_LINKS, Algorithm, Options, Phase, Route, Schedule
from routerd.routing.kernels.arrays import Ints
from routerd.routing.kernels.network import Network
from routerd.routing.snapshots import Snapshot, restore
from routerd.units import SECOND, Duration
from routerd.wire.request import Request

Failure = Literal["route_failure", "setup_failure"]

SLICE = 100_000
"""The steps of work between two chances to handle messages: about a millisecond, compiled."""


class PrecomputedOptions(Options, frozen=True, kw_only=True):
    """When to build a new table, besides after each topology change."""

    period: Duration | None = 5 * SECOND
    phase: Phase = "random"
    recompute_on: tuple[Failure, ...] = ("route_failure", "setup_failure")
    min_gap: Duration = 0

    def __post_init__(self) -> None:
        check_period(self.period)

    @property
    def schedule(self) -> Schedule:
        """These keys as the planner reads them."""
        on = self.recompute_on
        return Schedule(
            self.period, "route_failure" in on, "setup_failure" in on, self.min_gap, self.phase
        )


def check_period(period: int | None) -> None:
    """Refuse a timer that would fire without end."""
    if period is not None and period <= 0:
        raise ValueError("period must be longer than 0; write 'off' to stop the timer")


class Builder(Protocol):
    """A kernel that builds a table a little at a time."""

    def advance(self, work: int) -> bool:
        """Do about this many steps, and say whether the table is whole."""


def in_slices(builder: Builder) -> Iterator[None]:
    """Run a builder to its end, yielding between slices."""
    while not builder.advance(SLICE):
        yield


def without(widths: Ints, links: Set[int]) -> Ints:
    """A copy of the widths in which these links have -1, which no builder crosses."""
    pruned = widths[:]
    for link in links:
        pruned[link] = -1
    return pruned


OptionsT = TypeVar("OptionsT", bound=PrecomputedOptions)
TableT = TypeVar("TableT")


class Precomputed(Algorithm[OptionsT], Generic[OptionsT, TableT]):
    """An algorithm that builds one table for all destinations, and looks calls up in it."""

    _table: TableT | None = None
    _retry_table: TableT | None = None
    _refused: Set[int] = NO_LINKS
    _snapshot: tuple[Network, Snapshot] | None = None

    @abstractmethod
    def build(self, network: Network, widths: Ints) -> Generator[None, None, TableT]:
        """Build a table from these widths, which nothing will change, yielding between slices."""

    @abstractmethod
    def look_up(self, table: TableT, request: Request, avoid: Set[int]) -> Iterator[Route]:
        """The table's routes for a call, in the order to try them."""

    @property
    def widths(self) -> Ints:
        """How wide the algorithm takes each link to be."""
        return self.graph.available

    @property
    def schedule(self) -> Schedule:
        return self.options.schedule

    def precompute(self, refused: Set[int]) -> Iterator[None]:
        network, widths, refused = self.graph.network, self.widths[:], frozenset(refused)
        if self._keeps_tables:
            table = yield from self.build(network, widths)
            retry = (yield from self.build(network, without(widths, refused))) if refused else None
            self._table, self._retry_table = table, retry
        else:
            self._snapshot = network, self.graph.snapshots.take(widths)
            self.operations.uncounted += 1
        self._refused = refused

    def select(self, request: Request, avoid: Set[int]) -> Route | None:
        table = self._table_for(avoid)
        return None if table is None else next(self.look_up(table, request, avoid), None)

    def search(self, request: Request, avoid: Set[int]) -> Route | None:
        """From a table of its own, of the links that the call fits."""
        self.searches += 1
        widths = without(self.graph.available, self._too_narrow(request).union(avoid))
        table = self._build_at_once(self.graph.network, widths)
        return next(self.look_up(table, request, avoid), None)

    def offers(self, request: Request) -> list[Route]:
        if self._table is None and self._snapshot is None:
            for _ in self.precompute(NO_LINKS):
                pass
        table = self._table_for(NO_LINKS)
        assert table is not None
        return list(self.look_up(table, request, NO_LINKS))

    @cached_property
    def _keeps_tables(self) -> bool:
        return self.graph.snapshots.claim_room(self.graph.link_count)

    def _table_for(self, avoid: Set[int]) -> TableT | None:
        is_retry = bool(self._refused) and self._refused <= avoid
        if self._snapshot is None:
            return self._retry_table if is_retry else self._table
        network, snapshot = self._snapshot
        refused = self._refused if is_retry else NO_LINKS
        return self._build_at_once(network, without(restore(snapshot), refused))

    def _build_at_once(self, network: Network, widths: Ints) -> TableT:
        slices = self.build(network, widths)
        try:
            while True:
                next(slices)
        except StopIteration as end:
            table: TableT = end.value
            return table
