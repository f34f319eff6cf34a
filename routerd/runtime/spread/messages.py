"""What a lab and its workers say to each other. A worker obeys in order, and so answers in order.

The lab's key is in no message. It is made from two secrets, of which one travels in the `Parcel`
and one in `Join`. So it cannot be had from Dask's most verbose log, nor from the connection.
"""

from collections.abc import Sequence
from hashlib import blake2b
from typing import TYPE_CHECKING, Any

from msgspec import Struct, msgpack

from routerd.router.call_report import PackedReport
from routerd.router.commands import Command
from routerd.router.config import RouterConfig
from routerd.router.neighbors.tap import Sent
from routerd.router.queries import Query
from routerd.runtime.control.keys import KEY_BYTES
from routerd.runtime.daemons.messages import QUERIES, Answer, TakeLag
from routerd.runtime.impairment import Impairment
from routerd.runtime.realtime.driver import Address

if TYPE_CHECKING:
    AnyQuery = Query[Any]
else:
    AnyQuery = QUERIES


class Parcel(Struct, frozen=True):
    """What a worker is started with. It is pickled, plug-ins and all, and so is never a message."""

    secret: bytes
    """It admits the lab to the worker."""
    routers: Sequence[RouterConfig]
    """All of them, since any may have to restart on any worker."""
    keeps_logs: bool


class _Message(Struct, frozen=True, tag=True):
    pass


class Join(_Message, frozen=True):
    """The first question. The answer is the worker's pid, and where it can be greeted."""

    secret: bytes
    silence: float
    """Seconds after which a worker that cannot reach its lab ends."""


class Open(_Message, frozen=True):
    """Gives the worker these routers, dead. The answer is their addresses."""

    routers: list[int]


class Greet(_Message, frozen=True):
    """Has a datagram sent to each of these workers. The answer is whose have come so far."""

    workers: list[Address]


class ReadClock(_Message, frozen=True):
    """The answer is the monotonic clock of the worker's machine, in ns."""


class SetClock(_Message, frozen=True):
    """What that clock read at the lab's time 0."""

    origin: int
    speed: float


class PowerOn(_Message, frozen=True):
    """Starts a dead router afresh."""

    router: int
    incarnation: int
    peers: list[Address | None]
    unplugged: tuple[int, ...]


class Kill(_Message, frozen=True):
    """Ends a living router, and is answered when it has."""

    router: int


class Tell(_Message, frozen=True):
    """A command for a living router."""

    router: int
    command: Command


class Ask(_Message, frozen=True):
    """A query for living routers. The answer is a list of theirs."""

    routers: list[int]
    query: AnyQuery


class Rewire(_Message, frozen=True):
    """The neighbour on a living router's port has a new address or, being lost, none."""

    router: int
    port: int
    address: Address | None


class Impair(_Message, frozen=True):
    """Sets what happens to the datagrams that leave by a port."""

    router: int
    port: int
    impairment: Impairment


class Stop(_Message, frozen=True):
    """Ends every router, and is answered after the last of their news."""


class Failed(_Message, frozen=True):
    """The worker cannot go on, and neither can the run. A plug-in's mistake names its own place."""

    cause: str
    is_of_plugin: bool


class News(Struct, tag=True):
    """What a worker's routers have put out since the last."""

    logs: dict[int, bytearray] = {}
    """JSON lines, by router."""
    tapped: list[Sent] = []
    reports: list[PackedReport] = []


Order = (
    (Join | Open | Greet | ReadClock | SetClock | TakeLag | Stop)  # for the worker
    | (PowerOn | Kill | Tell | Ask | Rewire | Impair)  # for its routers
)

FOR_WORKER = msgpack.Decoder(Order)
FOR_LAB = msgpack.Decoder(Answer | News | Failed)


def lab_key(parcel: Parcel, join: Join) -> bytes:
    """The key that signs the routers' datagrams."""
    return blake2b(join.secret, key=parcel.secret, digest_size=KEY_BYTES).digest()
