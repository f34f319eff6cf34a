# cython: boundscheck=False, wraparound=False, overflowcheck=False
"""The oldest hop of each call at a router, by the call's id.

Every signal looks here, mostly for a call that has long left the processor's caches. A dict would
wait for memory several times, one after the other. This is a hash table with linear probing, whose
hashes lie apart in a small array, so a search reads only the hop that it finds.
"""

from operator import attrgetter
from typing import Any

from routerd import hints
from routerd.router.books.hop import Hop
from routerd.routing.kernels.arrays import Ints, zeros

_FIRST_ROOM = 8  # a power of two


class FirstHops:
    """At most half of its `cells` hold a hop. Where one lies depends on the process's hashes."""

    def __init__(self) -> None:
        self.size = 0
        self._serial = 0
        self._empty(_FIRST_ROOM)

    def __len__(self) -> int:
        return self.size

    def get(self, call: str) -> Hop | None:
        """The call's hop, if it has one."""
        cell = self._cell_of(call)
        hop: Hop | None = self.cells[cell]
        return hop

    def add(self, hop: Hop) -> bool:
        """Keep a hop, unless its call has one. Says whether it did."""
        if 2 * self.size > self._mask:
            self._grow()
        cell = self._cell_of(hop.call)
        if self.cells[cell] is not None:
            return False
        self.size += 1
        hop.serial = self._serial = self._serial + 1
        self.cells[cell], self._marks[cell] = hop, _mark_of(hop.call)
        return True

    def replace(self, hop: Hop) -> None:
        """Keep a hop in place of the one that its call has."""
        cell = self._cell_of(hop.call)
        hop.serial = self.cells[cell].serial
        self.cells[cell] = hop

    def remove(self, call: str) -> None:
        """Forget a call's hop. Those after it move up, lest a search stop at the hole."""
        hole = self._cell_of(call)
        if not self._marks[hole]:
            raise KeyError(call)
        cell = (hole + 1) & self._mask
        while mark := self._marks[cell]:
            if (cell - mark) & self._mask >= (cell - hole) & self._mask:
                self.cells[hole], self._marks[hole] = self.cells[cell], mark
                hole = cell
            cell = (cell + 1) & self._mask
        self.cells[hole], self._marks[hole] = None, 0
        self.size -= 1

    def fetch_cell(self, call: str) -> None:
        """A hint that a search for this call is to come."""
        cell = _mark_of(call) & self._mask
        hints.fetch_number(self._marks, cell)
        hints.fetch_cell(self.cells, cell)

    def fetch_hop(self, call: str) -> None:
        """A hint that its hop will be read too. It is best given a while after the first."""
        mark = _mark_of(call)
        cell = mark & self._mask
        while self._marks[cell] and self._marks[cell] != mark:
            cell = (cell + 1) & self._mask
        hints.fetch_item(self.cells, cell)

    def in_any_order(self) -> list[Hop]:
        """Them all."""
        for cell in range(len(self.cells)):
            hints.fetch_item(self.cells, cell)
        return [hop for hop in self.cells if hop is not None]

    def in_order(self) -> list[Hop]:
        """Them all, in the order in which their calls came."""
        return sorted(self.in_any_order(), key=attrgetter("serial"))

    def _cell_of(self, call: str) -> int:
        """The cell that holds a call's hop, or else the empty one that would."""
        mark = _mark_of(call)
        cell = mark & self._mask
        while self.cells[cell] is not None:  # so that both tables are fetched at once
            if self._marks[cell] == mark:
                hop = self.cells[cell]
                if hop.call == call:
                    break
            cell = (cell + 1) & self._mask
        return cell

    def _empty(self, room: int) -> None:
        self.cells: list[Any] = [None] * room
        self._marks: Ints = zeros("i", room)
        self._mask = room - 1

    def _grow(self) -> None:
        cells, marks = self.cells, self._marks
        self._empty(2 * len(cells))
        for old in range(len(cells)):
            if mark := marks[old]:
                cell = mark & self._mask
                while self._marks[cell]:
                    cell = (cell + 1) & self._mask
                self.cells[cell], self._marks[cell] = cells[old], mark


def _mark_of(call: str) -> int:
    """Part of the id's hash. It is never 0, which marks an empty cell."""
    return hash(call) & 0x3FFFFFFF | 0x40000000
