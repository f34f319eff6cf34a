# cython: boundscheck=False, wraparound=False, initializedcheck=False, overflowcheck=False
"""Virtual time, and the order of all that is to happen in it."""

from typing import Any

from routerd.router.queues import Fifo, Heap, Queue
from routerd.routing.kernels.arrays import Ints, resized, zeros

_FIRST_ROOM = 16


class Backlogs:
    """Events that wait behind an earlier one of their target, and so keep out of the heap.

    What crosses one cable mostly arrives in order, so the heap needs only the first of each.
    """

    def __init__(self, targets: int) -> None:
        self.size = 0
        self._targets: Ints = zeros("q", 4 * targets)  # rows of pending, latest, first, last
        self._messages: list[Any] = [None]  # place 0 stands for none
        self._array: Ints = zeros("q", 3)  # by place, rows of time, serial, next
        self._rows = self._array  # which the compiled build holds as a C array
        self._free = 0

    def push(self, heap: Heap, time: int, serial: int, target: int, message: Any) -> None:
        """Add an event, here or to the heap."""
        row = 4 * target
        self._targets[row] += 1
        if self._targets[row] == 1 or time < self._targets[row + 1]:
            heap.push(time, serial, target, message)
        else:
            self._append(row, time, serial, message)
        self._targets[row + 1] = max(self._targets[row + 1], time)

    def pop(self, heap: Heap) -> Any:
        """Remove the heap's first event, let the next of its target in, and give the message."""
        row = 4 * heap.target
        self._targets[row] -= 1
        place = self._targets[row + 2]
        if not place:
            return heap.pop()
        message = self._messages[place]
        self._messages[place] = None
        self._targets[row + 2] = self._rows[3 * place + 2]
        self._rows[3 * place + 2], self._free = self._free, place
        self.size -= 1
        return heap.replace_first(self._rows[3 * place], self._rows[3 * place + 1], message)

    def _append(self, row: int, time: int, serial: int, message: Any) -> None:
        if not self._free:
            self._grow()
        place = self._free
        self._free = self._rows[3 * place + 2]
        self._rows[3 * place], self._rows[3 * place + 1], self._rows[3 * place + 2] = (
            time,
            serial,
            0,
        )
        self._messages[place] = message
        if self._targets[row + 2]:
            self._rows[3 * self._targets[row + 3] + 2] = place
        else:
            self._targets[row + 2] = place
        self._targets[row + 3] = place
        self.size += 1

    def _grow(self) -> None:
        used = len(self._messages)
        self._messages += [None] * (used + _FIRST_ROOM)
        self._rows = self._array = resized(self._array, 3 * len(self._messages))
        for place in range(len(self._messages) - 1, used - 1, -1):
            self._rows[3 * place + 2], self._free = self._free, place


class Events:
    """The time, and all that is to happen. Events of one time keep the order of their making."""

    def __init__(self, cables: int) -> None:
        self.now = 0
        self.target = self.serial = 0
        """Those of the event that was taken last."""
        self.soon = Fifo()
        """What happens without delay, and before all else."""
        self.later = Heap()
        """Wake-ups, and whatever else may be far off."""
        self._in_order = Fifo()  # what is made in its order, as all is where delays are equal
        self._out_of_order = Heap()
        self._backlogs = Backlogs(cables)
        self._made = 0

    def __len__(self) -> int:
        in_flight = self._in_order.size + self._out_of_order.size + self._backlogs.size
        return self.soon.size + self.later.size + in_flight

    def next_serial(self) -> int:
        """The place in the order of an event that is made now."""
        self._made += 1
        return self._made

    def schedule(self, time: int, cable: int, message: Any) -> None:
        """Add the arrival of a message."""
        if time >= self._in_order.latest or not self._in_order.size:
            self._in_order.push(time, self.next_serial(), cable, message)
        else:
            self._backlogs.push(self._out_of_order, time, self.next_serial(), cable, message)

    def take(self, until: int) -> Any:
        """Move on to the next event, and give its message.

        If none is due by `until`, move on to that time instead, and set `target` to -1.
        """
        if self.soon.size:
            self.target, self.serial = self.soon.target, 0
            return self.soon.pop()
        in_order, out_of_order = self._in_order.time, self._out_of_order.time
        at = min(in_order, out_of_order)
        if in_order != out_of_order and at < self.later.time and at <= until:  # as most are
            self.now = at
            if at == in_order:
                self.target, self.serial = self._in_order.target, self._in_order.serial
                return self._in_order.pop()
            self.target, self.serial = self._out_of_order.target, self._out_of_order.serial
            return self._backlogs.pop(self._out_of_order)
        queue = self.first()
        if queue.time > until or not queue.size:
            self.now, self.target = max(self.now, until), -1
            return None
        self.now, self.target, self.serial = queue.time, queue.target, queue.serial
        return self.pop(queue)

    def first(self) -> Queue:
        """The queue whose event is next, once `soon` is empty."""
        queue: Queue = self._in_order
        if _is_before(self._out_of_order, queue):
            queue = self._out_of_order
        return queue if _is_before(queue, self.later) else self.later

    def pop(self, queue: Queue) -> Any:
        """Remove the event that `first` has shown, and give its message."""
        if queue is self._in_order:
            return self._in_order.pop()
        return self.later.pop() if queue is self.later else self._backlogs.pop(self._out_of_order)


def _is_before(one: Queue, other: Queue) -> bool:
    return one.time < other.time or (one.time == other.time and one.serial < other.serial)
