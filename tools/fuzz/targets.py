"""What the fuzzers try. Each target returns, or raises because the router is at fault."""

from collections.abc import Callable, Sequence
from typing import Any

from msgspec.structs import replace

from routerd.router.commands import Carrier, HangUp, Place
from routerd.routing.catalog import ALGORITHMS
from routerd.units import MILLISECOND, SECOND
from routerd.wire.messages import (
    Broken,
    Bundle,
    Confirm,
    Crankback,
    Hello,
    InformedConfirm,
    InformedCrankback,
    LoadUpdate,
    Payload,
    Release,
    Setup,
)
from routerd.wire.request import Request
from tools.fuzz.bench import MEGA, THEIR_SESSION, Bench, C, rows_of, signed

Choose = Callable[[Sequence[Any]], Any]
"""Picks one of its options. The fuzzer is behind it."""

_STEPS = 12
_CALLS = ("own", "through", "new", "", "x" * 256)
_NUMBERS = (*range(10), 2**31 - 1)
_AMOUNTS = (0, 1, 2, 1_500, MEGA, 9 * MEGA, 11 * MEGA, THEIR_SESSION + 1, 2**31, 2**62)


def examples() -> list[bytes]:
    """A well-formed body for each kind of message, for a fuzzer to start from."""
    bench = Bench()
    segments = [bench.segment(0, message) for message in _payloads(bench)]
    return [bench.body(0, each) for each in (Hello(THEIR_SESSION, 0, True), *segments)]


def datagrams(data: bytes) -> None:
    """Any bytes are refused as a datagram, and are harmless as a body that the key has signed."""
    bench = Bench()
    assert bench.feed(data) is not None
    bench.feed(signed(data))
    assert bench.feed(signed(data)) is not None


def messages(choose: Choose) -> None:
    """Well-typed lies, among calls and timers, leave nothing reserved once the links are down."""
    bench = Bench(choose(list(ALGORITHMS)))
    router, ports = bench.router, range(len(bench.links))
    for step in range(_STEPS):
        port, action = choose(ports), choose(("lie",) * 6 + ("header", "place", "hang up", "wait"))
        if action == "lie":
            bench.say(port, bench.segment(port, _altered(choose(_payloads(bench)), choose)))
        elif action == "header":
            header = choose([bench.segment(port), Hello(THEIR_SESSION, bench.session(port), True)])
            bench.say(port, _altered(header, choose))
        elif action == "place":
            router.command(bench.now, Place(f"call-{step}", Request(choose((0, 2, 3)), MEGA)))
        elif action == "hang up":
            router.command(bench.now, HangUp(choose(_CALLS)))
        else:
            bench.run(choose((MILLISECOND, SECOND // 10, 3 * SECOND)))
    for port in ports:
        router.command(bench.now, Carrier(port, present=False))
    bench.run(SECOND)
    assert not router.signalling.reservations.hops


def _payloads(bench: Bench) -> list[Payload]:
    """Messages that make sense on one port or another."""
    shaped = Request(C, MEGA, MEGA, 3_000, SECOND, SECOND)
    news = [replace(bench.advertisement(link), epoch=THEIR_SESSION + 1) for link in (0, 1, 3, 7)]
    update = LoadUpdate(6, 2, THEIR_SESSION, MEGA)
    return [
        *news,
        update,
        Bundle(rows_of(*news, update)),
        Setup("new", 1, shaped, (6, 0, 2), MEGA, 1_500, SECOND, 2, ()),
        Setup("new", 2, shaped, (0, 2), 9_500_000, 1_500, SECOND, 0, (5,)),
        Setup("through", 2, Request(1, MEGA), (3,), MEGA, 0, None, 0, ()),
        Confirm("own", 1, (1, 7), None),
        Confirm("through", 1, (0, 2), None),
        Crankback("own", 1, 7, (7,)),
        InformedConfirm("through", 1, (0, 2), None, (3, 5), b"\x00\xff"),
        InformedCrankback("own", 1, 7, (7,), (0, 7), b"\xff\x00"),
        Broken("own", 1, 7),
        Broken("through", 1, 2),
        Release("through", 1),
    ]


def _altered(message: Any, choose: Choose) -> Any:
    """The message with up to three of its fields changed."""
    for _ in range(choose((0, 1, 1, 2, 3))):
        name = choose(message.__struct_fields__)
        message = replace(message, **{name: _other(name, getattr(message, name), choose)})
    return message


def _other(name: str, value: object, choose: Choose) -> object:
    if isinstance(value, Request):
        return _altered(value, choose)
    if name in ("route", "avoid", "links"):
        return tuple(choose(_NUMBERS) for _ in range(choose(range(5))))
    if name in ("link", "source", "target", "destination", "attempt", "number", "acknowledged"):
        return choose(_NUMBERS)
    if name == "rows" and isinstance(value, bytes):
        place = choose(range(len(value)))
        return value[:place] + bytes([choose((0, 1, 9, 127, 255))]) + value[place + 1 :]
    if isinstance(value, bytes):
        return bytes(choose((0, 255)) for _ in range(choose(range(5))))
    if name == "unreserved":
        return (choose(_AMOUNTS),) * choose((0, 1, 7))
    if isinstance(value, bool):
        return not value
    if isinstance(value, float):
        return choose((0.0, 1e-300, 1e18))
    return value if name == "messages" else choose(_CALLS if isinstance(value, str) else _AMOUNTS)
