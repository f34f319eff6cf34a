"""What happens to calls once they are up: losses, outages, preemptions, moves and resizes.

1. An outage starts when the link really failed, or when the call was preempted. Its source only
   hears of that later. It ends when the call is up again, or has ended.
2. An outage that a failure began, and that ends with the call up, is one restoration.
3. Each counts if it happens after the warm-up, whenever its call arrived.
"""

from array import array
from collections.abc import Callable
from math import ceil

from routerd.lab.measures.call_record import CallRecord
from routerd.results.summary import RestorationTime
from routerd.router.call_report import CallReport
from routerd.units import SECOND


class Recovery:
    """`failed_at` says when a link failed that a source has heard of at a time, if it did."""

    def __init__(self, failed_at: Callable[[int, int], int | None]) -> None:
        self.counts_from = 0
        """The lab's time at which the warm-up ends."""
        self.preemptions = self.moves = self.resizes_done = self.resizes_failed = 0
        self.dropped_calls = self.dropped_bandwidth = 0
        self.restorations = array("q")
        self._failed_at = failed_at

    def on_report(self, record: CallRecord, report: CallReport) -> None:
        """Take in a report, before the record has."""
        now, counts = report.at, (report.preempted, report.resized, report.not_resized)
        preempted, done, failed = (
            new - old for new, old in zip(counts, record.reported, strict=True)
        )
        record.reported = counts
        record.preempted += preempted
        record.resizes_open -= done + failed
        if now >= self.counts_from:
            self.preemptions += preempted
            self.resizes_done += done
            self.resizes_failed += failed
            self.moves += report.cause in ("move", "resize") and report.route != record.route
        if report.lost_at is not None:
            self.lose(record, report.lost_at, to_failure=False)
        elif report.link >= 0:
            failed_at = self._failed_at(report.link, now)
            self.lose(record, now if failed_at is None else failed_at, to_failure=True)
        if report.state == "up" and record.lost_at is not None:
            if record.lost_to_failure and record.lost_at >= self.counts_from:
                self.restorations.append(now - record.lost_at)
            _end_outage(record, now)

    def lose(self, record: CallRecord, at: int, to_failure: bool) -> None:
        """Rule 1: a call that was up has lost its route."""
        if record.state == "up":
            record.lost_at, record.lost_to_failure = max(at, record.up_at), to_failure

    def on_end(self, now: int, record: CallRecord) -> None:
        """A call has ended, or the run has."""
        _end_outage(record, now)
        self.fail_resizes(now, record)
        if record.state == "dropped" and now >= self.counts_from:
            self.dropped_calls += 1
            self.dropped_bandwidth += record.bandwidth

    def fail_resizes(self, now: int, record: CallRecord) -> None:
        """The resizes that a source has not answered will never be done."""
        self.count_resize(now, is_done=False, times=record.resizes_open)
        record.resizes_open = 0

    def count_resize(self, now: int, is_done: bool, times: int = 1) -> None:
        """Count a resize that no router has reported on."""
        if now >= self.counts_from:
            self.resizes_done += times * is_done
            self.resizes_failed += times * (not is_done)

    def restoration_time(self) -> RestorationTime:
        """Rule 2, in seconds; unknown if there was none."""
        times = sorted(self.restorations)
        p50, p99, longest = (
            times[ceil(share * len(times)) - 1] / SECOND if times else None
            for share in (0.5, 0.99, 1)
        )
        return {"p50": p50, "p99": p99, "max": longest}


def _end_outage(record: CallRecord, now: int) -> None:
    if record.lost_at is not None:
        record.outage += max(0, now - record.lost_at)
        record.lost_at = None
