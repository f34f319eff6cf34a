"""All that a router is told: its own links, and the policies. It learns the rest."""

from msgspec import Struct

from routerd.router.policy import (
    AdjacencyPolicy,
    FloodingPolicy,
    LogLevel,
    ProcessingTimes,
    SignallingPolicy,
)
from routerd.routing.algorithm import Options
from routerd.wire.request import Groups


class PortConfig(Struct, frozen=True, kw_only=True):
    """One outgoing link. Its index in the router's `ports` is the port's number."""

    link: int
    neighbor: int
    neighbor_name: str
    ordinal: int = 1
    """Counts the parallel links to this neighbour, from 1."""
    capacity: int
    limit: int
    """How much of the capacity may be reserved."""
    delay: int
    metric: float = 1
    colors: Groups = ()
    srlgs: Groups = ()
    lossless: bool = False
    """The runtime promises order and no loss, so messages need no segments."""


class RouterConfig(Struct, frozen=True, kw_only=True):
    """One router. The two counts only say how far router and link numbers go."""

    name: str
    number: int
    router_count: int
    link_count: int
    ports: tuple[PortConfig, ...]
    buffer: int | None = None
    places_calls: bool = True
    """If false, nothing is precomputed until the router's first call."""
    engineered: bool = True
    """If false, no call has terms, so a link's `limit` need not be advertised."""
    keeps_ages: bool = True
    """If false, nobody will ask how old an advertisement is, unless the algorithm does."""
    seed: int = 1
    log: LogLevel = "info"
    tapped: bool = False
    """Whether the router notes each message that it sends, for its lab."""
    two_lanes: bool = True
    """Whether channels follow `lanes.py`. Virtual time has no busy host, and leaves it off."""
    on_loopback: bool = False
    """Whether all its datagrams stay on this host, where they may be larger than on Ethernet."""
    adjacency: AdjacencyPolicy = AdjacencyPolicy()
    flooding: FloodingPolicy = FloodingPolicy()
    routing: Options
    signalling: SignallingPolicy = SignallingPolicy()
    processing: ProcessingTimes = ProcessingTimes()
