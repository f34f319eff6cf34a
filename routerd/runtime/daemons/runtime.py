"""The lab's side of every runtime that has a daemon for each router.

1. Supervisors and daemons call the lab. When all have joined, the clock starts, and each daemon is
   given its neighbours' addresses and its log.
2. A daemon whose connection ends, or that stays silent, is dead. If the lab did not kill it, the
   lab is told. A question that it left open gets the answer of a router that knows nothing.
3. A daemon that joins unasked is powered on once the lab has restarted its router.
4. A fault in any daemon fails the run.
"""

import asyncio
import os
from abc import abstractmethod
from collections.abc import Sequence
from functools import cache, partial
from pathlib import Path
from time import monotonic
from typing import Any

from msgspec import Raw, msgpack

from routerd.errors import InputError
from routerd.plugins.used import require_files
from routerd.router.call_report import unpack
from routerd.router.commands import Command
from routerd.router.queries import AnswerT, Query
from routerd.router.router import Router
from routerd.runtime.control.connection import Connection
from routerd.runtime.control.framing import Decoder
from routerd.runtime.control.keys import create_key
from routerd.runtime.control.server import Server
from routerd.runtime.daemons import messages
from routerd.runtime.daemons.log import open_log
from routerd.runtime.daemons.node_config import NodeConfig, write_node_config
from routerd.runtime.daemons.plugins import send_plugins
from routerd.runtime.daemons.remote import Remote
from routerd.runtime.daemons.supervisor import KEY_FILE, LAB_SOCKET
from routerd.runtime.impairment import Impairment
from routerd.runtime.interface import RuntimePlan
from routerd.runtime.lag import Lag
from routerd.runtime.realtime.clock import Clock
from routerd.runtime.realtime.driver import Address
from routerd.runtime.realtime.runtime import TICK, RealTimeRuntime
from routerd.text import slugs

SILENCE = 20.0
"""Real seconds for which a daemon or a supervisor may owe an answer."""
_JOIN_PATIENCE = 120.0
_LOOK_EVERY = 0.002


def daemon_names(routers: Sequence[str]) -> list[str]:
    """A safe name for each router's files and container. `lab` is kept for the lab's own."""
    return slugs(["lab", *routers])[1:]


class Member(Remote):
    """One daemon."""

    def __init__(self, connection: Connection, joined: messages.Joined) -> None:
        super().__init__(connection)
        self.pid = connection.peer_pid() or joined.pid
        self.address = joined.address


