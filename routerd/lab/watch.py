"""Judges one expectation.

1. Its window opens at the event's own time, and lasts for `within`. It passes if the claim holds
   at any time in the window, however briefly, and however late the lab comes to hear of it.
2. The lab looks again and again, until the claim holds at a look or the window has closed. A
   trail tells what happened in between.
3. If the host has just lost time, the last look waits as long again. What holds by then is
   excused, but never by more than 2 s of real time or 10 s of the scenario's, and the verdict
   says by how much.
"""

from math import ceil

from routerd.lab.checks.claims import describe
from routerd.lab.checks.trails import Trail
from routerd.lab.lab import Lab
from routerd.lab.pace import Pace
from routerd.results.summary import Unjudged, Verdict
from routerd.scenario.schema import Expect
from routerd.scenario.surprises import FROZEN
from routerd.units import MILLISECOND, SECOND, format_duration

_MOST_EXCUSED = 10 * SECOND
_MOST_EXCUSED_REAL = 2 * SECOND
_REAL_STEP = 10 * MILLISECOND  # between looks while excused; and a look this late is on time


def unjudged(at: int, expect: Expect) -> Unjudged:
    """An expectation that never came due, for the summary."""
    return Unjudged(at=at / SECOND, expect=describe(expect))


class Watch:
    """One expectation. Times are the scenario's."""

    def __init__(self, lab: Lab, pace: Pace, at: int, expect: Expect) -> None:
        self.again = at
        """When to look next."""
        self.is_over = False
        """Whether rule 2 needs no more looks. The verdict may be known sooner."""
        self.deadline = at + expect.within
        self._lab = lab
        self._pace = pace
        self._at = at
        self._expect = expect
        self._step = ceil(_REAL_STEP * lab.speed)
        self._most_excused = min(_MOST_EXCUSED, ceil(_MOST_EXCUSED_REAL * lab.speed))
        self._trail: Trail | None = None
        self._found = ""
        self._held_at: int | None = None
        self._is_timed = False  # whether that is when it began to hold, and not when it was seen to

    async def look(self, excused_until: int = 0) -> Verdict | None:
        """The verdict, if there is one by now. A last look may go on until `excused_until`."""
        now = self._lab.now
        is_last = now >= self.deadline
        self.is_over = await self._check(is_last) or is_last
        if is_last:
            await self._wait_out(excused_until)
        self.again = min(now + self._pace.pause_after(now - self._at), self.deadline)
        if self._held_at is not None:
            return self._timed_verdict(self._held_at, self._most_excused)
        return self._verdict(False, self._found + self._frozen()) if is_last else None

    async def cut_short(self, end: int) -> Verdict:
        """The verdict as things stand, of a run that was stopped at this time."""
        await self._check(is_last=True)
        if self._held_at is not None:
            return self._timed_verdict(self._held_at, 0)
        left = f"; the lab was stopped with {format_duration(self.deadline - end)} still to go"
        return self._verdict(False, self._found + left * (end < self.deadline))

    def close(self) -> None:
        """Have the routers keep nothing more for this expectation."""
        if self._trail is not None:
            self._lab.inspector.drop(self._trail)
            self._trail = None

    async def _check(self, is_last: bool) -> bool:
        """Whether the claim holds now. It notes when it first did."""
        lab, expect = self._lab, self._expect
        holds, found = await lab.inspector.check(expect)
        if self._held_at is not None:
            return holds
        seen_at, self._found = lab.now, found
        if holds and seen_at <= self.deadline:
            self._held_at = seen_at
            return True
        is_new = self._trail is None and (expect.call is not None or not (holds or is_last))
        if is_new:
            self._trail = lab.inspector.follow(expect, lab.ready_at + self._at)
        if (trail := self._trail) is not None and (is_new or is_last or holds or trail.is_cheap):
            await trail.read()
        if trail is not None and (sighting := trail.sighting) is not None:
            self._held_at, self._found = sighting.at - lab.ready_at, sighting.found
            self._is_timed = True
        elif holds:
            self._held_at = seen_at
        return holds

    async def _wait_out(self, until: int) -> None:
        """Rule 3. Time that is lost during the wait does not use it up."""
        lab, latest = self._lab, self.deadline + self._most_excused
        while self._held_at is None and (now := lab.now) < min(until, latest):
            due = min(now + self._step, until, latest)
            await self._pace.reach(due)
            until += lab.now - due
            await self._check(is_last=True)

    def _timed_verdict(self, held_at: int, most_excused: int) -> Verdict:
        late, found = held_at - self.deadline, self._found
        if late <= (0 if self._is_timed else min(self._step, most_excused)):
            return self._verdict(True, found)
        how_late = f"{'' if self._is_timed else 'seen '}{format_duration(late)} late"
        if late > most_excused:
            bound = f"; a late host is excused {format_duration(most_excused)} at most"
            return self._verdict(False, f"{found}, but {how_late}{bound * bool(most_excused)}")
        verdict = self._verdict(True, f"{found}, but {how_late}; excused, as the host was late")
        verdict["excused"] = late / SECOND
        return verdict

    def _verdict(self, ok: bool, found: str) -> Verdict:
        self.close()
        return Verdict(at=self._at / SECOND, expect=describe(self._expect), ok=ok, found=found)

    def _frozen(self) -> str:
        """Why a window that outlasts the run may have waited in vain."""
        end = self._lab.scenario.duration
        if end is None or self._pace.stage == "running" or self._expect.converged is not None:
            return ""
        past = f"the window goes past the end of the run at {format_duration(end)}"
        return f"; {past}, after which {FROZEN}"
