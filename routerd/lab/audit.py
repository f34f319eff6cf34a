"""The closing audit: the routers' own books, checked against the calls that are up.

- overbooked: links and buffers that are booked past their limit.
- leaked: reservations that belong to no live call, reservations that a live call lacks, and
  totals that are not the sum of their reservations.
- diverged: routers that are wrong about which links are up in their part of the network.
"""

from collections import Counter
from collections.abc import Iterable, Iterator

from msgspec import Struct

from routerd.lab.ledger import Record
from routerd.lab.network import Network
from routerd.router.queries import Books, GetBooks
from routerd.runtime.interface import Runtime
from routerd.topology.numbering import Numbering
from routerd.units import format_bandwidth, format_size


class Audit(Struct, frozen=True):
    """What is wrong, a sentence for each fault."""

    overbooked: list[str]
    leaked: list[str]
    diverged: list[str]


async def take_audit(runtime: Runtime, network: Network, live: Iterable[Record]) -> Audit:
    """Ask every living router."""
    numbering, alive = network.numbering, network.alive
    books = dict(zip(alive, await runtime.ask(alive, GetBooks()), strict=True))
    return Audit(
        [fault for item in books.items() for fault in _overbooked(numbering, *item)],
        [
            *(fault for item in books.items() for fault in _miscounted(numbering, *item)),
            *_unmatched(numbering, books, list(live)),
        ],
        [
            f"{numbering.names[r]} is wrong about which links are up"
            for r in await network.diverged()
        ],
    )


def _held(books: Books) -> tuple[Counter[int], int]:
    """The sums of a router's reservations: bandwidth by link, and buffer."""
    by_link: Counter[int] = Counter()
    for holding in books.holdings:
        by_link[holding.link] += holding.bandwidth
    return by_link, sum(holding.buffer for holding in books.holdings)


def _overbooked(numbering: Numbering, router: int, books: Books) -> Iterator[str]:
    by_link, buffer = _held(books)
    for link, total in books.reserved.items():
        booked, limit = max(total, by_link[link]), numbering.links[link].limit
        if booked > limit:
            amounts = f"{format_bandwidth(booked)} of {format_bandwidth(limit)}"
            yield f"{numbering.label(link)} has booked {amounts}"
    booked, size = max(buffer, books.reserved_buffer), numbering.buffers[router]
    if size is not None and booked > size:
        amounts = f"{format_size(booked)} of {format_size(size)}"
        yield f"{numbering.names[router]} has booked {amounts} of buffer"


def _miscounted(numbering: Numbering, router: int, books: Books) -> Iterator[str]:
    by_link, buffer = _held(books)
    for link, total in books.reserved.items():
        if total != by_link[link]:
            label = numbering.label(link)
            yield f"{label} has booked {total} bit/s; its calls hold {by_link[link]}"
    if numbering.buffers[router] is not None and buffer != books.reserved_buffer:
        name = numbering.names[router]
        yield f"{name} has booked {books.reserved_buffer} bytes of buffer; its calls hold {buffer}"


def _unmatched(numbering: Numbering, books: dict[int, Books], live: list[Record]) -> Iterator[str]:
    due: dict[tuple[str, int], int] = {}
    for record in live:
        place = record.offer.place
        if record.state != "up":
            yield f"call {place.call} has not settled"
            continue
        for link in record.route:
            due[place.call, link] = record.reserve
            if place.request.return_bandwidth:
                due[place.call, link ^ 1] = place.request.return_bandwidth
    ending_at = {(r.offer.place.call, r.offer.place.request.destination) for r in live}
    for router, own in books.items():
        for holding in own.holdings:
            if due.pop((holding.call, holding.link), None) != holding.bandwidth:
                amount, label = format_bandwidth(holding.bandwidth), numbering.label(holding.link)
                yield f"{label} holds {amount} for call {holding.call}, which is not due"
        holders = {holding.call for holding in own.holdings}
        for call in own.calls:
            if call not in holders and (call, router) not in ending_at:
                yield f"{numbering.names[router]} still keeps call {call}, which has ended"
    for call, link in due:
        yield f"call {call} is up, but {numbering.label(link)} holds nothing for it"
