"""Adds a router's reservations up afresh, for the audit."""

from routerd import hints
from routerd.router.books.hop import HERE, shared_buffer, shared_rate
from routerd.router.books.reservations import Reservations
from routerd.wire.request import WEAKEST

_HERE = HERE  # compiled, this one is a C value


class Tally:
    """What the calls hold, whatever admission has booked. Lists are by port."""

    def __init__(self, ports: int) -> None:
        self.rates: list[dict[str, int]] = [{} for _ in range(ports)]
        self.by_priority = [[0] * WEAKEST for _ in range(ports)]
        """For each hold priority but the weakest."""
        self.ending: list[str] = []
        """A call for each of its routes that ends here."""
        self.buffer = 0

    def add(self, reservations: Reservations) -> None:
        """Count every call, in no set order."""
        firsts = reservations.first.in_any_order()
        for first in firsts:
            hints.fetch(first.call)
        for first in firsts:
            call = first.call
            if first.return_bandwidth or (reservations.further and call in reservations.further):
                self._add_shared(reservations, call)
                continue
            self.buffer += first.buffer
            if first.downstream == _HERE:
                self.ending.append(call)
            else:
                self._add_rate(call, first.downstream, first.bandwidth, first.priority)

    def _add_shared(self, reservations: Reservations, call: str) -> None:
        hops = reservations.of(call)
        self.buffer += shared_buffer(hops)
        self.ending += [call for hop in hops if hop.downstream == HERE]
        for port in {port for hop in hops for port in (hop.upstream, hop.downstream)} - {HERE}:
            self._add_rate(call, port, shared_rate(hops, port), hops[0].priority)

    def _add_rate(self, call: str, port: int, rate: int, priority: int) -> None:
        if rate:
            self.rates[port][call] = rate
            if priority < len(self.by_priority[port]):
                self.by_priority[port][priority] += rate
