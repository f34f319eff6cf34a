"""Opens the Unix sockets of control channels."""

import errno
import os
import socket
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from routerd.errors import InputError

_LONGEST_PATH = 100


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


def listen(path: Path) -> socket.socket:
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
