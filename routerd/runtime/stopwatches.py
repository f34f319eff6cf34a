"""Stopwatches for the CPU time of the thread that runs a router."""

import time
from time import thread_time_ns

from routerd.router.stopwatch import Stopwatch


class ThreadStopwatch(Stopwatch):
    """Asks the kernel each time."""

    def read(self) -> int:
        return thread_time_ns()


class BusyStopwatch(Stopwatch):
    """For a simulation, where asking the kernel around every route would cost a tenth of the run.

    It asks twice a millisecond, and goes by the wall clock in between. A simulation never sleeps,
    and is seldom set aside for less than that.
    """

    def __init__(self) -> None:
        self._asked_at = 0
        self._offset = 0

    def read(self) -> int:
        wall = time.perf_counter_ns()  # compiled, this is a call in C
        if wall - self._asked_at > 500_000:
            self._asked_at, self._offset = wall, thread_time_ns() - wall
        return wall + self._offset
