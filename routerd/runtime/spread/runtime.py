"""The lab's side of the tasks runtime when it is spread over workers.

1. When every worker has its routers' sockets, the clock starts, and the routers are powered on.
2. A worker whose connection ends, or that stays silent, is lost, and its living routers have died
   unasked. A question that one left open gets the answer of a router that knows nothing.
3. A router whose worker is lost restarts on the worker that has the fewest routers.
4. A fault in any worker fails the run.
"""

import asyncio
import logging
from collections import Counter
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from types import GenericAlias

from routerd.errors import InputError
from routerd.router.call_report import unpack
from routerd.router.commands import Command
from routerd.router.queries import AnswerT, Query
from routerd.router.router import Router
from routerd.runtime.daemons.messages import TakeLag
from routerd.runtime.impairment import Impairment
from routerd.runtime.interface import RuntimePlan
from routerd.runtime.lag import Lag
from routerd.runtime.logs import LogWriter
from routerd.runtime.realtime.clock import Clock
from routerd.runtime.realtime.driver import Address
from routerd.runtime.realtime.runtime import RealTimeRuntime
from routerd.runtime.spread import messages
from routerd.runtime.spread.cluster import open_cluster
from routerd.runtime.spread.partition import partition
from routerd.runtime.spread.remote import RemoteWorker
from routerd.runtime.spread.start import Workers
from routerd.text import plural

_ASKED_AT_ONCE = 64  # routers, so that an answer stays far below the longest message
_note = logging.getLogger(__name__).warning


