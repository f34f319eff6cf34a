# cython: boundscheck=False, wraparound=False
"""The places that routers stand in, and the cables between them.

1. Messages cross a lossless link by reference, and any other as datagrams, through the real codec.
2. A copy of an advertisement that the far end already has gets no event. It is counted as sent,
   and the far end takes it as a sign of life when it next wakes, so no result changes.
"""

from routerd.router.config import RouterConfig
from routerd.router.link_state.versions import VersionTable
from routerd.router.neighbors.outbox import Outbox
from routerd.router.queues import Fifo
from routerd.router.router import Router
from routerd.runtime.impairment import Line
from routerd.runtime.virtual.events import Events
from routerd.units import NEVER
from routerd.wire.codec import Codec
from routerd.wire.messages import Advertisement, Message

KEY = b"no datagram leaves this process"


class Copies:
    """Rule 2. It reads the routers' versions where they lie together, and visits no router."""

    def __init__(self, versions: VersionTable, routers: int) -> None:
        self.are_spared = bytearray(routers)
        """By router: not if it is dead, or if someone watches and should see each copy arrive."""
        self._cells, self._row = versions.cells, versions.row
        self._news: Advertisement | None = None  # most in a row are copies of one

    def is_spared(self, router: int, message: object) -> bool:
        """Whether this is an advertisement that a router has, or an older one."""
        if message is not self._news:
            if not isinstance(message, Advertisement):
                return False
            self._news = message
            self._link, self._epoch = self._news.link, self._news.epoch
            self._sequence = self._news.sequence
        cell = self._link * self._row + 2 * router
        if self._cells[cell] != self._epoch:
            return self._cells[cell] > self._epoch and self.are_spared[router] == 1
        return self._cells[cell + 1] >= self._sequence and self.are_spared[router] == 1


class Slot(Outbox):
    """A place for a router, which stays when the router dies. It is the router's outbox too."""

    def __init__(self, config: RouterConfig, events: Events, copies: Copies) -> None:
        super().__init__()
        self.config = config
        self.number = config.number
        self.router: Router | None = None
        self.is_direct = False
        """Whether messages leave as they are added, since nobody is to look at them first."""
        self.has_hellos = config.adjacency.hello is not None
        self.incarnation = 0
        self.codec = Codec(KEY, 0, ())
        self.wake_at = NEVER
        self.cables: tuple[Cable, ...] = ()
        self.incoming: list[Cable] = []
        """The cables that may have signs of life for it."""
        self._events = events
        self._copies = copies

    def deadlines(self) -> set[int]:
        """The times at which its router may want to be woken."""
        return set() if self.router is None else self.router.timers.deadlines() | {self.wake_at}

    def add(self, port: int, message: Message) -> None:
        if self.is_direct:
            self._send(port, message)
        else:
            Outbox.add(self, port, message)

    def send_all(self) -> None:
        """Send what has waited."""
        for index in range(self.size):
            self._send(self.port(index), self.message(index))
        self.clear()

    def _send(self, port: int, message: Message) -> None:
        cable = self.cables[port]
        if cable.line is not None:
            self._send_datagram(cable, port, message)
        elif self._copies.is_spared(cable.far_number, message):
            if self.has_hellos:
                cable.note_sign(self._events.now, self._events.next_serial())
        elif cable.delay:
            self._events.schedule(self._events.now + cable.delay, cable.link, message)
        else:
            self._events.soon.push(self._events.now, 0, cable.link, message)

    def _send_datagram(self, cable: "Cable", port: int, message: Message) -> None:
        assert cable.line is not None
        datagram = self.codec.seal(port, message)
        for delay in cable.line.delays():
            at = max(self._events.now + delay, cable.clear_at)
            self._events.schedule(at, cable.link, datagram)


class Cable:
    """Where a port leads. Only a link that may lose something has a `line`."""

    def __init__(self, config: RouterConfig, port: int, far: Slot, far_port: int) -> None:
        self.link = config.ports[port].link
        self.far = far
        self.far_number, self.far_port = far.number, far_port
        self.delay = config.ports[port].delay
        self.line = None if config.ports[port].lossless else Line(config, port)
        self.clear_at = 0
        """No datagram arrives before this, so none overtakes what was sent by reference."""
        self._signs: Fifo | None = None

    def note_sign(self, now: int, serial: int) -> None:
        """Rule 2: note when a copy would have arrived."""
        if self._signs is None:
            self._signs = Fifo()
            self.far.incoming.append(self)
        self.give_signs(now, 0)
        if not self._signs.size or self._signs.latest < now + self.delay:
            self._signs.push(now + self.delay, serial if self.delay else 0, 0, None)

    def give_signs(self, now: int, serial: int) -> None:
        """Tell the far end of the copies that would have arrived before this event."""
        signs, router = self._signs, self.far.router
        while signs is not None and signs.is_before(now, serial):
            if router is not None:
                router.hear(signs.time, self.far_port)
            signs.pop()
