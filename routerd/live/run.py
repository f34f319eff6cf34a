"""A run that stays up: it plays its scenario, and then serves its user until it is stopped.

Stopping is a live lab's proper end, not an interruption. Events that have not come yet are left
out, set-ups settle, and the audit is taken. An expectation whose window is open is judged then.
The result folder's scenario becomes what was played, if that is more than was written.
"""

from collections.abc import Callable
from contextlib import closing, suppress
from pathlib import Path

from msgspec.structs import replace

from routerd.errors import InputError
from routerd.lab.pace import Pace, StoppedError
from routerd.lab.run import Run
from routerd.lab.timeline import Timeline
from routerd.live.messages import REQUESTS
from routerd.live.played import played_scenario
from routerd.live.registry import LabFolder
from routerd.live.server import LabServer
from routerd.live.throttle import Throttle
from routerd.results.folder import writing_to
from routerd.results.result import Result
from routerd.runtime.control.keys import create_key
from routerd.runtime.control.server import Server
from routerd.runtime.interface import NOT_SPREAD, Spread
from routerd.scenario.save import save_scenario
from routerd.scenario.schema import Scenario
from routerd.units import NEVER

SETTLING = 60.0
"""The most real seconds that a lab may take to come to rest."""

_MOST_STEERED = 100
"""On the real clock, a larger lab keeps no tables for calls that may never come."""


class LiveTimeline(Timeline):
    """A timeline with no end of its own."""

    takes_any_event = True
    settling = SETTLING

    async def _conclude(self) -> None:
        await self._follow_agenda(None)
        await self._pace.reach(NEVER)

    async def _cut_short(self) -> None:
        if self._pace.stage == "starting":
            await super()._cut_short()
            return
        self._pace.stop_after(self.settling)
        with suppress(StoppedError):
            await self._catch_up()
        self.findings.end = self._lab.now
        await self._finish()
        with suppress(StoppedError):
            await self._settle()
        self.findings.interrupted = self.findings.audit is None
        for serial, watch in self._open.items():
            self.findings.verdicts[serial] = await watch.cut_short(self.findings.end)

    async def _catch_up(self) -> None:
        """A late host may not have come to every expectation that is due."""
        now = self._lab.now
        looks = (*(at for at, _ in self._not_due), *(each.again for each in self._open.values()))
        if due := [at for at in looks if at <= now]:
            await self._follow_agenda(max(due))


class _ThrottledTimeline(LiveTimeline):
    """A live lab's timeline in virtual time."""

    async def _catch_up(self) -> None:
        """End the instant in which the lab was stopped, as a scenario that ends just after does."""
        assert isinstance(self._pace, Throttle)
        self._pace.let_go()
        await self._follow_agenda(self._lab.now)
        await self._pace.reach(self._lab.now + 1)


class LiveRun(Run):
    """The run behind a live lab."""

    on_up: Callable[[], None]
    """Called when the network has converged."""

    def __init__(
        self,
        scenario: Scenario,
        entry: LabFolder,
        speed: float,
        capture: bool = False,
        spread: Spread = NOT_SPREAD,
        paused: bool = False,
    ) -> None:
        is_virtual = scenario.runtime == "virtual"
        if paused and not is_virtual:
            raise InputError("only a lab in virtual time can be paused; add --runtime virtual")
        if is_virtual or len(scenario.topology.routers) <= _MOST_STEERED:
            scenario = replace(scenario, steered=True)
        timeline, pace = (_ThrottledTimeline, Throttle) if is_virtual else (LiveTimeline, Pace)
        super().__init__(
            scenario, speed=speed, timeline=timeline, pace=pace, capture=capture, spread=spread
        )
        if isinstance(self.pace, Throttle):
            self.pace.speed, self.pace.is_paused = speed, paused
        self.entry = entry
        self.lab.runtime.scratch = entry.folder

    async def play(self, out: Path | None = None) -> Result:
        key, server = create_key(self.entry.key_file), LabServer(self.lab, self.pace)
        self.timeline.at(0, self._announce)
        with closing(Server(self.entry.socket, key, REQUESTS, server.on_request)):
            result = await super().play(out)
        end, is_virtual = self.timeline.findings.end, isinstance(self.pace, Throttle)
        if out is not None and end and (self.lab.unscripted or is_virtual):
            with writing_to(out):
                save_scenario(played_scenario(self.lab, end), out)
        return result

    async def _announce(self) -> None:
        if isinstance(self.pace, Throttle):
            self.pace.hold()
        self.on_up()
