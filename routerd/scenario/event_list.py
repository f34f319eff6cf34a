"""Puts a scenario's events in order, and checks that each makes sense after those before it."""

from collections.abc import Iterator

from msgspec import structs

from routerd.reading.compounds import Listing
from routerd.reading.nodes import Node
from routerd.reading.reader import Reader, quoted
from routerd.scenario.calls import random_stream_of
from routerd.scenario.events import EventReader, Mistakes
from routerd.scenario.grammar import GRAMMAR
from routerd.scenario.schema import Event, Recording, Scenario
from routerd.scenario.sense import senseless, unknown_call
from routerd.units import format_duration

MAX_EVENTS = 250_000

_EVENTS = Listing(GRAMMAR.struct(Event))


class EventList:
    """The events that could be read, in order of time and then of the file."""

    def __init__(self, node: Node, events: EventReader, reader: Reader) -> None:
        nodes = _EVENTS.nodes(node, reader)
        if len(nodes) > MAX_EVENTS:
            raise reader.refuse(node, f"the list is over the limit of {MAX_EVENTS:,} events")
        read = [(events.read(item, reader), item) for item in nodes]
        self._steps = sorted(((e, item) for e, item in read if e), key=lambda step: step[0].at)
        self._unread = [item for event, item in read if event is None]
        self._reader = reader

    def __bool__(self) -> bool:
        return bool(self._steps or self._unread)

    def events(self, ids: Iterator[str]) -> tuple[Event, ...]:
        """The events, with one of these ids for each call that has none."""
        return tuple(
            structs.replace(event, call=structs.replace(event.call, id=next(ids)))
            if event.call and not event.call.id
            else event
            for event, _ in self._steps
        )

    def mistakes(self, scenario: Scenario) -> Mistakes:
        """What is wrong with the order of the events."""
        yield from self._late(scenario.duration)
        yield from self._references(scenario)
        if not any("kill" in node.entries or "restart" in node.entries for node in self._unread):
            yield from self._deaths()

    def _late(self, duration: int | None) -> Mistakes:
        for event, node in self._steps:
            if duration and event.at > duration:
                yield (
                    node.at("at"),
                    f"{format_duration(event.at, exact=True)} is after the end of the run at "
                    f"{format_duration(duration, exact=True)}; move it, or lengthen duration",
                )

    def _references(self, scenario: Scenario) -> Mistakes:
        known = self._reader.call_ids
        placed = {e.call.id: (e.at, step) for step, (e, _) in enumerate(self._steps) if e.call}
        for stream in scenario.traffic if self._steps else ():
            if isinstance(stream, Recording):
                placed |= {call.id: (at, -1) for at, call in stream.calls if call.id in known}
        for step, (event, node) in enumerate(self._steps):
            if event.release is not None:
                name, place, last = event.release, node.at("release"), (event.at, step)
            elif event.resize is not None:
                name, place, last = event.resize.call, node.at("resize", "call"), (event.at, step)
            elif event.expect and event.expect.call is not None:
                name, place = event.expect.call, node.at("expect", "call")
                last = (event.at + event.expect.within, len(self._steps))
            else:
                continue
            if event.expect is None and random_stream_of(name, scenario):
                continue
            if name not in known:
                yield place, unknown_call(name, known)
            elif placed.get(name, last) > last:
                when = format_duration(placed[name][0])
                yield place, f"the call {quoted(name)} is not placed until {when}; put this later"

    def _deaths(self) -> Mistakes:
        dead: set[str] = set()
        for event, node in self._steps:
            router = event.kill or event.restart or event.advertise
            if router is None or router not in (self._reader.routers or (router,)):
                continue
            if cause := senseless(event, dead):
                yield node.at("kill", "restart", "advertise"), cause
            if event.advertise is None:
                dead = dead | {router} if event.kill else dead - {router}