class SpreadRuntime(RealTimeRuntime):
    """Each worker hosts a share of the routers."""

    def __init__(self, plan: RuntimePlan) -> None:
        super().__init__(plan)
        self.workers = Workers(plan, self._on_news)
        self._homes: dict[int, RemoteWorker] = {}  # of living and dead routers alike
        self._addresses: dict[int, Address] = {}
        self._running: set[int] = set()
        self._incarnations = [0] * len(plan.routers)
        self._impairments: list[dict[int, Impairment]] = [{} for _ in plan.routers]
        self._far_ends = plan.far_ends()
        self._logs = LogWriter(None)
        self._watches: list[asyncio.Task[None]] = []
        self._fault: Exception | None = None
        self._is_stopping = False

    async def check(self) -> None:
        if (scheduler := self.plan.spread.scheduler) is not None:
            async with open_cluster(scheduler, len(self.plan.routers)):
                pass

    async def start(self, log_files: Sequence[Path] | None) -> None:
        self._logs = LogWriter(log_files)
        await self.workers.start(keeps_logs=log_files is not None)
        await self._share_out()
        self.clock = Clock(self.plan.speed)
        for worker in self.workers.all:
            worker.on_lost = partial(self._on_lost, worker)
            worker.set_clock(self.clock)
            self._watches.append(asyncio.create_task(worker.watch(self.clock)))
        for router in range(len(self.plan.routers)):
            self._power_on(router, ())

    def tend(self) -> None:
        self._raise_fault()
        self._logs.flush()

    def command(self, router: int, command: Command) -> None:
        if router in self._running:
            self._homes[router].tell(messages.Tell(router, command))

    async def ask(self, routers: Sequence[int], query: Query[AnswerT]) -> list[AnswerT]:
        by_worker: dict[RemoteWorker, list[int]] = {}
        for router in routers:
            if router in self._running:
                by_worker.setdefault(self._homes[router], []).append(router)
        batches = [
            (worker, own[start : start + _ASKED_AT_ONCE])
            for worker, own in by_worker.items()
            for start in range(0, len(own), _ASKED_AT_ONCE)
        ]
        kind = GenericAlias(list, query.answer_type)
        asked = [worker.query(messages.Ask(batch, query), kind) for worker, batch in batches]
        answers: dict[int, AnswerT] = {}
        for (_, batch), answered in zip(batches, await asyncio.gather(*asked), strict=True):
            if answered is not None:
                answers.update(zip(batch, answered, strict=True))
        self._raise_fault()
        return [
            answers[r] if r in answers else query.ask(Router(self.plan.routers[r]), 0)
            for r in routers
        ]

    async def take_lag(self) -> Lag:
        lags = await asyncio.gather(*(each.query(TakeLag(), Lag) for each in self._watched()))
        return Lag.sum(lag for lag in lags if lag is not None)

    def impair(self, router: int, port: int, impairment: Impairment) -> None:
        self._impairments[router][port] = impairment
        if router in self._homes:
            self._homes[router].tell(messages.Impair(router, port, impairment))

    def pid(self, router: int) -> int | None:
        return self._homes[router].pid if router in self._running else None

    async def kill(self, router: int) -> None:
        if router in self._running:
            self._running.remove(router)
            await self._homes[router].query(messages.Kill(router))

    async def restart(self, router: int, unplugged: tuple[int, ...]) -> None:
        while router not in self._homes:
            await self._move(router)
        self._power_on(router, unplugged)

    async def stop(self) -> None:
        self._is_stopping = True
        earlier_fault = self._fault
        self._running.clear()
        try:
            await asyncio.gather(*(each.query(messages.Stop()) for each in self._watched()))
        finally:
            await self.workers.close()
            for watch in self._watches:
                watch.cancel()
            await asyncio.gather(*self._watches, return_exceptions=True)
        self._logs.flush()
        if earlier_fault is None:  # or else it is already on its way up
            self._raise_fault()

    def _watched(self) -> list[RemoteWorker]:
        """The workers that will either answer or be found lost."""
        return [each for each in self.workers.all if self._watches and not each.is_lost]

    async def _share_out(self) -> None:
        workers = self.workers.all
        neighbours = [[neighbor for neighbor, _ in ends] for ends in self._far_ends]
        shares = dict(zip(workers, partition(neighbours, len(workers)), strict=True))
        opened = await self.workers.from_each(
            worker.query(messages.Open(share), list[Address]) for worker, share in shares.items()
        )
        for (worker, share), addresses in zip(shares.items(), opened, strict=True):
            self._homes.update(dict.fromkeys(share, worker))
            self._addresses.update(zip(share, addresses, strict=True))
        await self.workers.greet(
            {
                worker: {self._homes[other] for r in share for other in neighbours[r]} - {worker}
                for worker, share in shares.items()
            }
        )
        if self.plan.spread.scheduler is not None:
            routers = plural(len(neighbours), "router")
            _note("note: %s on %s of the cluster", routers, plural(len(workers), "worker"))

    def _power_on(self, router: int, unplugged: tuple[int, ...]) -> None:
        self._running.add(router)
        self._incarnations[router] += 1
        peers = [self._addresses.get(neighbor) for neighbor, _ in self._far_ends[router]]
        order = messages.PowerOn(router, self._incarnations[router], peers, unplugged)
        self._homes[router].tell(order)

    async def _move(self, router: int) -> None:
        """Rule 3. The worker that is chosen may be lost too, before it answers."""
        self._raise_fault()
        if not (left := self._watched()):
            name = self.plan.routers[router].name
            raise InputError(f"router {name} cannot restart, since every worker has been lost")
        worker = min(left, key=Counter(self._homes.values()).__getitem__)
        opened = await worker.query(messages.Open([router]), list[Address])
        if not worker.is_lost:
            self._homes[router], [self._addresses[router]] = worker, opened
            for port, impairment in self._impairments[router].items():
                self.impair(router, port, impairment)
            self._rewire_neighbours(router)

    def _rewire_neighbours(self, router: int) -> None:
        for neighbor, port in self._far_ends[router]:
            if neighbor in self._running:
                order = messages.Rewire(neighbor, port, self._addresses.get(router))
                self._homes[neighbor].tell(order)

    def _raise_fault(self) -> None:
        if self._fault is not None:
            raise self._fault

    def _on_news(self, news: messages.News) -> None:
        """The event loop would only log an error, such as a full disk, so it is kept for `tend`."""
        try:
            for router, lines in news.logs.items():
                self._logs.add(router, lines)
            if news.tapped:
                self.plan.on_tapped(news.tapped)
            if news.reports:
                self.plan.on_reports(unpack(news.reports))
        except Exception as error:
            self._fault = self._fault or error

    def _on_lost(self, worker: RemoteWorker) -> None:
        """Rules 2 and 4. Its ports may go to anyone now, so nothing more is sent there."""
        self.workers.end(worker)
        self._fault = self._fault or worker.fault
        own = sorted(router for router, home in self._homes.items() if home is worker)
        living = [router for router in own if router in self._running]
        self._running.difference_update(own)
        for router in own:
            del self._homes[router], self._addresses[router]
            self._rewire_neighbours(router)
        if self._fault is None and not self._is_stopping:
            self.plan.on_lost(worker.name, living)
