"""What is dropped, and under which reason. The bench checks that it changes and logs nothing."""

import msgpack
import pytest
from msgspec import to_builtins
from msgspec.structs import replace

from routerd.wire.codec import MAX_DATAGRAM, REPEAT_WINDOW, Codec
from routerd.wire.messages import Broken, Confirm, Crankback, Hello, Release, Setup
from routerd.wire.rejection import RejectedError
from routerd.wire.request import Request
from tools.fuzz.bench import INCARNATION, KEY, MEGA, THEIR_SESSION, B, Bench, C, signed

HELLO = Hello(THEIR_SESSION, 0, True)
SETUP = Setup("new", 1, Request(C, MEGA), (0, 2), MEGA, 0, None, 0, ())


@pytest.fixture
def bench():
    return Bench()


def verdict(codec, datagram):
    try:
        codec.open(datagram)
    except RejectedError as rejected:
        return rejected.reason
    return None


def test_a_datagram_is_plain_msgpack():
    version, signature, body = msgpack.unpackb(Codec(KEY, 7, [4]).seal(0, HELLO))
    assert (version, len(signature), body) == (1, 16, [4, 7, 0, 1, [0, THEIR_SESSION, 0, True]])


def test_a_datagram_cut_anywhere_is_dropped(bench):
    whole = signed(bench.body(0, bench.segment(0, SETUP)))
    assert {bench.feed(whole[:size]) for size in range(len(whole))} == {"truncated", "signature"}
    assert bench.feed(whole) is None
    assert "new" in bench.router.signalling.reservations.hops


def test_no_bit_can_be_flipped(bench):
    whole = signed(bench.body(0, HELLO))
    flips = (int.from_bytes(whole) ^ 1 << bit for bit in range(8 * len(whole)))
    reasons = {bench.feed(flipped.to_bytes(len(whole))) for flipped in flips}
    assert reasons == {"version", "malformed", "signature"}


def test_size_version_and_key_each_have_their_reason(bench):
    body = bench.body(0, HELLO)
    assert bench.feed(signed(body + bytes(MAX_DATAGRAM))) == "oversized"
    assert bench.feed(signed(body, version=2)) == "version"
    assert bench.feed(signed(body, key=b"another lab")) == "signature"
    assert bench.router.journal.counters.rejected == {"oversized": 1, "version": 1, "signature": 1}


@pytest.mark.parametrize(
    "message",
    [None, "hello", [], [99], [0, "1", 0, True], [0, -1, 0, True], [0, 2**63, 0, True], SETUP],
)
def test_a_wrong_type_is_malformed(bench, message):
    assert bench.say(0, message) == "malformed"


@pytest.mark.parametrize("change", [{"metric": float("nan")}, {"source_name": "x" * 257}])
def test_a_value_that_its_type_forbids_is_malformed(bench, change):
    assert bench.say(0, bench.segment(0, replace(bench.advertisement(7), **change))) == "malformed"


def test_a_deeply_nested_extra_field_is_malformed(bench):
    body = bench.body(0, [*to_builtins(HELLO), None])
    assert bench.feed(signed(body[:-1] + b"\x91" * 20_000 + b"\xc0")) == "malformed"


@pytest.mark.parametrize(
    "message",
    [
        replace(SETUP, route=()),
        replace(SETUP, route=(6, 2)),
        replace(SETUP, route=(0,)),
        replace(SETUP, route=(0, 7)),
        replace(SETUP, route=(0, 1)),
        replace(SETUP, route=(0, 2, 3, 2)),
        replace(SETUP, route=(0, 2, 8)),
        replace(SETUP, avoid=(8,)),
        replace(SETUP, reserve=MEGA - 1),
        replace(SETUP, request=Request(4, MEGA)),
        replace(SETUP, request=Request(B, MEGA)),
        Confirm("own", 1, (), None),
        Confirm("own", 1, (1, 8), None),
        Crankback("own", 1, 8, ()),
        Crankback("own", 1, 7, (8,)),
        Broken("own", 1, 8),
    ],
    ids=str,
)
def test_a_signal_out_of_range_spoils_its_whole_segment(bench, message):
    assert bench.say(0, bench.segment(0, Release("through", 1), message)) == "range"
    assert bench.router.signalling.reservations.hops.keys() == {"own", "through"}
    assert bench.say(0, bench.segment(0, Release("through", 1))) is None
    assert bench.router.signalling.reservations.hops.keys() == {"own"}


