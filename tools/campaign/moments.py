"""Aims faults at the narrow moments, and counts the moments that really came about.

Random faults seldom land in the few milliseconds for which a message is in flight. So now and
then, as a message leaves, the fault that would hurt it most follows at once.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from enum import StrEnum
from heapq import heappush
from itertools import count, pairwise
from random import Random

from routerd.router.call_report import CallReport
from routerd.router.router import Router
from routerd.scenario.schema import Event, Impair, LinkRef
from routerd.topology.numbering import Numbering
from routerd.units import MILLISECOND
from routerd.wire.messages import (
    Advertisement,
    Confirm,
    Crankback,
    EngineeredAdvertisement,
    EngineeredSetup,
    InformedCrankback,
    Message,
    Preempted,
    Setup,
)

_MOST_STRIKES = 6
_APPEAL: dict[type, float] = {
    Advertisement: 0.05,
    EngineeredAdvertisement: 0.05,
    Crankback: 8,
    InformedCrankback: 8,
    Preempted: 8,
}
"""Evens out how often each kind of message is struck at."""
_OUTAGES = (0, MILLISECOND, 30 * MILLISECOND, 300 * MILLISECOND)


class Moment(StrEnum):
    """What a campaign must bring about, to count as thorough."""

    RELEASE_AND_CONFIRM = "a release crosses a confirmation"
    RELEASE_AND_CRANKBACK = "a release crosses a crankback"
    FAILED_SETUP = "a link fails under a set-up"
    FAILED_REPAIR = "a link fails under a repair or a retry"
    TWO_ATTEMPTS = "a newer attempt meets an older one"
    DEAD_SOURCE = "a source dies with calls up"
    OWN_PAST = "a router meets its own old advertisement"
    OVERTAKEN = "an advertisement arrives after a newer one"
    SHARED_LINK = "two routes of a call meet at a router"
    FAILED_MOVE = "a link fails under a move or a standby's set-up"
    FAILED_PREEMPTION = "a link fails while a victim is being told"
    FAILED_SWITCH = "a standby fails just after a switch"
    PREEMPTED_MOVE = "a call is preempted while it moves"
    RETURNED_TUNNEL = "a tunnel returns with its source"
    SETTLED_TUNNEL = "a tunnel ends down, and is shown not to fit"
    LONE_CALL = "a lone call survives a single failure"


class Striker:
    """Plans faults, as events on `agenda`. All have healed by the lab's time `until`."""

    def __init__(self, seed: int, numbering: Numbering, hellos: bool) -> None:
        self.agenda: list[tuple[int, int, Event]] = []
        self.until = 0
        self._rng = Random(f"strikes {seed}")
        self._numbering = numbering
        self._hellos = hellos
        self._eagerness = self._rng.choice([0.02, 0.05, 0.15])
        self._left = _MOST_STRIKES
        self._serials = count()

    def on_sent(self, now: int, router: Router, port: int, message: Message) -> None:
        """Perhaps strike at a message that has just left."""
        rng = self._rng
        chance = self._eagerness * _APPEAL.get(type(message), 1)
        if now >= self.until or not self._left or rng.random() >= chance:
            return
        self._left -= 1
        port_link = router.config.ports[port]
        call = router.calls.live.get(getattr(message, "call", ""))
        if call is not None and call.state == "up" and rng.random() < 0.6:  # a move or a standby
            self._flap(now, rng.choice(call.route.links))
        elif isinstance(message, Confirm | Crankback | Preempted) and rng.random() < 0.4:
            self._plan(Event(at=now, release=message.call))
        elif isinstance(message, Setup | Confirm) and message.route[1:] and rng.random() < 0.7:
            # Cut one link and slow the next, so that the retry races the old attempt.
            cut, slowed = rng.choice(list(pairwise(message.route[:3])))
            self._hold_up(now, slowed)
            self._flap(min(now + port_link.delay + 1, self.until), cut)
        elif isinstance(message, Setup | Confirm):
            rng.choice([self._flap, self._crash])(now, rng.choice(message.route))
        elif isinstance(message, Advertisement):
            link = rng.choice([port_link.link, message.link])
            rng.choice([self._hold_up, self._crash])(now, link)
        else:
            self._flap(now, port_link.link)

    def on_report(self, now: int, report: CallReport) -> None:
        """Perhaps strike at the route that a call has just switched or moved to."""
        is_new = report.cause in ("switch", "move", "resize")
        if is_new and now < self.until and self._left and self._rng.random() < 0.3:
            self._left -= 1
            self._rng.choice([self._flap, self._crash])(now, self._rng.choice(report.route))

    def _flap(self, now: int, link: int) -> None:
        self._plan(Event(at=now, link_down=self._name(link)))
        self._plan(Event(at=self._healing(now), link_up=self._name(link)))

    def _hold_up(self, now: int, link: int) -> None:
        """What crosses this link next is overtaken by what goes another way."""
        slow = Impair(link=self._name(link), delay=100 * MILLISECOND, one_way=True)
        self._plan(Event(at=now, impair=slow))
        self._plan(Event(at=min(now + slow.delay, self.until), impair=Impair(link=slow.link)))

    def _crash(self, now: int, link: int) -> None:
        if self._hellos:
            name = self._name(link).source
            self._plan(Event(at=now, kill=name))
            self._plan(Event(at=self._healing(now), restart=name))

    def _healing(self, now: int) -> int:
        return min(now + self._rng.choice(_OUTAGES), self.until)

    def _name(self, link: int) -> LinkRef:
        source, target = self._numbering.routers_on((link,))
        return LinkRef(source, target, self._numbering.links[link].ordinal)

    def _plan(self, event: Event) -> None:
        heappush(self.agenda, (event.at, next(self._serials), event))


