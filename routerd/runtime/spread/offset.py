"""How far a worker's clock is ahead of the lab's, by Cristian's method.

1. The worker read its clock after the lab asked, and before the answer came. So each reading
   bounds the offset from both sides, however slow the answer was.
2. At the start, many readings are taken, and the offset is the middle of what they all allow. If
   they allow 0 it is 0, so that workers which read the lab's own clock are exact.
3. Clocks drift. So when a later reading rules the offset out, it moves just far enough.
"""

from collections.abc import Sequence

from msgspec import Struct

from routerd.units import MILLISECOND

_LARGEST_STEP = 10 * MILLISECOND  # a worker stands still while its clock is put back


class Bounds(Struct, frozen=True):
    """The least and the most that an offset can be, in ns."""

    least: int
    most: int

    @classmethod
    def of_reading(cls, asked: int, read: int, answered: int) -> "Bounds":
        """Rule 1. Only `read` is by the worker's clock."""
        return cls(read - answered, read - asked)

    @classmethod
    def of_all(cls, readings: Sequence["Bounds"]) -> "Bounds":
        """What all these readings allow."""
        return cls(max(each.least for each in readings), min(each.most for each in readings))

    def first_offset(self) -> int:
        """Rule 2."""
        return 0 if self.least <= 0 <= self.most else (self.least + self.most) // 2

    def corrected(self, offset: int) -> int:
        """Rule 3."""
        step = min(max(offset, self.least), self.most) - offset
        return offset + min(max(step, -_LARGEST_STEP), _LARGEST_STEP)
