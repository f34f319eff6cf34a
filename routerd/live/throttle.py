"""Holds a lab in virtual time to the wall clock, so that its user can slow, pause and step it.

1. The lab runs at `speed` times the wall clock. Time that a busy host loses is not made up.
2. While it is paused, no time passes and no message arrives.
3. A step lets time pass until the next message has arrived, and leaves the lab paused. It gives
   up if none comes for `LONGEST_STEP`.
4. A user's event is applied once all else that is due in that instant has happened. That is where
   a scenario applies its last event of an instant, so the lab can be played again exactly.
"""

import asyncio
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from time import monotonic
from typing import Any, TypeVar

from routerd.errors import InputError
from routerd.lab.lab import Lab
from routerd.lab.pace import Control, Pace
from routerd.live.delivery import describe, is_worth_a_step
from routerd.live.messages import Clock, Delivery
from routerd.runtime.virtual.runtime import VirtualRuntime
from routerd.units import MAX_DURATION, SECOND

ValueT = TypeVar("ValueT")

LONGEST_STEP = 30 * SECOND

_TICK = 0.025  # real seconds, as are the next two
_MOST_OWED = 0.25
_FLUSH_EVERY = 0.1
_EVENTS_AT_A_TIME = 100  # few, since each may compute a table of routes


class _Step:
    """A step that is under way."""

    def __init__(self, signalling_only: bool, give_up_at: int) -> None:
        self.signalling_only = signalling_only
        self.give_up_at = give_up_at
        self.done: asyncio.Future[Delivery | None] = asyncio.get_running_loop().create_future()


class Throttle(Pace):
    """Until `hold`, and after `let_go`, the lab runs as fast as it can. Times are the runtime's."""

    def __init__(self, lab: Lab, control: Control) -> None:
        super().__init__(lab, control)
        assert isinstance(lab.runtime, VirtualRuntime)
        self.speed = 1.0
        self.is_paused = False
        self._simulation = lab.runtime.simulation
        self._is_held = False
        self._allowed = 0  # the time that rule 1 lets the lab reach
        self._fraction = 0.0
        self._allowed_at = self._breathed_at = self._flushed_at = 0.0  # by the wall clock
        self._step: _Step | None = None
        self._last: Delivery | None = None
        self._jobs: deque[tuple[Callable[[], Any], asyncio.Future[Any]]] = deque()
        self._news = asyncio.Event()

    @property
    def clock(self) -> Clock:
        """How the lab's time stands."""
        return Clock(self._lab.now / SECOND, self.speed, self.is_paused, self._last)

    def hold(self) -> None:
        """Begin to keep the rules."""
        self._is_held = True
        self._restart()

    def let_go(self) -> None:
        """The lab is going down, so whoever waits for it is refused."""
        self._is_held = False
        for future in (*(job[1] for job in self._jobs), *([self._step.done] if self._step else [])):
            if not future.done():
                future.set_exception(InputError("the lab is going down"))

    def pause(self) -> None:
        """Rule 2."""
        self.is_paused = True
        self.flush_logs()

    def resume(self, speed: float | None) -> None:
        """Rule 1."""
        self.speed, self.is_paused, self._last = speed or self.speed, False, None
        self._restart()

    async def step(self, signalling_only: bool) -> Delivery | None:
        """Rule 3."""
        if self._step is not None:
            raise InputError("another step is under way")
        self._check_held()
        self.is_paused = True
        self._step = _Step(signalling_only, self._simulation.now + LONGEST_STEP)
        self._news.set()
        try:
            self._last = await self._step.done
        finally:
            self._step = None
            self._restart()
        return self._last

    async def between_instants(self, job: Callable[[], ValueT]) -> ValueT:
        """Rule 4."""
        self._check_held()
        done: asyncio.Future[ValueT] = asyncio.get_running_loop().create_future()
        self._jobs.append((job, done))
        self._news.set()
        return await done

    def flush_logs(self) -> None:
        """Let the logs be read as far as the lab has come."""
        self._flushed_at = monotonic()
        self._simulation.logs.flush()

    @property
    def may_skip_until(self) -> int:
        return -1

    async def _advance(self, until: int) -> bool:
        await self._breathe()
        simulation = self._simulation
        if not self._is_held:
            return simulation.run(until, _EVENTS_AT_A_TIME)
        if until <= simulation.now < simulation.next_at:
            return True
        if self._jobs:
            if simulation.run(simulation.now, _EVENTS_AT_A_TIME) and simulation.now < until:
                self._do_job()
                await asyncio.sleep(0)  # so that its owner goes on in the same instant
        elif self._step is not None and not self._step.done.done():
            self._take_step(self._step, until)
        elif not self.is_paused:
            allowed = self._allow()
            if simulation.run(min(until, allowed), _EVENTS_AT_A_TIME) and allowed < until:
                await self._idle()
        elif simulation.next_at <= simulation.now and simulation.next_message is None:
            simulation.run(simulation.now, 1)
        else:
            await self._idle()
        return False

    def _take_step(self, step: _Step, until: int) -> None:
        simulation, limit = self._simulation, min(until, step.give_up_at)
        for _ in range(_EVENTS_AT_A_TIME):
            if simulation.next_at > limit:
                simulation.run(limit)
                if limit < until:
                    step.done.set_result(None)
                return
            arrival = simulation.next_message
            simulation.run(limit, 1)
            if arrival is not None and is_worth_a_step(arrival[2], step.signalling_only):
                step.done.set_result(describe(self._lab, *arrival))
                return

    def _do_job(self) -> None:
        job, done = self._jobs.popleft()
        if not done.cancelled():
            try:
                done.set_result(job())
            except InputError as error:
                done.set_exception(error)

    def _allow(self) -> int:
        """Rule 1."""
        real, now, rate = monotonic(), self._simulation.now, self.speed * SECOND
        gained, self._fraction = divmod((real - self._allowed_at) * rate + self._fraction, 1)
        most = min(now + 1 + int(_MOST_OWED * rate), MAX_DURATION)
        self._allowed, self._allowed_at = max(now, min(self._allowed + int(gained), most)), real
        return self._allowed

    def _restart(self) -> None:
        self._allowed, self._allowed_at = self._simulation.now, monotonic()
        self._news.set()

    def _check_held(self) -> None:
        if not self._is_held:
            raise InputError("the lab is going down")

    async def _breathe(self) -> None:
        """Nothing in virtual time waits, so the lab must leave room for its user."""
        if monotonic() > self._flushed_at + _FLUSH_EVERY:
            self.flush_logs()
        if monotonic() > self._breathed_at + _TICK:
            for _ in range(4):  # turns of the loop, in which a request is read and served
                await asyncio.sleep(0)
            self._breathed_at = monotonic()

    async def _idle(self) -> None:
        self._news.clear()
        with suppress(TimeoutError):
            async with asyncio.timeout(_FLUSH_EVERY if self.is_paused else _TICK):
                await self._news.wait()
        self._breathed_at = monotonic()
