"""Figures about calls, kept in memory that does not grow with their number."""

from math import ceil

from routerd.lab.measures.call_record import CallRecord
from routerd.lab.measures.room import Room
from routerd.lab.traffic.pairs import HopTable
from routerd.results.summary import Blocking, SetupTime
from routerd.routing.kernels.arrays import zeros
from routerd.units import SECOND
from routerd.wire.request import WEAKEST


class CallStatistics:
    """Counts the calls that were offered from `warmup` on. Tunnels are counted elsewhere."""

    def __init__(self, warmup: int, routers: int, hops: HopTable, empty: Room) -> None:
        self._requested = self._accepted = self._rerouted = self._dropped = self._abandoned = 0
        self._blocked = {"blocked_routing": 0, "blocked_setup": 0}
        self.never_fit = 0
        """Blocked calls, and tunnels that are down, which the empty network has no route for."""
        self._empty = empty
        self._requested_by_priority = zeros("q", WEAKEST + 1)
        self._blocked_by_priority = zeros("q", WEAKEST + 1)
        self._warmup = warmup
        self._hops = hops
        self._bandwidth_requested = self._bandwidth_blocked = 0
        self._requested_by_hops = zeros("q", routers + 1)  # the last, at −1, is for no way at all
        self._blocked_by_hops = zeros("q", routers + 1)
        self._setup_times: dict[int, int] = {}
        self._total_setup_time = 0

    def add(self, records: list[CallRecord]) -> None:
        """Count calls whose records are closed."""
        for record in records:
            self._add(record)

    def _add(self, record: CallRecord) -> None:
        if record.is_tunnel:
            self.never_fit += record.state == "down" and not self._empty.fits(record)
            return
        if record.at < self._warmup:
            return
        hops = self._hops(record.source)[record.destination]
        self._requested += 1
        self._requested_by_hops[hops] += 1
        self._requested_by_priority[record.priority] += 1
        self._bandwidth_requested += record.first_bandwidth
        if record.state == "blocked":
            self._blocked[f"blocked_{record.reason}"] += 1
            self._blocked_by_hops[hops] += 1
            self._blocked_by_priority[record.priority] += 1
            self.never_fit += not self._empty.fits(record)
            self._bandwidth_blocked += record.first_bandwidth
            return
        if record.state == "dropped":
            self._dropped += 1
        time = record.setup_time
        if time is None:
            self._abandoned += 1
            return
        self._accepted += 1
        if record.rerouted:
            self._rerouted += 1
        self._total_setup_time += time
        rounded = _rounded(time)
        self._setup_times[rounded] = self._setup_times.get(rounded, 0) + 1

    @property
    def calls(self) -> dict[str, int]:
        """How many had each outcome."""
        return {
            "requested": self._requested,
            "accepted": self._accepted,
            **self._blocked,
            "rerouted": self._rerouted,
            "dropped": self._dropped,
            "abandoned": self._abandoned,
        }

    @property
    def blocking(self) -> float:
        """The share of the calls that were blocked."""
        return sum(self._blocked.values()) / max(1, self._requested)

    @property
    def bandwidth_blocking(self) -> float:
        """The share of the requested bandwidth that was blocked."""
        return self._bandwidth_blocked / max(1, self._bandwidth_requested)

    def blocking_by_hops(self) -> dict[str, Blocking]:
        """By the fewest hops between a call's routers, with every link up."""
        return {
            "unreachable" if hops < 0 else str(hops): _blocking(asked, self._blocked_by_hops[hops])
            for hops in range(-1, len(self._requested_by_hops) - 1)
            if (asked := self._requested_by_hops[hops])
        }

    def blocking_by_priority(self) -> dict[str, Blocking]:
        """By set-up priority, for those that were asked for."""
        return {
            str(priority): _blocking(asked, self._blocked_by_priority[priority])
            for priority in range(WEAKEST + 1)
            if (asked := self._requested_by_priority[priority])
        }

    def setup_time(self) -> SetupTime:
        """Seconds from request to confirmation. The percentiles have three significant digits."""
        mean = self._total_setup_time / max(1, self._accepted) / SECOND
        p50, p90, p99, longest = map(self._percentile, (0.5, 0.9, 0.99, 1.0))
        return {"mean": mean, "p50": p50, "p90": p90, "p99": p99, "max": longest}

    def _percentile(self, share: float) -> float:
        rank = ceil(share * sum(self._setup_times.values()))
        for time, calls in sorted(self._setup_times.items()):
            rank -= calls
            if rank <= 0:
                return time / SECOND
        return 0.0


def _blocking(requested: int, blocked: int) -> Blocking:
    return {"requested": requested, "blocked": blocked, "blocking": blocked / requested}


def _rounded(time: int) -> int:
    """To three significant digits."""
    unit = 1
    while time // unit >= 1000:
        unit *= 10
    return (time + unit // 2) // unit * unit
