"""Whether a call would fit, by what only the lab knows: which links work, and what they hold."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any

from msgspec.structs import replace

from routerd.lab.measures.call_record import CallRecord
from routerd.routing.algorithm import NO_LINKS, Algorithm
from routerd.routing.catalog import create
from routerd.routing.choice import Choice
from routerd.routing.graph import Graph
from routerd.routing.ibf import IbfOptions
from routerd.routing.widest_shortest import WidestShortestOptions
from routerd.scenario.schema import Scenario
from routerd.seeds import stream
from routerd.topology.numbering import Numbering
from routerd.wire.request import NO_TERMS, is_shaped

_PLAIN = WidestShortestOptions()


class Room:
    """The network with every link up and nothing reserved, until it is told otherwise."""

    def __init__(self, scenario: Scenario, numbering: Numbering) -> None:
        routing = scenario.routing
        self._numbering = numbering
        self._bounded = IbfOptions(max_packet=getattr(routing, "max_packet", 1))
        self._rng = stream(scenario.seed, "room")

    @cached_property
    def _graph(self) -> Graph:
        return self._numbering.new_graph()

    def set_working(self, working: bytes) -> None:
        """Use only these links."""
        self._graph.usable[:] = working
        self._graph.version += 1

    def set_load(self, records: Iterable[CallRecord], priority: int) -> None:
        """Take off what these calls hold at this priority, or at a stronger one."""
        available = self._graph.available
        for port in self._numbering.links:
            available[port.link] = port.limit
        for record in records:
            if record.state == "up" and (record.terms or NO_TERMS).hold_priority <= priority:
                for link, rate in record.reservations().items():
                    available[link] -= rate

    def fits(self, record: CallRecord) -> bool:
        """Whether any route has room for the call, under its bounds and its terms."""
        request = record.request
        if record.terms is None and not is_shaped(request):  # most calls, and so the quick way
            ends, rates = (
                (record.source, request.destination),
                (record.bandwidth, request.return_bandwidth),
            )
            return self._graph.search.widest_shortest(*ends, *rates, NO_LINKS) is not None
        if record.bandwidth != request.bandwidth:
            request = replace(request, bandwidth=record.bandwidth)
        options = self._bounded if is_shaped(request) else _PLAIN
        algorithm: Algorithm[Any] = create(options, self._graph, record.source, self._rng)
        terms = NO_TERMS if record.terms is None else replace(record.terms, is_protected=False)
        return Choice(algorithm, request, terms).best() is not None
