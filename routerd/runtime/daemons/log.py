"""A daemon's own log. Each line is written at once, so that SIGKILL loses none."""

import os
import sys
from contextlib import suppress
from pathlib import Path

from msgspec import json

from routerd.errors import InputError
from routerd.router.journal import LogEvent
from routerd.runtime.log_text import log_line

_encode_lines = json.Encoder().encode_lines


def open_log(path: Path) -> int:
    """Open a log to add to it. A last line that was cut off is ended, so the next stands alone."""
    try:
        descriptor = os.open(path, os.O_RDWR | os.O_APPEND | os.O_CREAT, 0o666)
        size = os.fstat(descriptor).st_size
        if size and os.pread(descriptor, 1, size - 1) != b"\n":
            os.write(descriptor, b"\n")
    except OSError as error:
        raise InputError(f"cannot write the log: {error.strerror}", path) from None
    return descriptor


class DaemonLog:
    """Writes JSON lines to an open file, if there is one, and with `echo` prints them as text."""

    def __init__(self, descriptor: int | None, echo: bool) -> None:
        self._descriptor = descriptor
        self._echo = echo and sys.stdout is not None

    def take(self, events: list[LogEvent]) -> None:
        """Empty a router's list of events."""
        if self._descriptor is not None:
            try:
                _write_all(self._descriptor, _encode_lines(events))
            except OSError as error:
                raise InputError(
                    f"cannot write the log: {error.strerror}; free some space, or log elsewhere"
                ) from None
        if self._echo:
            text = "".join(f"{log_line(event)}\n" for event in events)
            with suppress(OSError):  # a reader that has left is no reason to stop routing
                _write_all(sys.stdout.fileno(), text.encode())
        events.clear()


def _write_all(descriptor: int, data: bytes) -> None:
    while data:
        data = data[os.write(descriptor, data) :]
