"""How the lab waits: for a time, for a condition, or for the network to come to rest.

Every wait shows progress, takes the samples that fall due, and ends when the user interrupts.
"""

import asyncio
from collections.abc import Awaitable, Callable
from time import monotonic

from msgspec import Struct

from routerd.lab.lab import Lab
from routerd.router.queries import GetActivity
from routerd.units import MILLISECOND, SECOND

_PROGRESS_EVERY = 0.1  # real seconds
_LEAST_PATIENCE = 60 * SECOND


class StoppedError(Exception):
    """The user has interrupted the run."""


class Progress(Struct, frozen=True):
    """Where a run stands. Times are the scenario's, in ns."""

    stage: str
    now: int
    end: int
    calls: int


class Control:
    """Lets another thread, or a signal handler, follow a run and stop it."""

    def __init__(self, on_progress: Callable[[Progress], None] | None = None) -> None:
        self.on_progress = on_progress
        self.stop_at: float | None = None
        """By the monotonic clock."""

    def stop(self, after: float = 0.0) -> None:
        """End the wait that is under way, or the one that is so in `after` seconds."""
        self.stop_at = monotonic() + after


class Pace:
    """Waits, in the scenario's time."""

    def __init__(self, lab: Lab, control: Control) -> None:
        self.stage = "starting"
        self._lab = lab
        self._control = control
        self._end = lab.scenario.planned_end
        self._show_at = 0.0
        self._scale = max(1.0, lab.speed)

    async def reach(self, time: int) -> None:
        """Let the routers run until a time."""
        lab = self._lab
        while True:
            stop = min(time, lab.sampler.due)
            has_come = await self._advance(lab.ready_at + stop)
            self._heed_user()
            if has_come:
                if stop == time:
                    return
                await lab.sampler.take(lab.now)

    def _advance(self, until: int) -> Awaitable[bool]:
        return self._lab.runtime.advance(until)

    @property
    def may_skip_until(self) -> int:
        """Up to this time, the runtime's `skip_to` will do in place of `reach`."""
        return self._lab.sampler.due - 1

    async def see_through(self, work: Awaitable[None]) -> None:
        """Wait for work that may take long, such as starting containers."""
        if self._lab.scenario.runtime == "virtual":  # which needs no event loop
            await work
            return
        task = asyncio.ensure_future(work)
        try:
            while not (await asyncio.wait([task], timeout=_PROGRESS_EVERY))[0]:
                self._heed_user()
        finally:
            task.cancel()
            await asyncio.wait([task])
        if task.exception() is not None:
            self._heed_user()  # the user's Ctrl-C also kills a process that was just being started
        task.result()

    def stop_after(self, seconds: float) -> None:
        """Allow all further waits this much real time together."""
        self._control.stop(after=seconds)

    def _heed_user(self) -> None:
        lab, control = self._lab, self._control
        if control.stop_at is not None and monotonic() >= control.stop_at:
            raise StoppedError
        if control.on_progress is not None and monotonic() >= self._show_at:
            self._show_at = monotonic() + _PROGRESS_EVERY
            control.on_progress(Progress(self.stage, lab.now, self._end, lab.calls.opened))

    def pause_after(self, waited: int) -> int:
        """How long to leave between two looks at a condition that has not held for this long."""
        return max(int(MILLISECOND * self._scale), waited // 32)

    async def until(self, holds: Callable[[], Awaitable[bool]], patience: int) -> bool:
        """Wait for a condition, and say whether it came to hold."""
        began = self._lab.now
        await self.reach(began)
        while not await holds():
            waited = self._lab.now - began
            if waited >= patience:
                return False
            await self.reach(self._lab.now + self.pause_after(waited))
        return True

    @property
    def patience(self) -> int:
        """A time in which any network that can come to rest has done so."""
        scenario, times = self._lab.scenario, self._lab.scenario.processing
        hop = self._lab.network.longest_crossing + times.setup + times.release
        attempt = times.routing + 3 * hop * len(self._lab.numbering.names)
        timers = 3 * scenario.adjacency.dead + self._lab.flooding.hold_down
        return int(_LEAST_PATIENCE * self._scale) + timers + scenario.signalling.attempts * attempt

    async def rest(self, patience: int) -> bool:
        """Wait until the network has converged, every set-up has ended and nothing is in flight.

        Nothing is in flight if no router has sent anything for as long as a link takes to cross.
        """
        lab = self._lab
        crossing = lab.network.longest_crossing + self.pause_after(0)

        async def sent() -> list[int] | None:
            answers = await lab.runtime.ask(lab.network.alive, GetActivity())
            return None if any(a.busy for a in answers) else [a.sent for a in answers]

        async def is_at_rest() -> bool:
            if lab.calls.in_flight or not await lab.network.converged():
                return False
            before = await sent()
            if before is None:
                return False
            await self.reach(lab.now + crossing)
            if before != await sent() or lab.calls.in_flight:
                return False
            return await lab.network.converged()  # a router that loses its last link sends nothing

        return await self.until(is_at_rest, patience)
