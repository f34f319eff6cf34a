"""The listening end of control channels."""

import asyncio
import socket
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
    """Listens at a path or on a socket, and passes on the messages of those who have the key."""

    def __init__(
        self,
        place: Path | socket.socket,
        key: bytes,
        decoder: Decoder,
        on_message: Callable[[Connection, Any], None],
    ) -> None:
        self._place = place
        self._credential = credential(key)
        self._decoder = decoder
        self._on_message = on_message
        self._connections: list[Connection] = []
        self._socket = listen(place) if isinstance(place, Path) else place
        self._socket.setblocking(False)
        asyncio.get_running_loop().add_reader(self._socket.fileno(), self._accept)

    def close(self, but: Connection | None = None) -> None:
        """Stop listening, and close every connection but this one."""
        asyncio.get_running_loop().remove_reader(self._socket.fileno())
        self._socket.close()
        if isinstance(self._place, Path):
            with suppress(OSError):
                self._place.unlink()
        for connection in self._connections:
            if connection is not but:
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
