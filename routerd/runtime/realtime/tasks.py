"""The tasks runtime: each router is an asyncio task with a UDP socket of its own, on loopback."""

import asyncio
import secrets
import socket
from collections.abc import Sequence
from pathlib import Path

from routerd.errors import InputError
from routerd.router.commands import Command
from routerd.router.queries import AnswerT, Query
from routerd.router.router import Router
from routerd.runtime.host import claim_descriptors
from routerd.runtime.impairment import Impairment, Line
from routerd.runtime.interface import RuntimePlan
from routerd.runtime.lag import Lag
from routerd.runtime.logs import LogWriter
from routerd.runtime.power import power_on
from routerd.runtime.realtime.clock import Clock
from routerd.runtime.realtime.driver import Driver, open_socket
from routerd.runtime.realtime.runtime import RealTimeRuntime


class TasksRuntime(RealTimeRuntime):
    """Runs every router in this process. A dead router keeps its socket, and so its port."""

    def __init__(self, plan: RuntimePlan) -> None:
        super().__init__(plan)
        self.sockets: list[socket.socket] = []
        self.drivers: dict[int, Driver] = {}
        self._tasks: dict[int, asyncio.Task[None]] = {}
        self._lag = Lag()
        self._key = secrets.token_bytes(32)
        self._incarnations = [0] * len(plan.routers)
        self._lines = [[Line(c, port) for port in range(len(c.ports))] for c in plan.routers]
        self._logs = LogWriter(None)

    async def start(self, log_files: Sequence[Path] | None) -> None:
        self._logs = LogWriter(log_files)
        claim_descriptors(len(self.plan.routers))
        try:
            for _ in self.plan.routers:
                self.sockets.append(open_socket(("127.0.0.1", 0)))
        except OSError as error:
            raise InputError(f"cannot open a UDP socket on loopback: {error.strerror}") from None
        self.clock = Clock(self.plan.speed)
        for config in self.plan.routers:
            self._power_on(config.number, ())

    def tend(self) -> None:
        for task in self._tasks.values():
            if task.done():
                task.result()
        self._logs.flush()

    def command(self, router: int, command: Command) -> None:
        self.drivers[router].command(command)

    async def ask(self, routers: Sequence[int], query: Query[AnswerT]) -> list[AnswerT]:
        now = self.now
        return [query.ask(self.drivers[router].router, now) for router in routers]

    async def take_lag(self) -> Lag:
        for driver in self.drivers.values():
            driver.note_overdue()
        return self._lag.take()

    def impair(self, router: int, port: int, impairment: Impairment) -> None:
        self._lines[router][port].impair(impairment)

    async def kill(self, router: int) -> None:
        del self.drivers[router]
        task = self._tasks.pop(router)
        task.cancel()
        await asyncio.wait([task])

    async def restart(self, router: int, unplugged: tuple[int, ...]) -> None:
        try:
            while True:  # what was sent to the dead router is lost
                self.sockets[router].recv(1)
        except OSError:
            self._power_on(router, unplugged)

    async def stop(self) -> None:
        for task in self._tasks.values():
            task.cancel()
        await asyncio.gather(*self._tasks.values(), return_exceptions=True)
        for udp in self.sockets:
            udp.close()
        self._logs.flush()

    def _power_on(self, number: int, unplugged: tuple[int, ...]) -> None:
        config = self.plan.routers[number]
        incarnation = self._incarnations[number] = self._incarnations[number] + 1
        router, codec = power_on(config, incarnation, self._key, self.now, unplugged)
        driver = self.drivers[number] = Driver(
            router,
            self.sockets[number],
            codec,
            [self.sockets[port.neighbor].getsockname() for port in config.ports],
            self._lines[number],
            self.clock,
            self._lag,
            self._collect,
        )
        self._tasks[number] = asyncio.create_task(driver.run(), name=config.name)

    def _collect(self, router: Router) -> None:
        if router.reports:
            self.plan.on_reports(router.reports)
            router.reports.clear()
        if router.tapped:
            self.plan.on_tapped(router.tapped)
            router.tapped.clear()
        if router.events:
            self._logs.take(router.config.number, router.events)
