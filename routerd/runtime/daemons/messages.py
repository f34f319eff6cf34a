"""What a lab, its daemons and their supervisors say to each other, besides commands and queries."""

from functools import reduce
from operator import or_

from msgspec import Raw, Struct, msgpack

from routerd.router.call_report import PackedReport
from routerd.router.commands import Command
from routerd.router.console import TABLES
from routerd.router.neighbors.tap import Sent
from routerd.router.queries import Query
from routerd.runtime.impairment import Impairment
from routerd.runtime.realtime.driver import Address


class _ControlMessage(Struct, frozen=True, tag=True):
    pass


class Joined(_ControlMessage, frozen=True):
    """A daemon has its socket, and waits for `PowerOn`."""

    router: int
    pid: int
    address: Address


class PowerOn(_ControlMessage, frozen=True, kw_only=True):
    """Starts the router, on the lab's clock. Its log goes with this message, as an open file."""

    incarnation: int
    origin: int
    speed: float
    peers: list[Address | None]
    unplugged: tuple[int, ...] = ()
    impairments: dict[int, Impairment] = {}


class Rewire(_ControlMessage, frozen=True):
    """The neighbour on this port has a new address or, being dead, none."""

    port: int
    address: Address | None


class SetImpairment(_ControlMessage, frozen=True):
    """Sets what happens to the datagrams that leave by this port."""

    port: int
    impairment: Impairment


class TakeLag(_ControlMessage, frozen=True):
    """Asks how late the daemon's timers have fired."""


class Answer(_ControlMessage, frozen=True):
    """Answers the oldest open question. The asker knows the type of `body`."""

    body: Raw


class Reports(_ControlMessage, frozen=True):
    """News of the calls that start at a daemon."""

    reports: list[PackedReport]


class Tapped(_ControlMessage, frozen=True):
    """What a tapped daemon has sent to its neighbours."""

    sent: list[Sent]


class Failed(_ControlMessage, frozen=True):
    """The sender cannot go on, and neither can the run."""

    cause: str


class Supervising(_ControlMessage, frozen=True):
    """A supervisor is starting these routers' daemons."""

    routers: list[int]


class Spawn(_ControlMessage, frozen=True):
    """Has a supervisor start a daemon again."""

    router: int


class Kill(_ControlMessage, frozen=True):
    """Has a supervisor send SIGKILL, and answer when the daemon is gone."""

    router: int


class Exited(_ControlMessage, frozen=True):
    """A daemon has ended, though its supervisor did not kill it. A status below 0 is a signal."""

    router: int
    status: int


QUERIES = reduce(or_, [*Query.__subclasses__(), *TABLES.values()])

FOR_DAEMON = msgpack.Decoder(Command | QUERIES | PowerOn | Rewire | SetImpairment | TakeLag)
FOR_SUPERVISOR = msgpack.Decoder(Spawn | Kill)
FOR_LAB = msgpack.Decoder(Joined | Supervising | Answer | Reports | Tapped | Exited | Failed)


def answer(value: object) -> Answer:
    """The answer that carries this value."""
    return Answer(Raw(msgpack.encode(value)))
