"""What happened to each call on the page: its attempts for the map, and its ladder's rungs."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import chain, pairwise, zip_longest

from msgspec import Struct, json

from routerd.report.ladder import in_causal_order, rails, remark
from routerd.report.page.calls import ListedCall
from routerd.router.journal import LogEvent
from routerd.topology.numbering import Numbering

_MOST_BYTES = 2_000_000
_SEPARATOR = " > "


class Attempt(Struct, omit_defaults=True):
    """A route that was signalled. `stopped_at` is the link that refused it, or failed under it."""

    links: list[int]
    outcome: str
    stopped_at: int | None = None


class Rung(Struct, frozen=True, array_like=True):
    """A message or an event, so many microseconds into the call."""

    age: int
    rail: int
    kind: str
    detail: int | str
    """The rail that a message goes to, or the remark on an event."""


class Story(Struct, frozen=True):
    """Without a log there is no ladder, and the one attempt is the route in `calls.csv`."""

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
        links = self._spelt(call.source, call.route)
        return Story([Attempt(links, "last route")] if links else [])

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
        return Story(self._attempts(events), routers, rungs)

    def _attempts(self, events: list[LogEvent]) -> list[Attempt]:
        attempts: list[Attempt] = []
        for event in events:
            link = self._links.get(event.link or "")
            if event.event == "repair" and attempts:
                self._stop(attempts[-1], link, f"repaired at {event.router}")
            if event.event in ("attempt", "repair"):
                attempts.append(Attempt(self._along(event.route or ()), "not completed"))
            elif not attempts:
                continue
            elif event.message == "setup" and link is not None:
                self._pin(attempts[-1], link)
            elif event.event == "crankback" and event.cause:
                self._stop(attempts[-1], link, f"refused at {event.link} ({event.cause})")
            elif event.event == "call_broken":
                self._stop(attempts[-1], link, f"up until {event.link} failed")
            elif event.event == "call_up":
                attempts[-1].outcome = "up"
        return attempts

    def _along(self, route: Sequence[str]) -> list[int]:
        """The first link of each hop. The log tells later which of several was taken."""
        hops = (hop for hop in pairwise(route) if hop[0] in self._numbering.numbers)
        return [link for hop in hops for link in self._numbering.between(*hop, 1)]

    def _stop(self, attempt: Attempt, link: int | None, outcome: str) -> None:
        attempt.outcome, attempt.stopped_at = outcome, link
        if link is not None:
            self._pin(attempt, link)

    def _pin(self, attempt: Attempt, link: int) -> None:
        source = self._numbering.source
        attempt.links = [
            link
            if (source[other], source[other ^ 1]) == (source[link], source[link ^ 1])
            else other
            for other in attempt.links
        ]
