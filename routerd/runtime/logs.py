"""Writes routers' logs as JSON lines, without holding a file open for each router."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from msgspec import json

from routerd.router.journal import LogEvent

_BUFFER_BYTES = 4 << 20
_encode_lines = json.Encoder().encode_lines


class LogWriter:
    """Gathers lines, and appends them to each router's file in bulk. With no files, drops them."""

    def __init__(self, files: Sequence[Path] | Mapping[int, Path] | None) -> None:
        self._files = files
        self._pending: dict[int, list[bytes | bytearray]] = {}
        self._size = 0

    def take(self, router: int, events: list[LogEvent]) -> None:
        """Empty a router's list of events."""
        if self._files is not None:
            self.add(router, _encode_lines(events))
        events.clear()

    def add(self, router: int, lines: bytes | bytearray) -> None:
        """Take lines that are already encoded."""
        self._pending.setdefault(router, []).append(lines)
        self._size += len(lines)
        if self._size > _BUFFER_BYTES:
            self.flush()

    def flush(self) -> None:
        """Write everything out."""
        pending, self._pending, self._size = self._pending, {}, 0
        if self._files is not None:
            for router, chunks in pending.items():
                with self._files[router].open("ab") as file:
                    file.write(b"".join(chunks))
