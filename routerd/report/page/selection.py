"""Chooses a bounded number of items from a stream of any length, fairly among their kinds."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import Generic, TypeVar

ItemT = TypeVar("ItemT")


class Selection(Generic[ItemT]):
    """Each kind gets an equal share of `most`, and passes on what it does not need.

    So a rare kind is kept whole, and a common one is thinned evenly over the whole stream.
    """

    def __init__(self, most: int) -> None:
        self.seen: Counter[str] = Counter()
        self._most = most
        self._kept: defaultdict[str, list[tuple[int, ItemT]]] = defaultdict(list)
        self._strides: defaultdict[str, int] = defaultdict(lambda: 1)
        self._serial = 0

    def offer(self, kind: str, item: ItemT) -> None:
        """The stream's next item."""
        seen = self.seen[kind]
        self.seen[kind] = seen + 1
        if seen % self._strides[kind] == 0:
            kept = self._kept[kind]
            kept.append((self._serial, item))
            self._serial += 1
            if len(kept) > 2 * self._most:
                del kept[1::2]
                self._strides[kind] *= 2

    def chosen(self) -> list[tuple[str, ItemT]]:
        """The items with their kinds, in the order of the stream."""
        chosen: list[tuple[int, str, ItemT]] = []
        kinds = sorted(self._kept, key=self.seen.__getitem__)
        for done, kind in enumerate(kinds):
            share = -((len(chosen) - self._most) // (len(kinds) - done))
            chosen += ((serial, kind, item) for serial, item in evenly(self._kept[kind], share))
        return [(kind, item) for _, kind, item in sorted(chosen)]


def evenly(items: Sequence[ItemT], most: int) -> list[ItemT]:
    """At most so many of the items, evenly spaced, from the first to the last."""
    if len(items) <= most:
        return list(items)
    return [items[step * (len(items) - 1) // max(1, most - 1)] for step in range(most)]
