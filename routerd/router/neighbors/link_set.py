# cython: overflowcheck=False
"""A set of links, as one bit for each."""


class LinkSet:
    """Gives its links back in turn, by number, so that none waits for ever."""

    def __init__(self, link_count: int) -> None:
        self.size = 0
        self._bits = bytearray(link_count // 8 + 1)
        self._byte = 0  # where the search for the next one starts

    def has(self, link: int) -> bool:
        """Whether a link is in it."""
        return self.size > 0 and self._bits[link >> 3] >> (link & 7) & 1 == 1

    def add(self, link: int) -> None:
        """Put a link in."""
        if not self.size:
            self._byte = link >> 3
        if not self.has(link):
            self._bits[link >> 3] |= 1 << (link & 7)
            self.size += 1

    def discard(self, link: int) -> None:
        """Take a link out, if it is there."""
        if self.has(link):
            self._bits[link >> 3] ^= 1 << (link & 7)
            self.size -= 1

    def pop(self) -> int:
        """Take the next link out. There must be one."""
        while not self._bits[self._byte]:
            self._move_on()
        link = 8 * self._byte
        while not self.has(link):
            link += 1
        self.discard(link)
        if not self._bits[self._byte]:
            self._move_on()
        return link

    def _move_on(self) -> None:
        self._byte = self._byte + 1 if self._byte + 1 < len(self._bits) else 0
