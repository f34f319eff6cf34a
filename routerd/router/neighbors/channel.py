"""One ordered, reliable channel for each adjacency, which carries flooding and signalling alike.

1. Messages are batched into numbered segments. A link that keeps up delays none, however long
   it is: up to `WIDE_WINDOW` segments may be unacknowledged.
2. Acknowledgements are cumulative. They ride on data, or follow alone after `ACK_DELAY`.
3. The oldest segment is sent again when its timer ends, and the timer then doubles.
4. Segments that arrive early wait for the gap before them to fill.
5. A queued advertisement gives way to a newer one for the same link, which bounds the queue.
6. The channel never gives up. Its adjacency closes it, and all that it held is forgotten.
7. Only `WINDOW` segments may be unacknowledged while the neighbour's answer is overdue, or while
   a flood of advertisements waits with no signal behind it. This spares the neighbour's socket.
8. The same holds after a loss. One gap is mended each round trip, so few full segments then do
   better than many small ones. An acknowledgement alone tells of a gap, by its number.
"""

from itertools import islice

from msgspec import Raw

from routerd.router.journal import Counters
from routerd.router.neighbors.outbox import Outbox
from routerd.router.timers import Timers
from routerd.units import MILLISECOND, NEVER, SECOND
from routerd.wire.codec import NO_MESSAGES, Packer, batch
from routerd.wire.messages import Advertisement, PackedSegment, Payload, Segment, Signal
from routerd.wire.rejection import RejectedError

WINDOW = 16
WIDE_WINDOW = 16_384
ACK_DELAY = 10 * MILLISECOND
MIN_TIMEOUT = 3 * ACK_DELAY
MAX_BACKOFF = SECOND // 2
BACKLOG_LIMIT = 4_096
"""With this many signals waiting, the link refuses new set-ups."""

_MOST_BARE_PORTS = 62  # as many as have bits in a C integer
_FLOOD = 16  # advertisements that wait together
_SEGMENTS_AFTER_LOSS = 256  # for which rule 8 holds
_NO_GAP, _GAP = 0, 1
_MOST_IN_A_SEGMENT = 512  # no message is so short that more would fit
_NEVER = NEVER  # compiled, this one is a C value


class Channel:
    """The channel over a link that loses nothing: a message goes straight to the outbox."""

    def __init__(self, port: int, outbox: Outbox, counters: Counters) -> None:
        self._port = port
        self._outbox = outbox
        self._counters = counters
        self.is_open = False
        self.congested = False

    @property
    def backlog(self) -> int:
        """The messages that the neighbour is not yet known to have."""
        return 0

    def open(self, session: int, echo: int) -> None:
        """Start afresh, between our session and the neighbour's."""
        self.is_open = True

    def close(self) -> None:
        """Forget everything."""
        self.is_open = False

    def signal(self, message: Signal) -> None:
        """Send a signalling message."""
        self._counters.signalling_messages += 1
        self._outbox.add(self._port, message)

    def advertise(self, advertisement: Advertisement) -> None:
        """Send an advertisement, whole."""
        self._counters.advertisement_messages += 1
        self._outbox.add(self._port, advertisement)

    def advertise_load(self, advertisement: Advertisement, is_change: bool) -> None:
        """Send an advertisement of an epoch that the neighbour has been sent."""
        self.advertise(advertisement)

    def pass_on(self, link: int, is_change: bool) -> bool:
        """As `advertise_load`, if the link's number is enough for that. Says whether it is."""
        return False

    def withdraw(self, link: int) -> None:
        """The neighbour has shown that it knows as much of this link as we do."""

    def check(self, segment: Segment) -> None:
        """Raise `RejectedError` if the neighbour cannot have sent this segment."""
        raise RejectedError("malformed")

    def accept(self, now: int, segment: Segment) -> tuple[Payload, ...]:
        """Take in a checked segment, and return the messages that are now in order."""
        return ()


