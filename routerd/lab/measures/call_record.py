"""What the lab knows of one call."""

from routerd.lab.traffic.arrivals import Offer
from routerd.router.call_report import CallState
from routerd.router.source.calls import blocking_reason
from routerd.wire.request import WEAKEST


class CallRecord:
    """Its routes and rates are those of the last time that it was up. Times are the lab's."""

    def __init__(self, serial: int, offer: Offer) -> None:
        self.serial = serial
        self._copy(offer)
        terms = self.terms
        self.priority = WEAKEST if terms is None else terms.priority
        self.is_tunnel = terms is not None and terms.is_tunnel
        self.state: CallState = "setup"
        self.is_in_flight = True
        """Whether its source is after a route for it: its state is `setup` or `rerouting`."""
        self.attempts = 0
        self.skipped = 0
        """The numbers that its attempts have passed over, when its source restarted."""
        self.bandwidth = self.first_bandwidth
        """What it asks for now."""
        self.route: tuple[int, ...] = ()
        self.reserve = 0
        self.delay_bound: int | None = None
        self.standby: tuple[int, ...] = ()
        self.standby_reserve = 0
        self.setup_time: int | None = None
        self.up_at = 0
        """When it took its route."""
        self.rerouted = False
        self.preempted = 0
        self.outage = 0
        """The time that it has been without a route, since it first had one, until `lost_at`."""
        self.lost_at: int | None = None
        """Since when it has had no route, if it has lost one."""
        self.lost_to_failure = False
        self.resizes_open = 0
        self.reported = (0, 0, 0)
        """The source's own counts of its preemptions, and of its resizes that were done and not."""

    def _copy(self, offer: Offer) -> None:
        """The offer is not kept: it would have to be fetched from memory when the call ends."""
        place = offer.place
        self.at, self.source, self.scripted = offer.at, offer.source, offer.scripted
        self.call, self.request, self.terms = place.call, place.request, place.terms
        self.destination, self.first_bandwidth = self.request.destination, self.request.bandwidth
        self.has_hold = place.hold is not None
        """False if it stays up for good."""
        self.hold = place.hold or 0

    @property
    def hold_end(self) -> int | None:
        """When its hold should end, as far as is known yet."""
        return self.at + (self.setup_time or 0) + self.hold if self.has_hold else None

    @property
    def reason(self) -> str | None:
        """Why the call was blocked, if it was."""
        return blocking_reason(self.attempts) if self.state == "blocked" else None

    @property
    def is_unprotected(self) -> bool:
        """Whether it is up, but lacks the standby that it should have."""
        terms = self.terms
        return self.state == "up" and terms is not None and terms.is_protected and not self.standby

    def enter(self, by_link: list[dict[str, int]]) -> None:
        """Write what it holds, under its id, into the tables of its links."""
        call = self.call
        if self.standby or self.request.return_bandwidth:
            for link, rate in self.reservations().items():
                by_link[link][call] = rate
        else:
            for link in self.route:
                by_link[link][call] = self.reserve

    def reservations(self) -> dict[int, int]:
        """By link, what it holds while it is up."""
        rates = dict.fromkeys(self.route, self.reserve)
        rates |= dict.fromkeys(self.standby, self.standby_reserve)
        if back := self.request.return_bandwidth:
            rates |= {link ^ 1: back for link in rates}
        return rates
