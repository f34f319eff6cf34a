"""Plays a scenario on a lab, the same way on every runtime.

1. The routers start. Time 0 is the first moment at which the network has converged.
2. Traffic and events follow in order of time. At one time, tunnels and traffic come first, then
   the events in the order of the file.
3. An expectation with `within` is looked at again and again, while the timeline goes on. Only a
   last look that excuses a late host holds it up; `watch.py` has the rules.
4. At the end, arrivals stop, no more calls are released, and set-ups in flight settle. Without
   a `duration`, the end is when the last event has settled and scripted calls have had their hold,
   and no tunnel is down that would fit.
5. The audit is taken. An interrupted run goes to step 4 at once, and is given little time for it.
   Its expectations that have not held yet, and still had time to, are listed as not judged.
"""

from collections import deque
from collections.abc import Awaitable, Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from heapq import heappop, heappush
from itertools import count
from pathlib import Path

from routerd.errors import InputError
from routerd.lab.checks.audit import take_audit
from routerd.lab.findings import Findings
from routerd.lab.lab import Lab
from routerd.lab.pace import Pace, StoppedError
from routerd.lab.traffic.arrivals import Arrival, Offer, ResizeOffer
from routerd.lab.watch import Watch, unjudged
from routerd.router.commands import Begin, Finish, Settle
from routerd.scenario.schema import CallStream, Event
from routerd.units import SECOND, format_duration

_START_PATIENCE = 10  # times the patience for any other wait: a cold start is the hardest
_MOST_IN_FLIGHT = 2_000
_CALLS_IN_A_ROW = 128  # and then the user is heeded
_MOST_RETRIES = 10
_LOOKS_A_RETRY = 8
_GRACE = 2.0  # real seconds in which an interrupted run may settle

Action = Callable[[], Awaitable[None]]


