"""Decides what comes next for a call that is up. `changes.py` sees it through.

1. Resizes come first, in the order in which they were asked for. Then comes a missing standby.
2. If no standby is found, the call may move to make room for one, once. After that it waits with
   the tunnels that are down.
3. Every `signalling.reoptimize`, each call with nothing under way looks for a better route.
"""

from collections.abc import Callable

from routerd.router.source.call import Call
from routerd.router.source.changes import Change, Changes
from routerd.router.source.moves import Move, MoveForStandby, Resizing
from routerd.router.source.source import Source
from routerd.router.source.standby import Protecting
from routerd.router.source.tunnels import by_strength
from routerd.router.timers import Timers
from routerd.routing.algorithm import NO_LINKS


class Upkeep:
    """`on_unprotected` hears of each call that must wait for a standby."""

    def __init__(
        self,
        source: Source,
        live: dict[str, Call],
        timers: Timers,
        on_unprotected: Callable[[int, Call], None],
    ) -> None:
        self.changes = Changes(source, timers, self._on_end)
        self.finished = False
        self._source = source
        self._live = live
        self._timers = timers
        self._on_unprotected = on_unprotected
        self._has_moved: set[str] = set()

    def start(self, now: int, phase: float) -> None:
        """Start the timer of rule 3."""
        if (period := self._source.policy.reoptimize) is not None:
            self._timers.every(now, period, phase, self._reoptimize)

    def tend(self, now: int, call: Call, avoid: frozenset[int] = NO_LINKS) -> None:
        """Rule 1. `avoid` holds a link that it has just lost, before flooding can tell."""
        if call.state != "up" or call.id in self.changes.under_way:
            return
        if call.resizes or call.lacks_standby:
            change = (Resizing if call.resizes else Protecting)(self._source, call)
            change.avoid = avoid
            self.changes.begin(now, change)
        else:
            call.former = ()

    def abandon(self, now: int, call: Call) -> None:
        """The call has lost its working route, or has ended."""
        self._has_moved.discard(call.id)
        self.changes.abandon(now, call)

    def _on_end(self, now: int, change: Change) -> None:
        """Rule 2."""
        call = change.call
        has_found_none = call.lacks_standby and not call.resizes and call.attempt != change.attempt
        if isinstance(change, Protecting) and has_found_none and call.id not in self._has_moved:
            self._has_moved.add(call.id)
            self.changes.begin(now, MoveForStandby(self._source, call))
        elif isinstance(change, Protecting | MoveForStandby) and has_found_none:
            self._has_moved.discard(call.id)
            self._on_unprotected(now, call)
        else:
            if not call.lacks_standby:
                self._has_moved.discard(call.id)
            self.tend(now, call)

    def _reoptimize(self, now: int) -> None:
        for call in () if self.finished else sorted(self._live.values(), key=by_strength):
            if call.state == "up" and call.id not in self.changes.under_way:
                self.changes.begin(now, Move(self._source, call))
