"""Finds when a claim first held, from the changes that routers have noted between two looks.

1. Every state that a call's source reports counts, from the time on the report.
2. A state of a link, or of the routers' views, counts if it lasts for any time at all. One that
   is passed through within an instant, between two things that happen at once, does not.
3. A fault changes what is true, and may take a router's notes with it. So trails are read just
   before each fault, and again just after it.
"""

import asyncio
from abc import ABC, abstractmethod
from bisect import bisect_right
from collections.abc import Sequence
from operator import itemgetter
from typing import Generic

from msgspec import Struct

from routerd.lab.checks.claims import CallFacts, Outcome, judge_call, judge_link
from routerd.lab.faults.network import ActualNetwork, Truth
from routerd.router.commands import EndHistory
from routerd.router.history import FactT
from routerd.router.queries import GetLinkHistory, GetViewHistory, Query
from routerd.runtime.interface import Runtime
from routerd.scenario.schema import Expect, LinkRef


class Sighting(Struct, frozen=True):
    """A claim held, from this time of the lab."""

    at: int
    found: str


class Trail(ABC):
    """Follows one claim."""

    sighting: Sighting | None = None
    """The first, once `read` has come across it."""
    is_cheap = True
    """Whether it is worth reading at every look."""

    @abstractmethod
    async def read(self) -> None:
        """Go through what has happened since the last reading."""

    def close(self) -> None:  # noqa: B027 (a trail need not hold anything)
        """Stop following."""


class CallTrail(Trail):
    """Rule 1. The lab adds to `states` as reports come. The window `opens` at a time of the lab.

    If the lab has acted since, the state that the call was in counts only if it has outlasted that.
    """

    def __init__(
        self, expect: Expect, states: list[tuple[int, CallFacts]], opens: int, acted_at: int
    ) -> None:
        self._expect = expect
        self._states = states
        self._opens = opens
        later = bisect_right(states, max(opens, acted_at), key=itemgetter(0))
        self._next = max(0, later - (acted_at < opens or later == len(states)))

    async def read(self) -> None:
        while self.sighting is None and self._next < len(self._states):
            at, facts = self._states[self._next]
            self._next += 1
            holds, found = judge_call(self._expect, facts)
            if holds:
                self.sighting = Sighting(max(at, self._opens), found)


class RouterTrail(Trail, Generic[FactT]):
    """Rules 2 and 3. The routers that keep a history for it know it by its `key`."""

    def __init__(self, expect: Expect, key: int, runtime: Runtime, network: ActualNetwork) -> None:
        self._expect = expect
        self._key = key
        self._runtime = runtime
        self._network = network
        self._truth: Truth | None = None
        self._facts: dict[int, FactT] = {}
        self._unread: list[tuple[int, int, FactT]] = []  # time, router and fact
        self._holding: Sighting | None = None
        self._asked: set[int] = set()
        self._one_at_a_time = asyncio.Lock()
        self._is_closed = False

    @abstractmethod
    def _keepers(self) -> Sequence[int]:
        """The living routers whose histories decide the claim."""

    @abstractmethod
    def _query(self) -> Query[list[tuple[int, FactT]]]:
        """What each of them is asked."""

    @abstractmethod
    def _judge(self, changed: int | None) -> Outcome:
        """The claim, by `_facts`, of which this router's has just changed or, with None, any."""

    async def read(self) -> None:
        async with self._one_at_a_time:
            if self.sighting is not None or self._is_closed:
                return
            keepers, until = self._keepers(), self._runtime.now
            self._asked.update(keepers)
            answers = await self._runtime.ask(keepers, self._query())
            for router, changes in zip(keepers, answers, strict=True):
                self._unread += ((at, router, fact) for at, fact in changes)
            self._unread.sort(key=itemgetter(0))
            if self._truth is not self._network.truth:
                self._start_again(until if self._truth is None else self._network.changed_at)
            self._play(until)  # what is later is not known of every router yet

    def close(self) -> None:
        self._is_closed = True
        for router in sorted(self._asked - self._network.dead):
            self._runtime.command(router, EndHistory(self._key))
        self._asked.clear()

    def _start_again(self, at: int) -> None:
        """Only the last of what came before this time is of use."""
        self._truth, keepers = self._network.truth, set(self._keepers())
        self._facts |= {router: fact for time, router, fact in self._unread if time <= at}
        self._facts = {router: fact for router, fact in self._facts.items() if router in keepers}
        self._unread = [each for each in self._unread if each[0] > at and each[1] in keepers]
        holds, found = self._judge(None)
        self._holding = Sighting(at, found) if holds else None

    def _play(self, until: int) -> None:
        due = bisect_right(self._unread, until, key=itemgetter(0))
        changes, self._unread = self._unread[:due], self._unread[due:]
        for at, router, fact in changes:
            if self._has_lasted(at):
                return
            self._facts[router] = fact
            holds, found = self._judge(router)
            self._holding = Sighting(at, found) if holds else None
        self._has_lasted(until)

    def _has_lasted(self, until: int) -> bool:
        if self._holding is not None and self._holding.at < until:
            self.sighting = self._holding
        return self.sighting is not None


