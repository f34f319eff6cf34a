"""Plays a scenario on a lab, the same way on every runtime.

1. The routers start. Time 0 is the first moment at which the network has converged.
2. Traffic and events follow in order of time. At one time, traffic comes first, then the events
   in the order of the file.
3. An expectation with `within` is looked at again and again, while the timeline goes on. Time
   that the host has just lost is not held against any expectation: the timeline waits as long.
4. At the end, arrivals stop, no more calls are released, and set-ups in flight settle. Without
   a `duration`, the end is when the last event has settled and scripted calls have had their hold.
5. The audit is taken. An interrupted run goes to step 4 at once, and is given little time for it.
"""

from collections.abc import Awaitable, Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from heapq import heappop, heappush
from itertools import count
from math import ceil
from pathlib import Path

from routerd.errors import InputError
from routerd.lab.audit import Audit, take_audit
from routerd.lab.expectations import Verdict, describe
from routerd.lab.lab import Lab
from routerd.lab.meter import Reading
from routerd.lab.pace import Control, Pace, StoppedError
from routerd.lab.traffic import FlowOffer, Offer
from routerd.router.commands import Begin, Finish
from routerd.runtime.clock import Lag
from routerd.scenario.schema import CallStream, Event, Expect
from routerd.units import MILLISECOND, SECOND, format_duration

_START_PATIENCE = 10  # times the patience for any other wait: a cold start is the hardest
_MOST_IN_FLIGHT = 2_000
_GRACE = 2.0  # real seconds in which an interrupted run may settle
_EXCUSE_STEP = 10 * MILLISECOND  # of real time
_MOST_EXCUSE_STEPS = 200

Action = Callable[[], Awaitable[None]]


