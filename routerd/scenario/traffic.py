"""Reads the streams under `traffic:`, with the files that they name."""

import os
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from operator import itemgetter

from msgspec import Struct, structs

from routerd.errors import InputError
from routerd.reading.compounds import Listing
from routerd.reading.nodes import Node
from routerd.reading.reader import Reader, UnreadableError, shown
from routerd.reading.scalars import word
from routerd.scenario.calls import CallChecker, fresh_ids
from routerd.scenario.grammar import GRAMMAR
from routerd.scenario.schema import CallStream, FlowStream, Recording, Resizes, Stream, Traffic
from routerd.scenario.sense import unknown_call
from routerd.scenario.two_way import both_ways, one_way_notes
from routerd.topology.model import Demand, Topology, Units
from routerd.units import format_duration

_STREAM = GRAMMAR.syntax(Traffic)


class TrafficReader(Struct, frozen=True):
    """Reads streams. A topology that could not be read is None."""

    reader: Reader
    topology: Topology | None
    checker: CallChecker
    units: Units
    duration: int | None
    has_end: bool
    """Whether something other than its own `stop` ends a stream."""

    def read(self, node: Node) -> tuple[Traffic, ...]:
        """The streams that can be read."""
        read: list[tuple[Traffic, Node]] = []
        for item in Listing(_STREAM).nodes(node, self.reader):
            with suppress(UnreadableError):
                stream = _STREAM.read(item, self.reader)
                if isinstance(stream, Recording):
                    stream = self._finish_recording(stream, item)
                elif not isinstance(stream, Resizes):
                    stream = self._finish_stream(stream, item)
                read.append((stream, item))
        streams = []
        for index, (stream, item) in enumerate(read):  # resizes may name the calls of any recording
            with suppress(UnreadableError):
                if isinstance(stream, Resizes):
                    stream = self._finish_resizes(stream, item.at("resizes"))
                streams.append(self._with_ids(stream, index))
        return tuple(streams)

    def _with_ids(self, stream: Traffic, index: int) -> Traffic:
        if not isinstance(stream, Recording):
            return stream
        ids = fresh_ids(f"rec{index}", self.reader.call_ids)
        calls = ((at, c if c.id else structs.replace(c, id=next(ids))) for at, c in stream.calls)
        return Recording(tuple(calls))

    def _finish_recording(self, recording: Recording, stream: Node) -> Traffic:
        node = stream.at("calls")
        if isinstance(node.value, list):
            calls = list(recording.calls)
            for (_, call), item in zip(calls, node.items, strict=True):
                for key, cause in self.checker.mistakes(call):
                    self.reader.refuse(item.at(key), cause)
        else:
            from routerd.scenario.tables.recorded import read_recorded

            try:
                calls = read_recorded(self.reader.path(node), self.units, self.checker, self.reader)
            except InputError as error:
                raise self.reader.pass_on(node, error) from None
        calls.sort(key=itemgetter(0))
        if self.duration and (late := sum(at > self.duration for at, _ in calls)):
            self.reader.notes.append(
                f"{late:,} of the recorded calls come after the end of the run"
            )
        return Recording(tuple(calls))

    def _finish_resizes(self, recording: Resizes, node: Node) -> Traffic:
        reader = self.reader
        if isinstance(node.value, list):
            resizes = [
                (*timed, item) for timed, item in zip(recording.resizes, node.items, strict=True)
            ]
        else:
            from routerd.scenario.tables.recorded import read_resizes

            try:
                resizes = read_resizes(reader.path(node), self.units, reader)
            except InputError as error:
                raise reader.pass_on(node, error) from None
        for _, resize, place in resizes:
            if resize.call not in reader.call_ids:
                reader.refuse(place.at("id"), unknown_call(resize.call, reader.call_ids))
            elif not resize.bandwidth:
                reader.refuse(place.at("bandwidth"), "a resize needs a bandwidth above 0")
        if self.duration and (late := sum(at > self.duration for at, _, _ in resizes)):
            reader.notes.append(f"{late:,} of the recorded resizes come after the end of the run")
        return Resizes(tuple(sorted(((at, each) for at, each, _ in resizes), key=itemgetter(0))))

    def _finish_stream(self, stream: CallStream | FlowStream, node: Node) -> Traffic:
        mistakes = [*self._arrival_mistakes(stream), *self._end_mistakes(stream)]
        if isinstance(stream, CallStream):
            mistakes += [*_amount_mistakes(stream), *self.checker.stream_mistakes(stream)]
        elif not stream.best_effort:
            mistakes.append(("best_effort", "a stream with a size is best effort; remove one"))
        elif not stream.size.mean:
            mistakes.append(("size", "flows need a size above 0"))
        self.reader.refuse_all((node.at(key), cause) for key, cause in mistakes)
        if stream.pairs is None:
            return stream
        pairs = self._pairs(stream.pairs, node.at("pairs"))
        ends = (end for demand in pairs for end in (demand.source, demand.destination))
        for key, cause in self.checker.lan_mistakes("pairs", ends):
            self.reader.refuse(node.at(key), cause)
        if stream.two_way:
            return structs.replace(stream, pairs=both_ways(pairs), two_way=False)
        if "two_way" not in node.entries and not node.at("pairs").items:
            self.reader.notes += one_way_notes(pairs)
        return structs.replace(stream, pairs=pairs)

    def _pairs(self, written: tuple[Demand, ...], node: Node) -> tuple[Demand, ...]:
        if isinstance(node.value, list):
            demands = written
        elif self.topology is None:
            raise UnreadableError
        elif word(node) != "demands":
            from routerd.scenario.tables.matrix import read_matrix

            if word(node).isalpha() and not os.path.lexists(self.reader.path(node)):
                cause = f"expected demands or a CSV file, but found {shown(node)}"
                raise self.reader.refuse(node, cause)
            try:
                demands = read_matrix(self.reader.path(node), self.reader)
            except InputError as error:
                raise self.reader.pass_on(node, error) from None
        elif not (demands := self.topology.demands):
            raise self.reader.refuse(node, "the topology has no demands; name a CSV file of them")
        if not (pairs := usable(demands)):
            raise self.reader.refuse(node, "no demand between two routers has a volume above 0")
        return pairs

    def _arrival_mistakes(self, stream: Stream) -> Iterator[tuple[str, str]]:
        if stream.rate is None and stream.load is None:
            yield "", "the stream needs a rate such as 20/s, or a load such as 85%"
        elif stream.rate is not None and stream.load is not None:
            yield "load", "rate and load each say how often calls arrive; remove one, or set it off"
        elif not (stream.rate or stream.load):
            yield "rate" if stream.load is None else "load", "must be above 0; or remove the stream"
        elif stream.load and self.topology and not _has_capacity(self.topology):
            yield "load", "the network has no capacity to load; give a rate"
        if stream.stop is not None and stream.stop <= stream.start:
            yield "stop", f"must come after start, which is {format_duration(stream.start)}"
        if self.duration and stream.start >= self.duration:
            end = format_duration(self.duration)
            yield "start", f"the run ends at {end}; start earlier, or lengthen duration"
        if stream.stop is None and not self.has_end:
            yield "", "the stream never ends; give the scenario a duration, or the stream a stop"

    def _end_mistakes(self, stream: Stream) -> Iterator[tuple[str, str]]:
        if stream.pairs is not None:
            if stream.sources or stream.destinations or stream.uneven:
                yield "pairs", "pairs already says where calls go; remove from, to and uneven"
            return
        if stream.two_way:
            yield "two_way", "this makes the demands under pairs two-way; add pairs, or remove it"
        if self.reader.routers is not None:
            routers = (name for name in self.reader.routers if name not in self.checker.lans)
            everyone = list(islice(routers, 2))  # two stand for all
            if len({*(stream.sources or everyone), *(stream.destinations or everyone)}) < 2:
                yield "to", "calls could only go from a router to itself; name another router"
        yield from self.checker.lan_mistakes("from", stream.sources or ())
        yield from self.checker.lan_mistakes("to", stream.destinations or ())
        if stream.uneven:
            first, second = stream.uneven.sets
            yield from self.checker.lan_mistakes("uneven", (*first, *second))
            if not first or not second or len({*first, *second}) < 2:
                yield "uneven", "each set needs a router, and a call needs two different ones"


def usable(demands: tuple[Demand, ...]) -> tuple[Demand, ...]:
    """The demands that can give a call."""
    return tuple(d for d in demands if d.volume > 0 and d.source != d.destination)


def _has_capacity(topology: Topology) -> bool:
    return any(any(link.capacity) for link in topology.links)


def _amount_mistakes(stream: CallStream) -> Iterator[tuple[str, str]]:
    if not stream.bandwidth.mean:
        yield "bandwidth", "calls need a bandwidth above 0"
    if stream.hold is None and stream.load is not None and stream.rate is None:
        yield "load", "calls that never end have no steady load; add hold, or give a rate"
    if stream.hold is not None and not stream.hold.mean:
        yield "hold", "must be longer than 0; leave it out for calls that never end"
