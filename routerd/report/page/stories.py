"""What happened to each call on the page: its attempts for the map, and its ladder's rungs."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import chain, zip_longest

from msgspec import Struct, json

from routerd.report.ladder import in_causal_order, rails, remark
from routerd.report.page.attempts import Attempt, Attempts
from routerd.report.page.calls import ListedCall
from routerd.router.journal import LogEvent
from routerd.topology.numbering import Numbering

_MOST_BYTES = 2_000_000
_SEPARATOR = " > "


class Rung(Struct, frozen=True, array_like=True):
    """A message or an event, so many microseconds into the call."""

    age: int
    rail: int
    kind: str
    detail: int | str
    """The rail that a message goes to, or the remark on an event."""


class Story(Struct, frozen=True):
    """Without a log there is no ladder, and the attempts are the routes in `calls.csv`."""

    attempts: list[Attempt]
    rails: list[str] = []
    rungs: list[Rung] = []


class Narrator:
    """Tells stories in terms of link numbers."""

    def __init__(self, numbering: Numbering) -> None:
        self._numbering = numbering
        self._links = {numbering.label(link): link for link in range(len(numbering.links))}

    def stories(
        self, calls: Sequence[ListedCall], events: Mapping[str, list[LogEvent]]
    ) -> list[Story]:
        """A story for each call. The kinds of call take turns at the room for ladders."""
        by_kind: defaultdict[str, list[ListedCall]] = defaultdict(list)
        for call in calls:
            by_kind[call.kind].append(call)
        told: dict[str, Story] = {}
        room = _MOST_BYTES
        for call in filter(None, chain(*zip_longest(*by_kind.values()))):
            if call.id in events and room > 0:
                told[call.id] = self._from_log(list(in_causal_order(events[call.id])))
                room -= len(json.encode(told[call.id]))
        return [told.get(call.id) or self._from_row(call) for call in calls]

    def _from_row(self, call: ListedCall) -> Story:
        routes = (call.route, "last route"), (call.standby, "standby")
        spelt = ((self._spelt(call.source, route), outcome) for route, outcome in routes)
        return Story([Attempt(links, outcome) for links, outcome in spelt if links])

    def _spelt(self, source: str, route: str) -> list[int]:
        """The links of a route in `calls.csv`. A name may itself hold the separator."""
        numbering = self._numbering
        starts = [(numbering.numbers[source], len(source))] if source in numbering.numbers else []
        trails: list[tuple[int, int, list[int]]] = [(*start, []) for start in starts]
        while trails:
            router, read, links = trails.pop()
            if read == len(route):
                return links
            trails += (
                (port.neighbor, read + len(step), [*links, port.link])
                for port in numbering.ports[router]
                if port.ordinal == 1
                and route.startswith(step := _SEPARATOR + port.neighbor_name, read)
            )
        return []

    def _from_log(self, events: list[LogEvent]) -> Story:
        routers = rails(events)
        rail = {router: index for index, router in enumerate(routers)}
        rungs = []
        for event in events:
            age = round((event.t - events[0].t) * 1e6)
            if event.message and event.to:
                rungs.append(Rung(age, rail[event.router], event.message, rail[event.to]))
            elif text := remark(event):
                rungs.append(Rung(age, rail[event.router], event.event, text))
        return Story(Attempts(self._numbering, self._links).of(events), routers, rungs)
