"""The tasks runtime: each router is an asyncio task with a UDP socket of its own, on loopback."""

import secrets
from collections.abc import Sequence
from pathlib import Path

from routerd.router.commands import Command
from routerd.router.queries import AnswerT, Query
from routerd.router.router import Router
from routerd.runtime.impairment import Impairment
from routerd.runtime.interface import RuntimePlan
from routerd.runtime.lag import Lag
from routerd.runtime.logs import LogWriter
from routerd.runtime.realtime.clock import Clock
from routerd.runtime.realtime.driver import Address
from routerd.runtime.realtime.hosting import LOOPBACK, Hosting
from routerd.runtime.realtime.runtime import RealTimeRuntime


class TasksRuntime(RealTimeRuntime):
    """Runs every router in this process."""

    def __init__(self, plan: RuntimePlan) -> None:
        super().__init__(plan)
        self._faults: list[BaseException] = []
        self.hosting = Hosting(secrets.token_bytes(32), self._collect, self._faults.append)
        self._addresses: list[Address] = []
        self._incarnations = [0] * len(plan.routers)
        self._logs = LogWriter(None)

    async def start(self, log_files: Sequence[Path] | None) -> None:
        self._logs = LogWriter(log_files)
        self._addresses = self.hosting.open(self.plan.routers, LOOPBACK)
        self.clock = Clock(self.plan.speed)
        for config in self.plan.routers:
            await self.restart(config.number, ())

    def tend(self) -> None:
        if self._faults:
            raise self._faults[0]
        self._logs.flush()

    def command(self, router: int, command: Command) -> None:
        self.hosting.drivers[router].command(command)

    async def ask(self, routers: Sequence[int], query: Query[AnswerT]) -> list[AnswerT]:
        return self.hosting.ask(routers, query, self.now)

    async def take_lag(self) -> Lag:
        return self.hosting.take_lag()

    def impair(self, router: int, port: int, impairment: Impairment) -> None:
        self.hosting.lines[router][port].impair(impairment)

    async def kill(self, router: int) -> None:
        await self.hosting.kill(router)

    async def restart(self, router: int, unplugged: tuple[int, ...]) -> None:
        self._incarnations[router] += 1
        ports = self.plan.routers[router].ports
        self.hosting.power_on(
            router,
            self._incarnations[router],
            [self._addresses[port.neighbor] for port in ports],
            self.clock,
            unplugged,
        )

    async def stop(self) -> None:
        await self.hosting.close()
        self._logs.flush()

    def _collect(self, router: Router) -> None:
        if router.reports:
            self.plan.on_reports(router.reports)
            router.reports.clear()
        if router.tapped:
            self.plan.on_tapped(router.tapped)
            router.tapped.clear()
        if router.events:
            self._logs.take(router.config.number, router.events)
