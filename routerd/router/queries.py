"""What a router can be asked. Asking changes nothing that the router does.

A query is plain data and names the type of its answer, so both can cross a control channel.
"""

from collections.abc import Callable
from functools import partial
from itertools import accumulate, compress, count
from operator import ne
from typing import ClassVar, Generic, Literal, TypeVar

from msgspec import Struct

from routerd.router.books.admission import OwnLink
from routerd.router.books.tally import Tally
from routerd.router.history import FactT, History
from routerd.router.journal import CounterTable
from routerd.router.router import Router
from routerd.routing.graph import Graph
from routerd.wire.messages import Advertisement, EngineeredAdvertisement

AnswerT = TypeVar("AnswerT")


class Query(Struct, Generic[AnswerT], frozen=True, tag=True):
    """A question for one router."""

    answer_type: ClassVar[object]

    def ask(self, router: Router, now: int) -> AnswerT:
        """The router's answer."""
        raise TypeError(f"{type(self).__name__} is not a question")


class GetView(Query[bytes], frozen=True):
    """A byte for each directed link in the network: 1 if the router believes it usable."""

    answer_type = bytes

    def ask(self, router: Router, now: int) -> bytes:
        return router.database.view()


class GetBeliefs(Query[list[int | None]], frozen=True):
    """What the router believes to be available on these links, or on all; None if unusable."""

    answer_type = list[int | None]
    links: tuple[int, ...] | None = None

    def ask(self, router: Router, now: int) -> list[int | None]:
        graph = router.database.graph
        available = graph.available[:]
        for own in router.admission.links:
            available[own.number] = own.available
        if self.links is not None:
            return [available[link] if graph.usable[link] else None for link in self.links]
        if 0 not in graph.usable:
            return [*available]
        return [free if up else None for free, up in zip(available, graph.usable, strict=True)]


class DatabaseNews(Struct, frozen=True):
    """How a database differs from a copy of it."""

    changed: list[Advertisement | EngineeredAdvertisement]
    forgotten: list[int]
    """The links that the router has not heard of since it restarted."""


class GetDatabaseNews(Query[DatabaseNews], frozen=True):
    """For one who keeps a copy, with these versions by link. 0 is none."""

    answer_type = DatabaseNews
    epochs: list[int]
    sequences: list[int]

    def ask(self, router: Router, now: int) -> DatabaseNews:
        database = router.database
        held = zip(database.epoch, database.sequence, strict=True)
        copied = zip(self.epochs, self.sequences, strict=True)
        differing = list(compress(count(), map(ne, held, copied)))
        return DatabaseNews(
            [database.advertisement(link) for link in differing if database.sequence[link]],
            [link for link in differing if not database.sequence[link]],
        )


class GetAges(Query[list[int | None]], frozen=True):
    """By link, how long ago the router heard of it, if it has. Empty if it keeps no ages."""

    answer_type = list[int | None]

    def ask(self, router: Router, now: int) -> list[int | None]:
        links = zip(router.database.graph.heard, router.database.sequence, strict=False)
        return [now - heard if is_known else None for heard, is_known in links]


class GetViewHistory(Query[list[tuple[int, bytes]]], frozen=True):
    """The router's views since this was last asked with this key. The first asking begins them."""

    answer_type = list[tuple[int, bytes]]
    key: int

    def ask(self, router: Router, now: int) -> list[tuple[int, bytes]]:
        return _changes(router, now, self.key, router.database.view)


class GetLinkHistory(Query[list[tuple[int, list[int | None]]]], frozen=True):
    """The same for what is available on some links, with None for one that is down."""

    answer_type = list[tuple[int, list[int | None]]]
    key: int
    links: tuple[int, ...]
    going_by: Literal["books", "own belief", "database"]
    """Of its own links, a router believes its books, but only while both ends call them up."""

    def ask(self, router: Router, now: int) -> list[tuple[int, list[int | None]]]:
        own = {link.number: link for link in router.admission.links}
        return _changes(router, now, self.key, partial(self._read, router.database.graph, own))

    def _read(self, graph: Graph, own: dict[int, OwnLink]) -> list[int | None]:
        if self.going_by == "books":
            return [own[k].available if own[k].up else None for k in self.links]
        if self.going_by == "own belief":
            return [own[k].available if graph.usable[k] else None for k in self.links]
        return [graph.available[k] if graph.usable[k] else None for k in self.links]


