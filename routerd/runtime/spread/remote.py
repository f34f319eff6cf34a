"""A worker, as the lab sees it across its connection."""

import asyncio
import os
import socket
from collections.abc import Awaitable, Callable
from functools import cache
from time import monotonic_ns
from typing import Any

from msgspec import Raw, msgpack

from routerd.errors import InputError
from routerd.runtime.control.connection import Connection
from routerd.runtime.control.framing import Decoder
from routerd.runtime.control.keys import credential
from routerd.runtime.daemons.messages import Answer
from routerd.runtime.daemons.remote import Remote
from routerd.runtime.realtime.clock import Clock
from routerd.runtime.realtime.driver import Address
from routerd.runtime.realtime.runtime import TICK
from routerd.runtime.spread import messages
from routerd.runtime.spread.launch import Launched
from routerd.runtime.spread.offset import Bounds

_DIAL_PATIENCE = 10.0  # seconds
_FIRST_READINGS = 16
_READ_EVERY = 1.0  # seconds


async def dial(worker: Launched, secret: bytes) -> socket.socket:
    """A connection to a worker, on which the credential has been shown."""
    tcp, loop = socket.socket(), asyncio.get_running_loop()
    try:
        tcp.setblocking(False)
        tcp.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        async with asyncio.timeout(_DIAL_PATIENCE):
            await loop.sock_connect(tcp, worker.address)
            await loop.sock_sendall(tcp, credential(secret))
    except BaseException as error:
        tcp.close()
        if not isinstance(error, OSError):
            raise
        if worker.process is not None:
            raise InputError(f"{worker.name} ended as it started") from None
        host, port = worker.address
        why = os.strerror(error.errno) if error.errno else "no answer"
        raise InputError(
            f"cannot reach {worker.name} on its TCP port {port}: {why}; run the lab on a machine"
            f" that can reach every port of {host}"
        ) from None
    return tcp


class RemoteWorker(Remote):
    """Once it is lost, each question is answered with None."""

    pid: int
    greeted_at: Address
    silence: float
    """Real seconds for which it may owe an answer."""

    def __init__(
        self, launched: Launched, tcp: socket.socket, on_news: Callable[[messages.News], None]
    ) -> None:
        super().__init__(Connection(tcp, messages.FOR_LAB, self._on_message))
        self.connection.on_close = self._on_closed
        self.name = launched.name
        self.offset = 0
        """How far its clock is ahead of the lab's, in ns."""
        self.fault: InputError | None = None
        self.on_lost: Callable[[], object] = lambda: None
        self._on_news = on_news

    @property
    def is_lost(self) -> bool:
        """Whether the connection has ended."""
        return not self.connection.is_open

    def tell(self, order: messages.Order) -> None:
        """Send an order that has no answer."""
        self.connection.send(order)

    def query(self, question: messages.Order, answer_type: object = None) -> Awaitable[Any]:
        """Send a question now. The answer has this type, or is None."""
        return self._decoded(self.ask(question), answer_type)

    async def measure_clock(self) -> None:
        """Find the offset, while the worker is still idle."""
        readings = [await self._read_clock() for _ in range(_FIRST_READINGS)]
        if not self.is_lost:
            self.offset = Bounds.of_all([each for each in readings if each]).first_offset()

    def set_clock(self, clock: Clock) -> None:
        """Have the worker's routers read the lab's time."""
        self.tell(messages.SetClock(clock.origin + self.offset, clock.speed))

    async def watch(self, clock: Clock) -> None:
        """Keep the worker's clock right. If it stays silent, it is lost."""
        while not self.is_lost:
            await asyncio.sleep(_READ_EVERY)
            reading = asyncio.create_task(self._read_clock())
            for _ in range(round(self.silence / TICK)):  # so a pause of our own does not count
                if (await asyncio.wait([reading], timeout=TICK))[0]:
                    break
            else:
                self.connection.drain()
            if (bounds := await reading) and (
                offset := bounds.corrected(self.offset)
            ) != self.offset:
                self.offset = offset
                self.set_clock(clock)

    async def _read_clock(self) -> Bounds | None:
        asked = monotonic_ns()
        read = await self.query(messages.ReadClock(), int)
        return None if read is None else Bounds.of_reading(asked, read, monotonic_ns())

    @staticmethod
    async def _decoded(answer: Awaitable[Raw | None], answer_type: object) -> Any:
        body = await answer
        return None if body is None else _decoder(answer_type).decode(body)

    def _on_message(self, _: Connection, message: Answer | messages.News | messages.Failed) -> None:
        if isinstance(message, Answer):
            self.on_answer(message.body)
        elif isinstance(message, messages.News):
            self._on_news(message)
        else:
            self.fault = InputError(
                message.cause if message.is_of_plugin else f"{self.name}: {message.cause}"
            )
            self.connection.close()

    def _on_closed(self) -> None:
        self.on_close()
        self.on_lost()


@cache
def _decoder(answer_type: Any) -> Decoder:
    return msgpack.Decoder(answer_type)
