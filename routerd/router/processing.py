"""Optional processing times for signalling, as in Ma and Steenkiste's simulations.

Each time is a latency, not a share of one processor: a message waits its own time, and for any
that came before it by the same port, so the channel's order is kept.
"""

from collections.abc import Callable, Sequence
from typing import Any

from routerd.router.adjacency import Adjacency
from routerd.router.timers import Timers

Handler = Callable[[int, int, Any], None]


class Processing:
    """Makes handlers late."""

    def __init__(self, ports: Sequence[Adjacency], timers: Timers) -> None:
        self.waiting = 0
        self._ports = ports
        self._timers = timers
        self._last_due = [0] * len(ports)

    def delayed(self, handler: Handler, time: int) -> Handler:
        """The handler, `time` ns later."""

        def hold(now: int, port: int, message: object) -> None:
            due = self._last_due[port] = max(now + time, self._last_due[port])
            self.waiting += 1
            self._timers.at(due, self._handle, handler, port, self._ports[port].session, message)

        return hold

    def _handle(self, now: int, handler: Handler, port: int, session: int, message: object) -> None:
        self.waiting -= 1
        if self._ports[port].session == session:  # else its adjacency died while it waited
            handler(now, port, message)
