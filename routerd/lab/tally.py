"""Figures about calls, kept in memory that does not grow with their number."""

from collections import Counter
from math import ceil
from typing import Any

from routerd.lab.ledger import Record
from routerd.lab.pairs import HopTable
from routerd.units import SECOND

_OUTCOMES = "requested accepted blocked_routing blocked_setup rerouted dropped abandoned"
_SIGNIFICANT_DIGITS = 3


class Tally:
    """Counts the calls that were offered from `warmup` on."""

    def __init__(self, warmup: int, hops: HopTable) -> None:
        self.calls = dict.fromkeys(_OUTCOMES.split(), 0)
        self._warmup = warmup
        self._hops = hops
        self._bandwidth_requested = self._bandwidth_blocked = 0
        self._requested_by_hops: Counter[int] = Counter()
        self._blocked_by_hops: Counter[int] = Counter()
        self._setup_times: Counter[int] = Counter()
        self._total_setup_time = 0

    def add(self, record: Record) -> None:
        """Count a call whose record is closed."""
        offer = record.offer
        if offer.at < self._warmup:
            return
        calls, request = self.calls, offer.place.request
        hops = self._hops(offer.source)[request.destination]
        calls["requested"] += 1
        self._requested_by_hops[hops] += 1
        self._bandwidth_requested += request.bandwidth
        if record.state == "blocked":
            calls[f"blocked_{record.reason}"] += 1
            self._blocked_by_hops[hops] += 1
            self._bandwidth_blocked += request.bandwidth
            return
        calls["dropped"] += record.state == "dropped"
        time = record.setup_time
        if time is None:
            calls["abandoned"] += 1
            return
        calls["accepted"] += 1
        calls["rerouted"] += record.rerouted
        self._total_setup_time += time
        self._setup_times[round(time, _SIGNIFICANT_DIGITS - len(str(time)))] += 1

    @property
    def blocking(self) -> float:
        """The share of the calls that were blocked."""
        return self._blocked_by_hops.total() / max(1, self.calls["requested"])

    @property
    def bandwidth_blocking(self) -> float:
        """The share of the requested bandwidth that was blocked."""
        return self._bandwidth_blocked / max(1, self._bandwidth_requested)

    def blocking_by_hops(self) -> dict[str, Any]:
        """By the fewest hops between a call's routers, with every link up."""
        return {
            "unreachable" if hops < 0 else str(hops): {
                "requested": requested,
                "blocked": self._blocked_by_hops[hops],
                "blocking": self._blocked_by_hops[hops] / requested,
            }
            for hops, requested in sorted(self._requested_by_hops.items())
        }

    def setup_time(self) -> dict[str, float]:
        """Seconds from request to confirmation. The percentiles have three significant digits."""
        shares = {"p50": 0.5, "p90": 0.9, "p99": 0.99, "max": 1.0}
        mean = self._total_setup_time / max(1, self.calls["accepted"]) / SECOND
        return {"mean": mean} | {name: self._percentile(share) for name, share in shares.items()}

    def _percentile(self, share: float) -> float:
        rank = ceil(share * self._setup_times.total())
        for time, calls in sorted(self._setup_times.items()):
            rank -= calls
            if rank <= 0:
                return time / SECOND
        return 0.0
