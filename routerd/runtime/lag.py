"""How late the host is."""

from collections.abc import Iterable

from msgspec import Struct


class Lag(Struct):
    """How late timers have fired and datagrams have come, in nanoseconds of lab time."""

    timers: int = 0
    total: int = 0
    worst: int = 0

    @classmethod
    def sum(cls, lags: Iterable["Lag"]) -> "Lag":
        """Several processes' records as one."""
        whole = cls()
        for lag in lags:
            whole.timers += lag.timers
            whole.total += lag.total
            whole.worst = max(whole.worst, lag.worst)
        return whole

    def record(self, late: int) -> None:
        """One timer has fired, or one datagram has come."""
        self.timers += 1
        self.total += late
        if late > self.worst:
            self.worst = late

    def take(self) -> "Lag":
        """What has been recorded. The record starts again."""
        taken = Lag(self.timers, self.total, self.worst)
        self.timers = self.total = self.worst = 0
        return taken
