"""Where a database keeps the epoch and the sequence number of each link.

An advertisement passes every router within a short time. So routers that are simulated together
keep their numbers for one link side by side, where the processor's caches hold them all at once.
"""

from routerd.routing.kernels.arrays import zeros

Versions = tuple[memoryview, memoryview]
"""One router's epochs, and its sequence numbers, by link."""

_GAP = 8  # rows that lie a power of two apart would all compete for one place in the caches


class VersionTable:
    """A row for each link, and a column for each router."""

    def __init__(self, routers: int, links: int) -> None:
        self.row = 2 * routers + _GAP * (routers % 16 == 0)
        self.cells = memoryview(zeros("q", self.row * links))
        """Pairs of an epoch and a sequence number."""

    def column(self, router: int) -> Versions:
        """A router's own part."""
        return self.cells[2 * router :: self.row], self.cells[2 * router + 1 :: self.row]

    def clear(self, router: int) -> None:
        """A router has forgotten all."""
        for numbers in self.column(router):
            numbers[:] = memoryview(zeros("q", len(numbers)))
