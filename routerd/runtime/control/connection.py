"""One end of a control channel, on the event loop."""

import asyncio
import socket
import struct
from collections.abc import Callable
from contextlib import suppress
from hmac import compare_digest
from typing import Any

from msgspec import DecodeError

from routerd.runtime.control.framing import READ_BYTES, Decoder, MessageStream, encode


class Connection:
    """Either end, on the event loop. The peer must first send `expected`, if there is any."""

    def __init__(
        self,
        unix: socket.socket,
        decoder: Decoder,
        on_message: Callable[["Connection", Any], None],
        expected: bytes = b"",
    ) -> None:
        self.socket = unix
        self.on_message = on_message
        self.on_close: Callable[[], object] | None = None
        self.is_open = True
        self.descriptor: int | None = None
        """The last open file that the peer has passed."""
        self._stream = MessageStream(decoder)
        self._expected = expected
        self._shown = bytearray()
        self._unsent = bytearray()
        self._loop = asyncio.get_running_loop()
        unix.setblocking(False)
        self._loop.add_reader(unix.fileno(), self._read)

    @property
    def is_stranger(self) -> bool:
        """Whether the peer has yet to show the credential."""
        return self.is_open and bool(self._expected)

    def peer_pid(self) -> int | None:
        """The peer's pid as this process sees it, even in a container, where the system tells."""
        if not hasattr(socket, "SO_PEERCRED"):
            return None
        peer = self.socket.getsockopt(socket.SOL_SOCKET, socket.SO_PEERCRED, struct.calcsize("3i"))
        return struct.unpack("3i", peer)[0] or None

    def send(self, message: object, descriptor: int | None = None) -> None:
        """Send a message. An open file can only go with the first."""
        if not self.is_open:
            return
        is_blocked = bool(self._unsent)
        self._unsent += encode(message)
        if descriptor is not None:
            with suppress(OSError):
                del self._unsent[: socket.send_fds(self.socket, [self._unsent[:1]], [descriptor])]
        if not is_blocked:
            self._write()
            if self._unsent:
                self._loop.add_writer(self.socket.fileno(), self._on_writable)

    def drain(self) -> None:
        """Deliver all that has arrived, and close."""
        while self.is_open and self._read():
            pass
        self.close()

    def close(self) -> None:
        """Close at once."""
        if self.is_open:
            self.is_open = False
            self._loop.remove_reader(self.socket.fileno())
            self._loop.remove_writer(self.socket.fileno())
            self.socket.close()
            if self.on_close is not None:
                self.on_close()

    def _write(self) -> None:
        try:
            del self._unsent[: self.socket.send(self._unsent)]
        except BlockingIOError:
            pass
        except OSError:  # rule 5: reading finds the end, after what came before it
            self._unsent.clear()

    def _on_writable(self) -> None:
        self._write()
        if not self._unsent:
            self._loop.remove_writer(self.socket.fileno())

    def _read(self) -> bool:
        try:
            if self._expected:
                chunk = self.socket.recv(len(self._expected) - len(self._shown))
            else:
                chunk, passed, _, _ = socket.recv_fds(self.socket, READ_BYTES, 1)
                self.descriptor = passed[0] if passed else self.descriptor
        except BlockingIOError:
            return False
        except OSError:
            chunk = b""
        if not chunk:
            self.close()
        elif self._expected:
            self._admit(chunk)
        else:
            self._deliver(chunk)
        return True

    def _admit(self, chunk: bytes) -> None:
        self._shown += chunk
        if compare_digest(self._shown, self._expected):
            self._expected = b""
        elif len(self._shown) == len(self._expected):
            self.close()

    def _deliver(self, chunk: bytes) -> None:
        try:
            self._stream.feed(chunk)
            for message in self._stream:
                self.on_message(self, message)
        except (DecodeError, UnicodeDecodeError):
            self.close()
