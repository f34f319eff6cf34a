"""The lab's record of each call, kept from the sources' reports until the call has ended."""

from collections.abc import Callable, Iterable

from routerd import hints
from routerd.lab.measures.call_record import CallRecord
from routerd.lab.measures.recovery import Recovery
from routerd.lab.traffic.arrivals import Offer
from routerd.router.by_call import by_call
from routerd.router.call_report import CallReport, CallState

_CLOSED_AT_A_TIME = 32  # a batch keeps the code that enters it in the processor's caches


class CallRecords:
    """Follows calls. `on_closed` takes each record once, some time after its call has ended."""

    def __init__(self, on_closed: Callable[[list[CallRecord]], None], recovery: Recovery) -> None:
        self.recovery = recovery
        self.tunnels: list[CallRecord] = []
        self.live: dict[str, CallRecord] = by_call()
        self.watched: dict[str, CallRecord | None] = {}
        """The calls whose records are kept after they end, because an event may name them."""
        self.opened = 0
        self.in_flight = 0
        self.on_load: Callable[[int, dict[int, int], int], None] | None = None
        """Hears the time, a call's rates by link, and +1 if they start or −1 if they end."""
        self.on_change: Callable[[int, CallRecord], None] | None = None
        """Hears the time, and the record of a watched call that has just changed."""
        self.on_up: Callable[[CallRecord], None] | None = None
        """Hears of each call that comes up, also after it has lost a route."""
        self._on_closed = on_closed
        self._closed: list[CallRecord] = []

    def watch(self, calls: Iterable[str]) -> None:
        """Keep these calls' records for good."""
        for call in calls:
            self.watched.setdefault(call, self.live.get(call))

    def open(self, offer: Offer) -> CallRecord:
        """A call is being placed."""
        call = offer.place.call
        record = self.live[call] = CallRecord(self.opened, offer)
        self.opened += 1
        self.in_flight += 1
        if record.is_tunnel:
            self.tunnels.append(record)
        if self.watched and call in self.watched:
            self.watched[call] = record
        return record

    def on_reports(self, reports: list[CallReport]) -> None:
        """Take in what a source has said."""
        for report in reports:
            record = self.live.get(report.call)
            if record is None:
                continue
            record.attempts, record.bandwidth = report.attempts, report.bandwidth
            record.attempts -= record.skipped
            if (
                report.cause
                or report.preempted
                or record.resizes_open
                or record.lost_at is not None
            ):
                self.recovery.on_report(record, report)
            if report.state == "up":
                self._come_up(record, report)
            else:
                self.move(report.at, record, report.state)

    def fetch(self, calls: list[str]) -> None:
        """A hint that these calls' records will soon be needed."""
        for call in calls:
            hints.fetch(self.live.get(call))

    def drop_from(self, now: int, source: int) -> None:
        """A router has died, and its calls with it. Its tunnels are down until it returns."""
        for record in [record for record in self.live.values() if record.source == source]:
            self.recovery.lose(record, now, to_failure=True)
            self.recovery.fail_resizes(now, record)
            record.reported = (0, 0, 0)
            self.move(now, record, "down" if record.is_tunnel else "dropped")

    def move(self, now: int, record: CallRecord, state: CallState) -> None:
        """Change a live call's state, to any but `up`."""
        self._leave_state(now, record)
        record.state = state
        if state in ("released", "blocked", "dropped"):
            if state == "dropped" or record.lost_at is not None or record.resizes_open:
                self.recovery.on_end(now, record)
            del self.live[record.call]
            self._closed.append(record)
            self._hand_over(_CLOSED_AT_A_TIME)
        else:
            record.standby, record.is_in_flight = (), state != "down"
            self.in_flight += record.is_in_flight
        if self.on_change is not None and record.call in self.watched:
            self.on_change(now, record)

    def close(self, now: int) -> None:
        """The run is over. Calls that are up stay so; one that never settled counts as lost."""
        for record in self.live.values():
            if record.state != "up":
                record.state = "down" if record.is_tunnel else "dropped"
            if record.state != "up" or record.resizes_open:
                self.recovery.on_end(now, record)
            self._closed.append(record)
            self._hand_over(_CLOSED_AT_A_TIME)
        self._hand_over(0)
        self.live = {}

    def _come_up(self, record: CallRecord, report: CallReport) -> None:
        """A call has come up, or something has changed of one that stays so."""
        has_new_route = record.state != "up" or report.cause == "switch"
        if self.on_up is not None and record.state != "up":
            self.on_up(record)
        if record.setup_time is None:
            record.setup_time = report.age
        elif has_new_route:
            record.rerouted = True
        if has_new_route or report.route != record.route:
            record.up_at = report.at
        self._leave_state(report.at, record)
        record.state, record.route, record.reserve = "up", report.route, report.reserve
        record.standby, record.standby_reserve = report.standby, report.standby_reserve
        record.delay_bound = report.delay_bound
        if self.on_load is not None:
            self.on_load(report.at, record.reservations(), 1)
        if self.on_change is not None and report.call in self.watched:
            self.on_change(report.at, record)

    def _leave_state(self, now: int, record: CallRecord) -> None:
        if record.is_in_flight:
            record.is_in_flight = False
            self.in_flight -= 1
        elif self.on_load is not None and record.state == "up":
            self.on_load(now, record.reservations(), -1)

    def _hand_over(self, least: int) -> None:
        if len(self._closed) >= least:
            closed, self._closed = self._closed, []
            self._on_closed(closed)