class DaemonRuntime(RealTimeRuntime):
    """A subclass says where the daemons' files go, and starts their supervisors."""

    listen = "127.0.0.1:0"
    echo = False

    def __init__(self, plan: RuntimePlan) -> None:
        super().__init__(plan)
        require_files(plan.routers[0])
        self.names = daemon_names([router.name for router in plan.routers])
        self.supervisors: dict[int, Remote] = {}
        self._running: dict[int, Member] = {}
        self._waiting: dict[int, Member] = {}
        self._awaited = set(range(len(plan.routers)))
        self._incarnations = [0] * len(plan.routers)
        self._impairments: list[dict[int, Impairment]] = [{} for _ in plan.routers]
        self._far_ends = plan.far_ends()
        self._log_files: Sequence[Path] | None = None
        self._server: Server | None = None
        self._fault: InputError | None = None

    @abstractmethod
    async def prepare(self) -> Path:
        """Give a private folder for the key, the sockets and the configuration files."""

    @abstractmethod
    async def launch(self) -> None:
        """Start supervisors for all the routers."""

    @abstractmethod
    async def relaunch(self, router: int) -> None:
        """Start a supervisor for a router whose supervisor has died."""

    async def start(self, log_files: Sequence[Path] | None) -> None:
        self._log_files = log_files
        folder = await self.prepare()
        key = create_key(folder / KEY_FILE)
        send_plugins(self.plan.routers[0], folder)
        for name, router in zip(self.names, self.plan.routers, strict=True):
            config = NodeConfig(
                router=router,
                key_file=KEY_FILE,
                listen=self.listen,
                echo=self.echo,
                control=f"{name}.control",
                lab=LAB_SOCKET,
            )
            write_node_config(config, folder / f"{name}.json")
        self._server = Server(folder / LAB_SOCKET, key, messages.FOR_LAB, self._on_greeting)
        try:
            await self.launch()
            await self._until_joined()
        finally:
            self._awaited = set()
        self.clock = Clock(self.plan.speed)
        for number in range(len(self.names)):
            self._power_on(number, ())

    def tend(self) -> None:
        if self._fault is not None:
            raise self._fault

    def command(self, router: int, command: Command) -> None:
        self._tell(router, command)

    async def ask(self, routers: Sequence[int], query: Query[AnswerT]) -> list[AnswerT]:
        decode = _decoder(type(query)).decode
        bodies = await self._gather([self._running.get(router) for router in routers], query)
        return [
            query.ask(Router(self.plan.routers[router]), 0) if body is None else decode(body)
            for router, body in zip(routers, bodies, strict=True)
        ]

    async def take_lag(self) -> Lag:
        bodies = await self._gather(list(self._running.values()), messages.TakeLag())
        return Lag.sum(msgpack.decode(body, type=Lag) for body in bodies if body is not None)

    def impair(self, router: int, port: int, impairment: Impairment) -> None:
        self._impairments[router][port] = impairment
        self._tell(router, messages.SetImpairment(port, impairment))

    def pid(self, router: int) -> int | None:
        return self._running[router].pid if router in self._running else None

    async def kill(self, router: int) -> None:
        if (member := self._running.pop(router, None)) is not None:
            await self._gather([self.supervisors.get(router)], messages.Kill(router))
            member.connection.drain()  # which also ends a daemon that has no supervisor

    async def restart(self, router: int, unplugged: tuple[int, ...]) -> None:
        if router not in self._waiting:
            self._awaited = {router}
            try:
                if router in self.supervisors:
                    self.supervisors[router].connection.send(messages.Spawn(router))
                else:
                    await self.relaunch(router)
                await self._until_joined()
            finally:
                self._awaited = set()
        self._power_on(router, unplugged)
        self._rewire_neighbours(router)

    async def stop(self) -> None:
        self._running.clear()
        if self._server is not None:
            self._server.close()
            self._server = None

    async def _until_joined(self) -> None:
        give_up = monotonic() + _JOIN_PATIENCE
        while missing := self._awaited - self._waiting.keys():
            self.tend()
            if monotonic() > give_up:
                name = self.plan.routers[min(missing)].name
                raise InputError(f"router {name} did not start in {_JOIN_PATIENCE:.0f} s")
            await asyncio.sleep(_LOOK_EVERY)

    def _power_on(self, router: int, unplugged: tuple[int, ...]) -> None:
        member = self._running[router] = self._waiting.pop(router)
        self._incarnations[router] += 1
        order = messages.PowerOn(
            incarnation=self._incarnations[router],
            origin=self.clock.origin,
            speed=self.clock.speed,
            peers=[self._address(neighbor) for neighbor, _ in self._far_ends[router]],
            unplugged=unplugged,
            impairments=self._impairments[router],
        )
        log = None if self._log_files is None else open_log(self._log_files[router])
        member.connection.send(order, log)
        if log is not None:
            os.close(log)

    def _address(self, router: int) -> Address | None:
        member = self._running.get(router) or self._waiting.get(router)
        return None if member is None else member.address

    def _rewire_neighbours(self, router: int) -> None:
        for neighbor, port in self._far_ends[router]:
            self._tell(neighbor, messages.Rewire(port, self._address(router)))

    def _tell(self, router: int, message: object) -> None:
        if (member := self._running.get(router)) is not None:
            member.connection.send(message)

    async def _gather(self, remotes: Sequence[Remote | None], question: object) -> list[Raw | None]:
        asked = {remote: remote.ask(question) for remote in remotes if remote is not None}
        for _ in range(round(SILENCE / TICK)):  # in steps, so a pause of our own does not count
            if not asked or not (await asyncio.wait(asked.values(), timeout=TICK))[1]:
                break
        for remote, future in asked.items():
            if not future.done():
                remote.connection.drain()
        self.tend()
        return [None if remote is None else asked[remote].result() for remote in remotes]

    def _on_greeting(self, connection: Connection, message: Any) -> None:
        remote: Remote
        if isinstance(message, messages.Supervising):
            remote = Remote(connection)
            self.supervisors.update(dict.fromkeys(message.routers, remote))
            connection.on_close = partial(self._on_supervisor_gone, remote)
        elif isinstance(message, messages.Joined) and self._address(message.router) is None:
            remote = self._waiting[message.router] = Member(connection, message)
            connection.on_close = partial(self._on_daemon_gone, message.router, remote)
            if message.router not in self._awaited:
                self.plan.on_return(message.router)
        else:  # a daemon that failed as it started, or a second one for its router
            if isinstance(message, messages.Failed) and self._awaited:
                self._fault = InputError(message.cause)
            connection.close()
            return
        connection.on_message = partial(self._on_message, remote)

    def _on_message(self, remote: Remote, _: Connection, message: Any) -> None:
        if isinstance(message, messages.Reports):
            self.plan.on_reports(unpack(message.reports))
        elif isinstance(message, messages.Tapped):
            self.plan.on_tapped(message.sent)
        elif isinstance(message, messages.Answer):
            remote.on_answer(message.body)
        elif isinstance(message, messages.Failed):
            self._fault = InputError(message.cause)
        elif isinstance(message, messages.Exited) and message.router in self._awaited:
            name = self.plan.routers[message.router].name
            cause = f"router {name} ended as it started, with status {message.status}"
            self._fault = self._fault or InputError(cause)

    def _on_supervisor_gone(self, supervisor: Remote) -> None:
        supervisor.on_close()
        self.supervisors = {
            router: each for router, each in self.supervisors.items() if each is not supervisor
        }

    def _on_daemon_gone(self, router: int, member: Remote) -> None:
        """Rule 2."""
        member.on_close()
        if self._waiting.get(router) is member:
            del self._waiting[router]
        elif self._running.get(router) is member:
            del self._running[router]
            if self._fault is None:
                self.plan.on_death(router)
        self._rewire_neighbours(router)


@cache
def _decoder(kind: type[Query[Any]]) -> Decoder:
    return msgpack.Decoder(kind.answer_type)
