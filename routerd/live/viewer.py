"""The record of the process that serves a lab's page. A lab has one such process at most.

The process holds a lock on the record, so a record that is not locked is of one that has ended.
"""

import fcntl
import os
import signal
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import IO

from routerd.live.registry import LabFolder

_LOOK_EVERY = 0.02  # seconds
_END_PATIENCE = 5.0


class ViewerRecord:
    """Holds a pid and an address, once whoever has claimed it has a page to serve."""

    def __init__(self, file: IO[str]) -> None:
        self._file = file

    def claim(self) -> bool:
        """Take the record, unless another process has it. A fork keeps it."""
        try:
            fcntl.flock(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            return False
        self._file.truncate(0)
        return True

    def write(self, pid: int, address: str) -> None:
        """Say who serves the page, and where."""
        print(pid, address, file=self._file, flush=True)

    def claim_or_read(self, patience: float = float("inf")) -> tuple[int, str] | None:
        """The pid and the address; or None, when the record is now ours or time is up."""
        give_up = time.monotonic() + patience
        while not self.claim() and time.monotonic() < give_up:
            self._file.seek(0)
            if (line := self._file.read()).endswith("\n"):
                pid, address = line.split()
                return int(pid), address
            time.sleep(_LOOK_EVERY)
        return None


@contextmanager
def viewer_record(entry: LabFolder) -> Iterator[ViewerRecord]:
    """The lab's record, which is made if need be."""
    with (entry.folder / "viewer").open("a+") as file:
        yield ViewerRecord(file)


def end_viewer(entry: LabFolder) -> None:
    """End the process, if there is one. It would soon end by itself, once the lab has."""
    with suppress(OSError), viewer_record(entry) as record:
        if (viewer := record.claim_or_read(_END_PATIENCE)) is not None:
            os.kill(viewer[0], signal.SIGKILL)
            give_up = time.monotonic() + _END_PATIENCE
            while not record.claim() and time.monotonic() < give_up:
                time.sleep(_LOOK_EVERY)
