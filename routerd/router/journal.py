"""What a router tells the world: log events, reports on its calls, and counters."""

from msgspec import Struct

from routerd.router.call_report import CallReport
from routerd.router.policy import LogLevel
from routerd.units import SECOND

EVENT_KINDS = (
    *("start", "neighbor_up", "neighbor_down", "advertise", "install", "precompute"),
    *("reserve", "unreserve", "send", "crankback", "repair", "attempt"),
    *("call_placed", "call_up", "call_broken", "call_blocked", "call_released", "call_dropped"),
    *("preempt", "resize", "move", "switch", "standby", "unprotected", "call_down"),
)


class LogEvent(Struct, frozen=True, omit_defaults=True, gc=False):
    """One line of a log. `t` is seconds since the lab started."""

    t: float
    router: str
    event: str
    call: str | None = None
    message: str | None = None
    to: str | None = None
    link: str | None = None
    bandwidth: int | None = None
    buffer: int | None = None
    available: int | None = None
    up: bool | None = None
    attempt: int | None = None
    route: tuple[str, ...] | None = None
    cause: str | None = None
    reason: str | None = None
    by: str | None = None


CounterTable = dict[str, int | dict[str, int]]


class Counters:
    """What one router has done since it started."""

    def __init__(self) -> None:
        self.advertisements_originated = 0
        self.advertisement_messages = 0
        self.signalling_messages = 0
        self.crankbacks = 0
        self.local_repairs = 0
        self.preemptions = 0
        self.routing_cpu_ns = 0
        self.retransmissions = 0
        self.adjacencies_lost = 0
        self.computations: dict[str, int] = {}
        """Precomputations, by cause."""
        self.rejected: dict[str, int] = {}
        """Datagrams and messages that were dropped, by reason."""

    def table(self, searches: int, cache_hits: int) -> CounterTable:
        """A copy of the counts as plain data, with the two that the algorithm keeps."""
        return {
            "advertisements_originated": self.advertisements_originated,
            "advertisement_messages": self.advertisement_messages,
            "signalling_messages": self.signalling_messages,
            "crankbacks": self.crankbacks,
            "local_repairs": self.local_repairs,
            "preemptions": self.preemptions,
            "cache_hits": cache_hits,
            "routing_cpu_ns": self.routing_cpu_ns,
            "retransmissions": self.retransmissions,
            "adjacencies_lost": self.adjacencies_lost,
            "computations": {**self.computations, "on_demand": searches},
            "rejected": dict(self.rejected),
        }

    def computed(self, cause: str) -> None:
        """Count a precomputation."""
        self.computations[cause] = self.computations.get(cause, 0) + 1

    def reject(self, reason: str) -> None:
        """Count a dropped datagram or message. It is not logged: strangers must not fill logs."""
        self.rejected[reason] = self.rejected.get(reason, 0) + 1


class Journal:
    """Collects a router's output. Callers test `info` or `debug` first, so `log: off` is free."""

    def __init__(self, router: str, level: LogLevel) -> None:
        self._router = router
        self.info = level != "off"
        self.debug = level == "debug"
        self.events: list[LogEvent] = []
        self.reports: list[CallReport] = []
        self.counters = Counters()

    def log(self, now: int, event: str, **fields: object) -> None:
        """Add a line to the log. `fields` are those of `Event`."""
        self.events.append(LogEvent(now / SECOND, self._router, event, **fields))  # type: ignore[arg-type]


def link_label(source: str, target: str, ordinal: int) -> str:
    """A link as logs name it: `A->B`, and `A->B#2` for a second one beside it."""
    return f"{source}->{target}" if ordinal == 1 else f"{source}->{target}#{ordinal}"
