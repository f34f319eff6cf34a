"""The one interface between a router and any routing algorithm.

An algorithm answers for one source, from one `Graph`. It keeps no clock and no timer: the
router's planner says when to precompute, as the algorithm's `Schedule` asks.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Set
from math import fsum
from random import Random
from typing import Any, ClassVar, Generic, Literal, Self, TypeVar

from msgspec import Struct

from routerd.routing.bounds import Guarantee
from routerd.routing.costs import Cost, link_costs
from routerd.routing.graph import Graph
from routerd.routing.kernels.arrays import Links
from routerd.routing.kernels.operations import Operations
from routerd.routing.kernels.search import Search
from routerd.wire.request import Request

NO_LINKS: frozenset[int] = frozenset()

Phase = Literal["random", "together"]
"""Whether each router's periodic timer has its own moment, or all fire at once."""


class Route(Struct, frozen=True, gc=False):
    """Directed links from source to destination, and what to reserve along them."""

    links: Links
    reserve: int
    """The rate to reserve on each link, in bit/s."""
    packet: int = 0
    """The largest packet in bytes. If not 0, hop h (from 1) needs burst + h × packet of buffer."""
    delay_bound: int | None = None
    """The delay in ns that this route guarantees at this rate."""


class Options(Struct, frozen=True, kw_only=True, tag_field="algorithm"):
    """The keys under `routing:`. Each algorithm has a subclass, tagged with its name."""

    @property
    def default_attempts(self) -> int:
        """What `signalling.attempts` is unless the scenario sets it."""
        return 3

    @property
    def is_engineered(self) -> bool:
        """Whether the algorithm needs to know how much of each link may be reserved."""
        return False

    @property
    def link_cost(self) -> Cost:
        """What the algorithm adds up along a route."""
        return "hops"


class PluginOptions(Options, frozen=True, kw_only=True):
    """The keys of a user's algorithm, which is in no table."""

    @property
    def name(self) -> str:
        """What a scenario calls the algorithm."""
        raise NotImplementedError

    @property
    def kind(self) -> "type[Algorithm[Any]]":
        """What runs it."""
        raise NotImplementedError

    @property
    def is_engineered(self) -> bool:
        return True

    @property
    def link_cost(self) -> Cost:
        """Only for choosing among parallel links, and for a route that leaves a standby."""
        return "metric"


class Schedule(Struct, frozen=True):
    """When to precompute, besides after each topology change. Times are ns."""

    period: int | None = None
    on_route_failure: bool = False
    on_setup_failure: bool = False
    min_gap: int = 0
    phase: Phase = "random"


OptionsT = TypeVar("OptionsT", bound=Options)