def bare_ports(channels: list[Channel]) -> int:
    """A bit for each open channel, if they all do no more than count and pass on. Otherwise 0.

    With it, a message passes a router without a visit to any of its channels.
    """
    if len(channels) > _MOST_BARE_PORTS or any(type(each) is not Channel for each in channels):
        return 0
    return sum(1 << port for port, channel in enumerate(channels) if channel.is_open)


class ReliableChannel(Channel):
    """The channel over a real link. It joins `ready` whenever it has something to transmit."""

    def __init__(
        self,
        port: int,
        outbox: Outbox,
        counters: Counters,
        timers: Timers,
        ready: dict[int, "ReliableChannel"],
        packer: Packer,
        delay: int,
    ) -> None:
        super().__init__(port, outbox, counters)
        self._timers = timers
        self._ready = ready
        self._packer = packer
        self._round_trip = 2 * delay
        self._deviation = 0
        self._wake_at = _NEVER
        self._session = self._echo = 0
        self._reset()

    def _reset(self) -> None:
        # An advertisement is queued under its link, and a signal under a negative serial.
        self._queue: dict[int, bytes] = {}
        self._signals_queued = 1  # so that no serial is a link's number
        self._unacknowledged: list[tuple[int, int, Raw]] = []  # sent at, how many, messages
        self._oldest = 0  # the number of the first unacknowledged segment
        self._suspect = 0  # segments below this number were out when a timer ended
        self._backoff = 0
        self._answer_took = 0  # the last one, whether or not its segment was sent twice
        self._gap = -1  # the segment that the neighbour last said it was missing
        self._lossy_until = 0  # a segment's number
        self._resend_at = _NEVER
        self._expected = 0
        self._early: dict[int, tuple[Payload, ...]] = {}
        self._owed = 0  # segments received since our last acknowledgement
        self._ack_at = _NEVER
        self.congested = False

    @property
    def backlog(self) -> int:
        return len(self._queue) + sum(count for _, count, _ in self._unacknowledged)

    def open(self, session: int, echo: int) -> None:
        super().open(session, echo)
        self._session, self._echo = session, echo

    def close(self) -> None:
        super().close()
        self._reset()

    def signal(self, message: Signal) -> None:
        self._counters.signalling_messages += 1
        self._signals_queued += 1
        self._queue[-self._signals_queued] = self._packer.pack(message)
        self._ready[self._port] = self

    def advertise(self, advertisement: Advertisement) -> None:
        queued = len(self._queue)
        self._queue[advertisement.link] = self._packer.pack(advertisement)
        self._counters.advertisement_messages += len(self._queue) - queued
        if not queued:
            self._ready[self._port] = self

    def check(self, segment: Segment) -> None:
        acknowledges_unsent = segment.acknowledged > self._oldest + len(self._unacknowledged)
        if acknowledges_unsent or segment.number >= self._expected + WIDE_WINDOW:
            raise RejectedError("range")

    def accept(self, now: int, segment: Segment) -> tuple[Payload, ...]:
        newly_acknowledged = segment.acknowledged - self._oldest
        if newly_acknowledged > 0:
            self._acknowledged(now, newly_acknowledged)
        messages = segment.messages
        if not messages:
            if segment.number == _GAP:
                self._gap = segment.acknowledged
            return ()
        self._owed += 1
        self._ready[self._port] = self
        if segment.number != self._expected:
            self._ack_at = now  # the sender is missing something: tell it at once
            if segment.number > self._expected:
                self._early[segment.number] = messages
            return ()
        self._ack_at = now if self._owed >= WINDOW // 4 else min(self._ack_at, now + ACK_DELAY)
        self._expected += 1
        return messages + self._take_early() if self._early else messages

    def transmit(self, now: int) -> None:
        """Put into the outbox what the window allows, and any acknowledgement that is due."""
        if self._queue:
            self._send_queued(now, self._window(now))
        if self._ack_at <= now:
            self._send(_GAP if self._early else _NO_GAP, NO_MESSAGES)
        self.congested = len(self._queue) > BACKLOG_LIMIT and self._signals() > BACKLOG_LIMIT
        self._wake_by(min(self._ack_at, self._resend_at))

    def _wake_by(self, deadline: int) -> None:
        if deadline < self._wake_at:
            self._wake_at = deadline
            self._timers.at(deadline, self._wake, deadline)

    def _take_early(self) -> tuple[Payload, ...]:
        """Rule 4."""
        messages: list[Payload] = []
        while self._expected in self._early:
            messages += self._early.pop(self._expected)
            self._expected += 1
        return tuple(messages)

    def _window(self, now: int) -> int:
        """Rules 1, 7 and 8."""
        if self._oldest < self._lossy_until:
            return WINDOW
        if self._flood_size() > _FLOOD and -self._signals_queued not in self._queue:
            return WINDOW
        patience = max(self._round_trip, self._answer_took) + MIN_TIMEOUT
        if self._unacknowledged and now - self._unacknowledged[0][0] > patience:
            return WINDOW
        return WIDE_WINDOW

    def _flood_size(self) -> int:
        return len(self._queue)

    def _signals(self) -> int:
        return sum(key < 0 for key in self._queue)

    def _send_queued(self, now: int, window: int) -> None:
        """Take from the front of the queue what the window has room for."""
        queue, most = self._queue, (window - len(self._unacknowledged)) * _MOST_IN_A_SEGMENT
        if most <= 0:
            return
        waiting = list(queue.values() if len(queue) <= most else islice(queue.values(), most))
        sent = 0
        while sent < len(waiting) and len(self._unacknowledged) < window:
            count, messages = batch(waiting, sent)
            sent += count
            self._send_new(now, count, messages)
        if sent == len(queue):
            queue.clear()
        else:
            for key in list(islice(queue, sent)):
                del queue[key]

    def _send_new(self, now: int, count: int, messages: Raw) -> None:
        if not self._unacknowledged:
            self._resend_at = now + self._timeout()
        self._send(self._oldest + len(self._unacknowledged), messages)
        self._unacknowledged.append((now, count, messages))

    def _send(self, number: int, messages: Raw) -> None:
        segment = PackedSegment(self._session, self._echo, number, self._expected, messages)
        self._outbox.add(self._port, segment)
        self._owed = 0
        self._ack_at = _NEVER

    def _acknowledged(self, now: int, count: int) -> None:
        self._answer_took = now - self._unacknowledged[0][0]
        if self._oldest >= self._suspect:  # Karn's rule: time only what was sent once
            error = self._answer_took - self._round_trip
            self._round_trip += error // 8
            self._deviation += (abs(error) - self._deviation) // 4
            self._backoff = 0
        del self._unacknowledged[:count]
        self._oldest += count
        self._resend_at = now + self._timeout() if self._unacknowledged else _NEVER
        if self._oldest < self._suspect:  # the next hole is as old as the one just filled
            self._resend_at = now
            self._backoff = 0
        self._ready[self._port] = self

    def _timeout(self) -> int:
        """Jacobson's estimate (RFC 6298), plus the back-off."""
        return self._round_trip + max(MIN_TIMEOUT, 4 * self._deviation) + self._backoff

    def _wake(self, now: int, deadline: int) -> None:
        if deadline != self._wake_at:
            return
        self._wake_at = _NEVER
        if self._resend_at <= now:
            self._counters.retransmissions += 1
            self._suspect = self._oldest + len(self._unacknowledged)
            if self._gap == self._oldest:
                self._lossy_until = self._suspect + _SEGMENTS_AFTER_LOSS
            self._send(self._oldest, self._unacknowledged[0][2])
            self._resend_at = now + self._timeout()
            self._backoff = min(2 * self._backoff + MIN_TIMEOUT, MAX_BACKOFF)
        self._ready[self._port] = self
