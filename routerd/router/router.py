"""The router: it wires the parts together and dispatches. It does no I/O and reads no clock.

A driver gives it inputs with `receive`, `command` and `wake`. After one input or several, it
calls `flush`, empties `outbox`, `events`, `reports` and `tapped`, and wakes it at `wake_at`.
"""

from collections.abc import Callable
from typing import Any

from routerd.router.books.admission import Admission
from routerd.router.commands import (
    Advertise,
    Begin,
    Carrier,
    Command,
    EndHistory,
    Finish,
    ForgetPeaks,
    HangUp,
    Place,
    PlaceAll,
    Refresh,
    Resize,
    SetFlooding,
    Settle,
)
from routerd.router.config import RouterConfig
from routerd.router.feedback import Feedback
from routerd.router.flooding.advertising import Advertiser
from routerd.router.flooding.flooding import Flooding, Origin
from routerd.router.flooding.instant import InstantFlooding, SharedDatabase
from routerd.router.history import History
from routerd.router.journal import Journal
from routerd.router.link_state.database import Database
from routerd.router.link_state.versions import Versions
from routerd.router.neighbors.adjacency import Adjacencies, Adjacency
from routerd.router.neighbors.channel import Channel, ReliableChannel, bare_ports
from routerd.router.neighbors.lanes import Gaps, TwoLaneChannel
from routerd.router.neighbors.outbox import Outbox
from routerd.router.neighbors.processing import Processing
from routerd.router.neighbors.ranges import Ranges
from routerd.router.neighbors.sifting import Sifter
from routerd.router.neighbors.tap import Sent, Tap
from routerd.router.planner import Planner
from routerd.router.signalling import Signalling
from routerd.router.source.calls import Calls
from routerd.router.source.source import Source
from routerd.router.stopwatch import Stopwatch
from routerd.router.timers import Timers
from routerd.routing.age_aware import AgeAware
from routerd.seeds import stream
from routerd.units import SECOND
from routerd.wire.codec import Packer
from routerd.wire.messages import (
    Advertisement,
    Bundle,
    EngineeredAdvertisement,
    Hello,
    LoadUpdate,
    Message,
    Segment,
)
from routerd.wire.rejection import RejectedError

_FAR_BEHIND = SECOND // 4