class Timeline:
    """One playing of a scenario, and what it leaves for the summary."""

    def __init__(self, lab: Lab, traffic: Iterator[Offer | FlowOffer], control: Control) -> None:
        self.lab = lab
        self.end = lab.scenario.planned_end
        self.pace = Pace(lab, control, self.end)
        self.interrupted = False
        self.verdicts: dict[int, Verdict] = {}
        """By the order in which the expectations came due."""
        self.audit: Audit | None = None
        self.at_warmup: Reading | None = None
        self.at_end: Reading | None = None
        self.at_rest: Reading | None = None
        self.lag = Lag()
        """How late the lab itself has been. The routers' lag is the runtime's."""
        self.router_lag = Lag()
        self._control = control
        self._traffic = traffic
        self._next_offer = next(traffic, None)
        self._real_time = lab.scenario.runtime != "virtual"
        self._agenda: list[tuple[int, int, Action]] = []
        self._serials = count()
        self._excused_until = 0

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
            self.at_rest = await self.lab.meter.read()
        finally:
            await self.lab.runtime.stop()

    async def _start(self, log_files: Sequence[Path] | None) -> None:
        lab = self.lab
        await self.pace.see_through(lab.runtime.start(log_files))
        patience = _START_PATIENCE * self.pace.patience
        if not await self.pace.until(lab.network.converged, patience):
            raise InputError(
                f"the network did not converge in {format_duration(patience)}; raise"
                " adjacency.dead, lower --speed, or use --runtime virtual"
            )
        lab.network.broadcast(Begin())
        await self._read_at_warmup()
        await self.pace.sampler.begin()
        await lab.runtime.take_lag()
        lab.ready_at = lab.runtime.now

    async def _run(self) -> None:
        lab, scenario = self.lab, self.lab.scenario
        self.pace.stage = "running"
        if scenario.warmup:
            self.at_warmup = None
            self.at(scenario.warmup - 1, self._read_at_warmup)
        lab.ledger.watch(e.expect.call for e in scenario.events if e.expect and e.expect.call)
        for event in lab.events:
            self.at(event.at, partial(self._on_event, event))
        await self._follow_agenda(self.end)
        await self._conclude()

    async def _conclude(self) -> None:
        """Rule 4."""
        lab = self.lab
        if lab.scenario.duration is None:
            await self._follow_agenda(None)
            await self._let_last_event_settle()
            self.end = lab.now
        await self._finish()
        await self._follow_agenda(None)

    async def _follow_agenda(self, until: int | None) -> None:
        """Go on to a time or, with None, until the agenda is empty."""
        agenda = self._agenda
        while agenda and (until is None or agenda[0][0] <= until):
            await self._offer_until(agenda[0][0])
            due, _, action = heappop(agenda)
            if (lost := self.lab.now - max(due, self._excused_until)) > 0:
                self._excused_until = self.lab.now + lost
            await action()
        if until is not None:
            await self._offer_until(until)

    async def _offer_until(self, time: int) -> None:
        lab, pace = self.lab, self.pace
        while (offer := self._next_offer) is not None and offer.at <= time:
            if not pace.skip_to(offer.at):
                await pace.reach(offer.at)
            if self._real_time:
                await self._keep_up(offer.at)
            if isinstance(offer, Offer):
                lab.place(offer)
            elif lab.best_effort is not None:
                lab.best_effort.start(offer)
            self._next_offer = next(self._traffic, None)
        await pace.reach(time)
        self.lag.record(lab.now - time)

    async def _keep_up(self, due: int) -> None:
        """On a host that has fallen behind, calls wait here rather than pile up in the routers."""
        lab = self.lab
        while lab.ledger.in_flight > _MOST_IN_FLIGHT and self._has_waited_for_host(due):
            await self.pace.reach(lab.now + self.pace.pause_after(0))
        self.lag.record(lab.now - due)

    def _has_waited_for_host(self, due: int) -> bool:
        return self.lab.now - due > 10 * self.pace.pause_after(0)

    async def _on_event(self, event: Event) -> None:
        if event.expect is None:
            await self.lab.apply(event)
        else:
            await self._check(next(self._serials), event.at, event.expect, self.lab.now)

    async def _check(self, serial: int, at: int, expect: Expect, began: int) -> None:
        """Rule 3. The time allowed counts from the first look, in case the host is late."""
        now = self.lab.now
        is_last = now >= began + expect.within
        holds, found = await self._look(expect, self._excused_until - now if is_last else 0)
        if holds or is_last:
            self.verdicts[serial] = Verdict(at / SECOND, describe(expect), holds, found)
        else:
            again = min(now + self.pace.pause_after(now - began), began + expect.within)
            self.at(again, partial(self._check, serial, at, expect, began))

    async def _look(self, expect: Expect, excused: int) -> tuple[bool, str]:
        """The excused time is given in steps, so that another stall cannot use it up."""
        lab = self.lab
        step = ceil(_EXCUSE_STEP * lab.runtime.plan.speed)
        holds, found = await lab.inspector.check(expect)
        for _ in range(min(excused // step, _MOST_EXCUSE_STEPS)):
            if holds:
                break
            await self.pace.reach(lab.now + step)
            holds, found = await lab.inspector.check(expect)
        return holds, found

    async def _let_last_event_settle(self) -> None:
        lab = self.lab

        def holds_left() -> list[int]:
            """When each scripted call's hold should end, as far as is known yet."""
            scripted = (record for record in lab.ledger.live.values() if record.offer.scripted)
            return [
                record.offer.at + (record.setup_time or 0) + hold
                for record in scripted
                if (hold := record.offer.place.hold) is not None
            ]

        while ends := holds_left():
            soonest = lab.now + self.pace.pause_after(0)
            await self.pace.reach(max(soonest, min(max(ends), soonest + SECOND + lab.now // 32)))
        if not any(isinstance(stream, CallStream) for stream in lab.scenario.traffic):
            await self.pace.rest(lab.scenario.flooding.hold_down + 2 * lab.scenario.adjacency.dead)

    async def _read_at_warmup(self) -> None:
        self.at_warmup = await self.lab.meter.read()

    async def _finish(self) -> None:
        self.pace.stage = "settling"
        self._next_offer = None
        self.lab.network.broadcast(Finish())
        self.at_end = await self.lab.meter.read()
        self.router_lag = await self.lab.runtime.take_lag()
        await self.pace.sampler.finish(self.lab.now)

    async def _settle(self) -> None:
        lab = self.lab
        lab.network.lift_impairments()
        await self.pace.rest(self.pace.patience)
        self.audit = await take_audit(lab.runtime, lab.network, lab.ledger.live.values())

    async def _cut_short(self) -> None:
        self.interrupted = True
        if self.pace.stage == "starting":
            self.end = 0
            return
        if self.at_end is None:
            self.end = self.lab.now
            await self._finish()
        self._control.stop(after=_GRACE)
        with suppress(StoppedError):
            await self._settle()
