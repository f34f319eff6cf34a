"""Notes when something in a router changes, so that the lab misses no state, however brief."""

from collections.abc import Callable
from typing import Generic, TypeVar

FactT = TypeVar("FactT")


class History(Generic[FactT]):
    """The values that `read` has had, each with the time at which it was first found."""

    def __init__(self, now: int, read: Callable[[], FactT]) -> None:
        self._read = read
        self._last = read()
        self._changed_at = now
        self._changes = [(now, self._last)]

    def note(self, now: int) -> None:
        """The router has had an input."""
        if (fact := self._read()) != self._last:
            self._last, self._changed_at = fact, max(now, self._changed_at)
            self._changes.append((self._changed_at, fact))

    def take(self, now: int) -> list[tuple[int, FactT]]:
        """What has not been taken before."""
        self.note(now)
        changes, self._changes = self._changes, []
        return changes
