"""The priority queue of a label-setting search."""

from routerd.routing.kernels.arrays import Floats, Ints, resized, zeros


class Candidates:
    """Routes that may become labels: a parent label and one more link.

    The cheapest comes out first, then the widest, then the greatest `tiebreak`, then the oldest.
    """

    def __init__(self, room: int) -> None:
        self.room = room
        self.made = self.waiting = 0
        self.heap: Ints = zeros("i", room)
        self.parent: Ints = zeros("i", room)
        self.link: Ints = zeros("i", room)
        self.cost: Floats = zeros("d", room)
        self.width: Ints = zeros("q", room)
        self.tiebreak: Ints = zeros("q", room)

    def push(self, parent: int, link: int, cost: float, width: int, tiebreak: int) -> None:
        """Queue a candidate."""
        new = self.made
        if new == self.room:
            self._grow()
        self.made += 1
        self.parent[new] = parent
        self.link[new] = link
        self.cost[new] = cost
        self.width[new] = width
        self.tiebreak[new] = tiebreak
        hole = self.waiting
        self.waiting += 1
        while hole > 0 and self._before(new, self.heap[(hole - 1) >> 1]):
            self.heap[hole] = self.heap[(hole - 1) >> 1]
            hole = (hole - 1) >> 1
        self.heap[hole] = new

    def pop(self) -> int:
        """Take the best candidate out. The result is its index in the arrays."""
        best = self.heap[0]
        self.waiting -= 1
        last = self.heap[self.waiting]
        hole, child = 0, 1
        while child < self.waiting:
            if child + 1 < self.waiting and self._before(self.heap[child + 1], self.heap[child]):
                child += 1
            if self._before(last, self.heap[child]):
                break
            self.heap[hole] = self.heap[child]
            hole, child = child, 2 * child + 1
        self.heap[hole] = last
        return best

    def _before(self, one: int, other: int) -> bool:
        if self.cost[one] != self.cost[other]:
            return self.cost[one] < self.cost[other]
        if self.width[one] != self.width[other]:
            return self.width[one] > self.width[other]
        if self.tiebreak[one] != self.tiebreak[other]:
            return self.tiebreak[one] > self.tiebreak[other]
        return one < other

    def _grow(self) -> None:
        self.room *= 2
        self.heap = resized(self.heap, self.room)
        self.parent = resized(self.parent, self.room)
        self.link = resized(self.link, self.room)
        self.cost = resized(self.cost, self.room)
        self.width = resized(self.width, self.room)
        self.tiebreak = resized(self.tiebreak, self.room)
