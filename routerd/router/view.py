"""The view that is made for one request, which any algorithm searches in place of the database.

1. A link is as wide as what it has left at the call's set-up priority.
2. What the call itself holds is added. So is what it has just given up, since news of that may
   still be held down. No link gets wider than its limit, nor a buffer larger than `UNLIMITED`.
3. The router's own links are exact.
"""

from collections.abc import Iterable

from routerd.router.books.admission import Admission
from routerd.routing.algorithm import Route
from routerd.routing.graph import Graph
from routerd.units import UNLIMITED
from routerd.wire.request import WEAKEST, Request, is_shaped


class View:
    """Lies over the graph's arrays from when it is made until `close`."""

    def __init__(self, graph: Graph, admission: Admission, priority: int) -> None:
        self.freed: set[int] = set()
        """The links that the call might not fit, but for rule 2."""
        self._graph = graph
        self._available, self._buffer = graph.available[:], graph.buffer[:]
        available = graph.available
        if priority != WEAKEST and available:
            available[:] = graph.limits
            for link, unreserved in graph.unreserved.items():
                available[link] = unreserved[priority]
        for own in admission.links:
            available[own.number] = own.left_at(priority)
            graph.buffer[own.number] = admission.free_buffer

    def add(self, request: Request, standing: list[Route], former: Iterable[Route]) -> None:
        """Rule 2."""
        graph, limits = self._graph, self._graph.limits
        rates: dict[int, int] = {}
        buffers: dict[int, int] = {}
        for route in (*standing, *former):
            for hop, link in enumerate(route.links, start=1):
                rates[link ^ 1] = max(rates.get(link ^ 1, 0), request.return_bandwidth)
                if hop > 1 or route in standing:
                    rates[link] = max(rates.get(link, 0), route.reserve)
                    if route.packet:
                        router, size = graph.source[link], request.burst + hop * route.packet
                        buffers[router] = max(buffers.get(router, 0), size)
        for link, rate in rates.items():
            if rate and (is_shaped(request) or graph.available[link] < rate):
                self.freed.update((link, link ^ 1))
            graph.available[link] = min(limits[link], graph.available[link] + rate)
        for link in range(graph.link_count if buffers else 0):
            if size := buffers.get(graph.source[link], 0):
                graph.buffer[link] = min(UNLIMITED, graph.buffer[link] + size)
                self.freed.add(link)

    def close(self) -> None:
        """Put back what was advertised."""
        if self._available:
            self._graph.available[:], self._graph.buffer[:] = self._available, self._buffer
