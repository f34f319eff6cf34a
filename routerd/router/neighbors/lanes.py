"""The channel on sockets, where a host has only so much time: news of load has a slower lane.

1. Signals and news of the topology take the fast lane, which `channel.py` describes. Its window
   does not count the slow lane's segments, and it never waits for that lane.
2. News of load takes the slow lane, in its short form. It never overtakes the advertisement that
   brings its epoch: if that one is still waiting, it will carry the new load itself.
3. Neither lane sends the neighbour what has meanwhile been heard from it.
4. A change leaves at once. Refreshes, which change nothing, leave once in each gap, and so share
   datagrams. The gap grows with the network, to at most 1/16 of the period, or of 30 s. They do
   not go with a change, which would sweep all that wait anywhere across the network at once.
5. While the host is late, all news of load is held for a gap that doubles, up to four times that.
6. A few updates go ahead of a signal in its own datagram, so a crankback follows the news that
   explains it. More than that wait behind it, and have a window of `SLOW_WINDOW` segments.
7. What waits is only a link's number. Its news is read from the database as it leaves, and goes
   into one `Bundle` with the rest, unless it has more to say than a row can.
"""

from typing import Any

from routerd.router.config import RouterConfig
from routerd.router.link_state.database import Database
from routerd.router.neighbors.channel import WIDE_WINDOW, ReliableChannel
from routerd.router.neighbors.link_set import LinkSet
from routerd.units import MILLISECOND, SECOND
from routerd.wire.codec import joined
from routerd.wire.messages import Advertisement, Bundle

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

    def next_turn(self, sent_at: int, is_change: bool) -> int:
        """When changes, or else refreshes, may be sent again."""
        gap = self._for_changes if is_change else max(self._for_changes, self._for_refreshes)
        return sent_at + gap - (sent_at + self._phase) % gap if gap else 0


class _Waiting(LinkSet):
    """The links whose changes wait in the slow lane, or whose refreshes do."""

    def __init__(self, link_count: int, is_change: bool) -> None:
        super().__init__(link_count)
        self.is_change = is_change
        self.sent_at = 0


class TwoLaneChannel(ReliableChannel):
    """It counts an advertisement as it leaves, since rule 3 may take one back."""

    def __init__(self, database: Database, gaps: Gaps, *parts: Any) -> None:
        self._database = database
        self._gaps = gaps
        super().__init__(*parts)

    def _reset(self) -> None:
        super()._reset()
        count = self._database.graph.link_count
        self._topology = LinkSet(count)
        self._changes, self._refreshes = _Waiting(count, True), _Waiting(count, False)
        self._slow_out: list[int] = []  # the numbers of the slow lane's unacknowledged segments

    @property
    def backlog(self) -> int:
        return super().backlog + self._topology.size + self._changes.size + self._refreshes.size

    def advertise(self, advertisement: Advertisement) -> None:
        link = advertisement.link
        self._changes.discard(link)
        self._refreshes.discard(link)
        self._add(self._topology, link)

    def advertise_load(self, advertisement: Advertisement, is_change: bool) -> None:
        self.pass_on(advertisement.link, is_change)

    def pass_on(self, link: int, is_change: bool) -> bool:
        """Rule 2. A link waits in one place at most."""
        if not (self._topology.has(link) or self._changes.has(link)):
            if is_change:
                self._refreshes.discard(link)
            self._add(self._changes if is_change else self._refreshes, link)
        return True

    def withdraw(self, link: int) -> None:
        """Rule 3."""
        self._topology.discard(link)
        self._changes.discard(link)
        self._refreshes.discard(link)

    def transmit(self, now: int) -> None:
        while self._slow_out and self._slow_out[0] < self._oldest:
            del self._slow_out[0]
        if self._topology.size:
            self._send_links(now, self._topology, self._window(now))
        if self._changes.size:
            self._send_in_turn(now, self._changes)
        if self._refreshes.size:
            self._send_in_turn(now, self._refreshes)
        ReliableChannel.transmit(self, now)

    def on_leaving(self, link: int) -> None:
        """A link's advertisement, or its short form, is being sent."""
        self._counters.advertisement_messages += 1

    def _add(self, links: LinkSet, link: int) -> None:
        if not links.size:
            self._ready[self._port] = self
        links.add(link)

    def _send_in_turn(self, now: int, links: _Waiting) -> None:
        """Rules 4 and 5. What the window keeps back waits for an acknowledgement, or a turn."""
        turn = self._gaps.next_turn(links.sent_at, links.is_change)
        if turn > now:
            self._wake_by(turn)
        else:
            self._send_slow(now, links)

    def _send_slow(self, now: int, links: _Waiting) -> None:
        """Rule 6."""
        has_room = len(self._unacknowledged) < WIDE_WINDOW // 2
        is_clear = links.size <= _FEW and has_room and self._window(now) == WIDE_WINDOW
        if self._queue and is_clear:
            ahead = dict(enumerate(self._pack(links)))
            self._queue, links.sent_at = ahead | self._queue, now
        if self._queue:
            self._send_queued(now, self._window(now))
        first = self._oldest + len(self._unacknowledged)
        self._send_links(now, links, WIDE_WINDOW if is_clear else SLOW_WINDOW)
        for number in range(first, self._oldest + len(self._unacknowledged)):
            self._slow_out.append(number)
            links.sent_at = now

    def _send_links(self, now: int, links: LinkSet, window: int) -> None:
        while links.size and len(self._unacknowledged) < window:
            waiting = links.size
            packed = self._pack(links)
            self._send_new(now, waiting - links.size, joined(packed))

    def _pack(self, links: LinkSet) -> list[bytes]:
        """Rule 7: take as many links as fit a datagram, and at least one."""
        packer, database, is_whole = self._packer, self._database, links is self._topology
        packed: list[bytes] = []
        room = packer.room
        while links.size:
            link, before, alone = links.pop(), packer.rows.size, b""
            if not database.write_row(packer.rows, link, is_whole):
                news = database.advertisement(link)
                alone = packer.pack(news) if is_whole else packer.pack_load(news)
                room -= len(alone)
            if packer.rows.size > room and (before or packed):
                packer.rows.size = before
                links.add(link)
                break
            if alone:
                packed.append(alone)
            self.on_leaving(link)
        if packer.rows.size:
            packed.append(packer.pack(Bundle(packer.rows.take())))
        return packed

    def _flood_size(self) -> int:
        return self._topology.size

    def _window(self, now: int) -> int:
        """Rule 1."""
        return min(ReliableChannel._window(self, now) + len(self._slow_out), WIDE_WINDOW)
