"""What every runtime on the real clock shares: waiting and housekeeping."""

import asyncio
from abc import abstractmethod
from time import monotonic

from routerd.runtime.interface import Runtime, RuntimePlan
from routerd.runtime.realtime.clock import Clock

TICK = 0.1
"""Seconds between two rounds of housekeeping."""
_STEPS_BETWEEN_YIELDS = 32


class RealTimeRuntime(Runtime):
    """A runtime whose time is the host's, sped up."""

    def __init__(self, plan: RuntimePlan) -> None:
        super().__init__(plan)
        self.clock = Clock(plan.speed)
        self._tend_at = 0.0
        self._late_steps = 0

    @property
    def now(self) -> int:
        return self.clock.now()

    async def advance(self, until: int) -> bool:
        if self.now < until:
            await asyncio.sleep(min(self.clock.wait_for(until), TICK))
        else:  # behind time: the routers must still get their turns
            self._late_steps += 1
            if self._late_steps % _STEPS_BETWEEN_YIELDS == 0:
                await asyncio.sleep(0)
        if monotonic() >= self._tend_at:
            self._tend_at = monotonic() + TICK
            self.tend()
        return self.now >= until

    @abstractmethod
    def tend(self) -> None:
        """Housekeeping, about every `TICK`. It raises whatever has gone wrong since the last."""
