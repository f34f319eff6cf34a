"""Takes our LSAs to the neighbour, and answers what it floods (RFC 2328, 13).

1. From the start of an exchange, the neighbour is owed each LSA until it shows that it has the
   present version. So nothing is lost that changes during the exchange.
2. Once the adjacency is full, what is owed is sent, in bursts that a router can keep up with.
   What the neighbour asks for is sent at once.
3. An LSA that is not acknowledged in time is sent again.
4. Each intact LSA that arrives is acknowledged. Those of real routers are then forgotten, since
   the gateway only exports. An older version of one of ours is answered with the present one.
5. A neighbour that does not know opaque LSAs gets none.
"""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice, takewhile

from routerd.gateway.speaker.journal import Journal
from routerd.gateway.speaker.link import Link
from routerd.gateway.speaker.origination import Originator
from routerd.packets import lsa as lsas
from routerd.packets.lsa import Lsa, LsaHeader, LsaKey, compare
from routerd.packets.ospf import UPDATE_SIZE, Acknowledgement, Update
from routerd.router.timers import Timers
from routerd.units import MILLISECOND, NEVER

BURST = 8
"""Packets."""
BURST_GAP = 20 * MILLISECOND


class Flooder:
    """`is_ours` says whether a router id is one of the lab's."""

    def __init__(
        self,
        link: Link,
        timers: Timers,
        journal: Journal,
        originator: Originator,
        is_ours: Callable[[int], bool],
    ) -> None:
        self.has_sent = False
        """Whether any neighbour has ever been sent an LSA."""
        self._link = link
        self._timers = timers
        self._journal = journal
        self._originator = originator
        self._is_ours = is_ours
        self._takes_opaque = False
        self._is_open = False
        self._is_full = False
        self._unsent: dict[LsaKey, None] = {}
        self._unacknowledged: dict[LsaKey, int] = {}  # when each was sent, oldest first
        self._burst_at = NEVER
        self._quiet_until = 0

    @property
    def owed(self) -> int:
        """How many LSAs the neighbour may lack."""
        return len(self._unsent) + len(self._unacknowledged)

    def open(self, takes_opaque: bool) -> list[LsaKey]:
        """Rule 1. Gives the LSAs to describe."""
        self._is_open, self._takes_opaque = True, takes_opaque
        self._unsent = dict.fromkeys(filter(self._is_taken, self._originator.standing()))
        return list(self._unsent)

    def begin(self, now: int) -> None:
        """Rule 2."""
        self._is_full = True
        self._plan_burst(now)

    def close(self) -> None:
        """The exchange is to be done again, so nothing is owed."""
        self._is_open = self._is_full = False
        self._unsent.clear()
        self._unacknowledged.clear()

    def owe(self, now: int, key: LsaKey) -> None:
        """Rule 1."""
        if self._is_open and self._is_taken(key):
            self._unacknowledged.pop(key, None)
            self._unsent[key] = None
            self._plan_burst(now)

    def on_described(self, now: int, header: LsaHeader) -> bool:
        """Rule 1. Says whether to ask for the LSA: it is ours, and newer than we know."""
        if not self._is_ours(header.router):
            return False
        order = self._order(now, header)
        if order == 0:
            self._settle(now, header.key)
        elif order < 0:
            self._remind(now, header.key)
        return order > 0

    def on_request(self, now: int, keys: Iterable[LsaKey]) -> bool:
        """Rule 2. Says whether all the LSAs exist."""
        asked = dict.fromkeys(keys)
        if any(self._originator.version(now, key) is None for key in asked):
            return False
        self._send(now, list(self._updates(now, asked)))
        return True

    def on_update(self, now: int, intact: Iterable[Lsa]) -> None:
        """Rule 4."""
        headers = [
            lsa.header
            for lsa in intact
            if not self._is_ours(lsa.header.router) or self._accept_own(now, lsa)
        ]
        most = self._link.room // lsas.HEADER.size
        for first in range(0, len(headers), most):
            self._link.send(now, Acknowledgement(tuple(headers[first : first + most])))

    def on_acknowledgement(self, now: int, headers: Iterable[LsaHeader]) -> None:
        """Rule 1."""
        for header in headers:
            if self._order(now, header) == 0:
                self._settle(now, header.key)

    def _accept_own(self, now: int, lsa: Lsa) -> bool:
        key, order = lsa.header.key, self._order(now, lsa.header)
        if order < 0:
            self._remind(now, key)
        elif order == 0:
            self._settle(now, key)
        else:
            self._forget(key)
            self._originator.on_newer(now, lsa)
        return order >= 0

    def _order(self, now: int, theirs: LsaHeader) -> int:
        ours = self._originator.version(now, theirs.key)
        return 1 if ours is None else compare(theirs, ours.header)

    def _is_taken(self, key: LsaKey) -> bool:
        """Rule 5."""
        return self._takes_opaque or key.type != lsas.AREA_OPAQUE

    def _remind(self, now: int, key: LsaKey) -> None:
        if key not in self._unacknowledged:
            self.owe(now, key)

    def _forget(self, key: LsaKey) -> None:
        self._unsent.pop(key, None)
        self._unacknowledged.pop(key, None)

    def _settle(self, now: int, key: LsaKey) -> None:
        self._forget(key)
        self._originator.on_acknowledged(now, key)

    def _plan_burst(self, at: int) -> None:
        at = max(at, self._quiet_until)
        if self._is_full and at < self._burst_at:
            self._burst_at = at
            self._timers.at(at, self._burst, at)

    def _burst(self, now: int, due: int) -> None:
        """Rules 2 and 3."""
        if due != self._burst_at:
            return
        self._burst_at = NEVER
        if not self._is_full:
            return
        waiting, gap = self._unacknowledged, self._link.retransmit_gap
        for key in list(takewhile(lambda key: waiting[key] + gap <= now, waiting)):
            del waiting[key]
            self._unsent[key] = None
            self._journal.retransmitted += 1
        self._send(now, list(islice(self._updates(now, self._unsent), BURST)))
        self._quiet_until = now + BURST_GAP
        if self._unsent:
            self._plan_burst(now)
        elif waiting:
            self._plan_burst(next(iter(waiting.values())) + gap)

    def _updates(self, now: int, keys: Iterable[LsaKey]) -> Iterator[Update]:
        """The LSAs, in packets that fit the link."""
        batch: list[Lsa] = []
        size, room = UPDATE_SIZE, self._link.room
        for lsa in filter(None, (self._originator.version(now, key) for key in keys)):
            if batch and size + lsa.header.length > room:
                yield Update(tuple(batch))
                batch, size = [], UPDATE_SIZE
            batch.append(lsa)
            size += lsa.header.length
        if batch:
            yield Update(tuple(batch))

    def _send(self, now: int, updates: list[Update]) -> None:
        for update in updates:
            self._link.send(now, update)
            self.has_sent = True
            for key in (lsa.header.key for lsa in update.lsas):
                self._forget(key)
                self._unacknowledged[key] = now
                self._originator.on_sent(now, key)
        if updates:
            self._plan_burst(now + self._link.retransmit_gap)
