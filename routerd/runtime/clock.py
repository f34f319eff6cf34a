"""The real clock as a lab reads it, and how late the host is."""

from time import monotonic_ns

from msgspec import Struct

from routerd.units import SECOND

TIMER_RESOLUTION = 0.001
"""Seconds. The event loop rounds to this, so a shorter wait is rounded up, or spun through."""


class Clock:
    """Lab time: nanoseconds since `origin`, running `speed` times as fast as real time."""

    def __init__(self, speed: float, origin: int | None = None) -> None:
        self.speed = speed
        self.origin = monotonic_ns() if origin is None else origin

    def now(self) -> int:
        """The lab's time."""
        return int((monotonic_ns() - self.origin) * self.speed)

    def wait_for(self, deadline: int) -> float:
        """The real seconds to sleep for a deadline."""
        wait = (deadline - self.now()) / self.speed / SECOND
        return max(wait, TIMER_RESOLUTION) if wait > TIMER_RESOLUTION / 4 else 0


class Lag(Struct):
    """How late timers have fired, in nanoseconds of lab time."""

    timers: int = 0
    total: int = 0
    worst: int = 0

    def record(self, late: int) -> None:
        """One timer has fired."""
        self.timers += 1
        self.total += late
        if late > self.worst:
            self.worst = late

    def take(self) -> "Lag":
        """What has been recorded. The record starts again."""
        taken = Lag(self.timers, self.total, self.worst)
        self.timers = self.total = self.worst = 0
        return taken
