"""The calls and flows that a scenario offers, in order of time, made as they are needed.

Each quantity of each stream has a random stream of its own. So no policy or runtime changes what
is offered, and changing one distribution leaves the others' draws as they were.
"""

from collections.abc import Iterator, Sequence
from functools import cache, partial
from heapq import merge
from itertools import chain, repeat
from operator import attrgetter
from typing import Any

from msgspec import Struct

from routerd import seeds
from routerd.errors import InputError
from routerd.lab.traffic.batches import Instants, numbered, rounded
from routerd.lab.traffic.pairs import HopTable, Pairs
from routerd.router.commands import Place
from routerd.scenario.distributions import Distribution
from routerd.scenario.schema import (
    CallStream,
    FlowStream,
    Recording,
    Resizes,
    Scenario,
    ScriptedCall,
)
from routerd.scenario.terms import terms_of
from routerd.topology.numbering import Numbering
from routerd.units import SECOND
from routerd.wire.request import Request

_BATCH = 128


class Offer(Struct, frozen=True, gc=False):
    """A call, at a time of the scenario."""

    at: int
    source: int
    place: Place
    scripted: bool = False


class FlowOffer(Struct, frozen=True, gc=False):
    """A best-effort flow of `size` bytes."""

    at: int
    source: int
    destination: int
    size: int


class ResizeOffer(Struct, frozen=True, gc=False):
    """A recorded resize."""

    at: int
    call: str
    bandwidth: int


Arrival = Offer | FlowOffer | ResizeOffer


def scripted_offer(
    at: int, call: ScriptedCall, numbering: Numbering, is_tunnel: bool = False
) -> Offer:
    """A call from the timeline or from a recording, or a tunnel."""
    request = Request(
        numbering.numbers[call.destination],
        call.bandwidth,
        call.return_bandwidth,
        call.burst,
        call.max_delay,
        call.max_jitter,
    )
    place = Place(call.id, request, call.hold, terms_of(call, numbering.numbers, is_tunnel))
    return Offer(at, numbering.numbers[call.source], place, True)


def arrivals(
    scenario: Scenario, numbering: Numbering, hops: HopTable, end: int
) -> Iterator[Arrival]:
    """All the traffic until `end`. A load that cannot be offered is refused at once."""
    streams: list[Iterator[Arrival]] = []
    for index, stream in enumerate(scenario.traffic):
        if isinstance(stream, Recording):
            streams.append(_recorded(stream, numbering, end))
            continue
        if isinstance(stream, Resizes):
            streams.append(_resizes(stream, end))
            continue
        draws = _Draws(scenario.seed, index, stream, numbering, hops, end)
        batches = draws.calls(stream) if isinstance(stream, CallStream) else draws.flows(stream)
        streams.append(chain.from_iterable(batches))
    return streams[0] if len(streams) == 1 else merge(*streams, key=attrgetter("at"))


def _resizes(recording: Resizes, end: int) -> Iterator[ResizeOffer]:
    return (ResizeOffer(at, r.call, r.bandwidth) for at, r in recording.resizes if at <= end)


def _recorded(recording: Recording, numbering: Numbering, end: int) -> Iterator[Offer]:
    return (scripted_offer(at, call, numbering) for at, call in recording.calls if at <= end)


class _Draws:
    """One Poisson stream."""

    def __init__(
        self,
        seed: int,
        index: int,
        stream: CallStream | FlowStream,
        numbering: Numbering,
        hops: HopTable,
        end: int,
    ) -> None:
        self._random = cache(partial(seeds.stream, seed, "traffic", index))
        self._index = index
        self._pairs = Pairs(stream, numbering)
        self._start = stream.start
        self._stop = end if stream.stop is None else min(stream.stop, end)
        self._rate = stream.rate or 0.0
        if stream.load:
            capacity = sum(port.capacity for port in numbering.links)
            bit_hops = _mean_bits(stream) * self._pairs.mean_hops(hops)
            if not bit_hops:
                raise InputError(
                    f"traffic.{index}.load: no link joins this stream's routers, or its calls take"
                    " no time, so no rate gives that load; give a rate instead"
                )
            self._rate = stream.load * capacity / bit_hops

    def calls(self, stream: CallStream) -> Iterator[Iterator[Offer]]:
        """In batches, which keeps the code that makes them in the processor's caches."""
        prefix, made, terms = f"s{self._index}-", 0, terms_of(stream, {})
        for times, sources, destinations in self._arrivals():
            count = len(times)
            requests = map(
                Request,
                destinations,
                self._amounts("bandwidth", stream.bandwidth, count, least=1),
                self._amounts("return_bandwidth", stream.return_bandwidth, count, absent=0),
                self._amounts("burst", stream.burst, count, absent=0),
                self._amounts("max_delay", stream.max_delay, count),
                self._amounts("max_jitter", stream.max_jitter, count),
            )
            ids = numbered(prefix, made + 1, count)
            holds = self._amounts("hold", stream.hold, count)
            places = list(map(Place, ids, requests, holds, repeat(terms)))
            made += count
            yield map(Offer, times, sources, places)

    def flows(self, stream: FlowStream) -> Iterator[Iterator[FlowOffer]]:
        for times, sources, destinations in self._arrivals():
            sizes = self._amounts("size", stream.size, len(times), least=1)
            yield map(FlowOffer, times, sources, destinations, sizes)

    def _arrivals(self) -> Iterator[tuple[list[int], Sequence[int], Sequence[int]]]:
        """Batches of times, with their sources and destinations."""
        instants = Instants(self._random("at").random, self._rate, self._start, self._stop)
        while times := instants.take(_BATCH):
            yield times, *self._pairs.draws(self._random("pairs"), len(times))

    def _amounts(
        self,
        name: str,
        distribution: Distribution | None,
        count: int,
        absent: int | None = None,
        least: int = 0,
    ) -> list[Any]:
        if distribution is None:
            return [absent] * count
        return rounded(distribution.draws(self._random(name), count), least)


def _mean_bits(stream: CallStream | FlowStream) -> float:
    if isinstance(stream, FlowStream):
        return 8 * stream.size.mean
    return stream.bandwidth.mean * stream.hold.mean / SECOND if stream.hold else 0
