"""Follows the routers' logs as they grow, in bounded time and memory.

A log that has grown by too much since the last look is read only from near its end. So a call is
told from the logs only if it was placed after the last such gap.
"""

from collections import OrderedDict, deque
from collections.abc import Iterator
from operator import attrgetter
from pathlib import Path

from msgspec import Struct

from routerd.report.page.log import LogRow
from routerd.results.logs import LogFile
from routerd.router.journal import LogEvent
from routerd.runtime.log_text import details
from routerd.text import slugs
from routerd.topology.numbering import Numbering

_MOST_BYTES = 4 << 20  # at one look, of all logs together
_LEAST_BYTES_OF_ONE = 16 << 10
_MOST_LINES = 2_000
_MOST_CALLS = 5_000
_MOST_EVENTS_OF_A_CALL = 2_000
_NOT_IN_STORIES = ("reserve", "unreserve")


class Sent(Struct, frozen=True, array_like=True):
    """A call's message that set out over a link, or an advertisement of that link."""

    t: float
    link: int
    kind: str
    call: str | None


class Tail:
    """The last lines, each with its serial number, and the events of the calls heard of last."""

    def __init__(self, folder: Path, numbering: Numbering) -> None:
        self.serial = 0
        self._files = [LogFile(folder / f"logs/{slug}.jsonl") for slug in slugs(numbering.names)]
        self._routers = numbering.numbers
        self._links = {numbering.label(link): link for link in range(len(numbering.links))}
        self._lines: deque[tuple[int, LogEvent]] = deque(maxlen=_MOST_LINES)
        self._by_call: OrderedDict[str, list[LogEvent]] = OrderedDict()
        self._whole_after = -1.0

    def read(self, wanted: list[str]) -> None:
        """Take in what is new. The events of the `wanted` calls are the last to be forgotten."""
        for event in sorted(self._new_events(), key=attrgetter("t")):
            self.serial += 1
            self._lines.append((self.serial, event))
            if event.call is not None and event.event not in _NOT_IN_STORIES:
                events = self._by_call.setdefault(event.call, [])
                if len(events) < _MOST_EVENTS_OF_A_CALL:
                    events.append(event)
        for call in wanted:
            if call in self._by_call:
                self._by_call.move_to_end(call)
        while len(self._by_call) > _MOST_CALLS:
            self._by_call.popitem(last=False)

    def events_of(self, call: str) -> list[LogEvent]:
        """In order of time; none if any may be missing from the start."""
        events = self._by_call.get(call, [])
        events.sort(key=attrgetter("t"))
        placed = next((event.t for event in events if event.event == "call_placed"), -1.0)
        return events if placed > self._whole_after and len(events) < _MOST_EVENTS_OF_A_CALL else []

    def since(self, serial: int, ready_at: float) -> tuple[list[LogRow], list[Sent]]:
        """The lines after one, and the messages that they tell of, at the scenario's times."""
        rows, sent = [], []
        for number, event in self._lines:
            if number > serial:
                t = event.t - ready_at
                rows.append(
                    LogRow(round(t, 6), self._routers[event.router], event.event, details(event))
                )
                if event.event in ("send", "advertise") and event.link in self._links:
                    kind = event.message or "advertisement"
                    sent.append(Sent(t, self._links[event.link], kind, event.call))
        return rows, sent

    def _new_events(self) -> Iterator[LogEvent]:
        grown = [(size, file) for file in self._files if (size := file.unread()) > 0]
        room = _MOST_BYTES
        for done, (size, file) in enumerate(sorted(grown, key=lambda each: each[0])):
            share = max(_LEAST_BYTES_OF_ONE, room // (len(grown) - done))
            room -= min(size, share)
            if size > share:
                file.skip(size - share)
            events = list(file.events())
            if size > share and events:
                self._whole_after = max(self._whole_after, events[0].t)
            yield from events
