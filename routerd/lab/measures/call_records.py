"""The lab's record of each call, kept from the sources' reports until the call has ended."""

from collections.abc import Callable, Iterable

from routerd.lab.traffic.arrivals import Offer
from routerd.router.calls import blocking_reason
from routerd.router.journal import CallReport, CallState

_CLOSED_AT_A_TIME = 128  # a batch keeps the code that enters it in the processor's caches


class CallRecord:
    """One call. `route`, `reserve` and `delay_bound` are those of the last time that it came up."""

    def __init__(self, serial: int, offer: Offer) -> None:
        self.serial = serial
        self.offer = offer
        self.state: CallState = "setup"
        self.attempts = 0
        self.route: tuple[int, ...] = ()
        self.reserve = 0
        self.delay_bound: int | None = None
        self.setup_time: int | None = None
        self.rerouted = False

    @property
    def reason(self) -> str | None:
        """Why the call was blocked, if it was."""
        return blocking_reason(self.attempts) if self.state == "blocked" else None


class CallRecords:
    """Follows calls. `on_closed` takes each record once, some time after its call has ended."""

    def __init__(self, on_closed: Callable[[list[CallRecord]], None]) -> None:
        self.live: dict[str, CallRecord] = {}
        self.watched: dict[str, CallRecord | None] = {}
        """The calls whose records are kept after they end, because an event may name them."""
        self.opened = 0
        self.in_flight = 0
        self.on_load: Callable[[int, tuple[int, ...], int, int], None] | None = None
        """Hears the time, a route, and the rates that a call adds to it each way, or takes off."""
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
        if call in self.watched:
            self.watched[call] = record
        return record

    def on_reports(self, reports: list[CallReport]) -> None:
        """Take in what a source has said."""
        for report in reports:
            record = self.live.get(report.call)
            if record is None:
                continue
            record.attempts = report.attempts
            state = report.state
            if state == "up":
                record.route = report.route
                record.reserve = report.reserve
                record.delay_bound = report.delay_bound
                if record.setup_time is None:
                    record.setup_time = report.age
                else:
                    record.rerouted = True
            self.move(report.at, record, state)

    def drop_from(self, now: int, source: int) -> None:
        """A router has died, and its calls with it."""
        for record in [record for record in self.live.values() if record.offer.source == source]:
            self.move(now, record, "dropped")

    def move(self, now: int, record: CallRecord, state: CallState) -> None:
        """Change a live call's state."""
        was, record.state = record.state, state
        self.in_flight += (state in ("setup", "rerouting")) - (was in ("setup", "rerouting"))
        if self.on_load is not None and "up" in (was, state):
            sign, back = 1 if state == "up" else -1, record.offer.place.request.return_bandwidth
            self.on_load(now, record.route, sign * record.reserve, sign * back)
        if state != "up" and state != "rerouting":
            del self.live[record.offer.place.call]
            self._closed.append(record)
            self._hand_over(_CLOSED_AT_A_TIME)

    def close(self) -> None:
        """The run is over. Calls that are up stay so; one that never settled counts as dropped."""
        for record in self.live.values():
            if record.state != "up":
                record.state = "dropped"
            self._closed.append(record)
            self._hand_over(_CLOSED_AT_A_TIME)
        self._hand_over(0)
        self.live = {}

    def _hand_over(self, least: int) -> None:
        if len(self._closed) >= least:
            closed, self._closed = self._closed, []
            self._on_closed(closed)
