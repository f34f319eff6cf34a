"""Listens to a lab's routers, and writes what they send to the capture.

1. In virtual time, messages are heard in order, and are written at once.
2. On the real clock, routers report a little out of step. So a message waits about a second for
   earlier ones. One that is later still is put in its place when the file is closed.
3. A signal cannot be translated before its set-up, so it waits for that however long it takes.
   If a router dies before it has reported the set-up, the signal is left out, with a warning.
4. Routers may share the lab's event loop, so messages are written a few at a time.
"""

import asyncio
import logging
from bisect import bisect_right
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from operator import attrgetter
from pathlib import Path

from routerd.lab.capture.as_ospf import AsOspf
from routerd.lab.capture.as_rsvp import AsRsvp
from routerd.lab.capture.naming import INSTANT_NOTE, comment, head_blocks
from routerd.packets.ipv4 import encode_datagram
from routerd.packets.pcapng_blocks import packet_block
from routerd.packets.translation import Translation
from routerd.results.capture import CaptureFile
from routerd.router.neighbors.tap import Sent
from routerd.scenario.schema import Scenario
from routerd.text import plural
from routerd.topology.numbering import Numbering
from routerd.units import NEVER
from routerd.wire.messages import Advertisement, Hello

_TICK = 0.2  # real seconds
_TICKS_TO_WAIT = 5
_AT_A_TIME = 32
_MOST_TURNS_BEHIND = 1_000
_note = logging.getLogger(__name__).warning


class Recorder:
    """Making one refuses a network that the formats cannot hold, but writes nothing."""

    _file: CaptureFile

    def __init__(self, scenario: Scenario, numbering: Numbering) -> None:
        translation = Translation(len(numbering.names), numbering.links)
        is_instant = scenario.flooding.delivery == "instant"
        self._head = b"".join(head_blocks(numbering, translation, is_instant))
        self._numbering = numbering
        self._ospf = AsOspf(numbering, translation, scenario.adjacency)
        self._rsvp = AsRsvp(numbering, translation)
        self._is_in_order = scenario.runtime == "virtual"
        self._waiting: list[Sent] = []
        self._due: deque[Sent] = deque()
        self._latest = deque([-1], _TICKS_TO_WAIT)  # the latest time heard, at each recent tick
        self._timer: asyncio.Handle
        if is_instant:
            _note("note: %s", INSTANT_NOTE)

    @contextmanager
    def writing(self, path: Path) -> Iterator[None]:
        """While the routers run. It needs a running event loop."""
        self._file = CaptureFile(path, self._head)
        self.raise_fault()
        self._tick()
        try:
            yield
        finally:
            self._timer.cancel()
            self._let_through(NEVER)
            self._write_due(len(self._due))
            self._file.close()
        if self._waiting:
            lost = plural(len(self._waiting), "signal")
            _note("warning: the capture lacks %s, whose set-up was never reported", lost)

    def raise_fault(self) -> None:
        """Raise the `OSError` that has cut the capture short, if one has."""
        if self._file.fault is not None:
            raise self._file.fault

    def hear(self, sent: list[Sent]) -> None:
        """The lab's listener."""
        if self._is_in_order:
            for each in sent:
                self._write(each)
        else:
            self._waiting += sent

    def _tick(self) -> None:
        """Rule 2. It counts ticks, so a stall of the lab's own uses up no message's wait."""
        latest = max((sent.at for sent in self._waiting), default=-1)
        self._let_through(self._latest[0])
        self._latest.append(max(latest, self._latest[-1]))
        self._take_turn()

    def _let_through(self, until: int) -> None:
        waiting = self._waiting
        waiting.sort(key=attrgetter("at", "turn"))
        due = bisect_right(waiting, until, key=attrgetter("at"))
        self._due += waiting[:due]
        del waiting[:due]

    def _take_turn(self) -> None:
        """Rule 4. The more there is to write, the longer a turn, lest messages pile up."""
        self._write_due(_AT_A_TIME + (len(self._due) + len(self._waiting)) // _MOST_TURNS_BEHIND)
        if self._due:
            self._timer = asyncio.get_running_loop().call_soon(self._take_turn)
        else:
            self._file.flush()
            self._timer = asyncio.get_running_loop().call_later(_TICK, self._tick)

    def _write_due(self, most: int) -> None:
        for _ in range(min(most, len(self._due))):
            self._write(self._due.popleft())

    def _write(self, sent: Sent) -> None:
        at, link, message, words = sent.at, sent.link, sent.message, ""
        if isinstance(message, Advertisement):
            datagram = self._ospf.advertisement(link, message)
        elif isinstance(message, Hello):
            datagram = self._ospf.hello(link, message)
        elif (signalled := self._rsvp.signal(at, link, message)) is not None:
            datagram, words = signalled, comment(self._numbering, link, message)
        else:
            self._waiting.append(sent)  # rule 3
            return
        self._file.add(at, packet_block(link >> 1, at, encode_datagram(datagram), words))
