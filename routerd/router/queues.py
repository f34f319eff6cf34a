# cython: boundscheck=False, wraparound=False, initializedcheck=False, overflowcheck=False
"""Queues of events in flat arrays, so that the compiled build allocates nothing for an event.

An event is a time, a serial that orders the events of one time, the number of its target, and a
message. A queue shows the three numbers of its first event, and `pop` gives the message.
"""

from typing import Any

from routerd.routing.kernels.arrays import Ints, resized, zeros
from routerd.units import NEVER

_FIRST_ROOM = 4  # a power of two
_SPARSE = 32  # a ring that is so much too large would only wear out the processor's caches
_NEVER = NEVER  # compiled, this one is a C value


class Queue:
    """Gives events in order of time and serial. While it is empty, its time is `NEVER`."""

    def __init__(self) -> None:
        self.size = 0
        self.time = _NEVER
        self.serial = self.target = 0
        self._messages: list[Any] = [None] * _FIRST_ROOM
        self._array: Ints = zeros("q", 4 * _FIRST_ROOM + 4)  # rows of time, serial, target, place
        self._rows = self._array  # which the compiled build holds as a C array

    def peek(self) -> Any:
        """The first event's message."""
        raise NotImplementedError

    def is_before(self, time: int, serial: int) -> bool:
        """Whether its first event comes before this one."""
        return self.time < time or (self.time == time and self.serial < serial)


class Fifo(Queue):
    """A ring, for events that are pushed in their order. `latest` is the last one's time."""

    def __init__(self) -> None:
        super().__init__()
        self.latest = 0
        self._first = 0
        self._mask = _FIRST_ROOM - 1

    def push(self, time: int, serial: int, target: int, message: Any) -> None:
        """Add an event."""
        if self.size > self._mask:
            self._move_to(2 * self.size)
        place = (self._first + self.size) & self._mask
        row = 4 * place
        self._rows[row], self._rows[row + 1], self._rows[row + 2] = time, serial, target
        self._messages[place] = message
        self.latest = time
        if not self.size:
            self.time, self.serial, self.target = time, serial, target
        self.size += 1

    def pop(self) -> Any:
        """Remove the first event, and give its message."""
        message = self._messages[self._first]
        self._messages[self._first] = None
        self.size -= 1
        self._first = (self._first + 1) & self._mask if self.size else 0  # which is in the caches
        if _SPARSE * (self.size + _SPARSE) <= self._mask:
            self._move_to((self._mask + 1) // 4)
        _show(self, 4 * self._first)
        return message

    def peek(self) -> Any:
        return self._messages[self._first]

    def _move_to(self, room: int) -> None:
        first, end, old = self._first, self._first + self.size, len(self._messages)
        wrapped = max(0, end - old)
        messages = self._messages[first:end] + self._messages[:wrapped]
        self._messages = messages + [None] * (room - self.size)
        rows = self._array[4 * first : 4 * min(end, old)] + self._array[: 4 * wrapped]
        self._rows = self._array = resized(rows, 4 * room)
        self._first, self._mask = 0, room - 1


class Heap(Queue):
    """A binary heap of rows. A message stays in its place, and spare rows hold the free places."""

    def __init__(self) -> None:
        super().__init__()
        self._free_places()

    def push(self, time: int, serial: int, target: int, message: Any) -> None:
        """Add an event."""
        if self.size == len(self._messages):
            self._grow()
        place = self._rows[4 * self.size + 3]
        self._messages[place] = message
        self._rise(self.size, time, serial, target, place)
        self.size += 1
        _show(self, 0)

    def pop(self) -> Any:
        """Remove the first event, and give its message.

        The hole sinks to the bottom, and the last row rises from there, which is seldom far.
        """
        freed = self._rows[3]
        message = self._messages[freed]
        self._messages[freed] = None
        self.size -= 1
        hole, child, last = 0, 1, 4 * self.size
        while child < self.size:
            child = self._sooner(child, self.size)
            self._move(child, hole)
            hole, child = child, 2 * child + 1
        self._rise(
            hole, self._rows[last], self._rows[last + 1], self._rows[last + 2], self._rows[last + 3]
        )
        self._rows[last + 3] = freed
        _show(self, 0)
        return message

    def peek(self) -> Any:
        return self._messages[self._rows[3]]

    def replace_first(self, time: int, serial: int, message: Any) -> Any:
        """Put a later event of the first one's target in its place, and give the old message."""
        target, place = self._rows[2], self._rows[3]
        old = self._messages[place]
        self._messages[place] = message
        hole, child = 0, 1
        while child < self.size:
            child = self._sooner(child, self.size)
            lead = self._rows[4 * child] - time
            if lead > 0 or (lead == 0 and self._rows[4 * child + 1] > serial):
                break
            self._move(child, hole)
            hole, child = child, 2 * child + 1
        self._put(hole, time, serial, target, place)
        _show(self, 0)
        return old

    def times(self) -> set[int]:
        """Every time at which it has an event."""
        return set(self._array[: 4 * self.size : 4])

    def last_by(self, time: int, row: int = 0) -> int:
        """The time of the last event that is no later than this, or 0 if there is none."""
        if row >= self.size or self._rows[4 * row] > time:
            return 0
        below = max(self.last_by(time, 2 * row + 1), self.last_by(time, 2 * row + 2))
        return max(self._rows[4 * row], below)

    def _sooner(self, child: int, size: int) -> int:
        """This child or its sibling. It is arithmetic, since a branch would often be missed."""
        left, right = 4 * child, 4 * child + 4
        lead = self._rows[left] - self._rows[right]
        lead += (lead == 0) * (self._rows[left + 1] - self._rows[right + 1])
        return child + ((lead > 0) & (child + 1 < size))

    def _rise(self, hole: int, time: int, serial: int, target: int, place: int) -> None:
        while hole:
            parent = (hole - 1) >> 1
            if self._rows[4 * parent] < time or (
                self._rows[4 * parent] == time and self._rows[4 * parent + 1] < serial
            ):
                break
            self._move(parent, hole)
            hole = parent
        self._put(hole, time, serial, target, place)

    def _put(self, hole: int, time: int, serial: int, target: int, place: int) -> None:
        row = 4 * hole
        self._rows[row], self._rows[row + 1] = time, serial
        self._rows[row + 2], self._rows[row + 3] = target, place

    def _move(self, source: int, hole: int) -> None:
        old, new = 4 * source, 4 * hole
        self._rows[new], self._rows[new + 1] = self._rows[old], self._rows[old + 1]
        self._rows[new + 2], self._rows[new + 3] = self._rows[old + 2], self._rows[old + 3]

    def _grow(self) -> None:
        self._messages += [None] * self.size
        self._rows = self._array = resized(self._array, 8 * self.size + 4)  # `_sooner` reads one on
        self._free_places()

    def _free_places(self) -> None:
        for place in range(self.size, len(self._messages)):
            self._rows[4 * place + 3] = place


def _show(queue: Queue, row: int) -> None:
    """Show this row as the first. As a method of the base, it would not be compiled in line."""
    if queue.size:
        queue.time, queue.serial = queue._rows[row], queue._rows[row + 1]
        queue.target = queue._rows[row + 2]
    else:
        queue.time = _NEVER
