"""Checks a scenario's expectations against the running network.

A router that the lab has killed holds nothing. Of one that has died unasked the lab knows nothing,
so no claim about its links holds.
"""

from collections.abc import Iterable
from itertools import count

from routerd.lab.checks.claims import CallFacts, Outcome, facts_of, judge_call, judge_link
from routerd.lab.checks.trails import CallTrail, LinkTrail, Trail, ViewTrail
from routerd.lab.faults.network import ActualNetwork
from routerd.lab.measures.call_record import CallRecord
from routerd.lab.measures.call_records import CallRecords
from routerd.router.queries import GetBeliefs, GetStatus
from routerd.runtime.interface import Runtime
from routerd.scenario.schema import Expect, LinkRef

_NAMES_SHOWN = 5


class Inspector:
    """Looks at the network now, and follows claims over time."""

    def __init__(self, runtime: Runtime, network: ActualNetwork, calls: CallRecords) -> None:
        self.acted_at = -1
        """When the lab last applied an event."""
        self._runtime = runtime
        self._network = network
        self._numbering = network.numbering
        self._calls = calls
        self._states: dict[str, list[tuple[int, CallFacts]]] = {}
        self._trails: dict[Trail, None] = {}
        self._keys = count()

    async def check(self, expect: Expect) -> Outcome:
        """Whether the expectation holds now, and what was found."""
        if expect.call is not None:
            return await self._check_call(expect, expect.call)
        if expect.link is not None:
            return await self._check_link(expect, expect.link)
        if await self._network.converged() or not (diverged := await self._network.diverged()):
            return expect.converged is True, "converged"
        wrong = [self._numbering.names[router] for router in diverged]
        more = f" and {len(wrong) - _NAMES_SHOWN} more" if len(wrong) > _NAMES_SHOWN else ""
        return not expect.converged, f"not converged at {', '.join(wrong[:_NAMES_SHOWN])}{more}"

    def remember(self, calls: Iterable[str]) -> None:
        """Keep each state of these calls from now on."""
        for call in calls:
            if call not in self._states:
                self._states[call] = []
                self._calls.watch([call])
                self._calls.on_change = self._on_change
                if (record := self._calls.watched[call]) is not None:
                    self._on_change(0, record)

    def follow(self, expect: Expect, opens: int) -> Trail:
        """A call's trail starts at the lab's time `opens`, and any other when it is first read."""
        trail: Trail
        if expect.call is not None:
            self.remember([expect.call])
            return CallTrail(expect, self._states[expect.call], opens, self.acted_at)
        if expect.link is not None:
            trail = LinkTrail(expect, expect.link, next(self._keys), self._runtime, self._network)
        else:
            trail = ViewTrail(expect, next(self._keys), self._runtime, self._network)
        self._trails[trail] = None
        return trail

    def drop(self, trail: Trail) -> None:
        """End a trail."""
        self._trails.pop(trail, None)
        trail.close()

    async def read_trails(self) -> None:
        """For just before a fault, and just after it."""
        for trail in list(self._trails):
            await trail.read()

    def _on_change(self, now: int, record: CallRecord) -> None:
        if (states := self._states.get(record.call)) is not None:
            at = max(now, states[-1][0]) if states else now
            states.append((at, facts_of(record, self._numbering)))

    async def _check_call(self, expect: Expect, call: str) -> Outcome:
        record = self._calls.watched.get(call) or self._calls.live.get(call)
        if record is None:
            return False, "no such call has been placed"
        if record.source not in self._network.dead:  # its reports may be on their way
            await self._runtime.ask([record.source], GetBeliefs(()))
        return judge_call(expect, facts_of(record, self._numbering))

    async def _check_link(self, expect: Expect, ref: LinkRef) -> Outcome:
        network = self._network
        links = self._numbering.between(ref.source, ref.target, ref.ordinal)
        limits = [self._numbering.links[link].limit for link in links]
        name = ref.source if expect.seen_by is None else expect.seen_by
        witness = self._numbering.numbers[name]
        if witness not in network.dead:
            free = await self._free(witness, links, is_belief=expect.seen_by is not None)
            if witness not in network.dead:  # else it died with the question open
                return judge_link(expect, limits, free)
        if witness in network.died:
            return False, f"unknown, since {name} has died"
        if expect.seen_by is not None:
            return False, f"{name} is dead"
        return judge_link(expect, limits, [None] * len(links))

    async def _free(self, witness: int, links: list[int], is_belief: bool) -> list[int | None]:
        if is_belief:
            [beliefs] = await self._runtime.ask([witness], GetBeliefs(tuple(links)))
            return beliefs
        [status] = await self._runtime.ask([witness], GetStatus())
        reserved = {own.link: own.reserved for own in status.links if own.up}
        every = self._numbering.links
        return [every[link].limit - reserved[link] if link in reserved else None for link in links]
