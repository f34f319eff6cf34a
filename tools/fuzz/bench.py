"""One real router on a bench, with its links up and calls under way, and its neighbours played.

D ── A ── B ── C        B is the router. Link 2k runs from the first router of pair k,
          ╰────╯        and 2k + 1 back: A-B, B-C, B-C again, and D-A.
"""

from copy import copy
from functools import cache
from hashlib import blake2b

from msgspec import msgpack

from routerd.lab.configs import router_configs
from routerd.router.books.hop import shared_rate
from routerd.router.commands import Begin, Place
from routerd.router.config import RouterConfig
from routerd.router.router import Router
from routerd.scenario.load import load_scenario
from routerd.topology.numbering import Numbering
from routerd.wire.codec import VERSION, Codec
from routerd.wire.messages import Advertisement, Hello, LoadUpdate, Message, Payload, Segment, Setup
from routerd.wire.rejection import RejectedError
from routerd.wire.request import Request
from routerd.wire.rows import RowWriter

KEY = b"the bench's key"
A, B, C, D = range(4)
MEGA = 1_000_000
INCARNATION = 2
THEIR_SESSION = 1 << 20

_decode = msgpack.Decoder(Hello | Segment).decode


@cache
def _configs(algorithm: str) -> list[RouterConfig]:
    pairs = ["AB", "BC", "BC", "DA"]
    scenario = load_scenario(
        {
            "topology": {"routers": list("ABCD"), "links": [{"between": list(p)} for p in pairs]},
            "link_defaults": {"capacity": 10 * MEGA},
            "router_defaults": {"buffer": 20_000},
            "log": "debug",
            "routing": {"algorithm": algorithm},
            "signalling": {"crankback": "local", "trunk_reservation": [0.1]},
        }
    )
    return router_configs(scenario, Numbering(scenario.topology))


def signed(body: bytes, key: bytes = KEY, version: int = VERSION) -> bytes:
    """A datagram around any body, made without the codec."""
    signature = blake2b(body, key=key, digest_size=16).digest()
    return b"\x93" + msgpack.encode(version) + msgpack.encode(signature) + body


class Bench:
    """B has placed the call `own` to D, and holds `through`, from A to C."""

    def __init__(self, algorithm: str = "qos-table") -> None:
        self._configs = _configs(algorithm)
        config = self._configs[B]
        self.now = 0
        self.router = Router(config, INCARNATION)
        self.links = [port.link for port in config.ports]
        self._codec = Codec(KEY, INCARNATION, self.links)
        self._serial = 0
        self._numbers = [0] * len(self.links)
        self.router.start(0)
        for port in range(len(self.links)):
            self.say(port, Hello(THEIR_SESSION, self.session(port), False))
        self.say(0, self.segment(0, *map(self.advertisement, (0, 3, 5, 6, 7))))
        self.router.command(0, Begin())
        self.router.command(0, Place("own", Request(D, MEGA)))
        through = Setup("through", 1, Request(C, MEGA), (0, 2), MEGA, 0, None, 0, ())
        self.say(0, self.segment(0, through))

    def session(self, port: int) -> int:
        """The router's session on a port."""
        return self.router.adjacencies.ports[port].session

    def advertisement(self, link: int) -> Advertisement:
        """The truth about a link."""
        [(owner, port)] = [(c, p) for c in self._configs for p in c.ports if p.link == link]
        return Advertisement(
            link=link,
            sequence=1,
            epoch=THEIR_SESSION,
            up=True,
            available=port.limit,
            buffer=owner.buffer,
            source=owner.number,
            target=port.neighbor,
            source_name=owner.name,
            target_name=port.neighbor_name,
            ordinal=port.ordinal,
            capacity=port.capacity,
            delay=port.delay,
            metric=port.metric,
        )

    def segment(self, port: int, *messages: Payload) -> Segment:
        """The segment that the router expects next on a port."""
        return Segment(THEIR_SESSION, self.session(port), self._numbers[port], 0, messages)

    def body(self, port: int, message: object) -> bytes:
        """The signed part of the neighbour's next datagram."""
        self._serial += 1
        return msgpack.encode((self.links[port] ^ 1, 1, INCARNATION, self._serial, message))

    def say(self, port: int, message: Message) -> str | None:
        """Send a message from a neighbour. The reason, if it was dropped."""
        reason = self.feed(signed(self.body(port, message)))
        if reason is None and isinstance(message, Segment) and message.messages:
            self._numbers[port] += message.number == self._numbers[port]
        return reason

    def feed(self, datagram: bytes) -> str | None:
        """Deliver a datagram. If it is dropped, nothing may change; the reason is returned."""
        counters = self.router.journal.counters
        self.run()
        state, counts = self._state(), dict(counters.rejected)
        try:
            self.router.receive(self.now, *self._codec.open(datagram))
        except RejectedError as rejected:
            counters.reject(rejected.reason)
        reason = next((why for why, n in counters.rejected.items() if n != counts.get(why)), None)
        assert reason is None or self._state() == state, "a dropped datagram changed the router"
        self.run()
        return reason

    def run(self, time: int = 1) -> None:
        """Let time pass. The books must balance, and all that is sent must be well-formed."""
        router = self.router
        self.now += time
        if router.wake_at <= self.now:
            router.wake(self.now)
        router.flush(self.now)
        for _, message in router.outbox:
            _decode(msgpack.encode(message))
        router.outbox.clear()
        hops = router.signalling.reservations.hops.values()
        held = sum(shared_rate(each, port) for each in hops for port in range(len(self.links)))
        assert held == sum(link.reserved for link in router.admission.links)
        assert min(link.available for link in router.admission.links) >= 0
        assert router.admission.free_buffer >= 0

    def _state(self) -> list[object]:
        router = self.router
        parts = [
            router.database,
            router.database.graph,
            router.signalling.reservations,
            *router.channels,
        ]
        return [
            [_plain_state(part) for part in (*parts, *router.adjacencies.ports)],
            [(call.state, call.attempts, call.avoid) for call in router.calls.live.values()],
            [(link.up, link.available) for link in router.admission.links],
            [len(each) for each in (router.timers, router.events, router.reports, router.outbox)],
        ]


def _plain_state(part: object) -> list[object]:
    """A compiled part shows only its public state, so the plain build is the closer check."""
    names = (name for name in dir(part) if not isinstance(getattr(type(part), name, 0), property))
    values = (getattr(part, name) for name in names if not name.startswith("__"))
    return [
        value.tolist() if isinstance(value, memoryview) else copy(value)
        for value in values
        if type(value).__module__ in ("builtins", "array") and not callable(value)
    ]


def rows_of(*messages: Advertisement | LoadUpdate) -> bytes:
    """The rows of a bundle that stand for these messages."""
    rows = RowWriter()
    for each in messages:
        rows.start_row(each.link, each.epoch, each.sequence, each.available)
        if isinstance(each, LoadUpdate):
            rows.end_load()
        else:
            names = [""] * (max(each.source, each.target) + 1)
            names[each.source], names[each.target] = each.source_name, each.target_name
            sizes = each.ordinal, each.capacity, each.delay, int(each.metric)
            rows.end_link(each.up, each.source, each.target, *sizes, names)
    return rows.take()
