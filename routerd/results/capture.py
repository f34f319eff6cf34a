"""`capture.pcapng`, which is written as the run goes on.

1. Only whole blocks are written, so the file is valid whenever the run ends, and however.
2. A packet that comes after a later one is written all the same. Closing puts it in its place.
3. A fault of the disk ends the capture, but not the run. `fault` keeps it.
"""

from collections.abc import Iterator
from contextlib import suppress
from heapq import merge
from pathlib import Path
from typing import BinaryIO

from routerd.packets.pcapng_blocks import PACKET_START_SIZE, time_and_size
from routerd.results.folder import replacing

_BUFFER_BYTES = 1 << 16


class CaptureFile:
    """`head` is all the blocks that come before the packets."""

    def __init__(self, path: Path, head: bytes) -> None:
        self.fault: OSError | None = None
        self._path = path
        self._file = path.open("wb", buffering=0)
        self._head_size = len(head)
        self._pending = bytearray(head)
        self._written = 0
        self._latest = 0
        self._late: list[tuple[int, int, int]] = []  # time, offset, size
        self.flush()

    def add(self, at: int, block: bytes) -> None:
        """Add a packet's block."""
        if at >= self._latest:
            self._latest = at
        elif self.fault is None:
            self._late.append((at, self._written + len(self._pending), len(block)))
        self._pending += block
        if len(self._pending) > _BUFFER_BYTES:
            self.flush()

    def flush(self) -> None:
        """Rules 1 and 3."""
        pending, self._pending = memoryview(self._pending), bytearray()
        try:
            while pending and self.fault is None:
                pending = pending[self._file.write(pending) :]
            self._written = self._file.tell()
        except OSError as error:
            self._fail(error)
            with suppress(OSError):
                self._file.truncate(self._written)

    def close(self) -> None:
        """Rule 2."""
        self.flush()
        try:
            self._file.close()
            if self._late and self.fault is None:
                self._sort()
        except OSError as error:
            self._fail(error)

    def _fail(self, error: OSError) -> None:
        self.fault = self.fault or OSError(error.errno, error.strerror, self._path)

    def _sort(self) -> None:
        with self._path.open("rb") as old, replacing(self._path) as path, path.open("wb") as new:
            new.write(old.read(self._head_size))
            for _, offset, size in merge(self._in_time(old), sorted(self._late)):
                old.seek(offset)
                new.write(old.read(size))

    def _in_time(self, file: BinaryIO) -> Iterator[tuple[int, int, int]]:
        """The time, offset and size of each packet that did not come late."""
        offset, latest = self._head_size, 0
        while offset < self._written:
            file.seek(offset)
            at, size = time_and_size(file.read(PACKET_START_SIZE))
            if at >= latest:
                latest = at
                yield at, offset, size
            offset += size
