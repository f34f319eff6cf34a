"""Hellos, which find the one neighbour and keep it (RFC 2328, 10.3 and 10.5).

1. The first router whose hello is agreeable is the neighbour. While it lives, no other is heard.
2. The adjacency is two-way while the neighbour's hellos name us. A new neighbour is answered at
   once, so that it need not wait for the next regular hello.
3. It ends when they stop naming us, when the area changes, or after the dead interval of silence.
4. A packet whose digest has a lower sequence number than the one before it is a replay.
5. A last hello that names nobody makes the neighbour end the adjacency at once.
"""

from collections.abc import Callable

from routerd.gateway.speaker.journal import DroppedError
from routerd.gateway.speaker.link import Link
from routerd.packets.ipv4 import dotted
from routerd.packets.ospf import Hello, Packet
from routerd.router.timers import Timers
from routerd.units import NEVER, SECOND


class Adjacency:
    """`on_up` hears that it has become two-way, and `on_down` why it no longer is."""

    def __init__(
        self,
        link: Link,
        timers: Timers,
        on_up: Callable[[int, int], None],
        on_down: Callable[[int, str], None],
    ) -> None:
        self.neighbor: int | None = None
        """Its router id."""
        self.is_two_way = False
        self._link = link
        self._timers = timers
        self._on_up = on_up
        self._on_down = on_down
        self._sequence = 0
        self._hello_at = NEVER
        self._dead_at = NEVER
        self._watch_at = NEVER

    def greet(self, now: int) -> None:
        """Say hello now, and again each interval."""
        self._say_hello(now, () if self.neighbor is None else (self.neighbor,))
        self._hello_at = now + self._link.hello_gap
        self._timers.at(self._hello_at, self._tick, self._hello_at)

    def admit(self, packet: Packet, sequence: int) -> None:
        """Rules 1 and 4. Before there is a neighbour, only hellos count."""
        is_hello = isinstance(packet.body, Hello)
        if self.neighbor is None:
            if not is_hello:
                raise DroppedError("no adjacency")
        elif packet.router != self.neighbor:
            raise DroppedError(
                "other router",
                f"{dotted(packet.router)} is on the link too, and is ignored: the gateway has"
                f" one neighbour, {dotted(self.neighbor)}",
            )
        elif sequence < self._sequence:
            raise DroppedError("replay")
        elif not is_hello and packet.area != self._link.area:
            raise DroppedError("area")
        self._sequence = sequence

    def on_hello(self, now: int, packet: Packet, hello: Hello) -> None:
        """Rules 1 to 3."""
        link = self._link
        area, gap = link.area, link.hello_gap
        link.agree_on_hello(packet, hello)
        is_named, is_new = link.router_id in hello.neighbors, self.neighbor is None
        was_two_way = self.is_two_way
        if link.area != area:
            self._end(now, "it has moved to another area")
        elif not is_named:
            self._end(now, "it has restarted, or no longer hears the gateway")
        self.neighbor = packet.router
        self._dead_at = now + link.dead * SECOND
        self._watch_until_dead()
        if is_new or link.hello_gap != gap or was_two_way != self.is_two_way:
            self.greet(now)
        if is_named:
            self.confirm(now, packet.router)

    def confirm(self, now: int, neighbor: int) -> None:
        """Rule 2. A neighbour that starts to describe its database has heard us, too."""
        if not self.is_two_way:
            self.is_two_way = True
            self._on_up(now, neighbor)

    def say_goodbye(self, now: int) -> None:
        """Rule 5."""
        if self.neighbor is not None:
            self._say_hello(now, ())

    def _say_hello(self, now: int, neighbors: tuple[int, ...]) -> None:
        link = self._link
        hello = Hello(
            mask=link.interface.mask,
            interval=link.hello,
            options=link.options,
            dead=link.dead,
            neighbors=neighbors,
        )
        link.send(now, hello)

    def _tick(self, now: int, due: int) -> None:
        if due == self._hello_at:
            self._hello_at = NEVER
            self.greet(now)

    def _watch_until_dead(self) -> None:
        if self._dead_at < self._watch_at:
            self._watch_at = self._dead_at
            self._timers.at(self._watch_at, self._watch, self._watch_at)

    def _watch(self, now: int, due: int) -> None:
        """Rule 3."""
        if due != self._watch_at:
            return
        self._watch_at = NEVER
        if now < self._dead_at:
            self._watch_until_dead()
        else:
            self._end(now, f"no agreeable hello has come for {self._link.dead}s")
            self.neighbor, self._dead_at = None, NEVER

    def _end(self, now: int, cause: str) -> None:
        if self.is_two_way:
            self.is_two_way = False
            self._on_down(now, cause)
