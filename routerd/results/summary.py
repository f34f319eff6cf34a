"""`summary.json`: the contract between runs, sweeps, reports and the command line.

Its parts are typed dictionaries, so the public API hands out the very same values. Bandwidths are
bit/s and times are seconds. The manual's page on result files explains each key.
"""

import json
from pathlib import Path
from typing import NotRequired, TypedDict

from msgspec import ValidationError, convert

from routerd.errors import InputError
from routerd.results.folder import write_atomically

FORMAT = 1
SUMMARY = "summary.json"


class CallCounts(TypedDict):
    """What became of the calls that arrived after the warm-up."""

    requested: int
    accepted: int
    blocked_routing: int
    blocked_setup: int
    rerouted: int
    dropped: int
    abandoned: int


class Blocking(TypedDict):
    """The blocking of one class of calls."""

    requested: int
    blocked: int
    blocking: float


class SetupTime(TypedDict):
    """From request to first confirmation."""

    mean: float
    p50: float
    p90: float
    p99: float
    max: float


class MessageCounts(TypedDict):
    """One for each link that a message crosses."""

    advertisements: int
    signalling: int


class Utilisation(TypedDict):
    """Over directed links, of the share of capacity that was reserved on average."""

    mean: float
    max: float
    cv: float
    peak: NotRequired[float | None]
    """The highest share at any moment. The fingerprint leaves it out, and release 0.1 lacks it."""


class BestEffortFigures(TypedDict):
    """The flows that reserve nothing."""

    flows: int
    completed: int
    unroutable: int
    throughput: float


class TimerLag(TypedDict):
    """How late timers fired."""

    mean: float
    max: float


class Verdict(TypedDict):
    """One expectation's outcome."""

    at: float
    expect: str
    ok: bool
    found: str
    excused: NotRequired[float]
    """How late it held, if that was put down to the host."""


class Unjudged(TypedDict):
    """An expectation that a run was stopped too soon to judge."""

    at: float
    expect: str


class AuditCounts(TypedDict):
    """How many faults of each kind the audit found."""

    overbooked: int
    leaked: int
    diverged: int


class TunnelCounts(TypedDict):
    """The tunnels at the end. One that was released is neither up nor down."""

    total: int
    up: int
    down: int
    unprotected: int


class ResizeCounts(TypedDict):
    """A resize that fails leaves its call as it was."""

    done: int
    failed: int


class RestorationTime(TypedDict):
    """From a failure until a call is up again. None if no call was restored."""

    p50: float | None
    p99: float | None
    max: float | None


class LaterFigures(TypedDict, total=False):
    """The figures about calls that a folder of release 0.1 lacks."""

    dropped_calls: int
    dropped_bandwidth: int
    never_fit: int
    tunnels: TunnelCounts
    down_bandwidth: int
    preemptions: int
    resizes: ResizeCounts
    moves: int
    blocking_by_priority: dict[str, Blocking]
    restoration_time: RestorationTime


class Figures(TypedDict):
    """The figures that the fingerprint covers, in the order in which it covers them."""

    calls: CallCounts
    blocking: float
    bandwidth_blocking: float
    blocking_by_hops: dict[str, Blocking]
    setup_time: SetupTime
    crankbacks: int
    local_repairs: int
    route_computations: int
    route_computations_by_cause: dict[str, int]
    cache_hits: int
    advertisements_originated: int
    messages: MessageCounts
    link_utilisation: Utilisation
    best_effort: NotRequired[BestEffortFigures]


class Summary(Figures, LaterFigures):
    """All that a run found."""

    format: int
    ok: bool
    interrupted: bool
    version: str
    scenario: str
    runtime: str
    seed: int
    speed: float
    routers: int
    links: int
    ready_at: float
    warmup: float
    duration: float
    fingerprint: str
    link_state_error: NotRequired[float | None]
    link_state_accuracy: NotRequired[float | None]
    routing_operations: NotRequired[int | None]
    routing_operations_by_kind: NotRequired[dict[str, int] | None]
    routing_cpu_time: float
    retransmissions: int
    adjacencies_lost: int
    died_unasked: list[str]
    rejected: dict[str, int]
    timer_lag: TimerLag
    fell_behind: bool
    expectations: list[Verdict]
    unjudged: NotRequired[list[Unjudged]]
    peak_link: NotRequired[str | None]
    unknown_links: NotRequired[int]
    audit: AuditCounts | None
    audit_findings: list[str]


def write_summary(folder: Path, summary: Summary) -> None:
    """Write the file."""
    write_atomically(folder / SUMMARY, [json.dumps(summary, indent=2), "\n"])


def read_summary(folder: Path) -> Summary:
    """A run's `summary.json`."""
    path = folder / SUMMARY
    try:
        summary = json.loads(path.read_bytes())
    except FileNotFoundError:
        raise InputError("there is no summary: the run is going on, or was killed", path) from None
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", path) from None
    except ValueError as error:
        raise InputError(f"this is not JSON: {error}", path) from None
    if not isinstance(summary, dict) or not isinstance(summary.get("format"), int):
        raise InputError("this is not a summary that routerd wrote", path)
    if summary["format"] > FORMAT:
        raise InputError(f"format {summary['format']} needs a newer routerd", path)
    try:
        return convert(summary, Summary)
    except ValidationError as error:
        raise InputError(f"this file is damaged: {error}", path) from None
