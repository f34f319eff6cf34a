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
from itertools import accumulate
from operator import attrgetter
from typing import TYPE_CHECKING, Any

from tools.campaign.facts import Facts, ViolationError
from tools.campaign.stories import Story

if TYPE_CHECKING:
    from routerd.router.commands import Place
    from routerd.router.reservations import Hop
    from routerd.router.router import Router

_WINDOW = 16_384
_TIMERS_A_ROUTER = 80
_TIMERS_A_PORT = 60
_SIGNALS_A_CALL = 20
_held_by = attrgetter("_queue", "_unacknowledged", "_early")
_Versions = tuple[list[int], list[int]]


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
        self._books: dict[int, tuple[dict[str, Any], list[int], int]] = {}
        self._news: dict[int, _Versions] = {}

    def on_start(self, router: "Router") -> None:
        """A router has started."""
        number = router.config.number
        self.routers[number] = router
        self._news[number] = _versions(router)
        self._books[number] = {}, [], 0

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
            if type(message).__name__ in ("Confirm", "InformedConfirm"):
                self.stories[message.call].confirmed[message.attempt] = message.route
            elif type(message).__name__ == "Preempted":
                self._check_victim(message)
        for report in router.reports:
            self.stories[report.call].take(report, self.facts)
        if (news := _versions(router)) != self._news[number]:
            self._check_news(now, router, news)
        if sent or router.reports:
            for call in router.calls.live:
                self.stories[call].check_source(router.signalling.reservations.of(call))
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
            rates = {call: max(_rate(hop, port) for hop in each) for call, each in hops.items()}
            limit = self.facts.limit[link]
            _balance(f"link {link}", sum(rates.values()), free[port], limit)
            self._check_priorities(link, rates, admission.links[port].unreserved or (limit,) * 7)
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
        if now[0] != before[0]:
            self.changed_at = at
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
            "calls", max(len(router.calls.live), len(router.signalling.reservations.first)), calls
        )
        _within("calls that wait for a table", len(router.planner._waiting), calls)
        _within("messages in processing", waiting, _SIGNALS_A_CALL * calls)
        for channel in router.channels:
            queued, out, early = _held_by(channel) if hasattr(channel, "_queue") else ((), (), ())
            count = len(queued) + len(getattr(channel, "_slow", ()))
            if count > links + _SIGNALS_A_CALL * calls:
                raise ViolationError(f"a channel has {count} messages queued")
            if len(out) > _WINDOW or len(early) > _WINDOW or (out and not channel.is_open):
                raise ViolationError(f"a channel has {len(out)} segments out, {len(early)} early")


def _versions(router: "Router") -> _Versions:
    return router.database.epoch.tolist(), router.database.sequence.tolist()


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
