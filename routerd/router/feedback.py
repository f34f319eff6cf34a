"""What a router learns from the signalling that passes it, for age-aware routing.

1. A router adds to each `Confirm` and `Crankback` that it sends what is available on its links:
   on all of them or, with `feedback: route`, on the one that the route takes.
2. Each router upstream learns from that, the source last. No message is added.
3. An answer tells of `MAX_FEEDBACK` links at most. Those of the farthest routers give way.
4. The mean call is that of the routes that have lately been confirmed over the router's links.
5. The mean hold is that of those that have lately been released, weighted by their bandwidth.
   So a tunnel that stays does not count, nor does a set-up that was refused.
"""

from routerd.router.admission import Admission, OwnLink
from routerd.router.config import RouterConfig
from routerd.router.database import Database
from routerd.router.listener import Listener
from routerd.router.reservations import HERE, Hop, Reservations
from routerd.routing.age_aware import AgeAware
from routerd.routing.kernels.beliefs import Beliefs, level_of
from routerd.wire.messages import (
    MAX_FEEDBACK,
    Broken,
    Confirm,
    Crankback,
    InformedConfirm,
    InformedCrankback,
    Preempted,
)

_LATELY = 256  # calls


class RecentMean:
    """The mean of the first `_LATELY` values. From then on, older ones fade."""

    def __init__(self) -> None:
        self._mean = 0.0
        self._count = 0

    def add(self, value: float) -> float:
        """Take in one more value, and give the mean."""
        self._count = min(self._count + 1, _LATELY)
        self._mean += (value - self._mean) / self._count
        return self._mean


class Feedback:
    """Gives one router's algorithm its beliefs, and keeps them up to date."""

    def __init__(
        self,
        config: RouterConfig,
        algorithm: AgeAware,
        database: Database,
        admission: Admission,
        reservations: Reservations,
    ) -> None:
        if database.listener is None:  # a shared database has one for all its routers
            database.listener = Listener(
                config.flooding, database.graph, database.epoch, database.sequence
            )
        self._beliefs = Beliefs(database.listener.advertised, database.graph.capacity)
        algorithm.beliefs = self._beliefs
        self._algorithm = algorithm
        self._extent = algorithm.options.feedback
        self._own = admission.links
        self._reservations = reservations
        self._confirmed_at: dict[tuple[str, int], int] = {}
        self._confirmed_rate = RecentMean()
        self._released_rate = RecentMean()
        self._released_volume = RecentMean()

    def on_answer(
        self,
        now: int,
        upstream: int,
        answer: Confirm | Crankback | Broken | Preempted,
        came_by: int,
    ) -> Confirm | Crankback | Broken | Preempted:
        """Rules 1 to 4: learn from an answer, and give the one to pass upstream."""
        call, attempt = answer.call, answer.attempt
        links: tuple[int, ...] = ()
        levels = b""
        if isinstance(answer, (InformedConfirm, InformedCrankback)):
            links, levels = answer.links, answer.levels
            self._beliefs.learn(now, links, levels)
        if isinstance(answer, Confirm):
            came_by = self._note_confirmed(now, call, attempt)
        elif came_by != HERE or not isinstance(answer, Crankback):  # else it never held here
            self._confirmed_at.pop((call, attempt), None)
        if upstream == HERE or self._extent == "off":
            links = ()
        else:
            own = self._own if self._extent == "routers" else self._on_route(answer, came_by)
            links = (links + tuple([link.number for link in own]))[-MAX_FEEDBACK:]
            fresh = bytes([level_of(link.available, link.config.capacity) for link in own])
            levels = (levels + fresh)[-MAX_FEEDBACK:]
        if isinstance(answer, Confirm):
            confirm = call, attempt, answer.route, answer.delay_bound
            return InformedConfirm(*confirm, links, levels) if links else Confirm(*confirm)
        if isinstance(answer, Crankback):
            crankback = call, attempt, answer.link, answer.avoid
            return InformedCrankback(*crankback, links, levels) if links else Crankback(*crankback)
        return answer

    def on_release(self, now: int, call: str, hop: Hop) -> None:
        """Rule 5."""
        since = self._confirmed_at.pop((call, hop.attempt), None)
        if since is not None:
            rate = float(hop.bandwidth)
            holding = self._released_volume.add(rate * (now - since)) / self._released_rate.add(
                rate
            )
            self._beliefs.holding = self._beliefs.advertised.holding = holding

    def _note_confirmed(self, now: int, call: str, attempt: int) -> int:
        """Rule 4. Gives the port by which the route goes on."""
        hop = self._reservations.find(call, attempt)
        if hop is None or not hop.bandwidth:
            return HERE
        self._confirmed_at[call, attempt] = now
        self._algorithm.mean_call = self._confirmed_rate.add(float(hop.bandwidth))
        return hop.downstream

    def _on_route(self, answer: object, port: int) -> list[OwnLink]:
        if port != HERE:
            return [self._own[port]]
        refused = answer.link if isinstance(answer, Crankback) else None
        return [link for link in self._own if link.number == refused]
