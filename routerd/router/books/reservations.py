"""What this router holds for each call: a hop for each of its routes that passes here.

1. A call mostly has one route. It has two during a move, and a standby is one more.
2. Routes of one call share their reservation on a link that both use, at the larger of their
   rates. They share the router's buffer in the same way.
"""

from collections.abc import Callable
from typing import TYPE_CHECKING

from routerd.router.books.admission import Admission
from routerd.router.by_call import by_call

HERE = -1
"""In place of a port: the route starts, or ends, at this router."""


class Hop:
    """This router's part in one route: its two ports, and what it needs. It never changes."""

    if TYPE_CHECKING:
        attempt: int
        upstream: int
        downstream: int
        bandwidth: int
        return_bandwidth: int
        buffer: int
        priority: int
        """The call's hold priority."""

    def rate_on(self, port: int) -> int:
        """What it needs of the link that leaves by this port."""
        if port == self.downstream:
            return self.bandwidth
        return self.return_bandwidth if port == self.upstream else 0


def new_hop(
    attempt: int,
    upstream: int,
    downstream: int,
    bandwidth: int,
    return_bandwidth: int,
    buffer: int,
    priority: int,
) -> Hop:
    """Compiled, this takes C values, which a constructor cannot."""
    hop = Hop.__new__(Hop)
    hop.attempt, hop.upstream, hop.downstream = attempt, upstream, downstream
    hop.bandwidth, hop.return_bandwidth = bandwidth, return_bandwidth
    hop.buffer, hop.priority = buffer, priority
    return hop


def shared_rate(hops: tuple[Hop, ...], port: int) -> int:
    """Rule 2: what one call's hops reserve together on a link."""
    rate = 0
    for hop in hops:
        rate = max(rate, hop.rate_on(port))
    return rate


def shared_buffer(hops: tuple[Hop, ...]) -> int:
    """Rule 2: what one call's hops reserve together of the buffer."""
    size = 0
    for hop in hops:
        size = max(size, hop.buffer)
    return size


class Reservations:
    """Keeps the hops, and books what they need."""

    def __init__(self, admission: Admission) -> None:
        self.first: dict[str, Hop] = by_call()
        """Each call's oldest hop, which is mostly its only one."""
        self.further: dict[str, tuple[Hop, ...]] = {}
        self.on_change: Callable[[str, tuple[Hop, ...], tuple[Hop, ...]], None] | None = None
        """Hears of a call, with its hops as they were and as they are."""
        self._admission = admission

    @property
    def hops(self) -> dict[str, tuple[Hop, ...]]:
        """A copy of them all, by call."""
        return {call: self.of(call) for call in self.first}

    def of(self, call: str) -> tuple[Hop, ...]:
        """A call's hops, oldest first."""
        hop = self.first.get(call)
        if hop is None:
            return ()
        return (hop, *self.further[call]) if self.further and call in self.further else (hop,)

    def find(self, call: str, attempt: int) -> Hop | None:
        """The hop of one route, if it passes here."""
        hop = self.first.get(call)
        if hop is None or hop.attempt == attempt:
            return hop
        for hop in self.further.get(call, ()):
            if hop.attempt == attempt:
                return hop
        return None

    def hold(self, now: int, call: str, hop: Hop) -> None:
        """Keep a hop that has been admitted."""
        others: tuple[Hop, ...] = ()
        if self.first.setdefault(call, hop) is not hop:
            others = self.of(call)
            self.further[call] = (*others[1:], hop)
        self._book(now, call, hop, others, 1)
        if self.on_change is not None:
            self.on_change(call, others, (*others, hop))

    def clear(self, now: int, call: str, hop: Hop) -> None:
        """Forget a hop, and give back what no other route of the call needs."""
        others: tuple[Hop, ...] = ()
        if self.further and call in self.further:
            others = self._drop_one_of_several(call, hop)
        else:
            del self.first[call]
        self._book(now, call, hop, others, -1)
        if self.on_change is not None:
            self.on_change(call, (*others, hop), others)

    def _drop_one_of_several(self, call: str, hop: Hop) -> tuple[Hop, ...]:
        others = tuple([each for each in self.of(call) if each is not hop])
        self.first[call], self.further[call] = others[0], others[1:]
        if len(others) == 1:
            del self.further[call]
        return others

    def _book(self, now: int, call: str, hop: Hop, others: tuple[Hop, ...], sign: int) -> None:
        out, back, buffer = hop.bandwidth, hop.return_bandwidth, hop.buffer
        if others:
            out = max(0, out - shared_rate(others, hop.downstream))
            back = max(0, back - shared_rate(others, hop.upstream))
            buffer = max(0, buffer - shared_buffer(others))
        if out or buffer:
            self._admission.book(now, call, hop.downstream, sign * out, sign * buffer, hop.priority)
        if back:
            self._admission.book(now, call, hop.upstream, sign * back, 0, hop.priority)
