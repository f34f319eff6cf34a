"""Starts a worker's process on this machine, for a lab or for a Dask worker."""

import socket
import subprocess
from contextlib import suppress
from threading import Thread

from msgspec import Struct

from routerd.errors import InputError
from routerd.runtime.daemons.workspace import start_module
from routerd.runtime.realtime.driver import Address


class Launched(Struct, frozen=True):
    """A worker that waits for its lab to call."""

    name: str
    """How a message names it."""
    address: Address
    process: subprocess.Popen[bytes] | None = None
    """Only the lab's own children have one."""


def launch(parcel: bytes, host: str) -> tuple[subprocess.Popen[bytes], Address]:
    """The process, and where it listens. It binds only this host, and ends when its parent does."""
    try:
        listener = socket.create_server((host, 0))
    except OSError as error:
        raise InputError(f"cannot open a TCP socket on {host}: {error.strerror}") from None
    with listener:
        process = start_module(
            "routerd.runtime.spread.worker",
            str(listener.fileno()),
            stdout=None,  # for what a plug-in prints
            pass_fds=(listener.fileno(),),
        )
        Thread(target=_keep, args=(process, parcel), daemon=True).start()
        return process, listener.getsockname()


def _keep(process: subprocess.Popen[bytes], parcel: bytes) -> None:
    """Hand over the parcel, hold the pipe open for as long as the worker lives, and reap it."""
    assert process.stdin is not None
    with suppress(OSError), process:
        process.stdin.write(parcel)
        process.stdin.flush()
        process.wait()
