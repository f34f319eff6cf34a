"""Drives one router from a UDP socket and the real clock. Every real-time runtime uses it.

1. Each turn reads what has arrived, fires what is due, and only then sends. So the busier the
   host, the fuller each datagram, and a neighbour's hello is always read before it is missed.
   Only behind a datagram that has come on time does it not look for more.
2. A datagram says when it is due. One that comes later counts as lag, as a late timer does.
3. A host is always a little late. So the router is told the time at which each input
   was due, and what it sends is due a link's delay after the last. Lateness is then made
   up on the next link, and does not add up from hop to hop. A link with no delay has nothing to
   make it up in, so what crosses one is taken as of its arrival.
4. The router's time never runs back, and is never more than `MOST_MADE_UP` behind the clock.
   Lateness beyond that shows in the results.
5. When a turn sends one datagram, to a router on the same event loop, that router's turn follows
   at once. It reads its socket as ever, but need not wait for the loop to find the datagram there.
6. What a command makes a router send leaves in its next turn, so that a burst shares datagrams.
   For a call that finds its source idle, that turn is at once.
"""

import asyncio
import socket
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from heapq import heappop, heappush

from routerd.router.commands import Command, Place
from routerd.router.router import Router
from routerd.runtime.impairment import Line
from routerd.runtime.lag import Lag
from routerd.runtime.realtime.clock import Clock
from routerd.units import MILLISECOND, NEVER
from routerd.wire.codec import MAX_DATAGRAM, Codec
from routerd.wire.messages import Body
from routerd.wire.rejection import RejectedError

Address = tuple[str, int]

MOST_MADE_UP = 20 * MILLISECOND
"""Any more, and a segment's timer could end before its acknowledgement has had time to come."""

_ON_TIME = MILLISECOND // 10
_READS_IN_A_TURN = 256
_TURNS_IN_A_ROW = 16
_TOO_LONG = MAX_DATAGRAM + 1
_RECEIVE_BUFFER = 1 << 20


def open_socket(address: Address) -> socket.socket:
    """A router's socket. Port 0 lets the system choose."""
    udp = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
    try:
        udp.setblocking(False)
        with suppress(OSError):  # only a wish: the channel makes up for a small buffer
            udp.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, _RECEIVE_BUFFER)
        udp.bind(address)
    except OSError:
        udp.close()
        raise
    return udp


