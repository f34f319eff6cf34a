"""Optional processing times for signalling, as in Ma and Steenkiste's simulations.

Each time is a latency, not a share of one processor: a message waits its own time, and for any
that came before it by the same port, so the channel's order is kept.
"""

from collections.abc import Callable, Sequence

from routerd.router.neighbors.adjacency import Adjacency
from routerd.router.policy import ProcessingTimes
from routerd.router.timers import Timers
from routerd.wire.messages import Confirm, Setup, Signal


class Processing:
    """Gives signals to `handle`, late."""

    def __init__(
        self,
        times: ProcessingTimes,
        ports: Sequence[Adjacency],
        timers: Timers,
        handle: Callable[[int, int, Signal], None],
    ) -> None:
        self.waiting = 0
        self._times = times
        self._ports = ports
        self._timers = timers
        self._handle = handle
        self._last_due = [0] * len(ports)

    def hold(self, now: int, port: int, signal: Signal) -> None:
        """A signal has come by this port."""
        due = self._last_due[port] = max(now + self._time_for(signal), self._last_due[port])
        self.waiting += 1
        self._timers.at(due, self._on_due, port, self._ports[port].session, signal)

    def _time_for(self, signal: Signal) -> int:
        if isinstance(signal, Setup):
            return self._times.setup
        return 0 if isinstance(signal, Confirm) else self._times.release

    def _on_due(self, now: int, port: int, session: int, signal: Signal) -> None:
        self.waiting -= 1
        if self._ports[port].session == session:  # else its adjacency died while it waited
            self._handle(now, port, signal)
