"""What must hold after every input to any router.

1. No link and no buffer is booked past its limit. Each total, at each priority, is the sum of its
   calls, and a call counts once on a link however many of its routes use it.
2. No route that is signalled has a gap or a loop.
3. Each report on a call keeps the rules of `stories.py`.
4. A call is only preempted where one with a stronger set-up priority has asked for room.
5. No advertisement, and no attempt of a call, gives way to an older one.
6. Every table and queue is within a bound that does not grow with time.

It reads routers' state and runs none of their code.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import accumulate, compress, count
from operator import attrgetter, lt, or_
from typing import TYPE_CHECKING, Any

from tools.campaign.facts import Facts, ViolationError
from tools.campaign.stories import Story

if TYPE_CHECKING:
    from routerd.router.books.hop import Hop
    from routerd.router.commands import Place
    from routerd.router.router import Router

_WINDOW = 16_384
_TIMERS_A_ROUTER = 80
_TIMERS_A_PORT = 60
_SIGNALS_A_CALL = 20
_held_by = attrgetter("_queue", "_unacknowledged", "_early")
_Versions = tuple[list[int], list[int]]
_Hops = dict[str, tuple["Hop", ...]]


@dataclass
class _Books:
    """A router's reservations when they were last checked, and what tells of a change in them."""

    hops: _Hops = field(default_factory=dict)
    state: tuple[object, ...] = ()


