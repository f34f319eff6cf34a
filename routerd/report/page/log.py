"""Reads the routers' logs once, for the page's own log and for the stories of its calls."""

from collections import defaultdict
from collections.abc import Container, Iterable

from msgspec import Struct

from routerd.report.page.selection import Selection
from routerd.results.logs import LogFile
from routerd.router.journal import LogEvent
from routerd.runtime.log_text import details

MOST_TROUBLES = 200

_MOST_LINES = 16_000
_TROUBLES = ("crankback", "preempt", "call_blocked", "call_dropped", "call_down")
_NOT_IN_STORIES = ("reserve", "unreserve")


class LogRow(Struct, frozen=True, array_like=True):
    """A line of the page's log, at the scenario's time."""

    t: float
    router: int
    event: str
    details: str


class Log:
    """If the logs do not fit, each router gets the same room, and its rare events come first."""

    def __init__(self, files: dict[int, LogFile], calls: Container[str], ready_at: float) -> None:
        self.lines: list[LogRow] = []
        self.total = 0
        self.damaged = 0
        self.by_call: defaultdict[str, list[LogEvent]] = defaultdict(list)
        """All that was logged of the `calls`, but for their reservations, in order of time."""
        self.troubles: dict[str, list[LogEvent]] = {kind: [] for kind in _TROUBLES}
        """The first `MOST_TROUBLES` of each kind, of any call. A crankback is where it began."""
        # The shortest logs go first, and leave their spare room to the others.
        for done, router in enumerate(sorted(files, key=lambda r: files[r].path.stat().st_size)):
            room = max(1, (_MOST_LINES - len(self.lines)) // (len(files) - done))
            self.lines += (
                LogRow(round(event.t - ready_at, 6), router, kind, details(event))
                for kind, event in self._read(LogFile(files[router].path), calls, room)
            )
        self.lines.sort(key=lambda line: (line.t, line.router))
        for events in self.by_call.values():
            events.sort(key=lambda event: event.t)

    def _read(self, file: LogFile, calls: Container[str], room: int) -> list[tuple[str, LogEvent]]:
        selection = Selection[LogEvent](room)
        troubles: dict[str, list[LogEvent]] = {kind: [] for kind in _TROUBLES}
        for event in file.events():
            selection.offer(event.event, event)
            alike = troubles.get(event.event) if event.cause or event.event != "crankback" else None
            if alike is not None and len(alike) < MOST_TROUBLES:
                alike.append(event)
            if event.call and event.call in calls and event.event not in _NOT_IN_STORIES:
                self.by_call[event.call].append(event)
        for kind, events in troubles.items():
            merged = sorted(self.troubles[kind] + events, key=lambda event: event.t)
            self.troubles[kind] = merged[:MOST_TROUBLES]
        self.total += selection.seen.total()
        self.damaged += file.damaged + file.is_cut_off()
        return selection.chosen()


def broken_calls(files: Iterable[LogFile]) -> set[str]:
    """The calls under which a link failed."""
    events = (event for file in files for event in LogFile(file.path).events(b'"call_broken"'))
    return {event.call for event in events if event.call and event.event == "call_broken"}