@pytest.mark.parametrize(
    "change",
    [
        *({"link": 8}, {"link": 1}, {"source": 4}, {"target": 4}, {"source": B}, {"target": 0}),
        *({"sequence": 0}, {"epoch": 0}, {"available": 11 * MEGA}),
    ],
    ids=str,
)
def test_an_advertisement_out_of_range_is_not_installed(bench, change):
    news = replace(bench.advertisement(7), epoch=THEIR_SESSION + 1)
    assert bench.say(0, bench.segment(0, replace(news, **change))) == "range"
    assert bench.say(0, bench.segment(0, news)) is None


@pytest.mark.parametrize(
    "change", [{"number": 99_999}, {"acknowledged": 99}, {"session": 0}, {"echo": 2**40}]
)
def test_a_segment_out_of_range_is_no_sign_of_life(bench, change):
    assert bench.say(0, replace(bench.segment(0, SETUP), **change)) == "range"


@pytest.mark.parametrize("hello", [Hello(0, 0, True), Hello(THEIR_SESSION + 1, 2**40, True)])
def test_a_hello_out_of_range_ends_no_session(bench, hello):
    assert bench.say(0, hello) == "range"


@pytest.mark.parametrize("head", [(6, 1, 0), (1, 1, 0), (0, 0, 0), (0, 1, INCARNATION + 1)])
def test_a_datagram_for_another_link_or_life_is_out_of_range(bench, head):
    assert bench.feed(signed(msgpack.packb([*head, 99, to_builtins(HELLO)]))) == "range"


def test_datagrams_may_overtake_each_other_but_count_once():
    near, far = Codec(KEY, 1, [0]), Codec(KEY, 1, [1])
    first, missed, late, *rest = (near.seal(0, HELLO) for _ in range(REPEAT_WINDOW + 2))
    assert {verdict(far, datagram) for datagram in (first, *rest, late)} == {None}
    assert {verdict(far, datagram) for datagram in (first, missed, late, *rest)} == {"replayed"}


def test_a_restarted_router_refuses_what_was_sent_to_its_earlier_life():
    near, far = Codec(KEY, 1, [0]), Codec(KEY, 1, [1])
    greeting = near.seal(0, HELLO)
    near.open(far.seal(0, HELLO))
    recorded = [near.seal(0, HELLO) for _ in range(3)]
    restarted = Codec(KEY, 2, [1])
    assert {verdict(restarted, datagram) for datagram in (*recorded, greeting)} == {"replayed"}
    near.open(restarted.seal(0, HELLO))
    assert verdict(restarted, near.seal(0, HELLO)) is None


def test_a_neighbours_earlier_life_is_not_heard_again():
    far = Codec(KEY, 1, [1])
    far.open(Codec(KEY, 2, [0]).seal(0, HELLO))
    assert verdict(far, Codec(KEY, 1, [0]).seal(0, HELLO)) == "replayed"


def test_two_routers_that_each_know_only_the_others_past_find_each_other():
    near, far = Codec(KEY, 2, [0]), Codec(KEY, 2, [1])
    near.open(Codec(KEY, 1, [1]).seal(0, HELLO))
    far.open(Codec(KEY, 1, [0]).seal(0, HELLO))
    assert verdict(far, near.seal(0, HELLO)) == "replayed"
    assert verdict(near, far.seal(0, HELLO)) is None
    assert verdict(far, near.seal(0, HELLO)) is None
