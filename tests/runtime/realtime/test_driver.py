"""Drivers on a clock that the test turns, which is always late by a known amount."""

from collections import deque

import pytest

from routerd.lab.configs import router_configs
from routerd.lab.run import Run
from routerd.router.commands import Begin, Place
from routerd.runtime.impairment import Impairment, Line
from routerd.runtime.lag import Lag
from routerd.runtime.power import power_on
from routerd.runtime.realtime.clock import Clock
from routerd.runtime.realtime.driver import MOST_MADE_UP, Driver
from routerd.scenario.load import load_scenario
from routerd.topology.numbering import Numbering
from routerd.units import MILLISECOND, SECOND
from routerd.wire.request import Request
from tests.playing import ROOT

ONE_MS = ROOT / "tests/faults/results/onems.yaml"


class TurnedClock(Clock):
    time = 0

    def now(self):
        return self.time


class Socket:
    """Stands in for UDP. A peer's address is its number."""

    def __init__(self, sockets):
        self.sockets, self.waiting = sockets, deque()

    def sendto(self, datagram, peer):
        self.sockets[peer].waiting.append(datagram)

    def recv(self, _):
        if not self.waiting:
            raise BlockingIOError
        return self.waiting.popleft()


class Host:
    """Five routers in a line, whose every timer fires `late`."""

    def __init__(self, late=0, is_shared=True, **overrides):
        scenario = load_scenario(ONE_MS, {"adjacency.hello": "off", **overrides})
        self.clock, self.lag, self.late = TurnedClock(1.0, 0, is_shared), Lag(), late
        self.sockets, self.drivers, self.lines, self.reports = [], [], [], []
        for config in router_configs(scenario, Numbering(scenario.topology)):
            router, codec = power_on(config, 1, b"key", 0, ())
            self.sockets.append(udp := Socket(self.sockets))
            self.lines.append(lines := [Line(config, port) for port in range(len(config.ports))])
            peers = [port.neighbor for port in config.ports]
            driver = Driver(router, udp, codec, peers, lines, self.clock, self.lag, self.collect)
            self.drivers.append(driver)
        self.run(SECOND)
        for driver in self.drivers:
            driver.command(Begin())
        self.lag.take()

    def collect(self, router):
        self.reports += router.reports
        router.reports.clear()

    def run(self, span):
        end = self.clock.time + span
        while self.clock.time < end:
            for driver in self.drivers:
                driver._turn(True)
            if not any(udp.waiting for udp in self.sockets):
                due = min(driver._next_due() for driver in self.drivers)
                self.clock.time = min(max(self.clock.time, due + self.late), end)

    def place(self, name="c", hold=None):
        self.drivers[0].command(Place(name, Request(4, 1_000_000), hold))

    def setup_time(self):
        began = self.clock.time
        self.place()
        self.run(SECOND)
        return next(report.at for report in self.reports if report.state == "up") - began


@pytest.mark.parametrize("late", [0, MILLISECOND // 3, MILLISECOND, 2 * MILLISECOND])
async def test_lateness_does_not_add_up_from_hop_to_hop(late):
    assert Host(late).setup_time() == 8 * MILLISECOND


async def test_lateness_does_not_add_up_over_processing_times():
    times = {"processing": {"routing": "1ms", "setup": "2ms"}}
    assert Host(MILLISECOND, **times).setup_time() == Host(**times).setup_time() > 15 * MILLISECOND


async def test_lateness_beyond_what_is_made_up_shows_in_the_result():
    host = Host()
    host.late = MOST_MADE_UP + 5 * MILLISECOND
    assert host.setup_time() >= 13 * MILLISECOND


async def test_datagram_that_leaves_late_counts_as_lag():
    host = Host()
    host.place()
    host.drivers[0]._turn(False)
    host.clock.time += 8 * MILLISECOND
    host.run(1)
    assert host.lag.worst == 7 * MILLISECOND


async def test_datagram_that_waits_in_the_socket_counts_as_lag():
    host = Host(**{"link_defaults.delay": 0})
    host.place()
    host.drivers[0]._turn(False)
    host.clock.time += 7 * MILLISECOND
    host.run(1)
    assert host.lag.worst == 7 * MILLISECOND


async def test_datagram_that_has_yet_to_leave_counts_at_the_end_of_a_run():
    host = Host()
    host.place()
    host.drivers[0]._turn(False)
    host.clock.time += 8 * MILLISECOND
    host.drivers[0].note_overdue()
    assert host.lag.worst == 7 * MILLISECOND


async def test_copy_of_a_datagram_is_still_taken_for_a_replay():
    host = Host()
    host.lines[0][0].impair(Impairment(duplicate=1.0, jitter=MILLISECOND))
    assert host.setup_time() <= 9 * MILLISECOND
    assert host.drivers[1].router.journal.counters.rejected.keys() == {"replayed"}


async def test_routers_with_clocks_of_their_own_go_by_arrival():
    assert Host(MILLISECOND, is_shared=False).setup_time() == 16 * MILLISECOND


async def test_nothing_piles_up_behind_a_long_call():
    host = Host(MILLISECOND)
    host.place("long", 86_400 * SECOND)
    for number in range(200):
        host.place(str(number), 5 * MILLISECOND)
        host.run(10 * MILLISECOND)
    assert max(len(each.router.timers) + len(each._delayed) for each in host.drivers) < 15


async def test_link_with_no_delay_hides_none_of_the_time_that_the_host_takes():
    host = Host(**{"link_defaults.delay": 0})
    host.place()
    host.drivers[0]._turn(False)
    host.clock.time += 3 * MILLISECOND
    host.run(1)
    assert [report.age for report in host.reports if report.state == "up"] == [3 * MILLISECOND]


async def test_lone_call_is_set_up_in_a_row_of_turns_without_the_event_loop():
    scenario = load_scenario(ONE_MS, {"adjacency.hello": "off", "link_defaults.delay": 0})
    run = Run(scenario)
    runtime = run.lab.runtime
    await runtime.start(None)
    try:
        assert await run.pace.rest(10 * SECOND)
        source = runtime.hosting.drivers[0]
        source.command(Begin())
        source.command(Place("c", Request(4, 1_000_000)))
        source._on_roused()
        assert source.router.calls.live["c"].state == "up"
    finally:
        await runtime.stop()


async def test_call_that_finds_its_source_idle_leaves_at_once_and_a_burst_waits_for_a_turn():
    host = Host(**{"link_defaults.delay": 0})
    source, sent = host.drivers[0], host.sockets[1].waiting
    source._is_running = True
    source._on_roused()
    host.clock.time += MILLISECOND
    for call in "abc":
        host.place(call)
        assert len(sent) == 1
    source._on_roused()
    assert len(sent) == 2
