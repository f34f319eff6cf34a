"""A router's deadlines. An action that may have been overtaken checks that it is still wanted."""

from collections.abc import Callable
from heapq import heapify, heappop, heappush

from routerd.units import NEVER

Action = Callable[..., None]


class Timers:
    """Runs actions in order of deadline, and in order of arming within one deadline."""

    def __init__(self) -> None:
        self._heap: list[tuple[int, int, Action, tuple[object, ...]]] = []
        self._armed = 0
        self.earliest = NEVER

    def __len__(self) -> int:
        return len(self._heap)

    def at(self, deadline: int, action: Action, *arguments: object) -> None:
        """Call `action(now, *arguments)` once the deadline has come."""
        self._armed += 1
        heappush(self._heap, (deadline, self._armed, action, arguments))
        if deadline < self.earliest:
            self.earliest = deadline

    def every(self, now: int, period: int, phase: float, action: Action) -> None:
        """Call `action(now)` each period, first after the share `phase` of one."""
        first = now + 1 + int(phase * period)
        self.at(first, self._repeat, period, first, action)

    def stop(self, action: Action) -> None:
        """End what `every` began."""
        self.prune(self._repeat, lambda _period, _due, repeated: repeated != action)

    def prune(self, action: Action, is_wanted: Callable[..., bool]) -> None:
        """Forget the deadlines of this action whose arguments are no longer wanted."""
        self._heap[:] = [each for each in self._heap if each[2] != action or is_wanted(*each[3])]
        heapify(self._heap)

    def deadlines(self) -> set[int]:
        """Every time for which an action waits."""
        return {each[0] for each in self._heap}

    def last_due(self, by: int) -> int:
        """The latest deadline that has come by this time, or 0 if none has."""
        heap, last, places = self._heap, 0, [0]
        for place in places:
            if place < len(heap) and heap[place][0] <= by:
                last = max(last, heap[place][0])
                places += (2 * place + 1, 2 * place + 2)
        return last

    def fire(self, now: int) -> None:
        """Run every action that is due."""
        heap = self._heap
        while heap and heap[0][0] <= now:
            _, _, action, arguments = heappop(heap)
            action(now, *arguments)
        self.earliest = heap[0][0] if heap else NEVER

    def _repeat(self, now: int, period: int, due: int, action: Action) -> None:
        due = now + period - (now - due) % period  # turns that the host missed are skipped
        self.at(due, self._repeat, period, due, action)
        action(now)