def _changes(
    router: Router, now: int, key: int, read: Callable[[], FactT]
) -> list[tuple[int, FactT]]:
    if key not in router.histories:
        router.keep_history(key, History(now, read))
    return router.histories[key].take(now)


class LinkStatus(Struct, frozen=True, array_like=True, gc=False):
    """One of a router's own links."""

    link: int
    up: bool
    reserved: int
    carried: float
    """The integral of `reserved` over time since the router started, in bit/s × ns."""
    peak: int
    """The most that has been reserved since then, or since `ForgetPeaks`."""


class Status(Struct, frozen=True):
    """A router's links and counters at one moment."""

    at: int
    links: list[LinkStatus]
    counters: CounterTable


class GetStatus(Query[Status], frozen=True):
    """How full the router's links are, and what it has counted."""

    answer_type = Status

    def ask(self, router: Router, now: int) -> Status:
        links = [
            LinkStatus(
                own.config.link,
                own.up,
                own.reserved,
                own.carried(now),
                own.limit - own.least_available,
            )
            for own in router.admission.links
        ]
        algorithm = router.planner.algorithm
        counters = router.journal.counters.table(algorithm.searches, algorithm.cache_hits)
        if algorithm.counts_operations:
            counters["operations"] = algorithm.operations.table()
        return Status(now, links, counters)


class Load(Struct, frozen=True, array_like=True, gc=False):
    """The part of a `Status` that is sampled over time."""

    reserved: list[int | None]
    """By port. None where there is no adjacency."""
    advertisements_originated: int
    crankbacks: int


class GetLoad(Query[Load], frozen=True):
    """Much cheaper than `GetStatus`, since every router is asked it many times in a run."""

    answer_type = Load

    def ask(self, router: Router, now: int) -> Load:
        counters = router.journal.counters
        return Load(
            router.admission.reserved(), counters.advertisements_originated, counters.crankbacks
        )


class Activity(Struct, frozen=True, array_like=True, gc=False):
    """Whether a router has work in hand, and a figure that changes whenever it sends any."""

    busy: bool
    sent: int


class GetActivity(Query[Activity], frozen=True):
    """Tells the lab when the network has settled."""

    answer_type = Activity

    def ask(self, router: Router, now: int) -> Activity:
        counters = router.journal.counters
        busy = (
            router.planner.busy
            or router.calls.busy
            or router.advertiser.holding
            or router.processing.waiting > 0
            or any(channel.backlog for channel in router.channels)
        )
        return Activity(busy, counters.signalling_messages + counters.advertisement_messages)


class Books(Struct, frozen=True):
    """Each reservation that a router holds, beside the totals that it keeps. Links are keys."""

    held: dict[int, dict[str, int]]
    """Bandwidth, by call. Calls are in no set order, here or below."""
    held_buffer: int
    ending: list[str]
    """The calls whose destination it is."""
    reserved: dict[int, int]
    reserved_buffer: int
    miscounted: list[int]
    """The links whose totals by priority are not the sums of their reservations."""


class GetBooks(Query[Books], frozen=True):
    """For the audit."""

    answer_type = Books

    def ask(self, router: Router, now: int) -> Books:
        admission = router.admission
        tally = Tally(len(admission.links))
        tally.add(router.signalling.reservations)
        return Books(
            {own.number: held for own, held in zip(admission.links, tally.rates, strict=True)},
            tally.buffer,
            tally.ending,
            {own.number: own.reserved for own in admission.links},
            0 if admission.buffer is None else admission.buffer - admission.free_buffer,
            [
                own.number
                for own, held in zip(admission.links, tally.by_priority, strict=True)
                if not _adds_up(own, held)
            ],
        )


def _adds_up(own: OwnLink, by_priority: list[int]) -> bool:
    if not own.unreserved:
        return not any(by_priority)
    totals = accumulate(by_priority)
    return all(own.left_at(priority) == own.limit - total for priority, total in enumerate(totals))
