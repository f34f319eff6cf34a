"""`routerd node`: one router in a process of its own.

1. Alone, a daemon starts at once and finds its peers where its file says. Its time counts from
   when the key was made, which all who share the key agree on.
2. With `lab` in its file, it joins that lab, waits for `PowerOn`, and ends when the lab does.
3. Each start has a higher incarnation: the lab counts them, and a lone daemon reads the date.
4. SIGTERM and SIGINT end it with status 0. Whatever else stops it, it tells the lab.
"""

import asyncio
import os
import socket
import sys
from contextlib import ExitStack
from pathlib import Path
from time import monotonic_ns, time_ns
from typing import Any

from routerd.errors import InputError, PluginError
from routerd.router.call_report import pack
from routerd.router.queries import Query
from routerd.router.router import Router
from routerd.runtime.control.connection import Connection
from routerd.runtime.control.keys import credential, read_key
from routerd.runtime.control.server import Server
from routerd.runtime.control.sockets import dial
from routerd.runtime.daemons import messages
from routerd.runtime.daemons.log import DaemonLog, open_log
from routerd.runtime.daemons.node_config import parse_address, read_node_config
from routerd.runtime.host import STOP_SIGNALS, run_on_new_loop
from routerd.runtime.impairment import Line
from routerd.runtime.lag import Lag
from routerd.runtime.power import power_on
from routerd.runtime.realtime.clock import Clock
from routerd.runtime.realtime.driver import Address, Driver, open_socket
from routerd.text import printable
from routerd.units import MILLISECOND

_EVERY_INTERFACE = "0.0.0.0"


def run_daemon(path: Path) -> int:
    """Run the router that a file describes until it is stopped, and give the exit status."""
    try:
        run_on_new_loop(Daemon(path).serve())
    except InputError as error:
        for line in str(error).split("\n"):
            print(printable(line), file=sys.stderr)
        return 2
    return 0