class Timeline:
    """One playing of a scenario."""

    takes_any_event = False
    """Whether a user may add events that the scenario does not hold."""

    def __init__(self, lab: Lab, pace: Pace, traffic: Iterator[Arrival]) -> None:
        self.findings = Findings(end=lab.scenario.planned_end)
        self._lab = lab
        self._pace = pace
        self._traffic = traffic
        self._next_offer = next(traffic, None)
        self._real_time = lab.scenario.runtime != "virtual"
        self._agenda: list[tuple[int, int, Action]] = []
        self._serials = count()
        self._excused_until = 0
        self._not_due = deque((e.at, e.expect) for e in lab.events if e.expect is not None)
        self._open: dict[int, Watch] = {}  # those without a verdict, by serial

    def at(self, time: int, action: Action) -> None:
        """Put an action on the agenda."""
        heappush(self._agenda, (time, next(self._serials), action))

    async def play(self, log_files: Sequence[Path] | None) -> None:
        """Play the whole scenario, and leave nothing running."""
        try:
            try:
                await self._start(log_files)
                await self._run()
                await self._settle()
            except StoppedError:
                await self._cut_short()
                self.findings.unjudged += (unjudged(*each) for each in self._not_due)
            self.findings.at_rest = await self._lab.counters.read()
        finally:
            await self._lab.runtime.stop()

    async def _start(self, log_files: Sequence[Path] | None) -> None:
        lab = self._lab
        await self._pace.see_through(lab.runtime.start(log_files))
        patience = _START_PATIENCE * self._pace.patience
        if not await self._pace.until(lab.network.converged, patience):
            raise InputError(
                f"the network did not converge in {format_duration(patience)}; raise"
                " adjacency.dead, lower --speed, or use --runtime virtual"
            )
        lab.network.broadcast(Begin())
        await self._read_at_warmup()
        await self._lab.sampler.begin()
        await lab.runtime.take_lag()

    async def _run(self) -> None:
        self._begin()
        await self._follow_agenda(self.findings.end)
        await self._conclude()

    def _begin(self) -> None:
        lab, scenario = self._lab, self._lab.scenario
        self._pace.stage = "running"
        if scenario.warmup:
            self.findings.at_warmup = None
            if scenario.warmup <= scenario.planned_end:  # a live lab may have ended sooner
                self.at(scenario.warmup - 1, self._read_at_warmup)
        lab.inspector.remember(e.expect.call for e in scenario.events if e.expect and e.expect.call)
        lab.begin()
        for event in lab.events:
            self.at(event.at, partial(self._on_event, event))

    async def _conclude(self) -> None:
        """Rule 4."""
        lab = self._lab
        if lab.scenario.duration is None:
            await self._follow_agenda(None)
            await self._let_last_event_settle()
            if lab.calls.tunnels:
                await self.let_tunnels_settle()
            self.findings.end = lab.now
        await self._finish()
        await self._follow_agenda(None)

    async def _follow_agenda(self, until: int | None) -> None:
        """Go on to a time or, with None, until the agenda is empty."""
        agenda = self._agenda
        while agenda and (until is None or agenda[0][0] <= until):
            await self._offer_until(agenda[0][0])
            due, _, action = heappop(agenda)
            if (lost := self._lab.now - max(due, self._excused_until)) > 0:
                self._excused_until = self._lab.now + lost
            await action()
        if until is not None:
            await self._offer_until(until)

    async def _offer_until(self, time: int) -> None:
        lab, pace, error = self._lab, self._pace, self._lab.link_state_error
        while (offer := self._next_offer) is not None and offer.at <= time:
            await pace.reach(offer.at)
            if self._real_time:
                await self._keep_up(offer.at)
            if isinstance(offer, Offer):
                if offer.at >= error.start:
                    error.countdown -= 1
                    if not error.countdown:
                        await error.sample(offer.source)
                lab.placing.place(offer)
            elif isinstance(offer, ResizeOffer):
                lab.resize(offer.call, offer.bandwidth)
            elif lab.best_effort is not None:
                lab.best_effort.start(offer)
            self._next_offer = self._place_in_a_row(offer.at, time)
        await pace.reach(time)
        self.findings.lag.record(lab.now - time)

    def _place_in_a_row(self, now: int, time: int) -> Arrival | None:
        """In virtual time, most calls need none of the steps above. Gives the next that may."""
        lab, error = self._lab, self._lab.link_state_error
        until, most = min(time, self._pace.may_skip_until), _CALLS_IN_A_ROW
        if now >= error.start:
            most = min(most, error.countdown - 1)
        else:
            until = min(until, error.start - 1)
        placed, arrival = lab.placing.place_in_a_row(self._traffic, most, until, lab.ready_at)
        if now >= error.start:
            error.countdown -= placed
        return arrival

    async def _keep_up(self, due: int) -> None:
        """On a host that has fallen behind, calls wait here rather than pile up in the routers."""
        lab = self._lab
        while lab.calls.in_flight > _MOST_IN_FLIGHT and self._has_waited_for_host(due):
            await self._pace.reach(lab.now + self._pace.pause_after(0))
        self.findings.lag.record(lab.now - due)

    def _has_waited_for_host(self, due: int) -> bool:
        return self._lab.now - due > 10 * self._pace.pause_after(0)

    async def _on_event(self, event: Event) -> None:
        if event.expect is None:
            await self._lab.apply(event)
        else:
            self._not_due.popleft()
            serial = next(self._serials)
            watch = self._open[serial] = Watch(self._lab, self._pace, event.at, event.expect)
            await self._look(serial, watch)

    async def _look(self, serial: int, watch: Watch) -> None:
        """Rule 3."""
        if (verdict := await watch.look(self._excused_until)) is not None:
            self.findings.verdicts[serial] = verdict
            self._open.pop(serial, None)
        if not watch.is_over:
            self.at(watch.again, partial(self._look, serial, watch))

    async def _let_last_event_settle(self) -> None:
        lab = self._lab

        def holds_left() -> list[int]:
            scripted = (record for record in lab.calls.live.values() if record.scripted)
            return [end for record in scripted if (end := record.hold_end) is not None]

        while ends := holds_left():
            soonest = lab.now + self._pace.pause_after(0)
            await self._pace.reach(max(soonest, min(max(ends), soonest + SECOND + lab.now // 32)))
        if not any(isinstance(stream, CallStream) for stream in lab.scenario.traffic):
            await self._pace.rest(lab.flooding.hold_down + 2 * lab.scenario.adjacency.dead)

    async def let_tunnels_settle(self) -> None:
        """Give the tunnels that are down, but would fit, some rounds of retries."""
        lab, retry = self._lab, self._lab.scenario.signalling.retry
        for _ in range(_MOST_RETRIES * _LOOKS_A_RETRY):
            await self._pace.until(self._no_call_in_flight, retry)
            if not lab.has_tunnel_to_restore():
                return
            await self._pace.reach(lab.now + max(1, retry // _LOOKS_A_RETRY))

    async def _no_call_in_flight(self) -> bool:
        return not self._lab.calls.in_flight

    async def _read_at_warmup(self) -> None:
        self.findings.at_warmup = await self._lab.counters.begin()

    async def _finish(self) -> None:
        self._pace.stage = "settling"
        self._next_offer = None
        self._lab.network.broadcast(Finish())
        self.findings.at_end = await self._lab.counters.read()
        self.findings.router_lag = await self._lab.runtime.take_lag()
        await self._lab.sampler.finish(self._lab.now)

    async def _settle(self) -> None:
        lab = self._lab
        lab.network.broadcast(Settle())
        lab.network.lift_impairments()
        await self._pace.rest(self._pace.patience)
        self.findings.audit = await take_audit(lab.runtime, lab.network, lab.calls.live.values())

    async def _cut_short(self) -> None:
        self.findings.interrupted = True
        if self._pace.stage == "starting":
            self.findings.end = 0
            return
        stopped_at = self._lab.now
        if self.findings.at_end is None:
            self.findings.end = self._lab.now
            await self._finish()
        self._pace.stop_after(_GRACE)
        with suppress(StoppedError):
            await self._settle()
        for serial, watch in self._open.items():
            verdict = await watch.cut_short(stopped_at)
            if verdict["ok"] or watch.deadline <= stopped_at:
                self.findings.verdicts[serial] = verdict
            else:
                self.findings.unjudged.append({"at": verdict["at"], "expect": verdict["expect"]})
