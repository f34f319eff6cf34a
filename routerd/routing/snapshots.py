"""Copies of link state that cost little when thousands of routers take them from one graph."""

from array import array

from routerd.routing.kernels.arrays import Ints

Snapshot = list[bytes]
"""An array of widths, in pages."""

_PAGE_BYTES = 1024
_ROOM = 8_000_000
"""The tables of one graph may cover this many links between them: a few hundred megabytes."""


class Snapshots:
    """Rations the memory for tables. A router that gets none keeps a snapshot to rebuild from."""

    def __init__(self) -> None:
        self._room = _ROOM
        self._last: Snapshot = []

    def claim_room(self, link_count: int) -> bool:
        """Whether one more router may keep a table for good."""
        self._room -= link_count
        return self._room >= 0

    def take(self, widths: Ints) -> Snapshot:
        """A copy that shares each page that has not changed with the copy before it."""
        data = widths.tobytes()
        pages = [data[start : start + _PAGE_BYTES] for start in range(0, len(data), _PAGE_BYTES)]
        pairs = zip(self._last or pages, pages, strict=True)
        self._last = [old if old == new else new for old, new in pairs]
        return self._last


def restore(snapshot: Snapshot) -> Ints:
    """The widths that a snapshot was taken of."""
    return array("q", b"".join(snapshot))
