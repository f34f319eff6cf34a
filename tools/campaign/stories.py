"""Each call as its source tells it, and what must hold of every report.

1. A call ends once, and nothing is heard of it afterwards. Only a tunnel is ever down.
2. It comes up only on a route to its destination, with the rate and the bound that it asked, on
   links that its colors allow. Unless it has switched, an explicit route is the one that it takes.
3. A standby is such a route too, and shares no link and no group with the working route.
4. While a call is up, its source holds a route that has been confirmed: a move makes before it
   breaks.

It reads routers' state and runs none of their code.
"""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from tools.campaign.facts import Facts, ViolationError

if TYPE_CHECKING:
    from routerd.router.books.hop import Hop
    from routerd.router.call_report import CallReport
    from routerd.router.commands import Place


@dataclass
class Story:
    """One call."""

    source: int
    place: "Place"
    state: str = "setup"
    up_at: int | None = None
    attempts: int = 0
    bandwidth: int = 0
    route: tuple[int, ...] = ()
    reserve: int = 0
    standby: tuple[int, ...] = ()
    standby_reserve: int = 0
    has_switched: bool = False
    confirmed: dict[int, tuple[int, ...]] = field(default_factory=dict)
    """By attempt, the route that the destination has confirmed."""

    @property
    def has_ended(self) -> bool:
        """Whether it was blocked, released or dropped."""
        return self.state not in ("setup", "up", "rerouting", "down")

    @property
    def is_tunnel(self) -> bool:
        """Whether it must never give up."""
        return self.place.terms is not None and self.place.terms.is_tunnel

    @property
    def priorities(self) -> tuple[int, int]:
        """To set up, and to hold."""
        terms = self.place.terms
        return (7, 7) if terms is None else (terms.priority, terms.hold_priority)

    @property
    def routes(self) -> list[tuple[tuple[int, ...], int]]:
        """Those that it should hold, each with its rate."""
        both = (self.route, self.reserve), (self.standby, self.standby_reserve)
        return [(route, rate) for route, rate in both if route and self.state == "up"]

    def take(self, report: "CallReport", facts: Facts) -> None:
        """Rules 1 to 3."""
        may_repeat = self.state in ("up", "down")
        gives_up = report.state in (("blocked", "dropped") if self.is_tunnel else ("down",))
        if self.has_ended or gives_up or (self.state == report.state and not may_repeat):
            raise ViolationError(f"{report.call} was {self.state}, and is now {report.state}")
        self.state, self.attempts, self.bandwidth = report.state, report.attempts, report.bandwidth
        if report.state != "up":
            return
        self.route, self.reserve = report.route, report.reserve
        self.standby, self.standby_reserve = report.standby, report.standby_reserve
        self.up_at = self.up_at or report.at
        self.has_switched |= report.cause == "switch"
        request, terms = self.place.request, self.place.terms
        is_late = request.max_delay is not None and (report.delay_bound or 0) > request.max_delay
        explicit = () if terms is None or self.has_switched else terms.explicit
        if is_late or (explicit and list(explicit) != facts.routers_on(self.route)):
            raise ViolationError(f"{report} does not meet {self.place}")
        for route, rate in self.routes:
            routers = facts.routers_on(route)
            is_astray = (routers[0], routers[-1]) != (self.source, request.destination)
            if is_astray or rate < self.bandwidth or not all(facts.allows(terms, k) for k in route):
                raise ViolationError(f"{report} does not meet {self.place}")
        if not facts.risks(self.route).isdisjoint(facts.risks(self.standby)):
            raise ViolationError(f"the standby of {report.call} shares a risk with its route")

    def check_source(self, hops: tuple["Hop", ...]) -> None:
        """Rule 4."""
        held = {self.confirmed.get(hop.attempt) for hop in hops}
        if not all(route in held for route, _ in self.routes):
            raise ViolationError(f"{self.place.call} is up, but its source holds no route for it")
