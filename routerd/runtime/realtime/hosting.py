"""Hosts many routers on this event loop, each as a task with a UDP socket of its own.

The tasks runtime hosts all its routers so, and each worker of a spread lab hosts its share.
"""

import asyncio
import socket
from collections.abc import Callable, Iterable
from contextlib import suppress

from routerd.errors import InputError
from routerd.router.config import RouterConfig
from routerd.router.queries import AnswerT, Query
from routerd.router.router import Router
from routerd.runtime.host import claim_descriptors
from routerd.runtime.impairment import Line
from routerd.runtime.lag import Lag
from routerd.runtime.power import power_on
from routerd.runtime.realtime.clock import Clock
from routerd.runtime.realtime.driver import Address, Driver, open_socket

LOOPBACK = "127.0.0.1"


class Hosting:
    """Routers are named by number. A dead one keeps its socket, and so its port.

    `collect` is the drivers'. `on_fault` hears of each error that has ended a router's task.
    """

    def __init__(
        self,
        key: bytes,
        collect: Callable[[Router], None],
        on_fault: Callable[[BaseException], None],
    ) -> None:
        self.sockets: dict[int, socket.socket] = {}
        self.drivers: dict[int, Driver] = {}
        self.lines: dict[int, list[Line]] = {}
        self.peers: dict[int, list[Address | None]] = {}
        """Where each port's datagrams go. A list may be changed in place while its router runs."""
        self._key = key
        self._collect = collect
        self._on_fault = on_fault
        self._configs: dict[int, RouterConfig] = {}
        self._tasks: dict[int, asyncio.Task[None]] = {}
        self._lag = Lag()
        self._by_address: dict[Address, Driver] = {}

    def open(self, configs: Iterable[RouterConfig], host: str) -> list[Address]:
        """Take these routers on, dead, and give the addresses of their sockets."""
        new = {config.number: config for config in configs}
        claim_descriptors(len(self.sockets) + len(new))
        self._configs |= new
        for number, config in new.items():
            self.lines[number] = [Line(config, port) for port in range(len(config.ports))]
            try:
                self.sockets[number] = open_socket((host, 0))
            except OSError as error:
                raise InputError(f"cannot open a UDP socket on {host}: {error.strerror}") from None
        return [self.sockets[number].getsockname() for number in new]

    def power_on(
        self,
        number: int,
        incarnation: int,
        peers: list[Address | None],
        clock: Clock,
        unplugged: tuple[int, ...],
    ) -> None:
        """Start a dead router afresh. What was sent to its last incarnation is lost."""
        config, udp = self._configs[number], self.sockets[number]
        with suppress(OSError):
            while incarnation > 1:
                udp.recv(1)
        self.peers[number] = peers
        router, codec = power_on(config, incarnation, self._key, clock.now(), unplugged)
        lines, local = self.lines[number], self._by_address
        driver = Driver(router, udp, codec, peers, lines, clock, self._lag, self._collect, local)
        self.drivers[number] = local[udp.getsockname()] = driver
        task = self._tasks[number] = asyncio.create_task(driver.run(), name=config.name)
        task.add_done_callback(self._on_done)

    def ask(self, routers: Iterable[int], query: Query[AnswerT], now: int) -> list[AnswerT]:
        """These living routers' answers."""
        return [query.ask(self.drivers[router].router, now) for router in routers]

    def take_lag(self) -> Lag:
        """How late timers have fired since this was last asked."""
        for driver in self.drivers.values():
            driver.note_overdue()
        return self._lag.take()

    async def kill(self, router: int) -> None:
        """End a living router without a goodbye."""
        del self.drivers[router], self._by_address[self.sockets[router].getsockname()]
        task = self._tasks.pop(router)
        task.cancel()
        await asyncio.wait([task])

    async def close(self) -> None:
        """End every router, and close the sockets."""
        for task in self._tasks.values():
            task.cancel()
        await asyncio.gather(*self._tasks.values(), return_exceptions=True)
        for udp in self.sockets.values():
            udp.close()

    def _on_done(self, task: asyncio.Task[None]) -> None:
        if not task.cancelled() and (error := task.exception()) is not None:
            self._on_fault(error)
