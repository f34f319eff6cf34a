"""The real clock as a lab reads it."""

from time import monotonic_ns

from routerd.units import SECOND

TIMER_RESOLUTION = 0.001
"""Seconds. The event loop rounds to this, so a shorter wait is rounded up, or spun through."""


class Clock:
    """Lab time: nanoseconds since `origin`, running `speed` times as fast as real time.

    It `is_shared` if the router's neighbours read the very same clock, as they do in any lab.
    """

    def __init__(self, speed: float, origin: int | None = None, is_shared: bool = True) -> None:
        self.speed = speed
        self.is_shared = is_shared
        self.origin = monotonic_ns() if origin is None else origin

    def now(self) -> int:
        """The lab's time."""
        elapsed = monotonic_ns()
        elapsed -= self.origin
        return int(elapsed * self.speed)

    def wait_for(self, deadline: int) -> float:
        """The real seconds to sleep for a deadline."""
        wait = (deadline - self.now()) / self.speed / SECOND
        return max(wait, TIMER_RESOLUTION) if wait > TIMER_RESOLUTION / 4 else 0
