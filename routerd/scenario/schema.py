"""A scenario, read and checked. Times are ns, bandwidths bit/s and sizes bytes."""

from typing import Annotated, Literal, get_args

from msgspec import UNSET, Meta, Struct, UnsetType

from routerd.router.policy import (
    AdjacencyPolicy,
    FloodingPolicy,
    LogLevel,
    ProcessingTimes,
    SignallingPolicy,
)
from routerd.routing.algorithm import Options
from routerd.scenario.distributions import Distribution
from routerd.scenario.sweep import Sweep
from routerd.topology.model import Demand, Encoding, LinkDefaults, RouterDefaults, Topology, Units
from routerd.units import Bandwidth, Delay, Duration, Rate, Ratio, Share, Size
from routerd.wire.request import WEAKEST

RuntimeName = Literal["tasks", "processes", "compose", "virtual"]
CallState = Literal["up", "down", "released", "blocked", "dropped"]
FaultKind = Literal[
    "flap", "cut", "one-way", "loss", "duplicate", "reorder", "partition", "crash", "restart"
]
FAULT_KINDS: tuple[FaultKind, ...] = get_args(FaultKind)

# A marker tells `scenario.grammar` how a value is written.
Router = Annotated[str, "router"]
CallId = Annotated[str, "call id"]
Routers = Annotated[tuple[str, ...] | None, "routers"]
Colors = tuple[Annotated[str, "group"], ...]
RandomBandwidth = Annotated[Distribution, "random bandwidth"]
RandomDuration = Annotated[Distribution, "random duration"]
RandomSize = Annotated[Distribution, "random size"]


class LinkRef(Struct, frozen=True):
    """`[A, B]` is every link between two routers, and `[A, B, 2]` the second."""

    source: str
    target: str
    ordinal: int | None = None


class Priority(Struct, frozen=True):
    """From 0, the strongest, to 7. A `setup` preempts any weaker `hold`."""

    setup: int = WEAKEST
    hold: int = WEAKEST


class ScriptedCall(
    Struct, frozen=True, kw_only=True, gc=False, rename={"source": "from", "destination": "to"}
):
    """A scripted or recorded call. Without `hold` it stays until it is released."""

    id: CallId = ""
    """Never empty once a scenario is loaded."""
    source: Router
    destination: Router
    bandwidth: Bandwidth
    hold: Duration | None = None
    return_bandwidth: Bandwidth = 0
    burst: Size = 0
    max_delay: Duration | None = None
    max_jitter: Duration | None = None
    priority: Priority = Priority()
    exclude: Colors = ()
    include_any: Colors = ()
    include_all: Colors = ()
    protect: Literal["standby"] | None = None
    route: tuple[Router, ...] = ()
    """An explicit route, both ends included."""


class Resize(Struct, frozen=True, kw_only=True, gc=False):
    """Gives a call or a tunnel another bandwidth."""

    call: str
    bandwidth: Bandwidth


class Impair(Struct, frozen=True, kw_only=True):
    """Replaces a link's impairment. The delay adds to the link's own."""

    link: LinkRef
    loss: Share = 0.0
    delay: Delay = 0
    jitter: Delay = 0
    duplicate: Share = 0.0
    reorder: Share = 0.0
    one_way: bool = False


class Settings(Struct, frozen=True, kw_only=True, rename=lambda name: f"flooding.{name}"):
    """The keys that may change while a scenario runs. Those that are left out stay as they are."""

    trigger: Ratio | UnsetType | None = UNSET
    hold_down: Duration | UnsetType = UNSET
    period: Duration | UnsetType | None = UNSET


class Expect(Struct, frozen=True, kw_only=True):
    """A claim about one call, one link, or convergence."""

    call: str | None = None
    state: CallState | None = None
    reason: Literal["routing", "setup"] | None = None
    route: tuple[Router, ...] | None = None
    attempts: Annotated[int, Meta(ge=0)] | None = None
    bandwidth: Bandwidth | None = None
    standby: tuple[Router, ...] | None = None
    link: LinkRef | None = None
    seen_by: Router | None = None
    reserved: Bandwidth | None = None
    available: Bandwidth | None = None
    converged: bool | None = None
    within: Duration = 0


class Event(Struct, frozen=True, kw_only=True):
    """One step of the timeline: a time and exactly one action."""

    at: Duration
    call: ScriptedCall | None = None
    release: str | None = None
    resize: Resize | None = None
    link_down: LinkRef | None = None
    link_up: LinkRef | None = None
    srlg_down: Annotated[str, "group"] | None = None
    srlg_up: Annotated[str, "group"] | None = None
    impair: Impair | None = None
    kill: Router | None = None
    restart: Router | None = None
    set: Settings | None = None
    advertise: Router | None = None
    expect: Expect | None = None


