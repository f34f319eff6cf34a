"""Bugs that faults brought to light. Those of the wire are in `tests/wire/test_strangers.py`."""

import pytest
from msgspec.structs import replace

from routerd.router.commands import Carrier
from routerd.wire.codec import unpacked
from routerd.wire.messages import Bundle, Hello, PackedSegment, Segment, Setup
from routerd.wire.request import Request
from tests.playing import play
from tools.fuzz.bench import MEGA, THEIR_SESSION, Bench, C, rows_of


@pytest.mark.parametrize("order", [1, -1])
def test_advertisement_from_after_a_restart_outranks_any_from_before(order):
    bench = Bench()
    before = replace(bench.advertisement(7), sequence=90, available=MEGA)
    after = replace(bench.advertisement(7), sequence=1, epoch=2 * THEIR_SESSION)
    bench.say(0, bench.segment(0, *[before, after][::order]))
    assert bench.router.database.advertisement(7) == after


@pytest.mark.parametrize(("call", "attempt"), [("through", 0), ("through", 1), ("own", 2)])
def test_setup_for_a_call_that_is_held_is_answered_and_disturbs_nothing(call, attempt):
    bench = Bench()
    held = dict(bench.router.signalling.reservations.hops)
    setup = Setup(call, attempt, Request(C, MEGA), (0, 4), MEGA, 0, None, 0, ())
    bench.say(0, bench.segment(0, setup))
    assert bench.router.signalling.reservations.hops == held
    last = bench.router.events[-1]
    assert (last.event, last.message, last.call, last.to) == ("send", "crankback", call, "A")


def test_link_that_a_segment_brings_up_is_advertised_though_the_segment_tells_of_its_past():
    bench, session = Bench(), THEIR_SESSION + 1
    router, link = bench.router, bench.links[0]
    for present in (False, True):
        router.command(bench.now, Carrier(0, present))
    bench.say(0, Hello(session, 0, True))
    past = Bundle(rows_of(router.database.advertisement(link)))
    router.receive(bench.now, 0, Segment(session, bench.session(0), 0, 0, (past,)))
    router.flush(bench.now)
    segments = [sent for port, sent in router.outbox if port == 0 and type(sent) is PackedSegment]
    news = [message for segment in segments for message in unpacked(segment).messages]
    assert [each.up for each in news if each.link == link] == [True]


@pytest.mark.parametrize("tenths", range(53, 66, 2))
def test_audit_waits_for_a_router_that_loses_its_last_link_just_after_a_cut_heals(tenths):
    end = f"{tenths / 10}s"
    cut = {"at": 2, "impair": {"link": ["r0", "r1"], "loss": "100%"}}
    healing = {"at": end, "impair": {"link": ["r0", "r1"]}}
    text = "{topology: 'line:2', link_defaults: {delay: 400ms}}"
    assert play(text, duration=end, events=[cut, healing]).summary["ok"]


def test_largest_packet_fits_the_wire():
    run = play(
        """
        topology: line:3
        routing: {algorithm: ibf, max_packet: 3GB}
        events: [{at: 0s, call: {id: huge, from: r0, to: r2, bandwidth: 1Mbps, burst: 1KB}}]
        """,
        through_codec=True,
    )
    assert run.calls["huge"]["state"] == "up"