class Algorithm(ABC, Generic[OptionsT]):
    """Finds routes from one source. No route that it offers has a loop or an unusable link."""

    summary: ClassVar[str]
    """One line for `routerd list`."""
    honours_bounds: ClassVar[bool] = False
    """Whether it can route a call with a burst, or bounds on delay and jitter."""
    has_no_table: ClassVar[bool] = False
    """If so, a call that has lost its route is searched for once, on the view made for it."""
    counts_operations: ClassVar[bool] = False
    """Whether `operations` holds all that it does."""

    def __init__(self, options: OptionsT, graph: Graph, source: int, rng: Random) -> None:
        self.options = options
        self.graph = graph
        self.source = source
        self.rng = rng
        self.searches = 0
        """Route computations made on demand, inside `select` or `repair`."""
        self.cache_hits = 0
        self.operations = Operations()

    @property
    def schedule(self) -> Schedule | None:
        """When to call `precompute`; None for an algorithm that only works on demand."""
        return None

    def precompute(self, refused: Set[int]) -> Iterator[None]:
        """Build a new table, yielding between slices of work; a small one never yields.

        The graph may change after the first slice, and `select` keeps using the old table until
        the last. `refused` holds the links that refused the call that asked for this, if any.
        """
        return iter(())

    def tick(self, now: int) -> None:
        """Learn the time, just before `select`. Only an algorithm whose routes age needs it."""
        return

    @abstractmethod
    def select(self, request: Request, avoid: Set[int]) -> Route | None:
        """The route to try now, using no link in `avoid`."""

    def selector(self) -> Callable[[Request, Set[int]], Route | None]:
        """`select`, or a quicker way to the same, for one who will call it often."""
        return self.select

    def search(self, request: Request, avoid: Set[int]) -> Route | None:
        """The route to try by the link state as it stands now, which no table or cache knows.

        The graph then holds a view that was made for one call. If any route fits, one is found.
        """
        return self.select(request, avoid)

    def follow(self, request: Request, links: Links) -> Route | None:
        """What a call would reserve on these links, if it fits them."""
        fits = self.graph.network.width(links) >= request.bandwidth
        if fits and self.graph.fits_back(links, request.return_bandwidth):
            return Route(links, request.bandwidth)
        return None

    def rank(self, links: Links) -> tuple[float, ...]:
        """A call is only moved to a route whose rank is lower."""
        costs = link_costs(self.graph, self.options.link_cost)
        return fsum(costs[link] for link in links), len(links)

    def offers(self, request: Request) -> list[Route]:
        """Every route that it holds ready for this call, in the order it would try them.

        This is for a graph that never changes, and needs no `precompute` first.
        """
        route = self.select(request, NO_LINKS)
        return [route] if route else []

    def cost(self, links: Links) -> float:
        """A route's additive cost, as users are shown it."""
        return self.graph.network.total_metric(links)

    def repair(self, request: Request, route: Route, hop: int, avoid: Set[int]) -> Route | None:
        """A whole route that keeps the first `hop` links, which end here, and goes on another way.

        It passes no router twice, keeps the rate, and still meets the request's bounds.
        """
        graph, kept = self.graph, route.links[:hop]
        if kept and not graph.network.is_usable(kept):
            return None
        barred = graph.network.links_into(graph.source[link] for link in kept).union(avoid)
        self.searches += 1
        while detour := self._detour(request, route.reserve, barred):
            if not route.packet:
                return Route(kept + detour, route.reserve)
            guarantee = Guarantee(graph, kept + detour, request, route.packet)
            if short := guarantee.short_of_buffer(detour):
                barred.update(short)
            elif guarantee.least_rate() <= route.reserve:
                return Route(
                    kept + detour, route.reserve, route.packet, guarantee.bound(route.reserve)
                )
            else:
                break
        return None

    def _detour(self, request: Request, rate: int, avoid: Set[int]) -> Links | None:
        search, back = self.graph.search, request.return_bandwidth
        links = search.widest_shortest(self.source, request.destination, rate, back, avoid)
        search.count(self.operations)
        return links

    def _too_narrow(self, request: Request) -> set[int]:
        """The links that a call does not fit, for a method that would not look."""
        free, rate, back = self.graph.available, request.bandwidth, request.return_bandwidth
        return {link for link, width in enumerate(free) if width < rate or free[link ^ 1] < back}

    def _widest_shortest(self, request: Request, avoid: Set[int]) -> Route | None:
        """Search now for the widest of the shortest routes that fit."""
        self.searches += 1
        search = self._search
        links = search.widest_shortest(
            self.source, request.destination, request.bandwidth, request.return_bandwidth, avoid
        )
        search.count(self.operations)
        return Route(links, request.bandwidth) if links else None

    @property
    def _search(self) -> Search:
        return self.graph.search


class Follower(Algorithm[OptionsT]):
    """An algorithm that is told which call it routes, and what comes of each attempt.

    It learns the time before anything is asked of it. A plug-in's graph has its own router's name
    from the start, and keeps `heard`.
    """

    has_no_table = True
    learns = False
    """Whether to tell it of each attempt's start and end."""
    origin = 0
    """When the scenario began, by the router's clock."""
    is_new = False
    """Whether the call that its source attends to has never been up, and is no tunnel."""
    refused: Set[int] = NO_LINKS
    """The links that have refused that call."""

    @abstractmethod
    def attend(self, now: int, call: str, priority: int, attempt: int) -> None:
        """What is asked or signalled next is for this attempt of this call."""

    def imitate(self, original: Self) -> None:
        """Take from a router's own algorithm what a copy needs, to show that router's routes."""
        self.origin = original.origin

    def on_signal(self, request: Request, links: Links) -> None:
        """The attempt sets out on these links."""

    def is_waiting(self, call: str, attempt: int) -> bool:
        """Whether it has yet to hear how this attempt ends."""
        return False

    def on_outcome(self, call: str, attempt: int, taken: Links | None, refused: int | None) -> None:
        """The attempt is up on the links `taken`, or a link refused it, or it was given up."""
