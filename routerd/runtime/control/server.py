"""The listening end of control channels."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from routerd.runtime.control.connection import Connection
from routerd.runtime.control.framing import Decoder
from routerd.runtime.control.keys import credential
from routerd.runtime.control.sockets import listen

MOST_STRANGERS = 16


class Server:
    """Listens at a path, and passes on the messages of those who have the key."""

    def __init__(
        self,
        path: Path,
        key: bytes,
        decoder: Decoder,
        on_message: Callable[[Connection, Any], None],
    ) -> None:
        self._path = path
        self._credential = credential(key)
        self._decoder = decoder
        self._on_message = on_message
        self._connections: list[Connection] = []
        self._socket = listen(path)
        asyncio.get_running_loop().add_reader(self._socket.fileno(), self._accept)

    def close(self) -> None:
        """Stop listening, and close every connection."""
        asyncio.get_running_loop().remove_reader(self._socket.fileno())
        self._socket.close()
        with suppress(OSError):
            self._path.unlink()
        for connection in self._connections:
            connection.close()

    def _accept(self) -> None:
        try:
            unix, _ = self._socket.accept()
        except OSError:
            return
        self._connections = [each for each in self._connections if each.is_open]
        strangers = [each for each in self._connections if each.is_stranger]
        if len(strangers) >= MOST_STRANGERS:
            strangers[0].close()
        self._connections.append(
            Connection(unix, self._decoder, self._on_message, self._credential)
        )
