"""What this router holds for each call: a hop for each of its routes that passes here.

1. A call mostly has one route. It has two during a move, and a standby is one more.
2. Routes of one call share their reservation on a link that both use, at the larger of their
   rates. They share the router's buffer in the same way.
"""

from collections.abc import Callable

from routerd.router.books.admission import Admission
from routerd.router.books.first_hops import FirstHops
from routerd.router.books.hop import Hop, shared_buffer, shared_rate


class Reservations:
    """Keeps the hops, and books what they need."""

    def __init__(self, admission: Admission) -> None:
        self.first = FirstHops()
        self.further: dict[str, tuple[Hop, ...]] = {}
        self.on_change: Callable[[str, tuple[Hop, ...], tuple[Hop, ...]], None] | None = None
        """Hears of a call, with its hops as they were and as they are."""
        self._admission = admission

    @property
    def hops(self) -> dict[str, tuple[Hop, ...]]:
        """A copy of them all, by call."""
        return {hop.call: self.of(hop.call) for hop in self.first.in_order()}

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

    def hold(self, now: int, hop: Hop) -> None:
        """Keep a hop that has been admitted."""
        others: tuple[Hop, ...] = ()
        if not self.first.add(hop):
            others = self.of(hop.call)
            self.further[hop.call] = (*others[1:], hop)
        self._book(now, hop, others, 1)
        if self.on_change is not None:
            self.on_change(hop.call, others, (*others, hop))

    def clear(self, now: int, hop: Hop) -> None:
        """Forget a hop, and give back what no other route of the call needs."""
        others: tuple[Hop, ...] = ()
        if self.further and hop.call in self.further:
            others = self._drop_one_of_several(hop)
        else:
            self.first.remove(hop.call)
        self._book(now, hop, others, -1)
        if self.on_change is not None:
            self.on_change(hop.call, (*others, hop), others)

    def _drop_one_of_several(self, hop: Hop) -> tuple[Hop, ...]:
        others = tuple([each for each in self.of(hop.call) if each is not hop])
        self.first.replace(others[0])
        self.further[hop.call] = others[1:]
        if len(others) == 1:
            del self.further[hop.call]
        return others

    def _book(self, now: int, hop: Hop, others: tuple[Hop, ...], sign: int) -> None:
        call, out, back, buffer = hop.call, hop.bandwidth, hop.return_bandwidth, hop.buffer
        if others:
            out = max(0, out - shared_rate(others, hop.downstream))
            back = max(0, back - shared_rate(others, hop.upstream))
            buffer = max(0, buffer - shared_buffer(others))
        if out or buffer:
            self._admission.book(now, call, hop.downstream, sign * out, sign * buffer, hop.priority)
        if back:
            self._admission.book(now, call, hop.upstream, sign * back, 0, hop.priority)