class Always:
    """Follows the routers, and raises `ViolationError` at the first broken rule."""

    def __init__(self, facts: Facts) -> None:
        self.facts = facts
        self.routers: dict[int, Router] = {}
        self.stories: dict[str, Story] = {}
        self.booked_at = 0
        """When any reservation last changed."""
        self.changed_at = 0
        """When any router last heard that a link had gone up or down."""
        self._asked: dict[int, set[str]] = {}  # by router, the calls that have asked it for room
        self._books: dict[int, _Books] = {}
        self._news: dict[int, _Versions] = {}

    def on_start(self, router: "Router") -> None:
        """A router has started."""
        number = router.config.number
        self.routers[number] = router
        self._news[number] = _versions(router)
        self._books[number] = _Books()

    def on_death(self, number: int) -> None:
        """A router has died, and its calls with it."""
        del self.routers[number]
        for story in self.stories.values():
            if story.source == number and not story.has_ended:
                story.state = "down" if story.is_tunnel else "dropped"

    def on_place(self, router: "Router", place: "Place") -> None:
        """A router is about to be given a call."""
        self.stories[place.call] = Story(router.config.number, place)
        self.on_setup(router, place.call)

    def on_release(self, call: str) -> None:
        """The user is about to release a call. A tunnel whose source is dead then ends untold."""
        story = self.stories[call]
        if story.source not in self.routers and not story.has_ended:
            story.state = "released"

    def on_setup(self, router: "Router", call: str) -> None:
        """A router is about to be asked for room."""
        self._asked.setdefault(router.config.number, set()).add(call)

    def check(self, now: int, router: "Router", sent: Sequence[tuple[int, Any]]) -> None:
        """A router has taken an input, and has sent these messages by these ports."""
        number = router.config.number
        for port, message in sent:
            if route := getattr(message, "route", None):
                self.facts.routers_on(route)
                link = self.facts.leaving[number][port]
                if link not in route and link ^ 1 not in route:
                    raise ViolationError(f"{message} has left its route")
            kind = type(message).__name__
            if kind in ("Confirm", "InformedConfirm"):
                self.stories[message.call].confirmed[message.attempt] = message.route
            elif kind == "Preempted":
                self._check_victim(message)
        for report in router.reports:
            self.stories[report.call].take(report, self.facts)
        if (news := _versions(router)) != self._news[number]:
            self._check_news(now, router, news)
        if router.calls.live and (sent or router.reports):
            for call in router.calls.live:
                self.stories[call].check_source(router.signalling.reservations.of(call))
        if sent or router.processing.waiting:
            self._check_sizes(router)

    def check_books(self, now: int, router: "Router") -> None:
        """Rules 1 and 5."""
        reservations, admission = router.signalling.reservations, router.admission
        free = [link.available for link in admission.links]
        books = self._books[router.config.number]
        state = reservations.first.cells, reservations.further, free, admission.free_buffer
        if state == books.state:
            return
        hops = reservations.hops
        for call, before in books.hops.items():
            after = hops.get(call, before)
            if after != before and any(
                hop not in before and hop.attempt < before[-1].attempt for hop in after
            ):
                raise ViolationError(
                    f"{router.config.name} went back to an older attempt of {call}"
                )
        books.hops, books.state = hops, (state[0].copy(), state[1].copy(), *state[2:])
        self.booked_at = now
        self._check_totals(router, hops)

    def _check_totals(self, router: "Router", hops: _Hops) -> None:
        """Rule 1."""
        number, admission = router.config.number, router.admission
        by_port: list[dict[str, int]] = [{} for _ in admission.links]
        for call, each in hops.items():
            for hop in each:
                ways = (hop.downstream, hop.bandwidth), (hop.upstream, hop.return_bandwidth)
                for port, rate in ways:
                    if port >= 0 and rate > by_port[port].get(call, 0):
                        by_port[port][call] = rate
        links = zip(self.facts.leaving[number], admission.links, by_port, strict=True)
        for link, own, rates in links:
            limit = self.facts.limit[link]
            if rates or own.unreserved or own.available != limit:
                _balance(f"link {link}", sum(rates.values()), own.available, limit)
                self._check_priorities(link, rates, own.unreserved or (limit,) * 7)
        if (size := self.facts.buffer[number]) is not None:
            held = sum(max(hop.buffer for hop in each) for each in hops.values())
            _balance(f"the buffer of {router.config.name}", held, admission.free_buffer, size)

    def _check_priorities(self, link: int, rates: dict[str, int], left: tuple[int, ...]) -> None:
        """Rule 1."""
        limit, held = self.facts.limit[link], [0] * 8
        for call, rate in rates.items():
            held[self.stories[call].priorities[1]] += rate
        for priority, total in enumerate(accumulate(held[:7])):
            if total + left[priority] != limit:
                _balance(f"link {link} at priority {priority}", total, left[priority], limit)

    def _check_victim(self, preempted: Any) -> None:
        """Rule 4."""
        facts, link = self.facts, preempted.link
        asked = self._asked.get(facts.source[link], set()) | self._asked.get(
            facts.target[link], set()
        )
        holds = self.stories[preempted.call].priorities[1]
        if not any(self.stories[call].priorities[0] < holds for call in asked):
            raise ViolationError(f"{preempted.call} is preempted, but by no stronger call")

    def _check_news(self, at: int, router: "Router", now: _Versions) -> None:
        """Rule 5. Within an epoch, sequence numbers only rise."""
        number = router.config.number
        before, self._news[number] = self._news[number], now
        suspects = map(lt, now[1], before[1])
        if now[0] != before[0]:
            self.changed_at = at
            suspects = map(or_, suspects, map(lt, now[0], before[0]))
        for link in compress(count(), suspects):
            old, new = (before[0][link], before[1][link]), (now[0][link], now[1][link])
            if new < old:
                raise ViolationError(
                    f"{router.config.name} went from {old} to {new} on link {link}"
                )

    def _check_sizes(self, router: "Router") -> None:
        """Rule 6. These runs are short: `tests/lab/faults/test_bounds.py` presses on each bound."""
        calls, live, waiting = len(self.stories), len(router.calls.live), router.processing.waiting
        timers = _TIMERS_A_ROUTER + _TIMERS_A_PORT * len(router.channels) + waiting + 3 * live
        for what, size, bound in (
            ("timers", len(router.timers), timers),
            ("calls", max(live, len(router.signalling.reservations.first)), calls),
            ("calls that wait for a table", len(router.planner._waiting), calls),
            ("messages in processing", waiting, _SIGNALS_A_CALL * calls),
        ):
            if size > bound:
                raise ViolationError(f"a router has {size} {what}, over the bound of {bound}")
        most = len(self.facts.source) + _SIGNALS_A_CALL * calls
        for channel in router.channels:  # news that waits in two lanes is a set of links
            queued, out, early = _held_by(channel) if hasattr(channel, "_queue") else ((), (), ())
            if len(queued) > most:
                raise ViolationError(f"a channel has {len(queued)} messages queued")
            if (out and (len(out) > _WINDOW or not channel.is_open)) or len(early) > _WINDOW:
                raise ViolationError(f"a channel has {len(out)} segments out, {len(early)} early")


def _versions(router: "Router") -> _Versions:
    return router.database.epoch.tolist(), router.database.sequence.tolist()


def _balance(what: str, held: int, free: int, limit: int) -> None:
    if held > limit:
        raise ViolationError(f"{what} is overbooked: calls hold {held} of {limit}")
    if held + free != limit:
        raise ViolationError(f"{what} has {free} of {limit} free, but calls hold {held}")
