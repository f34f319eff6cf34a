"""Hellos, which decide whether each link is up. Parallel links are separate adjacencies.

1. Each end of a link is in a numbered session. A restarted router's sessions are higher than
   all its earlier ones, because they start from its incarnation.
2. A link is up once the neighbour echoes our session, which proves both directions.
3. It goes down when the carrier is lost, when the neighbour is silent for the dead interval,
   or when the neighbour shows a higher session. Going down starts a new session, so the other
   end always notices too, and nothing from an old session counts in a new one.
4. A neighbour that is overdue is asked to reply, several times each hello interval, so that
   a lossy link is seldom taken for a dead one.
5. Time during which this router itself was not running does not count against a neighbour.
"""

from collections.abc import Callable

from routerd.router.config import RouterConfig
from routerd.router.neighbors.outbox import Outbox
from routerd.router.timers import Timers
from routerd.units import SECOND
from routerd.wire.messages import Hello, Segment
from routerd.wire.rejection import RejectedError

PROBES_PER_HELLO = 8
SESSION_BITS = 20


class Adjacency:
    """One end of one link."""

    def __init__(self, port: int, session: int) -> None:
        self.port = port
        self.session = session
        self.peer = 0
        """The neighbour's session, or 0 if we do not hear it."""
        self.up = False
        self.carrier = True
        self.heard_at = 0
        self.watched = False


class Adjacencies:
    """All of a router's adjacencies. `on_up` and `on_down` hear of each change."""

    def __init__(
        self,
        config: RouterConfig,
        incarnation: int,
        outbox: Outbox,
        timers: Timers,
        on_up: Callable[[int, Adjacency], None],
        on_down: Callable[[int, int, str], None],
    ) -> None:
        first_session = (incarnation << SESSION_BITS) + 1
        self.ports = [Adjacency(port, first_session) for port in range(len(config.ports))]
        self._keep_alive = config.adjacency.hello is not None
        self._interval = config.adjacency.hello or SECOND
        self._dead = config.adjacency.dead
        self._probe_gap = max(1, self._interval // PROBES_PER_HELLO)
        self._outbox = outbox
        self._timers = timers
        self._on_up = on_up
        self._on_down = on_down

    def start(self, now: int, phase: float) -> None:
        """Greet every neighbour."""
        for adjacency in self.ports:
            self._greet(now, adjacency)
        if self._keep_alive:
            self._timers.every(now, self._interval, phase, self._tick)

    def on_hello(self, now: int, port: int, hello: Hello) -> None:
        """Rules 2 and 3."""
        adjacency = self.ports[port]
        if not hello.session or hello.echo > adjacency.session:
            raise RejectedError("range")
        if not adjacency.carrier or hello.session < adjacency.peer:
            return
        is_new = hello.session > adjacency.peer
        if is_new and adjacency.up:
            restarted = hello.session >> SESSION_BITS != adjacency.peer >> SESSION_BITS
            self._end_session(now, adjacency, "restart" if restarted else "reset")
        adjacency.peer = hello.session
        adjacency.heard_at = now
        if not adjacency.up and hello.echo == adjacency.session:
            self._come_up(now, adjacency)
        elif is_new:
            self._greet(now, adjacency)
        elif hello.wants_reply and adjacency.up:
            self._say_hello(adjacency, wants_reply=False)

    def is_current(self, port: int, segment: Segment) -> bool:
        """Whether a segment belongs to the present sessions."""
        adjacency = self.ports[port]
        if not segment.session or not 0 < segment.echo <= adjacency.session:
            raise RejectedError("range")
        return segment.echo == adjacency.session and segment.session == adjacency.peer

    def on_segment(self, now: int, port: int) -> None:
        """A current segment serves as a hello."""
        adjacency = self.ports[port]
        adjacency.heard_at = now
        if not adjacency.up:
            self._come_up(now, adjacency)

    def set_carrier(self, now: int, port: int, present: bool) -> None:
        """The link has been plugged in, or pulled out."""
        adjacency = self.ports[port]
        if present == adjacency.carrier:
            return
        adjacency.carrier = present
        if present:
            self._greet(now, adjacency)
        else:
            self._end_session(now, adjacency, "carrier")

    def excuse(self, now: int, stalled: int) -> None:
        """Rule 5: the router has woken `stalled` ns late."""
        if stalled > self._interval // 2:
            for adjacency in self.ports:
                adjacency.heard_at = min(now, adjacency.heard_at + stalled)

    def _come_up(self, now: int, adjacency: Adjacency) -> None:
        adjacency.up = True
        self._say_hello(adjacency, wants_reply=False)
        self._on_up(now, adjacency)

    def _end_session(self, now: int, adjacency: Adjacency, cause: str) -> None:
        was_up = adjacency.up
        adjacency.session += 1
        adjacency.peer = 0
        adjacency.up = False
        if was_up:
            self._on_down(now, adjacency.port, cause)

    def _say_hello(self, adjacency: Adjacency, wants_reply: bool) -> None:
        self._outbox.add(adjacency.port, Hello(adjacency.session, adjacency.peer, wants_reply))

    def _greet(self, now: int, adjacency: Adjacency) -> None:
        """Ask for a reply, and look again soon."""
        self._say_hello(adjacency, wants_reply=True)
        if not adjacency.watched:
            adjacency.watched = True
            look_at = now + self._probe_gap
            if self._keep_alive and adjacency.peer:
                look_at = min(look_at, adjacency.heard_at + self._dead)
            self._timers.at(look_at, self._watch, adjacency)

    def _is_overdue(self, now: int, adjacency: Adjacency) -> bool:
        silence = now - adjacency.heard_at
        return silence > self._interval or silence + self._interval >= self._dead

    def _tick(self, now: int) -> None:
        for adjacency in self.ports:
            if adjacency.up and not self._is_overdue(now, adjacency):
                self._say_hello(adjacency, wants_reply=False)
            elif adjacency.carrier:
                self._greet(now, adjacency)

    def _watch(self, now: int, adjacency: Adjacency) -> None:
        """Rules 3 and 4. A neighbour that we do not hear at all is left to the regular hellos."""
        adjacency.watched = False
        if not adjacency.carrier:
            return
        if not self._keep_alive:
            if not adjacency.up:
                self._greet(now, adjacency)
        elif not adjacency.peer:
            return
        elif now - adjacency.heard_at >= self._dead:
            self._end_session(now, adjacency, "dead")
            self._say_hello(adjacency, wants_reply=True)
        elif not adjacency.up or self._is_overdue(now, adjacency):
            self._greet(now, adjacency)