class LinkTrail(RouterTrail[list[int | None]]):
    """What is free on a link, in its own router's books or in the belief of `seen_by`."""

    def __init__(
        self, expect: Expect, ref: LinkRef, key: int, runtime: Runtime, network: ActualNetwork
    ) -> None:
        super().__init__(expect, key, runtime, network)
        numbering = network.numbering
        self._links = tuple(numbering.between(ref.source, ref.target, ref.ordinal))
        self._limits = [numbering.links[link].limit for link in self._links]
        self._source = numbering.numbers[ref.source]
        self._witness = numbering.numbers[expect.seen_by or ref.source]
        self._is_shared = runtime.plan.routers[0].flooding.delivery == "instant"

    def _keepers(self) -> Sequence[int]:
        """A shared database changes when the link's own router writes to it."""
        dead = self._network.dead
        if self._witness in dead:
            return []
        return [self._source if self._is_shared and self._source not in dead else self._witness]

    def _query(self) -> GetLinkHistory:
        if self._expect.seen_by is None:
            return GetLinkHistory(self._key, self._links, "books")
        is_own = self._witness == self._source
        return GetLinkHistory(self._key, self._links, "own belief" if is_own else "database")

    def _judge(self, changed: int | None) -> Outcome:
        network, witness = self._network, self._witness
        if witness in network.dead and witness not in network.died and not self._expect.seen_by:
            return judge_link(self._expect, self._limits, [None] * len(self._limits))
        for free in self._facts.values():
            return judge_link(self._expect, self._limits, free)
        return False, "unknown"


class ViewTrail(RouterTrail[bytes]):
    """Which routers are wrong about the links that are up."""

    def __init__(self, expect: Expect, key: int, runtime: Runtime, network: ActualNetwork) -> None:
        super().__init__(expect, key, runtime, network)
        self.is_cheap = not expect.converged  # only a fault ends convergence: rule 3 finds it
        self._wrong: set[int] = set()

    def _keepers(self) -> Sequence[int]:
        return self._network.alive

    def _query(self) -> GetViewHistory:
        return GetViewHistory(self._key)

    def _judge(self, changed: int | None) -> Outcome:
        truth, facts = self._network.truth, self._facts
        if changed is None:
            self._wrong = {router for router in facts if not truth.agrees(router, facts[router])}
        elif truth.agrees(changed, facts[changed]):
            self._wrong.discard(changed)
        else:
            self._wrong.add(changed)
        if self._wrong:
            return not self._expect.converged, "not converged"
        return bool(self._expect.converged) and len(facts) == len(self._network.alive), "converged"
