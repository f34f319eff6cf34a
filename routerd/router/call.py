"""One call, as its source knows it."""

from routerd.router.commands import Place
from routerd.router.journal import CallState
from routerd.routing.algorithm import NO_LINKS, Route

NO_ROUTE = Route((), 0)


class Call:
    """Only one of its routes is being signalled at a time."""

    def __init__(self, now: int, place: Place, attempts: int) -> None:
        self.id = place.call
        self.request = place.request
        self.terms = place.terms
        self.hold = place.hold
        self.placed_at = now
        self.state: CallState = "setup"
        self.attempts = place.attempts
        self.last_attempt = place.attempts + attempts
        self.avoid = NO_LINKS
        self.route = NO_ROUTE
        """The working route, or the one that is being signalled to become so."""
        self.attempt = 0
        """The number under which `route` was signalled; 0 while there is none."""
        self.standby = NO_ROUTE
        self.standby_attempt = 0
        self.former: tuple[Route, ...] = ()
        """Routes that it has just given up, and that advertisements may still count."""
        self.resizes: tuple[int, ...] = ()
        """The bandwidths that it has been told to take, in order."""
        self.preempted = self.resized = self.not_resized = 0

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
