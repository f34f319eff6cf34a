"""The exchange of databases, which makes a two-way adjacency full (RFC 2328, 10.6 to 10.9).

1. Both ends claim to be master, and the one with the higher router id is.
2. The master numbers its descriptions, and repeats each until the slave has answered it with one
   of the same number. The slave repeats its answer whenever the question comes again.
3. The describing is over when neither has more. We then ask for the LSAs of the lab's routers
   that the neighbour has newer, and for no others. When they have come, the adjacency is full.
4. A description that is out of turn, or a request for an LSA that we lack, starts it all again.
"""

from collections.abc import Callable, Iterable
from enum import IntEnum
from itertools import islice

from routerd.gateway.speaker.flooding import Flooder
from routerd.gateway.speaker.link import Link
from routerd.gateway.speaker.origination import Originator
from routerd.packets import lsa as lsas
from routerd.packets.lsa import OPAQUE_OPTION, LsaKey
from routerd.packets.ospf import (
    DESCRIPTION_SIZE,
    INITIAL,
    MASTER,
    MORE,
    REQUESTED_SIZE,
    Description,
    Request,
)
from routerd.router.timers import Timers

_CLAIM = INITIAL | MORE | MASTER
_SEQUENCES = 2**32


class Stage(IntEnum):
    """The RFC's states from ExStart on. `IDLE` stands for all before it."""

    IDLE = 0
    CLAIMING = 1
    DESCRIBING = 2
    LOADING = 3
    FULL = 4


class Exchange:
    """`on_full` hears when it is complete, and `on_broken` why it must start again."""

    def __init__(
        self,
        link: Link,
        timers: Timers,
        originator: Originator,
        flooder: Flooder,
        first_sequence: int,
        on_full: Callable[[int], None],
        on_broken: Callable[[int, str], None],
    ) -> None:
        self.stage = Stage.IDLE
        self.is_master = False
        self.takes_opaque = False
        self._link = link
        self._timers = timers
        self._originator = originator
        self._flooder = flooder
        self._on_full = on_full
        self._on_broken = on_broken
        self._sequence = first_sequence
        self._said = Description(0, 0, 0, 0)
        self._heard: tuple[int, int] | None = None
        self._undescribed: list[LsaKey] = []
        self._wanted: dict[LsaKey, None] = {}
        self._asked: set[LsaKey] = set()
        self._turn = 0  # a repetition that was planned in an earlier turn is void

    def start(self, now: int, neighbor: int) -> None:
        """Rule 1."""
        self.stop()
        self.stage, self.is_master = Stage.CLAIMING, self._link.router_id > neighbor
        self._sequence = (self._sequence + 1) % _SEQUENCES
        self._insist(now, self._claim)

    def stop(self) -> None:
        """Forget all that was exchanged."""
        self.stage, self._heard = Stage.IDLE, None
        self._turn += 1
        self._wanted.clear()
        self._asked.clear()
        self._flooder.close()

    def on_description(self, now: int, description: Description) -> None:
        """Rules 1, 2 and 4."""
        if self.stage == Stage.CLAIMING:
            self._negotiate(now, description)
        elif (description.flags, description.sequence) == self._heard:
            if not self.is_master:
                self._repeat(now)
        elif self.stage == Stage.DESCRIBING and self._is_next(description):
            self._accept(now, description)
        else:
            self._on_broken(now, "it has started the exchange of databases again")

    def on_arrived(self, now: int, keys: Iterable[LsaKey]) -> None:
        """Rule 3."""
        for key in keys:
            self._wanted.pop(key, None)
            self._asked.discard(key)
        if self.stage == Stage.LOADING and not self._asked:
            self._load(now)

    def _negotiate(self, now: int, description: Description) -> None:
        is_claim = description.flags & _CLAIM == _CLAIM and not description.headers
        if self.is_master and is_claim:
            self._claim(now)  # it may have missed ours
        elif self._is_next(description) if self.is_master else is_claim:
            self.stage = Stage.DESCRIBING
            self.takes_opaque = bool(description.options & OPAQUE_OPTION)
            self._undescribed = self._flooder.open(self.takes_opaque)
            self._turn += 1
            self._accept(now, description)

    def _is_next(self, description: Description) -> bool:
        role = description.flags & (INITIAL | MASTER)
        if self.is_master:
            return role == 0 and description.sequence == self._sequence
        return role == MASTER and description.sequence == (self._sequence + 1) % _SEQUENCES

    def _accept(self, now: int, description: Description) -> None:
        """Rules 2 and 3."""
        self._heard = description.flags, description.sequence
        for header in description.headers:
            if self._flooder.on_described(now, header):
                self._wanted[header.key] = None
        self._sequence = (description.sequence + self.is_master) % _SEQUENCES
        if not self.is_master:
            self._said = self._describe(now)
            self._repeat(now)
        if not (description.flags | self._said.flags) & MORE:
            self.stage = Stage.LOADING
            self._load(now)
        elif self.is_master:
            self._said = self._describe(now)
            self._insist(now, self._repeat)

    def _describe(self, now: int) -> Description:
        link, most = self._link, (self._link.room - DESCRIPTION_SIZE) // lsas.HEADER.size
        versions = [self._originator.version(now, key) for key in self._undescribed[:most]]
        del self._undescribed[:most]
        headers = tuple(lsa.header for lsa in versions if lsa and not lsa.header.is_withdrawn)
        flags = MASTER * self.is_master | MORE * bool(self._undescribed)
        return Description(link.mtu, link.options | OPAQUE_OPTION, flags, self._sequence, headers)

    def _load(self, now: int) -> None:
        """Rule 3."""
        if self._wanted:
            self._insist(now, self._ask)
            return
        self.stage = Stage.FULL
        self._turn += 1
        self._flooder.begin(now)
        self._on_full(now)

    def _claim(self, now: int) -> None:
        link = self._link
        self._said = Description(link.mtu, link.options | OPAQUE_OPTION, _CLAIM, self._sequence)
        self._repeat(now)

    def _repeat(self, now: int) -> None:
        self._link.send(now, self._said)

    def _ask(self, now: int) -> None:
        keys = tuple(islice(self._wanted, self._link.room // REQUESTED_SIZE))
        self._asked = set(keys)
        self._link.send(now, Request(keys))

    def _insist(self, now: int, send: Callable[[int], None]) -> None:
        """Send something now, and again until the next turn."""
        self._turn += 1
        self._send_again(now, send, self._turn)

    def _send_again(self, now: int, send: Callable[[int], None], turn: int) -> None:
        if turn == self._turn:
            send(now)
            self._timers.at(now + self._link.retransmit_gap, self._send_again, send, turn)
