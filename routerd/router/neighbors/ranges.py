"""Whether what a neighbour has sent makes sense at this router. The codec has checked its types.

This is the one place that checks. A segment is judged whole, before anything has taken notice of
it, so one that is out of range changes nothing, and the other parts can trust what reaches them.
"""

from collections.abc import Callable
from typing import Any

from routerd.router.config import RouterConfig
from routerd.router.link_state.database import Database
from routerd.routing.age_aware import AgeAwareOptions
from routerd.wire.messages import (
    Advertisement,
    Broken,
    Bundle,
    Confirm,
    Crankback,
    EngineeredAdvertisement,
    EngineeredSetup,
    Informed,
    InformedConfirm,
    InformedCrankback,
    LoadUpdate,
    Preempted,
    Release,
    Segment,
    Setup,
)
from routerd.wire.rejection import RejectedError
from routerd.wire.request import WEAKEST


class Ranges:
    """The numbers that exist in one router's network."""

    def __init__(self, config: RouterConfig, database: Database) -> None:
        self._database = database
        self._number = config.number
        self._router_count = config.router_count
        self._link_count = config.link_count
        self._links = [port.link for port in config.ports]
        self._own = frozenset(self._links)
        self._floods = config.flooding.delivery == "wire"
        self._takes_feedback = isinstance(config.routing, AgeAwareOptions)

    def check(self, port: int, segment: Segment) -> None:
        """Raise `RejectedError` unless every message is in range."""
        link = self._links[port]
        for message in segment.messages:
            if not self._fits(link, message):
                raise RejectedError("range")

    def _fits(self, link: int, message: Any) -> bool:
        if type(message) is Advertisement:  # these two come by the million, so are called directly
            return self._advertisement_fits(link, message)
        if type(message) is LoadUpdate:
            return self._load_update_fits(link, message)
        return _FITS[type(message)](self, link, message)

    def _advertisement_fits(self, link: int, news: Advertisement) -> bool:
        source, target, count = news.source, news.target, self._router_count
        number, sequence, epoch = news.link, news.sequence, news.epoch
        available, capacity = news.available, news.capacity
        return (
            self._floods
            and number < self._link_count
            and count > source != target < count
            and (source == self._number) == (news.link in self._own)
            and sequence > 0
            and epoch > 0
            and available <= capacity
        )

    def _engineered_advertisement_fits(self, link: int, news: EngineeredAdvertisement) -> bool:
        """A stronger priority never has less left than a weaker one."""
        amounts = [news.capacity, news.limit, *news.unreserved, news.available]
        return (
            self._advertisement_fits(link, news)
            and len(news.unreserved) in (0, WEAKEST)
            and amounts == sorted(amounts, reverse=True)
        )

    def _load_update_fits(self, link: int, update: LoadUpdate) -> bool:
        """If its epoch is still on the way, flooding looks again once that has come."""
        if update.unreserved:
            amounts = [*update.unreserved, update.available]
            if len(update.unreserved) != WEAKEST or amounts != sorted(amounts, reverse=True):
                return False
        number, sequence, epoch = update.link, update.sequence, update.epoch
        if not (self._floods and number < self._link_count and sequence > 0 and epoch > 0):
            return False
        return not self._database.has_epoch(number, epoch) or self._database.has_room_for(update)

    def _bundle_fits(self, link: int, bundle: Bundle) -> bool:
        """Its rows that are news follow it as messages, and are checked as such."""
        return self._floods

    def _engineered_setup_fits(self, link: int, setup: EngineeredSetup) -> bool:
        return self._setup_fits(link, setup) and setup.terms.hold_priority <= setup.terms.priority

    def _setup_fits(self, link: int, setup: Setup) -> bool:
        """Its route comes in by this link, and ends here or goes on by another of ours."""
        route, request = setup.route, setup.request
        if link ^ 1 not in route or len(set(route)) < len(route):
            return False
        position = route.index(link ^ 1) + 1
        ends_here = position == len(route)
        return (
            ends_here == (request.destination == self._number)
            and (ends_here or link != route[position] in self._own)
            and request.destination < self._router_count
            and 0 < request.bandwidth <= setup.reserve
            and self._are_links(route)
            and self._are_links(setup.avoid)
        )

    def _confirm_fits(self, link: int, confirm: Confirm) -> bool:
        return link in confirm.route and self._are_links(confirm.route)

    def _crankback_fits(self, link: int, crankback: Crankback) -> bool:
        return crankback.link < self._link_count and self._are_links(crankback.avoid)

    def _informed_confirm_fits(self, link: int, confirm: InformedConfirm) -> bool:
        return self._confirm_fits(link, confirm) and self._feedback_fits(confirm)

    def _informed_crankback_fits(self, link: int, crankback: InformedCrankback) -> bool:
        return self._crankback_fits(link, crankback) and self._feedback_fits(crankback)

    def _feedback_fits(self, answer: Informed) -> bool:
        return (
            self._takes_feedback
            and len(answer.links) == len(answer.levels)
            and self._are_links(answer.links)
        )

    def _are_links(self, numbers: tuple[int, ...]) -> bool:
        for number in numbers:  # noqa: SIM110 (a generator would not compile to a C loop)
            if number >= self._link_count:
                return False
        return True

    def _broken_fits(self, link: int, broken: Broken | Preempted) -> bool:
        return broken.link < self._link_count

    def _release_fits(self, link: int, release: Release) -> bool:
        return True


_FITS: dict[type, Callable[[Ranges, int, Any], bool]] = {
    EngineeredAdvertisement: Ranges._engineered_advertisement_fits,
    Bundle: Ranges._bundle_fits,
    Setup: Ranges._setup_fits,
    EngineeredSetup: Ranges._engineered_setup_fits,
    Preempted: Ranges._broken_fits,
    Confirm: Ranges._confirm_fits,
    Crankback: Ranges._crankback_fits,
    InformedConfirm: Ranges._informed_confirm_fits,
    InformedCrankback: Ranges._informed_crankback_fits,
    Broken: Ranges._broken_fits,
    Release: Ranges._release_fits,
}
