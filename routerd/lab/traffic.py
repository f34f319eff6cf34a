"""The calls and flows that a scenario offers, in order of time, made as they are needed.

Each quantity of each stream has a random stream of its own. So no policy or runtime changes what
is offered, and changing one distribution leaves the others' draws as they were.
"""

from collections.abc import Iterator
from heapq import merge
from itertools import chain, count, islice, repeat
from operator import attrgetter

from msgspec import Struct

from routerd import seeds
from routerd.errors import InputError
from routerd.lab.pairs import HopTable, Pairs
from routerd.router.commands import Place
from routerd.scenario.distributions import Distribution
from routerd.scenario.schema import Call, CallStream, FlowStream, Recording, Scenario
from routerd.topology.numbering import Numbering
from routerd.units import SECOND
from routerd.wire.request import Request

_BATCH = 128
_LARGEST_DRAW = 2**60  # a heavy tail has no bound of its own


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


def scripted_offer(at: int, call: Call, numbering: Numbering) -> Offer:
    """A call from the timeline or from a recording."""
    request = Request(
        numbering.numbers[call.destination],
        call.bandwidth,
        call.return_bandwidth,
        call.burst,
        call.max_delay,
        call.max_jitter,
    )
    return Offer(at, numbering.numbers[call.source], Place(call.id, request, call.hold), True)


def arrivals(
    scenario: Scenario, numbering: Numbering, hops: HopTable, end: int
) -> Iterator[Offer | FlowOffer]:
    """All the traffic until `end`. A load that cannot be offered is refused at once."""
    streams: list[Iterator[Offer | FlowOffer]] = []
    for index, stream in enumerate(scenario.traffic):
        if isinstance(stream, Recording):
            streams.append(_recorded(stream, numbering, end))
            continue
        draws = _Draws(scenario.seed, index, stream, numbering, hops, end)
        streams.append(
            draws.calls(stream) if isinstance(stream, CallStream) else draws.flows(stream)
        )
    return _in_batches(streams[0] if len(streams) == 1 else merge(*streams, key=attrgetter("at")))


def _in_batches(offers: Iterator[Offer | FlowOffer]) -> Iterator[Offer | FlowOffer]:
    """Making many at a time is faster: the code stays in the processor's caches."""
    return chain.from_iterable(iter(lambda: list(islice(offers, _BATCH)), []))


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
        self._seed = seed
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

    def calls(self, stream: CallStream) -> Iterator[Offer]:
        draws = zip(
            count(1),
            self._arrivals(),
            self._amounts("bandwidth", stream.bandwidth),
            self._amounts("hold", stream.hold),
            self._amounts("return_bandwidth", stream.return_bandwidth),
            self._amounts("burst", stream.burst),
            self._amounts("max_delay", stream.max_delay),
            self._amounts("max_jitter", stream.max_jitter),
        )
        prefix = f"s{self._index}-"
        for serial, (at, (source, to)), bandwidth, hold, back, burst, delay, jitter in draws:
            request = Request(to, bandwidth or 1, back or 0, burst or 0, delay, jitter)
            yield Offer(at, source, Place(f"{prefix}{serial}", request, hold))

    def flows(self, stream: FlowStream) -> Iterator[FlowOffer]:
        sizes = self._amounts("size", stream.size)
        for (at, pair), size in zip(self._arrivals(), sizes, strict=False):
            yield FlowOffer(at, *pair, size or 1)

    def _arrivals(self) -> Iterator[tuple[int, tuple[int, int]]]:
        times = seeds.stream(self._seed, "traffic", self._index, "at")
        ends = seeds.stream(self._seed, "traffic", self._index, "pairs")
        at = float(self._start)
        while self._rate and (at := at + times.expovariate(self._rate) * SECOND) < self._stop:
            yield int(at), self._pairs.draw(ends)

    def _amounts(self, name: str, distribution: Distribution | None) -> Iterator[int | None]:
        if distribution is None:
            return repeat(None)
        draws = map(
            distribution.draw, repeat(seeds.stream(self._seed, "traffic", self._index, name))
        )
        return (round(draw) if draw < _LARGEST_DRAW else _LARGEST_DRAW for draw in draws)


def _mean_bits(stream: CallStream | FlowStream) -> float:
    if isinstance(stream, FlowStream):
        return 8 * stream.size.mean
    return stream.bandwidth.mean * stream.hold.mean / SECOND if stream.hold else 0
