"""What a router learns from the signalling that passes it, for age-aware routing.

1. A router adds to each `Confirm` and `Crankback` that it sends what is available on its links:
   on all of them or, with `feedback: route`, on the one that the route takes.
2. Each router upstream learns from that, the source last. No message is added.
3. An answer tells of `MAX_FEEDBACK` links at most. Those of the farthest routers give way.
4. The mean call is that of the routes that have lately been confirmed over the router's links.
5. The mean hold is that of those that have lately been released, weighted by their bandwidth.
   So a tunnel that stays does not count, nor does a set-up that was refused.
"""

from routerd.router.books.admission import Admission
from routerd.router.books.hop import HERE, Hop
from routerd.router.books.reservations import Reservations
from routerd.router.config import RouterConfig
from routerd.router.link_state.database import Database
from routerd.router.link_state.listener import Listener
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

_Answer = Confirm | Crankback | Broken | Preempted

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
        self._own = list(admission.links)
        self._ports = {link.number: port for port, link in enumerate(admission.links)}
        self._reservations = reservations
        self._links: tuple[int, ...] = ()  # the feedback of the answer in hand
        self._levels = b""
        self._confirmed_at: dict[tuple[str, int], int] = {}
        self._confirmed_rate = RecentMean()
        self._released_rate = RecentMean()
        self._released_volume = RecentMean()

    def on_answer(self, now: int, upstream: int, answer: _Answer, came_by: int) -> _Answer:
        """Rules 1 to 4: learn from an answer, and give the one to pass upstream."""
        self._links, self._levels = (), b""
        if type(answer) is InformedConfirm or type(answer) is InformedCrankback:
            self._links, self._levels = answer.links, answer.levels
            self._beliefs.learn(now, self._links, self._levels)
        call, attempt = answer.call, answer.attempt
        if isinstance(answer, Confirm):
            port = self._note_confirmed(now, call, attempt)
            route, bound = answer.route, answer.delay_bound
            if self._add_own(upstream, port):
                return InformedConfirm(call, attempt, route, bound, self._links, self._levels)
            return Confirm(call, attempt, route, bound)
        if came_by != HERE or not isinstance(answer, Crankback):  # else it was refused here
            self._confirmed_at.pop((call, attempt), None)
        if not isinstance(answer, Crankback):
            return answer
        link, avoid = answer.link, answer.avoid
        if self._add_own(upstream, self._ports.get(link, HERE) if came_by == HERE else came_by):
            return InformedCrankback(call, attempt, link, avoid, self._links, self._levels)
        return Crankback(call, attempt, link, avoid)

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

    def _add_own(self, upstream: int, port: int) -> bool:
        """Rules 1 and 3, for a route that goes on by this port. Says whether there is feedback."""
        if upstream == HERE or self._extent == "off":
            return False
        told = self._own
        if self._extent == "route":
            told = [] if port == HERE else [told[port]]
        links, levels = [], []
        for link in told:
            links.append(link.number)
            levels.append(level_of(link.available, link.config.capacity))
        self._links = (self._links + tuple(links))[-MAX_FEEDBACK:]
        self._levels = (self._levels + bytes(levels))[-MAX_FEEDBACK:]
        return len(self._links) > 0
