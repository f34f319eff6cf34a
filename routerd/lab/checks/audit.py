"""The closing audit: the routers' own books, checked against the calls that are up.

- overbooked: links and buffers that are booked past their limit.
- leaked: reservations that belong to no live call, reservations that a live call lacks, and
  totals that are not the sum of their reservations.
- diverged: routers that are wrong about which links are up in their part of the network.
"""

from collections import Counter
from collections.abc import Iterable, Iterator

from msgspec import Struct

from routerd.lab.faults.network import ActualNetwork
from routerd.lab.measures.call_record import CallRecord
from routerd.router.queries import Books, GetBooks
from routerd.runtime.interface import Runtime
from routerd.topology.numbering import Numbering
from routerd.units import format_bandwidth, format_size


class Audit(Struct, frozen=True):
    """What is wrong, a sentence for each fault."""

    overbooked: list[str]
    leaked: list[str]
    diverged: list[str]


async def take_audit(runtime: Runtime, network: ActualNetwork, live: Iterable[CallRecord]) -> Audit:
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


def _overbooked(numbering: Numbering, router: int, books: Books) -> Iterator[str]:
    for link, total in books.reserved.items():
        booked, limit = max(total, sum(books.held[link].values())), numbering.links[link].limit
        if booked > limit:
            amounts = f"{format_bandwidth(booked)} of {format_bandwidth(limit)}"
            yield f"{numbering.label(link)} has booked {amounts}"
    booked, size = max(books.held_buffer, books.reserved_buffer), numbering.buffers[router]
    if size is not None and booked > size:
        amounts = f"{format_size(booked)} of {format_size(size)}"
        yield f"{numbering.names[router]} has booked {amounts} of buffer"


def _miscounted(numbering: Numbering, router: int, books: Books) -> Iterator[str]:
    for link, total in books.reserved.items():
        if total != (held := sum(books.held[link].values())):
            yield f"{numbering.label(link)} has booked {total} bit/s; its calls hold {held}"
    for link in books.miscounted:
        yield f"{numbering.label(link)} has booked other amounts by priority than its calls hold"
    booked, held = books.reserved_buffer, books.held_buffer
    if numbering.buffers[router] is not None and booked != held:
        name = numbering.names[router]
        yield f"{name} has booked {booked} bytes of buffer; its calls hold {held}"


def _unmatched(
    numbering: Numbering, books: dict[int, Books], live: list[CallRecord]
) -> Iterator[str]:
    due: list[dict[str, int]] = [{} for _ in numbering.links]
    endings: dict[tuple[str, int], int] = {}
    for record in live:
        call = record.call
        if record.state == "up":
            endings[call, record.request.destination] = 1 + bool(record.standby)
            record.enter(due)
        elif record.state != "down":
            endings[call, record.request.destination] = 1
            yield f"call {call} has not settled"
    for link, calls in enumerate(due):
        own = books.get(numbering.source[link])
        held = {} if own is None else own.held[link]
        if held != calls:
            yield from _differences(numbering.label(link), held, calls)
    for router, own in books.items():
        for call, routes in Counter(sorted(own.ending)).items():
            if routes > (allowed := endings.get((call, router), 0)):
                what = (
                    f"a route that call {call} has left"
                    if allowed
                    else f"call {call}, which has ended"
                )
                yield f"{numbering.names[router]} still keeps {what}"


def _differences(link: str, held: dict[str, int], due: dict[str, int]) -> Iterator[str]:
    for call, bandwidth in sorted(held.items()):
        if due.get(call) != bandwidth:
            yield f"{link} holds {format_bandwidth(bandwidth)} for call {call}, which is not due"
    for call in due:
        if call not in held:
            yield f"call {call} is up, but {link} holds nothing for it"
