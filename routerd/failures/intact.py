"""The intact network, settled. Every failure starts from a copy of it."""

from hashlib import sha256

from msgspec import json
from msgspec.structs import replace

from routerd.failures.damage import Standing, assess
from routerd.failures.kinds import Failure
from routerd.failures.timeline import FailureTimeline
from routerd.lab.pace import Control
from routerd.lab.run import Run
from routerd.results.failures import Outcome
from routerd.runtime.host import run_on_new_loop
from routerd.scenario.schema import Scenario

_FINDINGS_KEPT = 20


class Intact:
    """Making it plays a pinned scenario, and raises `StoppedError` if the user interrupts."""

    def __init__(self, scenario: Scenario, control: Control | None) -> None:
        run = Run(replace(scenario, log="off"), control=control, timeline=FailureTimeline)
        assert isinstance(run.timeline, FailureTimeline)
        self.lab, self.timeline = run.lab, run.timeline
        self._control = run.control
        self.standing = run_on_new_loop(self._settle())

    @property
    def digest(self) -> str:
        """Tells whether another machine has settled in the same state."""
        return sha256(json.encode((self.lab.now, self.standing))).hexdigest()

    def fail(self, failure: Failure, settle: int) -> Outcome:
        """Play one failure. That spoils the network, so only a forked process may."""
        self._control.on_progress = None
        return run_on_new_loop(self._fail(failure, settle))

    async def _settle(self) -> Standing:
        await self.timeline.settle()
        return await Standing.of(self.lab)

    async def _fail(self, failure: Failure, settle: int) -> Outcome:
        await self.timeline.fail(failure.event, settle)
        outcome = await assess(self.lab, failure, self.standing)
        audit = await self.timeline.audit()
        findings = audit and [*audit.overbooked, *audit.leaked, *audit.diverged][:_FINDINGS_KEPT]
        return replace(outcome, row=replace(outcome.row, audit_findings=findings))
