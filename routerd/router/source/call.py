"""One call, as its source knows it."""

from typing import TYPE_CHECKING

from routerd.router.call_report import CallState
from routerd.router.commands import Place
from routerd.routing.algorithm import NO_LINKS, Route
from routerd.units import NEVER
from routerd.wire.request import Request, Terms

NO_ROUTE = Route((), 0)

_NEVER = NEVER  # compiled, this one is a C value


class Call:
    """Only one of its routes is being signalled at a time."""

    if TYPE_CHECKING:
        id: str
        request: Request
        terms: Terms | None
        hold: int
        """`NEVER` if it stays until it is released."""
        placed_at: int
        state: CallState
        has_ended: bool
        attempts: int
        last_attempt: int
        avoid: frozenset[int]
        route: Route
        """The working route, or the one that is being signalled to become so."""
        attempt: int
        """The number under which `route` was signalled; 0 while there is none."""
        standby: Route
        standby_attempt: int
        former: tuple[Route, ...]
        """Routes that it has just given up, and that advertisements may still count."""
        resizes: tuple[int, ...]
        """The bandwidths that it has been told to take, in order."""
        preempted: int
        resized: int
        not_resized: int

    @property
    def standing(self) -> list[Route]:
        """The routes that it holds."""
        if self.state != "up":
            return []
        return [self.route, self.standby] if self.standby_attempt else [self.route]

    @property
    def is_tunnel(self) -> bool:
        """Whether it never gives up."""
        return self.terms is not None and self.terms.is_tunnel

    @property
    def lacks_standby(self) -> bool:
        """Whether it should have a standby, and has none."""
        return self.terms is not None and self.terms.is_protected and not self.standby_attempt


def new_call(now: int, place: Place, attempts: int) -> Call:
    """Compiled, this takes C values, which a constructor cannot."""
    call = Call.__new__(Call)
    call.id, call.request, call.terms = place.call, place.request, place.terms
    call.hold = _NEVER if place.hold is None else place.hold
    call.placed_at, call.state, call.has_ended = now, "setup", False
    call.attempts = place.attempts
    call.last_attempt = call.attempts + attempts
    call.avoid, call.former, call.resizes = NO_LINKS, (), ()
    call.route = call.standby = NO_ROUTE
    call.attempt = call.standby_attempt = call.preempted = call.resized = call.not_resized = 0
    return call
