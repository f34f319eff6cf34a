"""Looks at an expectation again and again, until it holds or its time is up."""

from math import ceil

from routerd.lab.checks.expectations import describe
from routerd.lab.lab import Lab
from routerd.lab.pace import Pace
from routerd.results.summary import Verdict
from routerd.scenario.schema import Expect
from routerd.units import MILLISECOND, SECOND

_EXCUSE_STEP = 10 * MILLISECOND  # of real time
_MOST_EXCUSE_STEPS = 200


class Watch:
    """One expectation. The time allowed counts from the first look, in case the host is late."""

    def __init__(self, lab: Lab, pace: Pace, at: int, expect: Expect) -> None:
        self.again = self._began = lab.now
        """When to look next."""
        self._lab = lab
        self._pace = pace
        self._at = at
        self._expect = expect

    async def look(self, excused_until: int = 0) -> Verdict | None:
        """The verdict, if there is one by now. A last look may go on until `excused_until`."""
        now, deadline = self._lab.now, self._began + self._expect.within
        is_last = now >= deadline
        holds, found = await self._check(excused_until - now if is_last else 0)
        if holds or is_last:
            return Verdict(
                at=self._at / SECOND, expect=describe(self._expect), ok=holds, found=found
            )
        self.again = min(now + self._pace.pause_after(now - self._began), deadline)
        return None

    async def _check(self, excused: int) -> tuple[bool, str]:
        """The excused time is given in steps, so that another stall cannot use it up."""
        lab = self._lab
        step = ceil(_EXCUSE_STEP * lab.speed)
        holds, found = await lab.inspector.check(self._expect)
        for _ in range(min(excused // step, _MOST_EXCUSE_STEPS)):
            if holds:
                break
            await self._pace.reach(lab.now + step)
            holds, found = await lab.inspector.check(self._expect)
        return holds, found