class Driver:
    """`collect` must empty `events`, `reports` and `tapped`. `peers` and `lines` are by port.

    `local` holds the drivers that share its event loop, by their address.
    """

    def __init__(
        self,
        router: Router,
        udp: socket.socket,
        codec: Codec,
        peers: Sequence[Address | None],
        lines: Sequence[Line],
        clock: Clock,
        lag: Lag,
        collect: Callable[[Router], None],
        local: Mapping[Address, "Driver"] | None = None,
    ) -> None:
        self.router = router
        self._udp = udp
        self._receive, self._send_to = udp.recv, udp.sendto
        self._local = {} if local is None else local
        self._sent = 0  # datagrams in this turn
        self._sent_to: Address | None = None
        self._codec = codec
        self._peers = peers
        self._lines = lines
        self._clock = clock
        self._is_shared = clock.is_shared
        self._on_time = int(_ON_TIME * clock.speed)
        self._lag = lag
        self._collect = collect
        self._loop = asyncio.get_running_loop()
        self._failure = self._loop.create_future()
        self._roused: asyncio.Handle | None = None
        self._is_running = False
        self._has_delay = [port.delay > 0 for port in router.config.ports]
        self._timer: asyncio.Handle | None = None
        self._timer_due = NEVER
        self._delayed: list[tuple[int, int, int, bytes]] = []  # due, serial, port, datagram
        self._serial = 0
        self._now = clock.now()  # the router's time

    async def run(self) -> None:
        """Serve until cancelled. Turns are taken straight from the loop, which is quicker."""
        descriptor = self._udp.fileno()
        self._loop.add_reader(descriptor, self._on_readable)
        self._is_running = True
        try:
            self._serve(False)
            await self._failure
        finally:
            self._is_running = False
            self._loop.remove_reader(descriptor)
            if self._timer is not None:
                self._timer.cancel()

    def command(self, command: Command) -> None:
        """Give the router a command now. Rule 6."""
        before, self._now = self._now, self._clock.now()
        self.router.command(self._now, command)
        self._collect(self.router)
        was_idle = self._roused is None and self._now - before > self._on_time
        if was_idle and type(command) is Place:
            self._serve(self._is_late())
        else:
            self._rouse()

    def note_overdue(self) -> None:
        """Count what has yet to fire or leave, lest a stall at the very end of a run go untold."""
        late = self._clock.now() - self._next_due()
        if late > 0:
            self._lag.record(late)

    def _rouse(self) -> None:
        if self._roused is None:
            self._roused = self._loop.call_soon(self._on_roused)

    def _on_roused(self) -> None:
        self._roused = None
        self._serve(self._is_late())

    def _on_readable(self) -> None:
        self._serve(True)

    def _on_timer(self) -> None:
        self._timer, self._timer_due = None, NEVER
        self._serve(self._is_late())

    def _is_late(self) -> bool:
        """If so, a hello may be waiting that a timer would miss."""
        return self._clock.now() - self.router.timers.earliest > MOST_MADE_UP

    def _serve(self, reads: bool) -> None:
        """Rule 5. Timers are set last, so that no message waits for that."""
        served: list[Driver] = []
        driver: Driver | None = self
        while driver is not None and driver._is_running and len(served) < _TURNS_IN_A_ROW:
            served.append(driver)
            driver, reads = driver._take_turn(reads), True
        for driver in served:
            driver._set_timer()

    def _take_turn(self, reads: bool) -> "Driver | None":
        """Gives the driver whose turn is next, if any."""
        try:
            self._turn(reads)
        except Exception as error:
            self._is_running = False
            if not self._failure.done():
                self._failure.set_exception(error)
            return None
        return self._local.get(self._sent_to) if self._sent == 1 and self._sent_to else None

    def _turn(self, reads: bool) -> None:
        router, self._sent = self.router, 0
        real = self._read() if reads else self._clock.now()
        now = max(self._now, real - MOST_MADE_UP)
        if router.timers.earliest <= real:
            now = max(now, router.timers.last_due(real))
        self._now = now
        if router.timers.earliest <= now:  # its `wake_at`, which compiles to no call
            self._lag.record(real - router.timers.earliest)
            router.wake(now)
        router.flush(now)
        self._send(now)
        if router.events or router.reports or router.tapped:
            for sent in router.tapped:
                sent.turn = real
            self._collect(router)

    def _set_timer(self) -> None:
        due = self._next_due()
        if due < self._timer_due:
            if self._timer is not None:
                self._timer.cancel()
            self._timer_due = due
            self._timer = self._loop.call_later(self._clock.wait_for(due), self._on_timer)

    def _next_due(self) -> int:
        due = self.router.timers.earliest
        return min(due, self._delayed[0][0]) if self._delayed else due

    def _read(self) -> int:
        """Rule 1: give the router each datagram while it is still in the caches. Gives the time."""
        for count in range(_READS_IN_A_TURN):
            try:
                datagram = self._receive(_TOO_LONG)
            except OSError:  # nothing more; or, on some systems, word of a closed port
                break
            try:
                port, body = self._codec.open_body(datagram)
            except RejectedError as rejected:
                self.router.journal.counters.reject(rejected.reason)
                continue
            real = self._clock.now()
            late = self._catch_up(real, port, body)
            self.router.receive(self._now, port, body.message)
            if not count and 0 <= late < self._on_time and real < self.router.timers.earliest:
                return real
        return self._clock.now()

    def _catch_up(self, real: int, port: int, body: Body) -> int:
        """Rules 2 to 4: move the router's time on. Gives how late the datagram is, or else -1."""
        if body.due is None or not self._is_shared:
            self._now = max(self._now, real)
            return -1
        due = min(body.due, real)
        self._lag.record(real - due)
        made_up = min(real - due, MOST_MADE_UP) if self._has_delay[port] else 0
        self._now = max(self._now, real - made_up)
        return real - due

    def _send(self, now: int) -> None:
        delayed, outbox = self._delayed, self.router.outbox
        for index in range(outbox.size):
            port = outbox.port(index)
            line = self._lines[port]
            delays = line.delays()
            due = None
            if delays and self._is_shared:
                due = now + (delays[0] if len(delays) == 1 else min(delays))
            datagram = self._codec.seal(port, outbox.message(index), due)
            for delay in delays:
                if delay:
                    self._serial += 1
                    heappush(delayed, (now + delay, self._serial, port, datagram))
                else:
                    self._transmit(port, datagram)
        outbox.clear()
        if delayed:
            now = self._clock.now()
            while delayed and delayed[0][0] <= now:
                _, _, port, datagram = heappop(delayed)
                self._transmit(port, datagram)

    def _transmit(self, port: int, datagram: bytes) -> None:
        peer = self._peers[port]
        if peer is not None:
            self._sent, self._sent_to = self._sent + 1, peer
            try:  # noqa: SIM105 (`suppress` costs a third of the send itself)
                self._send_to(datagram, peer)
            except OSError:
                pass  # a datagram that cannot be sent is one more that is lost
