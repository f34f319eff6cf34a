"""The network as one router believes it to be, in flat arrays that kernels read in place."""

from array import array


def zeros(code: str, length: int) -> "array[int]":
    """A flat array of zeros."""
    return array(code, [0]) * length


class Graph:
    """Link state by directed link number. `link ^ 1` is the same link's other direction.

    The arrays never change length. Whoever changes `usable` adds one to `version`.
    """

    def __init__(self, router_count: int, link_count: int) -> None:
        self.router_count = router_count
        self.link_count = link_count
        self.version = 0
        self.usable = bytearray(link_count)
        self.source = zeros("i", link_count)
        self.target = zeros("i", link_count)
        self.capacity = zeros("q", link_count)
        self.available = zeros("q", link_count)
        self.delay = zeros("q", link_count)
        self.metric = array("d", [0]) * link_count
        self.buffer = zeros("q", link_count)
        """Free bytes at the router that the link leaves, or `UNLIMITED`."""

    def hops_from(self, router: int) -> "array[int]":
        """The fewest usable links from this router to each other one; -1 where there is no way."""
        leaving: list[list[int]] = [[] for _ in range(self.router_count)]
        for link in range(self.link_count):
            if self.usable[link]:
                leaving[self.source[link]].append(self.target[link])
        hops = array("i", [-1]) * self.router_count
        hops[router] = 0
        reached = [router]
        for near in reached:
            for far in leaving[near]:
                if hops[far] < 0:
                    hops[far] = hops[near] + 1
                    reached.append(far)
        return hops
