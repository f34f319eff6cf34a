"""What rate-proportional schedulers guarantee along a route, in exact arithmetic.

For a burst b, a largest packet L, a reserved rate r, and n hops of capacity C and delay p:

    jitter = (b + n·L) ÷ r
    delay = jitter + Σ (L ÷ C + p)
    buffer at hop h = b + h·L
"""

from math import lcm

from routerd.routing.kernels.arrays import Links
from routerd.routing.kernels.network import LinkState
from routerd.units import SECOND, UNLIMITED
from routerd.wire.request import Request


class Guarantee:
    """One call on one route. Times are kept in 1 ÷ `scale` ns, which makes them whole."""

    def __init__(self, graph: LinkState, links: Links, request: Request, packet: int) -> None:
        self._graph = graph
        self._links = links
        self._request = request
        self._packet = packet
        capacities = [graph.capacity[link] for link in links]
        self._scale = scale = lcm(*capacities) or 1
        self._backlog = (request.burst + len(links) * packet) * 8 * SECOND * scale
        self._fixed = sum(graph.delay[link] for link in links) * scale
        self._fixed += packet * 8 * SECOND * sum(scale // (each or 1) for each in capacities)

    def least_rate(self) -> int:
        """The least whole rate that meets the call's bounds; `UNLIMITED` if none does."""
        request = self._request
        rate = request.bandwidth
        for bound, spent in ((request.max_delay, self._fixed), (request.max_jitter, 0)):
            if bound is not None:
                slack = bound * self._scale - spent
                rate = max(rate, _divide_up(self._backlog, slack) if slack > 0 else UNLIMITED)
        return rate

    def delay(self, rate: int) -> float:
        """The greatest delay in ns at a rate. Delays that are equal come out equal."""
        return (self._backlog + self._fixed * rate) / (self._scale * rate) if rate else UNLIMITED

    def bound(self, rate: int) -> int | None:
        """The greatest delay at a rate, rounded up to a whole ns; None if there is no limit."""
        if not rate:
            return None
        return min(_divide_up(self._backlog + self._fixed * rate, self._scale * rate), UNLIMITED)

    def short_of_buffer(self, among: Links) -> list[int]:
        """Those of these links that seem to lack the buffer for their place in the route."""
        return [
            link
            for hop, link in enumerate(self._links, start=1)
            if link in among and self._graph.buffer[link] < self._request.burst + hop * self._packet
        ]


def _divide_up(dividend: int, divisor: int) -> int:
    return -(-dividend // divisor)
