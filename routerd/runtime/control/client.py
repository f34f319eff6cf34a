"""The calling end of a control channel, for a process with no event loop."""

import errno
import select
import socket
from typing import Any

from routerd.runtime.control.framing import READ_BYTES, Decoder, MessageStream, encode
from routerd.runtime.control.keys import credential


class Client:
    """It shows the credential at once, and blocks as it sends and receives."""

    def __init__(self, unix: socket.socket, key: bytes, decoder: Decoder) -> None:
        self.socket = unix
        self._stream = MessageStream(decoder)
        unix.sendall(credential(key))

    def send(self, message: object) -> None:
        """Send one message."""
        self.socket.sendall(encode(message))

    def receive(self, patience: float | None = None) -> Any:
        """One message, or None after this many seconds. Raises `OSError` if none will come."""
        while (message := next(iter(self._stream), None)) is None:
            if not select.select([self.socket], [], [], patience)[0]:
                return None
            if not (chunk := self.socket.recv(READ_BYTES)):
                raise ConnectionResetError(errno.ECONNRESET, "the other end has closed")
            self._stream.feed(chunk)
        return message
