"""A worker: the process that hosts a share of a lab's routers.

1. Its parent gives it a listening socket, and a parcel on standard input. It admits the first
   caller that shows the parcel's credential, and then listens no more.
2. It writes no file, and binds no address but that of the listening socket.
3. It ends at once when its parent or its lab does, and soon after it can no longer reach the lab.
   Threads watch for that, so it holds even if a plug-in never returns.
4. Whatever else goes wrong, it tells the lab, and obeys no more.
"""

import asyncio
import os
import pickle
import select
import socket
import sys
import traceback
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from io import TextIOWrapper
from ipaddress import ip_address
from pathlib import Path
from threading import Thread
from time import monotonic_ns, sleep
from typing import NoReturn

from routerd.errors import InputError, PluginError
from routerd.runtime.control.connection import Connection
from routerd.runtime.control.server import Server
from routerd.runtime.daemons.messages import TakeLag, answer
from routerd.runtime.host import run_on_new_loop
from routerd.runtime.realtime.clock import Clock
from routerd.runtime.realtime.driver import Address, open_socket
from routerd.runtime.realtime.hosting import Hosting
from routerd.runtime.spread import messages
from routerd.runtime.spread.news import NewsSender
from routerd.units import SECOND

_CALL_PATIENCE = 30.0  # seconds. The lab calls as soon as all its workers have been launched.
_KEEPALIVE = 2  # seconds


class Worker:
    """Obeys a lab that has joined."""

    _clock: Clock | None = None
    _greeter: socket.socket

    def __init__(self, lab: Connection, parcel: messages.Parcel, join: messages.Join) -> None:
        self._lab = lab
        self._routers = parcel.routers
        self._host: str = lab.socket.getsockname()[0]
        self._news = NewsSender(lab, parcel.keeps_logs)
        self._hosting = Hosting(messages.lab_key(parcel, join), self._news.collect, self.fail)
        self._greeted_by: set[Address] = set()
        self._has_failed = False

    async def obey(self, order: messages.Order) -> None:
        """Carry out an order, and answer it if it is a question."""
        try:
            if not self._has_failed:
                await self._carry_out(order)
        except Exception as error:
            self.fail(error)

    def fail(self, error: BaseException) -> None:
        """Rule 4. The lab then hangs up."""
        if self._has_failed:
            return
        self._has_failed = True
        self._news.send()
        if not isinstance(error, InputError):
            traceback.print_exception(error)
        cause = str(error) if isinstance(error, InputError) else repr(error)
        self._lab.send(messages.Failed(cause, isinstance(error, PluginError)))

    async def _carry_out(self, order: messages.Order) -> None:
        hosting = self._hosting
        match order:
            case messages.Tell(router, command):
                hosting.drivers[router].command(command)
            case messages.Ask(routers, query):
                self._answer(hosting.ask(routers, query, self._lab_clock().now()))
            case messages.ReadClock():
                self._answer(monotonic_ns())
            case messages.SetClock(origin, speed):
                self._move_clock(origin, speed)
            case TakeLag():
                self._answer(hosting.take_lag())
            case messages.Impair(router, port, impairment):
                hosting.lines[router][port].impair(impairment)
            case messages.Rewire(router, port, address):
                hosting.peers[router][port] = address
            case messages.PowerOn(router, incarnation, peers, unplugged):
                hosting.power_on(router, incarnation, peers, self._lab_clock(), unplugged)
            case messages.Kill(router):
                await hosting.kill(router)
                self._answer(None)
            case messages.Join():
                self._greeter = open_socket((self._host, 0))
                self._answer((os.getpid(), self._greeter.getsockname()))
            case messages.Open(routers):
                self._answer(hosting.open((self._routers[r] for r in routers), self._host))
            case messages.Greet(workers):
                self._answer(self._greet(workers))
            case messages.Stop():
                await hosting.close()
                self._answer(None)

    def _answer(self, value: object) -> None:
        self._news.send()
        self._lab.send(answer(value))

    def _greet(self, workers: list[Address]) -> set[Address]:
        for address in workers:
            with suppress(OSError):  # the lab finds out
                self._greeter.sendto(b"", address)
        with suppress(OSError):
            while True:
                self._greeted_by.add(self._greeter.recvfrom(1)[1])
        return self._greeted_by

    def _lab_clock(self) -> Clock:
        assert self._clock is not None, "the lab sets the clock before it starts a router"
        return self._clock

    def _move_clock(self, origin: int, speed: float) -> None:
        """A router's time never runs back, nor starts below 0: the worker waits that out."""
        back = origin - (monotonic_ns() if self._clock is None else self._clock.origin)
        if back > 0:
            sleep(back / SECOND)
        if self._clock is None:
            self._greeter.close()
            self._clock = Clock(speed, origin)
        self._clock.origin = origin


async def _serve(listener: socket.socket, parcel: messages.Parcel) -> None:
    orders: asyncio.Queue[tuple[Connection, messages.Order]] = asyncio.Queue()
    server = Server(listener, parcel.secret, messages.FOR_WORKER, lambda *o: orders.put_nowait(o))
    try:
        lab, order = await asyncio.wait_for(orders.get(), _CALL_PATIENCE)
    except TimeoutError:
        return
    assert isinstance(order, messages.Join)
    server.close(but=lab)
    _end_with_lab(lab, order.silence)
    worker = Worker(lab, parcel, order)
    while True:
        await worker.obey(order)
        _, order = await orders.get()


def _end_with_lab(lab: Connection, silence: float) -> None:
    """Rule 3. The lab's system answers for it, so a lab that is merely busy keeps its workers."""
    lab.on_close = _end
    tcp = lab.socket
    tcp.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    if not ip_address(tcp.getpeername()[0]).is_loopback:
        tcp.setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1)
        timers = {"KEEPIDLE": _KEEPALIVE, "KEEPINTVL": _KEEPALIVE, "USER_TIMEOUT": silence * 1000}
        for name, value in timers.items():
            if (option := getattr(socket, f"TCP_{name}", None)) is not None:
                tcp.setsockopt(socket.IPPROTO_TCP, option, round(value))
    if hasattr(select, "POLLRDHUP"):
        hang_up = select.poll()
        hang_up.register(tcp, select.POLLRDHUP)
        _end_after(hang_up.poll)


def _end_after(wait: Callable[[], object]) -> None:
    def watch() -> None:
        wait()
        _end()

    Thread(target=watch, daemon=True).start()


def _end() -> NoReturn:
    """Python would first take every router apart, object by object."""
    os._exit(0)


def main(listener: int) -> None:
    """Serve one lab."""
    with suppress(OSError):  # for `ps` and `top`
        Path("/proc/self/comm").write_text("routerd:worker")
    if isinstance(sys.stdout, TextIOWrapper):
        sys.stdout.reconfigure(line_buffering=True)
    try:
        parcel = pickle.load(sys.stdin.buffer)
    except (EOFError, pickle.UnpicklingError):  # the parent has ended
        return
    _end_after(partial(os.read, sys.stdin.fileno(), 1))
    run_on_new_loop(_serve(socket.socket(fileno=listener), parcel))


if __name__ == "__main__":
    main(int(sys.argv[1]))