class Router:
    """One switch. `incarnation` must be higher each time that the same router starts."""

    def __init__(
        self,
        config: RouterConfig,
        incarnation: int = 1,
        shared: SharedDatabase | None = None,
        stopwatch: Stopwatch | None = None,
        outbox: Outbox | None = None,
        versions: Versions | None = None,
    ) -> None:
        self.config = config
        self.outbox = Outbox() if outbox is None else outbox
        self.timers = timers = Timers()
        self.journal = journal = Journal(config.name, config.log)
        self.events = journal.events
        self.reports = journal.reports
        self.tapped: list[Sent] = []
        self.tap = Tap(config, self.outbox, self.tapped) if config.tapped else None
        self.ready: dict[int, ReliableChannel] = {}
        self.histories: dict[int, History[Any]] = {}
        self.needs_flush = config.tapped
        """False for as long as `flush` can have nothing to do."""
        self._packer = Packer(config.on_loopback)
        self._gaps = Gaps(config)
        database = shared or Database(config.router_count, config.link_count, versions)
        self.database = database
        self.channels = [self._channel(port) for port in range(len(config.ports))]
        self._bare_ports = 0
        self.adjacencies = Adjacencies(
            config, incarnation, self.outbox, timers, self._on_up, self._on_down
        )
        self._ports = self.adjacencies.ports
        self._times_silence = config.adjacency.hello is not None or config.keeps_ages
        if config.keeps_ages and not database.graph.heard:
            database.graph.heard.extend([0] * config.link_count)
        self.admission = admission = Admission(config, journal)
        self.planner = planner = Planner(
            config, database.graph, admission, timers, journal, stopwatch or Stopwatch()
        )
        self.flooding = self._flooding(shared)
        self.advertiser = Advertiser(
            config, incarnation, admission, timers, journal, database, self.flooding
        )
        self.signalling = Signalling(
            config, self.channels, admission, planner, database, journal, self.advertiser.on_refusal
        )
        if isinstance(planner.algorithm, AgeAware):
            self.signalling.feedback = Feedback(
                config, planner.algorithm, database, admission, self.signalling.reservations
            )
        database.notes_arrivals = bool(database.graph.heard) or database.listener is not None
        source = Source(config, planner, self.signalling, database, journal)
        self.calls = Calls(config, source, planner, timers)
        times = config.processing
        self.processing = Processing(times, self._ports, timers, self.signalling.on_signal)
        self._delays_signals = bool(times.setup or times.release)
        self._sifter = Sifter(database)
        self._ranges = Ranges(config, database)
        admission.watcher = self.advertiser
        self.signalling.caller = self.calls
        self._commands: dict[type, Callable[[int, Any], None]] = {
            PlaceAll: self._on_place_all,
            Resize: self.calls.resize,
            HangUp: self.calls.hang_up,
            Carrier: self._on_carrier,
            SetFlooding: self._on_set_flooding,
            Advertise: self.advertiser.advertise,
            Begin: self._on_begin,
            Finish: self._on_finish,
            Settle: self._on_settle,
            ForgetPeaks: self._on_forget_peaks,
            EndHistory: self._on_end_history,
            Refresh: self._on_refresh,
        }

    @property
    def wake_at(self) -> int:
        """The earliest of the router's own deadlines."""
        return self.timers.earliest

    def start(self, now: int, unplugged: tuple[int, ...] = ()) -> None:
        """Power on. The `unplugged` ports have no carrier."""
        if self.journal.info:
            self.journal.log(now, "start")
        for port in unplugged:
            self.adjacencies.set_carrier(now, port, present=False)
        phases = stream(self.config.seed, "phases", self.config.number)
        # Each part is given a draw, used or not, so one policy never shifts another's phase.
        for part in (self.adjacencies, self.advertiser, self.planner, self.calls.upkeep):
            part.start(now, phases.random())

    def receive(self, now: int, port: int, message: Message) -> None:
        """Take a message from the neighbour on this port. One that is out of range is counted."""
        kind = type(message)
        if kind is Segment or kind is Hello:
            self._on_datagram(now, port, message)
            return
        if self._is_open(port):  # for a bare payload, which never came off the wire
            if self._times_silence:
                self.hear(now, port)
            self._dispatch(now, port, message)

    def hear(self, at: int, port: int) -> None:
        """Take a bare payload as a sign of life. It is enough to learn of it by the next `wake`."""
        adjacency = self._ports[port]
        if adjacency.up:
            adjacency.heard_at = max(adjacency.heard_at, at)

    def command(self, now: int, command: Command) -> None:
        """Do as the operator says."""
        if isinstance(command, Place):  # by far the most frequent
            self.calls.place(now, command)
        else:
            self._commands[type(command)](now, command)

    def wake(self, now: int) -> None:
        """Do whatever is due."""
        late = now - self.timers.earliest
        if late > 0:
            self.adjacencies.excuse(now, late)
        self._gaps.on_wake(late)
        self.advertiser.is_behind = late > _FAR_BEHIND
        self.timers.fire(now)

    def flush(self, now: int) -> None:
        """Batch into the outbox what the latest inputs have queued, and note what has changed."""
        for channel in self.ready.values():
            channel.transmit(now)
        self.ready.clear()
        if self.histories:
            for history in self.histories.values():
                history.note(now)
        if self.tap is not None:
            self.tap.note(now)

    def keep_history(self, key: int, history: History[Any]) -> None:
        """Have `flush` note its changes, until `EndHistory`."""
        self.histories[key] = history
        self.needs_flush = True

    def distrust(self, port: int) -> None:
        """A lossless link is so no longer. The neighbour must be told in the same instant."""
        was_open, adjacency = self.channels[port].is_open, self._ports[port]
        self.channels[port] = self._reliable_channel(port)
        if was_open:
            self.channels[port].open(adjacency.session, adjacency.peer)
        self._note_bare_ports()

    def _note_bare_ports(self) -> None:
        self._bare_ports = self.flooding.bare_ports = bare_ports(self.channels)
        self.signalling.bare_outbox = self.outbox if self._bare_ports else None

    def _is_open(self, port: int) -> bool:
        if self._bare_ports:
            return self._bare_ports >> port & 1 == 1
        channel = self.channels[port]
        return channel.is_open

    def _channel(self, port: int) -> Channel:
        if self.config.ports[port].lossless:
            make = Channel if self.tap is None else self.tap.channel
            return make(port, self.outbox, self.journal.counters)
        return self._reliable_channel(port)

    def _reliable_channel(self, port: int) -> Channel:
        self.needs_flush = True
        counters, delay = self.journal.counters, self.config.ports[port].delay
        parts = (port, self.outbox, counters, self.timers, self.ready, self._packer, delay)
        if self.config.two_lanes:
            lanes = TwoLaneChannel if self.tap is None else self.tap.two_lane_channel
            return lanes(self.database, self._gaps, *parts)
        return (ReliableChannel if self.tap is None else self.tap.reliable_channel)(*parts)

    def _flooding(self, shared: SharedDatabase | None) -> Origin:
        if shared is not None:
            return InstantFlooding(self.config, shared, self.journal)
        return Flooding(
            self.config,
            self.database,
            self.channels,
            self.outbox,
            self.journal,
            self._on_topology,
            lambda now, port: self.advertiser.on_topology(now, port),
        )

    def _dispatch(self, now: int, port: int, message: Any) -> None:
        if type(message) is Advertisement or type(message) is EngineeredAdvertisement:
            self.flooding.on_advertisement(now, port, message)
        elif type(message) is LoadUpdate:
            self.flooding.on_load_update(now, port, message)
        elif self._delays_signals:
            self.processing.hold(now, port, message)
        else:
            self.signalling.on_signal(now, port, message)

    def _on_datagram(self, now: int, port: int, message: Any) -> None:
        try:
            if isinstance(message, Segment):
                self._on_segment(now, port, message)
            else:
                self.adjacencies.on_hello(now, port, message)
        except RejectedError as rejected:
            self.journal.counters.reject(rejected.reason)

    def _on_segment(self, now: int, port: int, segment: Segment) -> None:
        segment = self._sifter.sift(segment)
        self._ranges.check(port, segment)
        if not self.adjacencies.is_current(port, segment):
            return
        channel = self.channels[port]
        channel.check(segment)
        self._sifter.withdraw_known(channel)
        self.adjacencies.on_segment(now, port)
        for message in channel.accept(now, segment):
            if type(message) is not Bundle:
                self._dispatch(now, port, message)

    def _on_up(self, now: int, adjacency: Adjacency) -> None:
        port = adjacency.port
        link = self.admission.links[port]
        link.up = True
        if self.journal.info:
            self.journal.log(now, "neighbor_up", link=link.label)
        self.advertiser.on_topology(now, port)
        self.channels[port].open(adjacency.session, adjacency.peer)
        self._note_bare_ports()
        self.flooding.exchange(port)

    def _on_down(self, now: int, port: int, cause: str) -> None:
        link = self.admission.links[port]
        link.up = False
        self.journal.counters.adjacencies_lost += 1
        if self.journal.info:
            self.journal.log(now, "neighbor_down", link=link.label, cause=cause)
        self.channels[port].close()
        self._note_bare_ports()
        self.advertiser.on_topology(now, port)
        self.signalling.on_port_down(now, port)

    def _on_place_all(self, now: int, command: PlaceAll) -> None:
        for place in command.places:
            self.calls.place(now, place)

    def _on_carrier(self, now: int, carrier: Carrier) -> None:
        self.adjacencies.set_carrier(now, carrier.port, carrier.present)

    def _on_set_flooding(self, now: int, change: SetFlooding) -> None:
        if self.database.listener is not None:
            self.database.listener.set_flooding(change)
        self.advertiser.set_flooding(now, change)

    def _on_begin(self, now: int, begin: Begin) -> None:
        if isinstance(self.database, SharedDatabase):
            self.database.begun = True
        self.planner.begin(now, now if begin.at is None else begin.at)

    def _on_finish(self, now: int, _: Finish) -> None:
        self.calls.finished = self.advertiser.finished = self.planner.finished = True
        self.calls.tunnels.finished = self.calls.upkeep.finished = True

    def _on_settle(self, now: int, _: Settle) -> None:
        self._gaps.end()

    def _on_forget_peaks(self, now: int, _: ForgetPeaks) -> None:
        for link in self.admission.links:
            link.least_available = link.available

    def _on_end_history(self, now: int, end: EndHistory) -> None:
        self.histories.pop(end.key, None)

    def _on_refresh(self, now: int, _: Refresh) -> None:
        self._on_topology(now)

    def _on_topology(self, now: int) -> None:
        self.planner.on_topology(now)
        self.calls.on_topology(now)
