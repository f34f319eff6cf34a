"""A router's deadlines. An action that may have been overtaken checks that it is still wanted."""

from collections.abc import Callable
from typing import Any

from routerd.router.queues import Heap

Action = Callable[..., None]


class Timers:
    """Runs actions in order of deadline, and in order of arming within one deadline."""

    def __init__(self) -> None:
        self._heap = Heap()  # an event's target is its action's number, or 0 if it has none
        self._numbered: list[Any] = [None]
        self._armed = 0
        self.earliest = self._heap.time

    def __len__(self) -> int:
        return self._heap.size

    def at(self, deadline: int, action: Action, *arguments: object) -> None:
        """Call `action(now, *arguments)` once the deadline has come."""
        self.at_number(deadline, 0, (action, arguments))

    def number(self, action: Action) -> int:
        """A number for an action that is armed so often that it should allocate nothing."""
        self._numbered.append(action)
        return len(self._numbered) - 1

    def at_number(self, deadline: int, number: int, argument: object) -> None:
        """As `at`, for an action that has a number, and one argument."""
        self._armed += 1
        self._heap.push(deadline, self._armed, number, argument)
        self.earliest = min(self.earliest, deadline)

    def every(self, now: int, period: int, phase: float, action: Action) -> None:
        """Call `action(now)` each period, first after the share `phase` of one."""
        first = now + 1 + int(phase * period)
        self.at(first, self._repeat, period, first, action)

    def stop(self, action: Action) -> None:
        """End what `every` began."""
        self.prune(self._repeat, lambda _period, _due, repeated: repeated != action)

    def prune(self, action: Action, is_wanted: Callable[..., bool]) -> None:
        """Forget the deadlines of this action whose arguments are no longer wanted."""
        heap, self._heap = self._heap, Heap()
        while heap.size:
            deadline, serial, number = heap.time, heap.serial, heap.target
            held = heap.pop()
            own, arguments = (self._numbered[number], (held,)) if number else held
            if own != action or is_wanted(*arguments):
                self._heap.push(deadline, serial, number, held)

    def deadlines(self) -> set[int]:
        """Every time for which an action waits."""
        return self._heap.times()

    def peek(self) -> object:
        """The argument of the next action, if that has a number."""
        return self._heap.peek() if self._heap.target else None

    def last_due(self, by: int) -> int:
        """The latest deadline that has come by this time, or 0 if none has."""
        return self._heap.last_by(by)

    def fire(self, now: int) -> None:
        """Run every action that is due."""
        while self._heap.size and self._heap.time <= now:
            number = self._heap.target
            held = self._heap.pop()
            if number:
                self._numbered[number](now, held)
            else:
                action, arguments = held
                action(now, *arguments)
        self.earliest = self._heap.time

    def _repeat(self, now: int, period: int, due: int, action: Action) -> None:
        due = now + period - (now - due) % period  # turns that the host missed are skipped
        self.at(due, self._repeat, period, due, action)
        action(now)
