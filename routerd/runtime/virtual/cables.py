# cython: boundscheck=False, wraparound=False, overflowcheck=False
"""The places that routers stand in, and the cables between them.

1. Messages cross a lossless link by reference, and any other as datagrams, through the real codec.
2. A copy of an advertisement that the far end already has gets no event. It is counted as sent,
   and the far end takes it as a sign of life when it next wakes, so no result changes.
"""

from array import array

from routerd.router.config import RouterConfig
from routerd.router.link_state.versions import VersionTable
from routerd.router.neighbors.outbox import Outbox
from routerd.router.queues import Fifo
from routerd.router.router import Router
from routerd.runtime.impairment import Line
from routerd.runtime.virtual.events import Events
from routerd.units import NEVER
from routerd.wire.codec import Codec
from routerd.wire.messages import Advertisement, EngineeredAdvertisement, Message

KEY = b"no datagram leaves this process"

_CELLS_IN_A_LINE = 8  # of the processor's caches


class Cables:
    """Where each port leads. Cables are the rows of one array, by router and then by port."""

    def __init__(self, far_ends: list[tuple[int, int]], delays: list[int]) -> None:
        rows = [(*end, delay, False) for end, delay in zip(far_ends, delays, strict=True)]
        self._rows = array("q", [cell for row in rows for cell in row])
        self.lines: dict[int, Line] = {}
        """Only a cable that may lose something has a line."""
        self.clear_at: dict[int, int] = {}
        """No datagram arrives before this, so none overtakes what was sent by reference."""

    def far_router(self, cable: int) -> int:
        """The router that a cable leads to."""
        return self._rows[4 * cable]

    def far_port(self, cable: int) -> int:
        """The port by which it arrives."""
        return self._rows[4 * cable + 1]

    def delay(self, cable: int) -> int:
        """The time that it takes, unless a line says otherwise."""
        return self._rows[4 * cable + 2]

    def has_line(self, cable: int) -> bool:
        """Whether it is in `lines`."""
        return self._rows[4 * cable + 3] == 1

    def lay_line(self, cable: int, line: Line, clear_at: int) -> None:
        """From now on, datagrams cross a cable."""
        self.lines[cable], self.clear_at[cable] = line, clear_at
        self._rows[4 * cable + 3] = True


class Copies:
    """Rule 2. It reads the routers' versions where they lie together, and visits no router."""

    def __init__(self, versions: VersionTable, routers: int) -> None:
        self.are_spared = array("b", bytes(routers))
        """By router: not if it is dead, or if someone watches and should see each copy arrive."""
        self.source = 0
        """That of the advertisement that `turn_to` has named."""
        self._cells, self._row = versions.cells, versions.row
        self._news: Advertisement | None = None  # most in a row are copies of one
        self._read = 0  # kept, or the compiler would drop the reading

    def is_spared(self, router: int, message: object) -> bool:
        """Whether this is an advertisement that a router has, or an older one."""
        if message is not self._news:
            if not (type(message) is Advertisement or type(message) is EngineeredAdvertisement):
                return False
            self.turn_to(message)
        return self.has_news(router)

    def turn_to(self, news: Advertisement) -> None:
        """Say which advertisement `has_news` and `read_ahead` mean."""
        if news is not self._news:
            link = news.link
            self._news, self._first_cell = news, link * self._row
            self._epoch, self._sequence, self.source = news.epoch, news.sequence, news.source

    def has_news(self, router: int) -> bool:
        """As `is_spared`."""
        cell = self._first_cell + 2 * router
        if self._cells[cell] != self._epoch:
            return self._cells[cell] > self._epoch and self.are_spared[router] == 1
        return self._cells[cell + 1] >= self._sequence and self.are_spared[router] == 1

    def read_ahead(self) -> None:
        """A flood sets out. Its row comes to the caches far sooner at once than cell by cell."""
        cell = self._first_cell
        while cell < self._first_cell + self._row:
            self._read ^= self._cells[cell]
            cell += _CELLS_IN_A_LINE


class Slot(Outbox):
    """A place for a router, which stays when the router dies. It is the router's outbox too."""

    def __init__(
        self,
        config: RouterConfig,
        first_cable: int,
        cables: Cables,
        slots: "list[Slot]",
        events: Events,
        copies: Copies,
    ) -> None:
        super().__init__()
        self.config = config
        self.number = config.number
        self.first_cable = first_cable
        self.router: Router | None = None
        self.is_direct = False
        """Whether messages leave as they are added, since nobody is to look at them first."""
        self.has_hellos = config.adjacency.hello is not None
        self.has_log = config.log != "off"
        self.incarnation = 0
        self.codec = Codec(KEY, 0, ())
        self.wake_at = NEVER
        self._signs: list[Fifo] = []  # by port, once there are any
        self._cables = cables
        self._slots = slots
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

    def add_to_each(self, ports: int, advertisement: Advertisement) -> int:
        if not self.is_direct:
            return Outbox.add_to_each(self, ports, advertisement)
        self._copies.turn_to(advertisement)
        if self._copies.source == self.number:
            self._copies.read_ahead()
        port = count = 0
        while ports >> port:  # a bare port has no line
            if ports >> port & 1:
                cable = self.first_cable + port
                if self._copies.has_news(self._cables.far_router(cable)):
                    self._spare(cable)
                else:
                    self._send_bare(cable, advertisement)
                count += 1
            port += 1
        return count

    def send_all(self) -> None:
        """Send what has waited."""
        for index in range(self.size):
            self._send(self.port(index), self.message(index))
        self.clear()

    def give_signs(self, serial: int) -> None:
        """Rule 2: tell the router of the copies that would have arrived before this event."""
        for port in range(len(self._signs)):
            self._give_signs_of(port, serial)

    def _send(self, port: int, message: Message) -> None:
        cable = self.first_cable + port
        if self._cables.has_line(cable):
            self._send_datagram(cable, port, message)
        elif self._copies.is_spared(self._cables.far_router(cable), message):
            self._spare(cable)
        else:
            self._send_bare(cable, message)

    def _spare(self, cable: int) -> None:
        if self.has_hellos:
            far = self._slots[self._cables.far_router(cable)]
            far._note_sign(self._cables.far_port(cable), self._cables.delay(cable))

    def _send_bare(self, cable: int, message: Message) -> None:
        if delay := self._cables.delay(cable):
            self._events.schedule(self._events.now + delay, cable, message)
        else:
            self._events.soon.push(self._events.now, 0, cable, message)

    def _send_datagram(self, cable: int, port: int, message: Message) -> None:
        datagram, line = self.codec.seal(port, message), self._cables.lines[cable]
        for delay in line.delays():
            at = max(self._events.now + delay, self._cables.clear_at[cable])
            self._events.schedule(at, cable, datagram)

    def _note_sign(self, port: int, delay: int) -> None:
        """A copy that is sent now would have arrived after this delay."""
        if not self._signs:
            self._signs = [Fifo() for _ in self.config.ports]
        self._give_signs_of(port, 0)
        signs, at, serial = self._signs[port], self._events.now + delay, self._events.next_serial()
        if not signs.size or signs.latest < at:
            signs.push(at, serial if delay else 0, 0, None)

    def _give_signs_of(self, port: int, serial: int) -> None:
        signs = self._signs[port]
        while signs.is_before(self._events.now, serial):
            if self.router is not None:
                self.router.hear(signs.time, port)
            signs.pop()
