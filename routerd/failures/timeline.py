"""Plays a scenario until it has settled, and then one failure.

1. The scenario's traffic and events come first. Calls then have their holding times, except those
   that would last for over an hour more. Such calls stay, as load.
2. The network has settled when no router has signalled for a whole round. A round is long enough
   for every link to be advertised, and then for every source to retry and to reoptimise.
3. A source with a stale belief may signal in vain for ever. So ten rounds in which no call changes
   will do as well. After forty rounds the network is taken as it is, and said not to have settled.
4. After a failure the protocol runs for the time given. It stops sooner only when the network is
   at rest and no timer could change a call: none waits for a route that might exist, none will be
   reoptimised or will end, and no link may lose a hello.
"""

from collections.abc import Iterator

from routerd.lab.checks.audit import Audit
from routerd.lab.timeline import Timeline
from routerd.runtime.impairment import UNIMPAIRED
from routerd.scenario.schema import Event
from routerd.topology.measures import components
from routerd.units import MILLISECOND, NEVER, SECOND

_HOLDS_WAITED_FOR = 3600 * SECOND
_UNCHANGED_ROUNDS = 10
_MOST_ROUNDS = 40
_FIRST_LOOK = 100 * MILLISECOND


class FailureTimeline(Timeline):
    """Its steps are `settle`, `fail` and `audit`. Each may run on an event loop of its own."""

    has_settled = False

    async def settle(self) -> None:
        """Rules 1 to 3. It ends on a whole second."""
        await self._start(None)
        await self._run()

    async def fail(self, event: Event, settle: int) -> None:
        """Rule 4."""
        lab, pace = self._lab, self._pace
        began, end = lab.now, lab.now + settle
        await lab.apply(event)
        if self._could_stop_before(end):
            last_look = end - lab.network.longest_crossing - pace.pause_after(0)  # it takes so long
            while (look := lab.now + max(_FIRST_LOOK, (lab.now - began) // 2)) <= last_look:
                await pace.reach(look)
                if await pace.rest(0) and not self._is_any_call_waiting():
                    return
        await pace.reach(end)

    async def audit(self) -> Audit | None:
        """End as any run does."""
        await self._finish()
        await self._settle()
        return self.findings.audit

    async def _conclude(self) -> None:
        await self._follow_agenda(None)
        unchanged = 0
        for _ in range(_MOST_ROUNDS):
            await self._let_holds_end()
            await self._pace.rest(self._pace.patience)
            signals, calls = await self._signals(), self._calls()
            await self._pace.reach(-(-(self._lab.now + self._round()) // SECOND) * SECOND)
            unchanged = unchanged + 1 if calls == self._calls() else 0
            if unchanged == _UNCHANGED_ROUNDS or (unchanged and signals == await self._signals()):
                self.has_settled = True
                return

    async def _let_holds_end(self) -> None:
        """Rule 1."""
        lab = self._lab
        while ends := [end for end in self._hold_ends() if end < lab.now + _HOLDS_WAITED_FOR]:
            await self._pace.reach(max(*ends, lab.now + _FIRST_LOOK))

    def _hold_ends(self) -> Iterator[int]:
        for record in self._lab.calls.live.values():
            if (end := record.hold_end) is not None:
                yield end

    def _round(self) -> int:
        """Rule 2."""
        scenario = self._lab.scenario
        flooding, signalling = self._lab.flooding, scenario.signalling
        retry = signalling.retry if self._is_any_call_waiting() else 0
        news = (flooding.period or 0) + flooding.hold_down
        return news + max(retry, signalling.reoptimize or 0) + scenario.adjacency.dead

    async def _signals(self) -> int:
        return (await self._lab.counters.read()).counters["signalling_messages"]

    def _calls(self) -> list[tuple[object, ...]]:
        return [
            (call, each.state, each.route, each.standby, each.up_at, each.preempted)
            for call, each in self._lab.calls.live.items()
        ]

    def _could_stop_before(self, end: int) -> bool:
        lab = self._lab
        return (
            lab.scenario.signalling.reoptimize is None
            and min(self._hold_ends(), default=NEVER) > end
            and all(each == UNIMPAIRED for each in lab.network.impairments.values())
        )

    def _is_any_call_waiting(self) -> bool:
        """For a standby or a route. A tunnel whose ends are cut apart can never signal."""
        lab, working = self._lab, self._lab.network.truth.working
        adjacent = [[p.neighbor for p in own if working[p.link]] for own in lab.numbering.ports]
        part = {router: k for k, routers in enumerate(components(adjacent)) for router in routers}
        return any(
            record.is_unprotected
            if record.state == "up"
            else part[record.source] == part[record.request.destination]
            for record in lab.calls.live.values()
        )
