"""A router's part in one route of a call, and what the routes of one call need together."""

from typing import TYPE_CHECKING

HERE = -1
"""In place of a port: the route starts, or ends, at this router."""


class Hop:
    """Its two ports, and what it needs. None of that ever changes."""

    if TYPE_CHECKING:
        call: str
        attempt: int
        upstream: int
        downstream: int
        bandwidth: int
        return_bandwidth: int
        buffer: int
        priority: int
        """The call's hold priority."""
        serial: int
        """Its call's place in the order of `first_hops.py`."""

    def rate_on(self, port: int) -> int:
        """What it needs of the link that leaves by this port."""
        if port == self.downstream:
            return self.bandwidth
        return self.return_bandwidth if port == self.upstream else 0


def new_hop(
    call: str,
    attempt: int,
    upstream: int,
    downstream: int,
    bandwidth: int,
    return_bandwidth: int,
    buffer: int,
    priority: int,
) -> Hop:
    """Compiled, this takes C values, which a constructor cannot."""
    hop = Hop.__new__(Hop)
    hop.call, hop.attempt, hop.upstream, hop.downstream = call, attempt, upstream, downstream
    hop.bandwidth, hop.return_bandwidth = bandwidth, return_bandwidth
    hop.buffer, hop.priority = buffer, priority
    return hop


def shared_rate(hops: tuple[Hop, ...], port: int) -> int:
    """What one call's hops reserve together on a link."""
    rate = 0
    for hop in hops:
        rate = max(rate, hop.rate_on(port))
    return rate


def shared_buffer(hops: tuple[Hop, ...]) -> int:
    """What one call's hops reserve together of the buffer."""
    size = 0
    for hop in hops:
        size = max(size, hop.buffer)
    return size
