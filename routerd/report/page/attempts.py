"""Each route that a call signalled, and what became of it, as the routers' logs tell.

1. A call may hold several routes at once: its working route, a standby, and one to move to. The
   log tells them apart by the number of the attempt.
2. A route's outcome is the last thing that it was, and why it stopped being so.
"""

from collections.abc import Iterable, Mapping
from itertools import pairwise

from msgspec import Struct

from routerd.router.journal import LogEvent
from routerd.topology.numbering import Numbering
from routerd.units import format_bandwidth

_TEARING_DOWN = ("release", "broken", "preempted")


class Attempt(Struct, omit_defaults=True):
    """A route that was signalled. `stopped_at` is the link that refused it, or that it lost."""

    links: list[int]
    outcome: str
    stopped_at: int | None = None
    is_past: bool = False
    """Whether the call has left it, though no one link is known to have stopped it."""


class Attempts:
    """Follows one call. `links` gives each link's number by its name in the logs."""

    def __init__(self, numbering: Numbering, links: Mapping[str, int]) -> None:
        self._numbering = numbering
        self._links = links
        self._all: list[Attempt] = []
        self._numbered: dict[int | None, Attempt] = {}
        self._working: Attempt | None = None
        self._standby: Attempt | None = None
        self._preempted_for: dict[str | None, str | None] = {}

    def of(self, events: Iterable[LogEvent]) -> list[Attempt]:
        """The call's attempts, from its events in causal order."""
        for event in events:
            if event.event == "attempt":
                self._begin(event)
            elif self._all:
                attempt = self._numbered.get(event.attempt, self._all[-1])
                self._follow_setup(event, attempt)
                self._follow_standby(event, attempt)
                self._follow_working(event, attempt)
        return self._all

    def _begin(self, event: LogEvent) -> None:
        """It takes the first link of each hop. The log tells later which of several it was."""
        hops = (hop for hop in pairwise(event.route or ()) if hop[0] in self._numbering.numbers)
        links = [link for hop in hops for link in self._numbering.between(*hop, 1)]
        self._all.append(Attempt(links, "not completed"))
        if event.attempt is not None:
            self._numbered[event.attempt] = self._all[-1]

    def _follow_setup(self, event: LogEvent, attempt: Attempt) -> None:
        if event.event == "repair":
            self._stop(attempt, event, f"repaired at {event.router}")
            self._begin(event)
        elif event.message == "setup":
            self._pin(attempt, event)
        elif event.event == "crankback" and event.cause:
            self._stop(attempt, event, f"refused at {event.link} ({event.cause})")

    def _follow_standby(self, event: LogEvent, attempt: Attempt) -> None:
        standby, kind = self._standby, event.event
        if kind in ("switch", "call_released"):
            self._standby = None
        elif standby is not None and kind == "preempt" and self._uses(standby, event):
            self._stop(standby, event, f"standby until preempted on {event.link}, for {event.by}")
            self._standby = None
        elif standby is not None and (
            kind in ("standby", "unprotected", "call_up", "call_down", "call_dropped")
            or (event.message in _TEARING_DOWN and attempt is standby)
        ):
            standby.outcome, standby.is_past = "standby, since lost or given up", True
            self._standby = None
        if kind == "standby":
            attempt.outcome, self._standby = "standby", attempt

    def _follow_working(self, event: LogEvent, attempt: Attempt) -> None:
        match event.event:
            case "call_up":
                self._take(attempt, "up", "up until its source died")
            case "switch":
                self._take(attempt, "standby, then up", "up")
            case "move":
                self._take(attempt, "up, after a move", "up until it moved")
            case "resize" if event.route and not event.cause:
                rate = format_bandwidth(event.bandwidth or 0)
                self._take(attempt, f"up, resized to {rate}", "up until it was resized")
            case "preempt":
                self._preempted_for[event.link] = event.by
            case "call_broken" if self._working is not None:
                self._stop(self._working, event, f"up until {self._loss(event)}")
                self._working = None

    def _loss(self, event: LogEvent) -> str:
        if not event.cause:
            return f"{event.link} failed"
        newcomer = self._preempted_for.get(event.link)
        return f"preempted on {event.link}" + (f", for {newcomer}" if newcomer else "")

    def _take(self, attempt: Attempt, outcome: str, of_the_old: str) -> None:
        """A resize that moves a call is logged as both, and counts as the first."""
        if attempt is self._working:
            return
        if self._working is not None:
            self._working.outcome, self._working.is_past = of_the_old, True
        attempt.outcome, attempt.is_past, self._working = outcome, False, attempt

    def _uses(self, attempt: Attempt, event: LogEvent) -> bool:
        return self._links.get(event.link or "", -2) >> 1 in {k >> 1 for k in attempt.links}

    def _stop(self, attempt: Attempt, event: LogEvent, outcome: str) -> None:
        attempt.outcome, attempt.stopped_at = outcome, self._links.get(event.link or "")
        self._pin(attempt, event)

    def _pin(self, attempt: Attempt, event: LogEvent) -> None:
        """Of parallel links, the attempt took the one that the event names."""
        if (link := self._links.get(event.link or "")) is not None:
            source = self._numbering.source
            ends = source[link], source[link ^ 1]
            attempt.links = [
                link if (source[k], source[k ^ 1]) == ends else k for k in attempt.links
            ]
