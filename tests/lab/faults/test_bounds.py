"""Presses on each table and queue far harder than a seed of the campaign does."""

from routerd.router.commands import HangUp, Place
from routerd.router.neighbors.channel import BACKLOG_LIMIT
from routerd.units import MILLISECOND, SECOND
from routerd.wire.messages import Confirm
from routerd.wire.request import Request
from tools.fuzz.bench import MEGA, Bench, C, D


def test_calls_that_end_before_their_time_leave_no_timers_behind():
    bench = Bench()
    router = bench.router
    for name in ["kept", *map(str, range(1_000))]:
        router.command(bench.now, Place(name, Request(D, 1), 3 * SECOND))
        router.receive(bench.now, 0, Confirm(name, 1, (1, 7), None))
        if name != "kept":
            router.command(bench.now, HangUp(name))
    assert len(router.timers) < 100
    assert router.calls.live["kept"].state == "up"
    bench.run(3 * SECOND)
    assert "kept" not in router.calls.live


def test_a_neighbour_that_acknowledges_nothing_gets_no_more_than_a_backlog():
    bench = Bench("widest-shortest")
    router = bench.router
    router.command(bench.now, Place("unanswered", Request(D, 1)))
    bench.run(50 * MILLISECOND)
    for number in range(BACKLOG_LIMIT):
        router.command(bench.now, Place(str(number), Request(D, 1)))
        router.command(bench.now, HangUp(str(number)))
        if number % 100 == 0:
            bench.run(MILLISECOND)
    assert BACKLOG_LIMIT < router.channels[0].backlog < 1.25 * BACKLOG_LIMIT
    assert "congestion" in {event.cause for event in router.events}


def test_calls_that_wait_for_a_table_share_the_next(monkeypatch):
    bench = Bench()
    router = bench.router
    monkeypatch.setattr(router.planner.algorithm, "precompute", lambda refused: iter([None] * 3))
    for number in range(100):
        router.command(bench.now, Place(str(number), Request(C, 99 * MEGA)))
    for _ in range(6):
        bench.run()
    assert [report.state for report in router.reports] == ["blocked"] * 100
    assert router.journal.counters.computations["route_failure"] == 2