class Daemon:
    """A router, its socket, its log and its control channels."""

    _udp: socket.socket
    _clock: Clock
    _log: DaemonLog
    _ended: asyncio.Future[None]

    def __init__(self, path: Path) -> None:
        self._path = path
        self._config = config = read_node_config(path)
        self._key = read_key(path.parent / config.key_file)
        self._lines = [Line(config.router, port) for port in range(len(config.router.ports))]
        self._peers: list[Address | None] = []
        self._lag = Lag()
        self._lab: Connection | None = None
        self._driver: Driver | None = None
        self._task: asyncio.Task[None] | None = None

    async def serve(self) -> None:
        """Serve until stopped."""
        loop = asyncio.get_running_loop()
        self._ended = loop.create_future()
        for number in STOP_SIGNALS:
            loop.add_signal_handler(number, self._end)
        with ExitStack() as stack:
            try:
                self._open(stack)
                await self._ended
            except Exception as error:
                if self._lab is not None:
                    if isinstance(error, PluginError):  # it names the router; the lab prints it
                        self._lab.send(messages.Failed(str(error)))
                        return
                    cause = str(error) if isinstance(error, InputError) else repr(error)
                    self._lab.send(messages.Failed(f"router {self._config.router.name}: {cause}"))
                raise
            finally:
                if self._task is not None:
                    self._task.cancel()
                    await asyncio.wait([self._task])

    def _open(self, stack: ExitStack) -> None:
        config, folder = self._config, self._path.parent
        if config.lab is not None:
            self._lab = self._call_lab(folder / config.lab)
            stack.callback(self._lab.close)
        self._udp = stack.enter_context(self._bind())
        if config.control is not None:
            server = Server(
                folder / config.control, self._key, messages.FOR_DAEMON, self._on_message
            )
            stack.callback(server.close)
        if self._lab is None:
            log = None if config.log_file is None else open_log(folder / config.log_file)
            self._power_on(self._own_power_on(), log)
        else:
            host, port = self._udp.getsockname()
            if host == _EVERY_INTERFACE:  # in a container, whose name stands for its address
                host = self._resolve(socket.gethostname())
            self._lab.send(messages.Joined(config.router.number, os.getpid(), (host, port)))

    def _call_lab(self, path: Path) -> Connection:
        try:
            unix = dial(path)
            unix.sendall(credential(self._key))
        except OSError as error:
            raise InputError(f"no lab answers here: {error.strerror}", path) from None
        lab = Connection(unix, messages.FOR_DAEMON, self._on_message)
        lab.on_close = self._end
        return lab

    def _bind(self) -> socket.socket:
        host, port = parse_address(self._config.listen)
        try:
            return open_socket((self._resolve(host), port))
        except OSError as error:
            cause = f"cannot listen on {self._config.listen}: {error.strerror}"
            raise InputError(f"{cause}; choose another port or address", self._path) from None

    def _resolve(self, host: str) -> str:
        try:
            return socket.gethostbyname(host)
        except (OSError, UnicodeError):
            raise InputError(f"cannot find the host '{host}'", self._path) from None

    def _own_power_on(self) -> messages.PowerOn:
        """Rules 1 and 3."""
        key_age = time_ns() - (self._path.parent / self._config.key_file).stat().st_mtime_ns
        peers = map(parse_address, self._config.peers)
        return messages.PowerOn(
            incarnation=time_ns() // MILLISECOND,
            origin=monotonic_ns() - max(0, key_age),
            speed=1.0,
            peers=[(self._resolve(host), port) for host, port in peers],
        )

    def _power_on(self, order: messages.PowerOn, log: int | None) -> None:
        config = self._config.router
        self._clock = Clock(order.speed, order.origin, is_shared=self._lab is not None)
        self._log = DaemonLog(log, self._config.echo)
        self._peers = order.peers
        for port, impairment in order.impairments.items():
            self._lines[port].impair(impairment)
        now = self._clock.now()
        router, codec = power_on(config, order.incarnation, self._key, now, order.unplugged)
        self._driver = Driver(
            router,
            self._udp,
            codec,
            self._peers,
            self._lines,
            self._clock,
            self._lag,
            self._collect,
        )
        self._task = asyncio.create_task(self._drive(self._driver))

    async def _drive(self, driver: Driver) -> None:
        try:
            await driver.run()
        except Exception as error:
            self._end(error)

    def _collect(self, router: Router) -> None:
        """The log comes first, so that it is never behind what the lab has heard."""
        if router.events:
            self._log.take(router.events)
        if router.tapped:
            if self._lab is not None:
                self._lab.send(messages.Tapped(router.tapped))
            router.tapped.clear()
        if router.reports:
            if self._lab is not None:
                self._lab.send(messages.Reports(pack(router.reports)))
            router.reports.clear()

    def _on_message(self, connection: Connection, message: Any) -> None:
        try:
            if self._driver is not None:
                self._obey(self._driver, connection, message)
            elif isinstance(message, messages.PowerOn):
                self._power_on(message, connection.descriptor)
            else:
                connection.close()
        except Exception as error:
            self._end(error)

    def _obey(self, driver: Driver, connection: Connection, message: Any) -> None:
        if isinstance(message, Query):
            connection.send(messages.answer(message.ask(driver.router, self._clock.now())))
        elif isinstance(message, messages.TakeLag):
            driver.note_overdue()
            connection.send(messages.answer(self._lag.take()))
        elif isinstance(message, messages.Rewire):
            self._peers[message.port] = message.address
        elif isinstance(message, messages.SetImpairment):
            self._lines[message.port].impair(message.impairment)
        elif not isinstance(message, messages.PowerOn):
            driver.command(message)

    def _end(self, error: Exception | None = None) -> None:
        if self._ended.done():
            return
        if error is None:
            self._ended.set_result(None)
        else:
            self._ended.set_exception(error)
