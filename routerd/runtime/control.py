"""Control channels: msgpack messages, each after its length, over a Unix socket.

1. A socket's file is private to its owner.
2. A client first shows the lab's credential. Until it has, nothing that it sends is parsed.
3. A stranger is dropped at a wrong credential, or when newer strangers need the room.
4. A message that is too long or malformed ends its connection, and nothing else.
5. What a peer sent before it died is still delivered, before its death is.
"""

import asyncio
import errno
import os
import select
import socket
import struct
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from hmac import compare_digest
from pathlib import Path
from typing import Any

from msgspec import DecodeError, msgpack

from routerd.errors import InputError
from routerd.runtime.keys import credential

MAX_MESSAGE = 256 << 20
MOST_STRANGERS = 16
_LONGEST_PATH = 100
_READ_BYTES = 1 << 16
_LENGTH = struct.Struct("!I")
_encode = msgpack.Encoder().encode

Decoder = msgpack.Decoder[Any]


def frame(message: object) -> bytes:
    """A message as it is sent."""
    body = _encode(message)
    return _LENGTH.pack(len(body)) + body


def unframe(received: bytearray, decoder: Decoder) -> Iterator[Any]:
    """Take the whole messages out of a buffer. Raises `DecodeError`."""
    while len(received) >= _LENGTH.size:
        [length] = _LENGTH.unpack_from(received)
        if length > MAX_MESSAGE:
            raise DecodeError("the message is too long")
        end = _LENGTH.size + length
        if len(received) < end:
            return
        body = received[_LENGTH.size : end]
        del received[:end]
        yield decoder.decode(body)


def dial(path: Path) -> socket.socket:
    """A blocking socket that is connected, and has yet to show the credential."""
    unix = socket.socket(socket.AF_UNIX)
    try:
        with _address_of(path) as address:
            unix.connect(address)
    except OSError:
        unix.close()
        raise
    return unix


class Client:
    """The calling end, for a process with no event loop."""

    def __init__(self, unix: socket.socket, key: bytes, decoder: Decoder) -> None:
        self.socket = unix
        self._decoder = decoder
        self._received = bytearray()
        unix.sendall(credential(key))

    def send(self, message: object) -> None:
        """Send one message."""
        self.socket.sendall(frame(message))

    def receive(self, patience: float | None = None) -> Any:
        """One message, or None after this many seconds. Raises `OSError` if none will come."""
        while (message := next(unframe(self._received, self._decoder), None)) is None:
            if not select.select([self.socket], [], [], patience)[0]:
                return None
            if not (chunk := self.socket.recv(_READ_BYTES)):
                raise ConnectionResetError(errno.ECONNRESET, "the other end has closed")
            self._received += chunk
        return message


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
        self._decoder = decoder
        self._expected = expected
        self._received = bytearray()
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
        self._unsent += frame(message)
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
                chunk = self.socket.recv(len(self._expected) - len(self._received))
            else:
                chunk, passed, _, _ = socket.recv_fds(self.socket, _READ_BYTES, 1)
                self.descriptor = passed[0] if passed else self.descriptor
        except BlockingIOError:
            return False
        except OSError:
            chunk = b""
        self._received += chunk
        if not chunk:
            self.close()
        elif self._expected:
            self._admit()
        else:
            self._deliver()
        return True

    def _admit(self) -> None:
        if compare_digest(self._received, self._expected):
            self._expected = b""
            self._received.clear()
        elif len(self._received) == len(self._expected):
            self.close()

    def _deliver(self) -> None:
        try:
            for message in unframe(self._received, self._decoder):
                self.on_message(self, message)
        except (DecodeError, UnicodeDecodeError):
            self.close()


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
        self._socket = _listen(path)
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


def _listen(path: Path) -> socket.socket:
    """Rule 1. No one can connect before `listen`, so the file is private in time."""
    unix = socket.socket(socket.AF_UNIX)
    try:
        _remove_if_stale(path)
        with _address_of(path) as address:
            unix.bind(address)
        path.chmod(0o600)
        unix.listen(socket.SOMAXCONN)
    except OSError as error:
        unix.close()
        cause = "it is in use" if error.errno == errno.EADDRINUSE else error.strerror or error
        raise InputError(f"cannot open the control socket: {cause}", path) from None
    unix.setblocking(False)
    return unix


def _remove_if_stale(path: Path) -> None:
    """A process that was killed leaves its socket's file behind."""
    if path.is_socket():
        try:
            dial(path).close()
        except ConnectionRefusedError:
            path.unlink()


@contextmanager
def _address_of(path: Path) -> Iterator[str]:
    """A socket's address is short, so a deep folder is reached through a descriptor."""
    if len(os.fsencode(path)) <= _LONGEST_PATH or not Path("/proc/self/fd").is_dir():
        yield str(path)
        return
    folder = os.open(path.parent, os.O_RDONLY | os.O_DIRECTORY)
    try:
        yield f"/proc/self/fd/{folder}/{path.name}"
    finally:
        os.close(folder)
