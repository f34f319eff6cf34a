"""Figures about calls, kept in memory that does not grow with their number."""

from math import ceil

from routerd.lab.measures.call_record import CallRecord
from routerd.lab.measures.room import Room
from routerd.lab.traffic.pairs import HopTable
from routerd.results.summary import Blocking, SetupTime
from routerd.units import SECOND
from routerd.wire.request import WEAKEST


class CallStatistics:
    """Counts the calls that were offered from `warmup` on. Tunnels are counted elsewhere."""

    def __init__(self, warmup: int, hops: HopTable, empty: Room) -> None:
        self._requested = self._accepted = self._rerouted = self._dropped = self._abandoned = 0
        self._blocked = {"blocked_routing": 0, "blocked_setup": 0}
        self.never_fit = 0
        """Blocked calls, and tunnels that are down, which the empty network has no route for."""
        self._empty = empty
        self._requested_by_priority = [0] * (WEAKEST + 1)
        self._blocked_by_priority = [0] * (WEAKEST + 1)
        self._warmup = warmup
        self._hops = hops
        self._bandwidth_requested = self._bandwidth_blocked = 0
        self._requested_by_hops: dict[int, int] = {}
        self._blocked_by_hops: dict[int, int] = {}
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
        request = record.request
        hops = self._hops(record.source)[request.destination]
        self._requested += 1
        _count(self._requested_by_hops, hops)
        self._requested_by_priority[record.priority] += 1
        self._bandwidth_requested += request.bandwidth
        if record.state == "blocked":
            self._blocked[f"blocked_{record.reason}"] += 1
            _count(self._blocked_by_hops, hops)
            self._blocked_by_priority[record.priority] += 1
            self.never_fit += not self._empty.fits(record)
            self._bandwidth_blocked += request.bandwidth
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
        _count(self._setup_times, _rounded(time))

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
        return sum(self._blocked_by_hops.values()) / max(1, self._requested)

    @property
    def bandwidth_blocking(self) -> float:
        """The share of the requested bandwidth that was blocked."""
        return self._bandwidth_blocked / max(1, self._bandwidth_requested)

    def blocking_by_hops(self) -> dict[str, Blocking]:
        """By the fewest hops between a call's routers, with every link up."""
        return {
            "unreachable" if hops < 0 else str(hops): {
                "requested": requested,
                "blocked": self._blocked_by_hops.get(hops, 0),
                "blocking": self._blocked_by_hops.get(hops, 0) / requested,
            }
            for hops, requested in sorted(self._requested_by_hops.items())
        }

    def blocking_by_priority(self) -> dict[str, Blocking]:
        """By set-up priority, for those that were asked for."""
        counts = zip(self._requested_by_priority, self._blocked_by_priority, strict=True)
        return {
            str(priority): {"requested": asked, "blocked": blocked, "blocking": blocked / asked}
            for priority, (asked, blocked) in enumerate(counts)
            if asked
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


def _count(counts: dict[int, int], key: int) -> None:
    counts[key] = counts.get(key, 0) + 1


def _rounded(time: int) -> int:
    """To three significant digits."""
    unit = 1
    while time // unit >= 1000:
        unit *= 10
    return (time + unit // 2) // unit * unit
