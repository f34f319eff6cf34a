"""The channel on sockets, where a host has only so much time: news of load has a slower lane.

1. Signals and news of the topology take the fast lane, which `channel.py` describes. Its window
   does not count the slow lane's segments, and it never waits for that lane.
2. News of load takes the slow lane, as a short `LoadUpdate`. It never overtakes the advertisement
   that brings its epoch: if that one is still queued, it is brought up to date in its place.
3. Neither lane sends the neighbour what has meanwhile been heard from it.
4. A change leaves at once. Refreshes, which change nothing, leave once in each gap, and so share
   datagrams. The gap grows with the network, to at most 1/16 of the period, or of 30 s.
5. While the host is late, all news of load is held for a gap that doubles, up to four times that.
6. A few updates go ahead of a signal in its own datagram, so a crankback follows the news that
   explains it. More than that wait behind it, and have a window of `SLOW_WINDOW` segments.
"""

from routerd.router.channel import WIDE_WINDOW, ReliableChannel
from routerd.router.config import RouterConfig
from routerd.router.journal import Counters
from routerd.router.outbox import Outbox
from routerd.router.timers import Timers
from routerd.units import MILLISECOND, SECOND
from routerd.wire.codec import Packer
from routerd.wire.messages import Advertisement, LoadUpdate

SLOW_WINDOW = 8

_FEW = 16
_LATE = 20 * MILLISECOND
_USUAL_PERIOD = 30 * SECOND
_GOLDEN_SHARE = 0.6180339887  # its multiples spread the routers' turns evenly


class Gaps:
    """Rules 4 and 5. All of a router's links keep the same gaps, so it wakes once for them all."""

    def __init__(self, config: RouterConfig) -> None:
        period = min(config.flooding.period or _USUAL_PERIOD, _USUAL_PERIOD)
        self._for_refreshes = period * min(config.router_count, 1_024) // (16 * 1_024)
        self._for_changes = 0
        self._phase = int(config.number * _GOLDEN_SHARE % 1 * 4 * self._for_refreshes)

    def on_wake(self, late: int) -> None:
        """The router has woken this late."""
        if late > _LATE:
            self._for_changes = min(2 * self._for_changes + _LATE, 4 * self._for_refreshes)
        else:
            self._for_changes = self._for_changes * 3 // 4 if self._for_changes > _LATE else 0

    def end(self) -> None:
        """The run is over, and its network should come to rest."""
        self._for_refreshes = self._for_changes = 0

    def next_turn(self, sent_at: int, has_change: bool) -> int:
        """When a lane may send again."""
        gap = self._for_changes if has_change else max(self._for_changes, self._for_refreshes)
        return sent_at + gap - (sent_at + self._phase) % gap if gap else 0


class TwoLaneChannel(ReliableChannel):
    """It counts an advertisement as it leaves, since rule 3 may take one back."""

    def __init__(
        self,
        port: int,
        outbox: Outbox,
        counters: Counters,
        timers: Timers,
        ready: dict[int, ReliableChannel],
        packer: Packer,
        delay: int,
        gaps: Gaps,
    ) -> None:
        super().__init__(port, outbox, counters, timers, ready, packer, delay)
        self._gaps = gaps

    def _reset(self) -> None:
        super()._reset()
        self._slow: dict[int, bytes] = {}  # by link
        self._slow_out: list[int] = []  # the numbers of its unacknowledged segments
        self._has_change = False
        self._sent_at = 0

    @property
    def backlog(self) -> int:
        return super().backlog + len(self._slow)

    def advertise(self, advertisement: Advertisement) -> None:
        if self._slow:
            self._slow.pop(advertisement.link, None)
        if not self._queue:
            self._ready[self._port] = self
        self._queue[advertisement.link] = self._packer.pack(advertisement)

    def advertise_load(self, advertisement: Advertisement, is_change: bool) -> None:
        """Rule 2."""
        if advertisement.link in self._queue:
            self._queue[advertisement.link] = self._packer.pack(advertisement)
        else:
            self._queue_slow(advertisement.link, self._packer.pack_load(advertisement), is_change)

    def pass_on(self, update: LoadUpdate, is_change: bool) -> bool:
        if self._queue and update.link in self._queue:
            return False
        self._queue_slow(update.link, self._packer.pack(update), is_change)
        return True

    def withdraw(self, link: int) -> None:
        """Rule 3."""
        if self._queue:
            self._queue.pop(link, None)
        if self._slow:
            self._slow.pop(link, None)

    def transmit(self, now: int) -> None:
        while self._slow_out and self._slow_out[0] < self._oldest:
            del self._slow_out[0]
        turn = self._gaps.next_turn(self._sent_at, self._has_change) if self._slow else 0
        if self._slow and turn <= now:
            self._send_slow(now)
        ReliableChannel.transmit(self, now)
        if self._slow and turn > now:
            self._wake_by(turn)

    def _queue_slow(self, link: int, packed: bytes, is_change: bool) -> None:
        if not self._slow or (is_change and not self._has_change):
            self._has_change = is_change
            self._ready[self._port] = self
        self._slow[link] = packed

    def _send_slow(self, now: int) -> None:
        """Rule 6. What the window keeps back is sent when an acknowledgement has made room."""
        has_room = len(self._unacknowledged) < WIDE_WINDOW // 2
        is_clear = len(self._slow) <= _FEW and has_room and self._window(now) == WIDE_WINDOW
        if self._queue and is_clear:
            self._queue, self._slow, self._sent_at = self._slow | self._queue, {}, now
            self._send_queued(now, self._queue, WIDE_WINDOW)
            return
        if self._queue:
            self._send_queued(now, self._queue, self._window(now))
        first = self._oldest + len(self._unacknowledged)
        self._send_queued(now, self._slow, WIDE_WINDOW if is_clear else SLOW_WINDOW)
        for number in range(first, self._oldest + len(self._unacknowledged)):
            self._slow_out.append(number)
            self._sent_at = now

    def _window(self, now: int) -> int:
        """Rule 1."""
        return min(ReliableChannel._window(self, now) + len(self._slow_out), WIDE_WINDOW)

    def _remove_sent(self, queue: dict[int, bytes], count: int) -> None:
        left = count
        for key in queue:
            if not left:
                break
            left -= 1
            self._counters.advertisement_messages += key >= 0
        ReliableChannel._remove_sent(self, queue, count)