class Census:
    """Counts the moments as they come."""

    def __init__(self) -> None:
        self.counts: Counter[Moment] = Counter()
        self._released: set[str] = set()
        self._signalled: dict[str, Setup] = {}
        self._just_now: list[tuple[int, Moment, Sequence[int]]] = []  # with the links that it is on

    def on_arrival(self, router: Router, messages: Iterable[Message]) -> None:
        """A router is about to take these messages."""
        for message in messages:
            if isinstance(message, Advertisement):
                self._on_advertisement(router, message)
            elif isinstance(message, Setup):
                held = router.signalling.reservations.of(message.call)
                keeps = message.keeps if isinstance(message, EngineeredSetup) else ()
                others = {hop.attempt for hop in held} - {message.attempt}
                self.count(Moment.TWO_ATTEMPTS, not others.issubset(keeps))
                self.count(Moment.SHARED_LINK, not others.isdisjoint(keeps))
            elif isinstance(message, Preempted):
                self.count(
                    Moment.PREEMPTED_MOVE, message.call in router.calls.upkeep.changes.under_way
                )
            elif isinstance(message, Confirm):
                self.count(Moment.RELEASE_AND_CONFIRM, message.call in self._released)
            elif isinstance(message, Crankback):
                self.count(Moment.RELEASE_AND_CRANKBACK, message.call in self._released)

    def on_sent(self, now: int, link: int, message: Message) -> None:
        """A router has sent a message over this link."""
        if isinstance(message, Setup):
            self._signalled[message.call] = message
        elif isinstance(message, Preempted):
            self._just_now.append((now, Moment.FAILED_PREEMPTION, (link,)))

    def on_report(self, report: CallReport) -> None:
        """A source has reported on a call."""
        if report.cause == "switch":
            self._just_now.append((report.at, Moment.FAILED_SWITCH, report.route))

    def on_event(self, event: Event, routers: Collection[Router], numbering: Numbering) -> None:
        """The lab is about to apply an aimed fault."""
        calls = [(r.config.name, call) for r in routers for call in r.calls.live.values()]
        if event.release is not None and any(call.id == event.release for _, call in calls):
            self._released.add(event.release)
        self.count(
            Moment.DEAD_SOURCE,
            any(name == event.kill and call.state == "up" for name, call in calls),
        )
        if ref := event.link_down:
            [link] = numbering.between(ref.source, ref.target, ref.ordinal)
            for at, moment, links in self._just_now:
                self.count(moment, at == event.at and link in links)
            for router in routers:
                for change in router.calls.upkeep.changes.under_way.values():
                    self.count(
                        Moment.FAILED_MOVE, link in change.route.links + change.call.route.links
                    )
            for _, call in calls:
                if call.state != "up" and (setup := self._signalled.get(call.id)):
                    is_repair = setup.attempt > 1 or bool(setup.avoid)
                    moment = Moment.FAILED_REPAIR if is_repair else Moment.FAILED_SETUP
                    self.count(moment, link in setup.route)

    def _on_advertisement(self, router: Router, advertisement: Advertisement) -> None:
        database, link = router.database, advertisement.link
        known = database.epoch[link], database.sequence[link]
        offered = advertisement.epoch, advertisement.sequence
        if advertisement.source == router.config.number:
            self.count(Moment.OWN_PAST, offered > known)
        else:
            self.count(Moment.OVERTAKEN, offered < known)

    def count(self, moment: Moment, has_come: bool) -> None:
        """Count a moment, if it has come."""
        if has_come:
            self.counts[moment] += 1
