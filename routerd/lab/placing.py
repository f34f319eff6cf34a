"""Gives each call to its source."""

from collections import deque
from collections.abc import Iterator

from routerd.lab.measures.call_record import CallRecord
from routerd.lab.measures.call_records import CallRecords
from routerd.lab.traffic.arrivals import Arrival, Offer
from routerd.runtime.interface import Runtime

_RECENT_CALLS = 150


class Placing:
    """`dead` holds the routers that are so now. Only a lab that `is_live` keeps `recent`."""

    def __init__(self, runtime: Runtime, calls: CallRecords, dead: set[int], is_live: bool) -> None:
        self.recent: deque[CallRecord] = deque(maxlen=_RECENT_CALLS)
        """The calls that were placed last, whatever has become of them."""
        self._runtime = runtime
        shortcuts = runtime.shortcuts()
        self._skip_to, self._command = shortcuts.skip_to, shortcuts.command
        self._calls = calls
        self._dead = dead
        self._is_live = is_live

    def place(self, offer: Offer) -> None:
        """Offer a call. One from a dead router is blocked."""
        record = self._calls.open(offer)
        if self._is_live:
            self.recent.append(record)
        if self._dead and offer.source in self._dead:
            self._calls.move(self._runtime.now, record, "blocked")
        else:
            self._command(offer.source, offer.place)

    def place_in_a_row(
        self, traffic: Iterator[Arrival], most: int, until: int, ready_at: int
    ) -> tuple[int, Arrival | None]:
        """Place each call at its time, for as long as nothing needs the timeline's attention.

        Gives how many it placed, and the arrival after them.
        """
        placed = 0
        while True:
            arrival = next(traffic, None)
            if placed == most or not isinstance(arrival, Offer):
                return placed, arrival
            offer = arrival
            at = offer.at
            if at > until or not self._skip_to(ready_at + at):
                return placed, offer
            self.place(offer)
            placed += 1
