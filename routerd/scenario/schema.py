"""A scenario, read and checked. Times are ns, bandwidths bit/s and sizes bytes."""

from typing import Literal

from msgspec import Struct

from routerd.router.policy import (
    AdjacencyPolicy,
    FloodingPolicy,
    LogLevel,
    ProcessingTimes,
    SignallingPolicy,
)
from routerd.routing.algorithm import Options
from routerd.scenario.distributions import Distribution
from routerd.topology.model import Demand, LinkDefaults, Topology
from routerd.units import Bandwidth, Delay, Duration, Rate, Ratio, Share, Size

RuntimeName = Literal["tasks", "processes", "compose", "virtual"]
CallState = Literal["up", "released", "blocked", "dropped"]


class LinkRef(Struct, frozen=True):
    """`[A, B]` is every link between two routers, and `[A, B, 2]` the second."""

    source: str
    target: str
    ordinal: int | None = None


class Call(Struct, frozen=True, kw_only=True, rename={"source": "from", "destination": "to"}):
    """A scripted or recorded call. Without `hold` it stays until it is released."""

    id: str
    source: str
    destination: str
    bandwidth: Bandwidth
    hold: Duration | None = None
    return_bandwidth: Bandwidth = 0
    burst: Size = 0
    max_delay: Duration | None = None
    max_jitter: Duration | None = None


class Impair(Struct, frozen=True, kw_only=True):
    """Replaces a link's impairment. The delay adds to the link's own."""

    link: LinkRef
    loss: Share = 0.0
    delay: Delay = 0
    jitter: Delay = 0
    duplicate: Share = 0.0
    reorder: Share = 0.0
    one_way: bool = False


class Expect(Struct, frozen=True, kw_only=True):
    """A claim about one call, one link, or convergence."""

    call: str | None = None
    state: CallState | None = None
    reason: Literal["routing", "setup"] | None = None
    route: tuple[str, ...] | None = None
    attempts: int | None = None
    link: LinkRef | None = None
    seen_by: str | None = None
    reserved: Bandwidth | None = None
    available: Bandwidth | None = None
    converged: bool | None = None
    within: Duration = 0


class Event(Struct, frozen=True, kw_only=True):
    """One step of the timeline: a time and exactly one action."""

    at: Duration
    call: Call | None = None
    release: str | None = None
    link_down: LinkRef | None = None
    link_up: LinkRef | None = None
    impair: Impair | None = None
    kill: str | None = None
    restart: str | None = None
    expect: Expect | None = None


class Between(Struct, frozen=True, kw_only=True):
    """Uneven load: this share of a stream runs between two sets of routers, either way."""

    sets: tuple[tuple[str, ...], tuple[str, ...]]
    share: Share


class Stream(Struct, frozen=True, kw_only=True, rename={"sources": "from", "destinations": "to"}):
    """Poisson arrivals, at a `rate` or at a `load`. None for `from` or `to` is every router."""

    rate: Rate | None = None
    load: Ratio | None = None
    sources: tuple[str, ...] | None = None
    destinations: tuple[str, ...] | None = None
    pairs: tuple[Demand, ...] | None = None
    uneven: Between | None = None
    start: Duration = 0
    stop: Duration | None = None


class CallStream(Stream, frozen=True, kw_only=True):
    """Random calls."""

    bandwidth: Distribution
    hold: Distribution | None = None
    return_bandwidth: Distribution | None = None
    burst: Distribution | None = None
    max_delay: Distribution | None = None
    max_jitter: Distribution | None = None


class FlowStream(Stream, frozen=True, kw_only=True):
    """Best-effort flows, which reserve nothing."""

    size: Distribution


class Recording(Struct, frozen=True):
    """Recorded calls, each with its time, in order of time."""

    calls: tuple[tuple[int, Call], ...]


class Scenario(Struct, frozen=True, kw_only=True):
    """Everything that a run needs. `events` is in order of time, and of the file within a time."""

    name: str
    topology: Topology
    link_defaults: LinkDefaults = LinkDefaults()
    runtime: RuntimeName = "tasks"
    seed: int = 1
    duration: Duration | None = None
    warmup: Duration = 0
    log: LogLevel = "info"
    adjacency: AdjacencyPolicy = AdjacencyPolicy()
    flooding: FloodingPolicy = FloodingPolicy()
    routing: Options
    signalling: SignallingPolicy = SignallingPolicy()
    processing: ProcessingTimes = ProcessingTimes()
    traffic: tuple[CallStream | FlowStream | Recording, ...] = ()
    events: tuple[Event, ...] = ()
