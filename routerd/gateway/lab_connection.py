"""A connection to a live lab that stays open, so that asking never holds up a hello."""

import asyncio

from msgspec import msgpack

from routerd.errors import InputError
from routerd.live.messages import LabRequest, Reply
from routerd.live.registry import LabFolder
from routerd.runtime.control.connection import Connection
from routerd.runtime.control.keys import credential, read_key
from routerd.runtime.control.sockets import dial

_REPLIES = msgpack.Decoder(Reply)


class LabConnection:
    """It is made on the event loop, and has one question open at a time."""

    def __init__(self, name: str) -> None:
        entry = LabFolder(name)
        try:
            shown = credential(read_key(entry.key_file))
            unix = dial(entry.socket)
            unix.sendall(shown)
        except OSError:
            raise InputError(f"the lab '{name}' has ended") from None
        self._replies: asyncio.Queue[Reply | None] = asyncio.Queue()
        self._connection = Connection(unix, _REPLIES, lambda _, r: self._replies.put_nowait(r))
        self._connection.on_close = lambda: self._replies.put_nowait(None)

    async def ask(self, request: LabRequest) -> Reply | None:
        """The reply, or None if the lab has ended."""
        self._connection.send(request)
        return await self._replies.get()

    def close(self) -> None:
        self._connection.close()
