"""What must hold after every input to any router.

1. No link and no buffer is booked past its limit, and each total is the sum of its calls.
2. No route that is signalled has a gap or a loop.
3. A call comes up only on a route to its destination, with the rate and the bound that it asked.
4. A call ends once, and nothing is heard of it afterwards.
5. No advertisement, and no attempt of a call, gives way to an older one.
6. Every table and queue is within a bound that does not grow with time.

It reads routers' state and runs none of their code.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import TYPE_CHECKING, Any

from tools.campaign.facts import Facts, ViolationError

if TYPE_CHECKING:
    from routerd.router.commands import Place
    from routerd.router.journal import CallReport
    from routerd.router.reservations import Hop
    from routerd.router.router import Router

_WINDOW = 16
_TIMERS_A_ROUTER = 80
_TIMERS_A_PORT = 60
_SIGNALS_A_CALL = 20
_held_by = attrgetter("_queue", "_unacknowledged", "_early")


@dataclass
class Story:
    """One call, as its source has told it."""

    source: int
    place: "Place"
    state: str = "setup"
    up_at: int | None = None
    route: tuple[int, ...] = ()
    reserve: int = 0

    @property
    def has_ended(self) -> bool:
        """Whether it was blocked, released or dropped."""
        return self.state not in ("setup", "up", "rerouting")


class Always:
    """Follows the routers, and raises `ViolationError` at the first broken rule."""

    def __init__(self, facts: Facts) -> None:
        self.facts = facts
        self.routers: dict[int, Router] = {}
        self.stories: dict[str, Story] = {}
        self.booked_at = 0
        """When any reservation last changed."""
        self._books: dict[int, tuple[dict[str, Any], list[int], int]] = {}
        self._news: dict[int, tuple[Any, Any]] = {}

    def on_start(self, router: "Router") -> None:
        """A router has started."""
        number = router.config.number
        self.routers[number] = router
        self._news[number] = router.database.epoch[:], router.database.sequence[:]
        self._books[number] = {}, [], 0

    def on_death(self, number: int) -> None:
        """A router has died, and its calls with it."""
        del self.routers[number]
        for story in self.stories.values():
            if story.source == number and not story.has_ended:
                story.state = "dropped"

    def on_place(self, router: "Router", place: "Place") -> None:
        """A router is about to be given a call."""
        self.stories[place.call] = Story(router.config.number, place)

    def check(self, now: int, router: "Router", sent: Sequence[tuple[int, Any]]) -> None:
        """A router has taken an input, and has sent these messages by these ports."""
        number = router.config.number
        for port, message in sent:
            if route := getattr(message, "route", None):
                self.facts.routers_on(route)
                link = self.facts.leaving[number][port]
                if link not in route and link ^ 1 not in route:
                    raise ViolationError(f"{message} has left its route")
        for report in router.reports:
            self._check_report(number, report)
        self._check_news(number, router)
        if sent or router.processing.waiting:
            self._check_sizes(router)

    def check_books(self, now: int, router: "Router") -> None:
        """Rules 1 and 5."""
        number = router.config.number
        hops, admission = router.signalling.reservations.hops, router.admission
        free = [link.available for link in admission.links]
        if (hops, free, admission.free_buffer) == self._books[number]:
            return
        for call, before in self._books[number][0].items():
            if any(h not in before and h.attempt < before[-1].attempt for h in hops.get(call, ())):
                raise ViolationError(
                    f"{router.config.name} went back to an older attempt of {call}"
                )
        self._books[number] = dict(hops), free, admission.free_buffer
        self.booked_at = now
        for port, link in enumerate(self.facts.leaving[number]):
            held = sum(max(_rate(hop, port) for hop in each) for each in hops.values())
            _balance(f"link {link}", held, free[port], self.facts.limit[link])
        if (size := self.facts.buffer[number]) is not None:
            held = sum(max(hop.buffer for hop in each) for each in hops.values())
            _balance(f"the buffer of {router.config.name}", held, admission.free_buffer, size)

    def _check_report(self, number: int, report: "CallReport") -> None:
        """Rules 3 and 4."""
        story = self.stories[report.call]
        if story.has_ended or story.state == report.state:
            raise ViolationError(f"{report.call} was {story.state}, and is now {report.state}")
        story.state = report.state
        if report.state != "up":
            return
        story.route, story.reserve = report.route, report.reserve
        story.up_at = story.up_at or report.at
        request, routers = story.place.request, self.facts.routers_on(report.route)
        is_late = request.max_delay is not None and (report.delay_bound or 0) > request.max_delay
        is_astray = (routers[0], routers[-1]) != (number, request.destination)
        if is_late or is_astray or report.reserve < request.bandwidth:
            raise ViolationError(f"{report} does not meet {request}")

    def _check_news(self, number: int, router: "Router") -> None:
        """Rule 5. Within an epoch, sequence numbers only rise."""
        now, before = (router.database.epoch, router.database.sequence), self._news[number]
        if now == before:
            return
        self._news[number] = now[0][:], now[1][:]
        pairs = zip(zip(*before, strict=True), zip(*now, strict=True), strict=True)
        for link, (old, new) in enumerate(pairs):
            if new < old:
                raise ViolationError(
                    f"{router.config.name} went from {old} to {new} on link {link}"
                )

    def _check_sizes(self, router: "Router") -> None:
        """Rule 6. These runs are short: `tests/lab/faults/test_bounds.py` presses on each bound."""
        calls, links = len(self.stories), len(self.facts.source)
        waiting = router.processing.waiting
        timers = _TIMERS_A_ROUTER + _TIMERS_A_PORT * len(router.channels) + waiting
        _within("timers", len(router.timers), timers + 3 * len(router.calls.live))
        _within(
            "calls", max(len(router.calls.live), len(router.signalling.reservations.hops)), calls
        )
        _within("calls that wait for a table", len(router.planner._waiting), calls)
        _within("messages in processing", waiting, _SIGNALS_A_CALL * calls)
        for channel in router.channels:
            queued, out, early = _held_by(channel) if hasattr(channel, "_queue") else ((), (), ())
            if len(queued) > links + _SIGNALS_A_CALL * calls:
                raise ViolationError(f"a channel has {len(queued)} messages queued")
            if len(out) > _WINDOW or len(early) > _WINDOW or (out and not channel.is_open):
                raise ViolationError(f"a channel has {len(out)} segments out, {len(early)} early")


def _rate(hop: "Hop", port: int) -> int:
    return hop.bandwidth * (hop.downstream == port) + hop.return_bandwidth * (hop.upstream == port)


def _balance(what: str, held: int, free: int, limit: int) -> None:
    if held > limit:
        raise ViolationError(f"{what} is overbooked: calls hold {held} of {limit}")
    if held + free != limit:
        raise ViolationError(f"{what} has {free} of {limit} free, but calls hold {held}")


def _within(what: str, size: int, bound: int) -> None:
    if size > bound:
        raise ViolationError(f"a router has {size} {what}, over the bound of {bound}")