class Between(Struct, frozen=True, kw_only=True):
    """Uneven load: this share of a stream runs between two sets of routers, either way."""

    sets: tuple[tuple[Router, ...], tuple[Router, ...]]
    share: Share


class Stream(Struct, frozen=True, kw_only=True, rename={"sources": "from", "destinations": "to"}):
    """Poisson arrivals, at a `rate` or at a `load`. None for `from` or `to` is every router."""

    rate: Rate | None = None
    load: Ratio | None = None
    sources: Routers = None
    destinations: Routers = None
    pairs: Annotated[tuple[Demand, ...], "pairs"] | None = None
    two_way: bool = False
    """Whether each of `pairs` also runs the other way. Loading adds those, and turns this off."""
    uneven: Between | None = None
    start: Duration = 0
    stop: Duration | None = None


class CallStream(Stream, frozen=True, kw_only=True):
    """Random calls."""

    bandwidth: RandomBandwidth
    hold: RandomDuration | None = None
    return_bandwidth: RandomBandwidth | None = None
    burst: RandomSize | None = None
    max_delay: RandomDuration | None = None
    max_jitter: RandomDuration | None = None
    priority: Priority = Priority()
    exclude: Colors = ()
    include_any: Colors = ()
    include_all: Colors = ()
    protect: Literal["standby"] | None = None


class FlowStream(Stream, frozen=True, kw_only=True):
    """Best-effort flows, which reserve nothing."""

    size: RandomSize
    best_effort: bool = True


class Recording(Struct, frozen=True):
    """Recorded calls, each with its time, in order of time."""

    calls: Annotated[tuple[tuple[int, ScriptedCall], ...], "recorded calls"]


class Resizes(Struct, frozen=True):
    """Recorded resizes, each with its time, in order of time."""

    resizes: Annotated[tuple[tuple[int, Resize], ...], "recorded resizes"]


Traffic = CallStream | FlowStream | Recording | Resizes


class SharedTerms(Struct, frozen=True, kw_only=True):
    """Terms for several calls or tunnels, unless one states its own."""

    priority: Priority = Priority()
    exclude: Colors = ()
    include_any: Colors = ()
    include_all: Colors = ()
    protect: Literal["standby"] | None = None


class TunnelFile(SharedTerms, frozen=True, kw_only=True):
    """The tunnels of a table, or the LSPs of a pyNTM model."""

    file: Annotated[str, "file"]


class TunnelMesh(SharedTerms, frozen=True, kw_only=True):
    """A tunnel for each pair of routers, with a `bandwidth` each or a `total` between them."""

    mesh: Annotated[str | tuple[str, ...], "mesh"]
    bandwidth: Bandwidth | None = None
    total: Bandwidth | None = None


class Chaos(Struct, frozen=True, kw_only=True):
    """Random faults, drawn from the seed."""

    rate: Rate = 0.5
    kinds: tuple[FaultKind, ...] = FAULT_KINDS
    lasts: RandomDuration | None = None
    """None is up to twice the dead interval, so that about half of the silent cuts are noticed."""
    start: Duration = 0
    stop: Duration | None = None
    heal: bool = True


class Scenario(Struct, frozen=True, kw_only=True):
    """Everything that a run needs. `events` is in order of time, and of the file within a time."""

    name: Annotated[str, "derived"]
    notes: Annotated[tuple[str, ...], "derived"] = ()
    """What was assumed or left out in reading it and its topology."""
    about: Annotated[str, "derived"] = ""
    """The comment that opens its file, a paragraph to a line."""
    topology: Topology
    link_defaults: LinkDefaults = LinkDefaults()
    router_defaults: RouterDefaults = RouterDefaults()
    units: Units = Units()
    encoding: Encoding | None = None
    """That of the files which it names, where they are not Unicode."""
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
    tunnels: Annotated[tuple[ScriptedCall, ...], "tunnels"] = ()
    """Once a scenario is loaded, its files and meshes have given way to their tunnels."""
    traffic: tuple[Traffic, ...] = ()
    events: tuple[Event, ...] = ()
    chaos: Annotated[Chaos | None, "chaos"] = None
    sweep: Sweep | None = None
    steered: bool | UnsetType = UNSET
    """Whether the routers are ready for any event, as in a live lab, and not only for `events`."""

    @property
    def planned_end(self) -> int:
        """The `duration`, or else the last time that the traffic or the events name."""
        if self.duration is not None:
            return self.duration
        times = [self.warmup, *(event.at for event in self.events)]
        for stream in self.traffic:
            if isinstance(stream, Recording):
                times += (at for at, _ in stream.calls[-1:])
            elif isinstance(stream, Resizes):
                times += (at for at, _ in stream.resizes[-1:])
            else:
                times.append(stream.stop or 0)
        return max(times)
