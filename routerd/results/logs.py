"""Reads the routers' logs, merged in order of time, in little memory and with one file open."""

import time
from collections.abc import Iterator, Sequence
from heapq import merge
from pathlib import Path

from msgspec import DecodeError, json

from routerd.errors import InputError, suggest
from routerd.results.folder import is_running, written
from routerd.router.journal import LogEvent

_CHUNK_BYTES = 16_384
_FOLLOW_EVERY = 0.2  # seconds
_decode = json.Decoder(LogEvent).decode


class LogFile:
    """One router's log, read on from where the last reading stopped."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.damaged = 0
        """Lines that were cut off or garbled, and so left out."""
        self._position = 0

    def events(self, containing: bytes = b"") -> Iterator[LogEvent]:
        """The events not yet read, on lines with these bytes. A line without its end is left."""
        while lines := self._next_lines():
            for line in lines:
                if containing in line and line.strip():
                    try:
                        yield _decode(line)
                    except (DecodeError, UnicodeDecodeError):
                        self.damaged += 1

    def unread(self) -> int:
        """How many bytes have yet to be read. A file that is not there yet has none."""
        try:
            return self.path.stat().st_size - self._position
        except OSError:
            return 0

    def skip(self, size: int) -> None:
        """Pass over this many bytes, and the rest of the line in which they end."""
        with self.path.open("rb") as file:
            file.seek(self._position + size)
            file.readline()
            self._position = file.tell()

    def is_cut_off(self) -> bool:
        """After `events`: whether the file ends in the middle of a line."""
        return self.unread() > 0

    def _next_lines(self) -> list[bytes]:
        try:
            with self.path.open("rb") as file:
                file.seek(self._position)
                lines = file.readlines(_CHUNK_BYTES)
        except OSError as error:
            raise InputError(f"cannot be read: {error.strerror}", self.path) from None
        if lines and not lines[-1].endswith(b"\n"):
            lines.pop()
        self._position += sum(map(len, lines))
        return lines


class Logs:
    """The logs of a result folder: of all its routers, or of those named."""

    def __init__(self, folder: Path, routers: Sequence[str] = ()) -> None:
        self.files: dict[str, LogFile] = {}
        self._folder = folder
        self._wanted = routers
        self._known: dict[Path, str] = {}
        self._find_files()

    @property
    def is_empty(self) -> bool:
        """Whether no router at all has logged anything."""
        return not self._known

    def events(self, call: str | None = None) -> Iterator[LogEvent]:
        """The events not yet read: all of them, or those of one call."""
        containing = b"" if call is None else json.encode(call)
        streams = [file.events(containing) for file in self.files.values()]
        merged = merge(*streams, key=lambda event: event.t)
        return (event for event in merged if call is None or event.call == call)

    def follow(self, call: str | None = None) -> Iterator[LogEvent]:
        """The events as they are written, until the run ends."""
        while True:
            going_on = is_running(self._folder)
            self._find_files()
            yield from self.events(call)
            if not going_on:
                return
            time.sleep(_FOLLOW_EVERY)

    def _find_files(self) -> None:
        """A file's name is only safe; its first line says whose it is."""
        may_grow = is_running(self._folder)
        for path in sorted(self._folder.glob("logs/*.jsonl")):
            if path not in self._known and (first := next(LogFile(path).events(), None)):
                self._known[path] = first.router
                if not self._wanted or first.router in self._wanted:
                    self.files[first.router] = LogFile(path)
        if self._wanted and self._known and not (may_grow and self._awaits_files()):
            self._refuse_strangers()

    def _awaits_files(self) -> bool:
        return len(self._known) < sum(name.startswith("logs/") for name in written(self._folder))

    def _refuse_strangers(self) -> None:
        for name in self._wanted:
            if name not in self.files:
                hint = suggest(name, self._known.values())
                raise InputError(f"no router named '{name}' has a log here{hint}", self._folder)
