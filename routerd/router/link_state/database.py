"""The link-state database: the newest advertisement of each link, kept in flat arrays.

Installing an advertisement records it and computes nothing. A link is usable only while both
its ends advertise it as up.
"""

from collections.abc import Iterator
from sys import intern

from routerd.router.journal import link_label
from routerd.router.link_state.listener import Listener
from routerd.router.link_state.versions import Versions, VersionTable
from routerd.routing.graph import Graph
from routerd.units import UNLIMITED
from routerd.wire.messages import Advertisement, EngineeredAdvertisement, LoadUpdate, engineered
from routerd.wire.rows import RowWriter

_UNLIMITED = UNLIMITED  # compiled, this one is a C value


class Database:
    """What has been advertised. `graph` is the part that routing reads.

    A runtime may say where to keep the `versions`, which must then be all 0.
    """

    def __init__(
        self, router_count: int, link_count: int, versions: Versions | None = None
    ) -> None:
        self.graph = Graph(router_count, link_count)
        self.epoch, self.sequence = versions or VersionTable(1, link_count).column(0)
        """0 for a link that has never been advertised."""
        self._is_known = bytearray(link_count)
        self.up = bytearray(link_count)
        self.names = self.graph.names
        self.links_gained = 0
        """How often a link has become usable."""
        self.notes_arrivals = False
        """Whether `hear` has anything to do."""
        self.listener: Listener | None = None
        """Only under age-aware routing."""
        self._ordinal = self.graph.ordinal
        self._heard = self.graph.heard
        self._has_unreserved = False  # so that most networks never look at that table
        self._engineered: set[int] = set()  # the links with a limit or with groups
        self._unreserved, self._limit = self.graph.unreserved, self.graph.limit
        # The same arrays again, which the compiled build holds as C arrays.
        graph = self.graph
        self._sequence, self._epoch = self.sequence, self.epoch
        self._available, self._buffer = graph.available, graph.buffer
        self._source, self._target, self._usable = graph.source, graph.target, graph.usable
        self._capacity, self._delay, self._metric = graph.capacity, graph.delay, graph.metric
        self._view = (-1, b"")

    def compare(self, link: int, epoch: int, sequence: int) -> int:
        """1 if this version of a link's advertisement is newer than ours, 0 if it is ours, else -1.

        The higher epoch is the newer and, within an epoch, the higher sequence number.
        """
        if epoch != self._epoch[link]:
            return 1 if epoch > self._epoch[link] else -1
        held = self._sequence[link]
        return 1 if sequence > held else -1 if sequence < held else 0

    def has_epoch(self, link: int, epoch: int) -> bool:
        """Whether our advertisement of a link is of this epoch."""
        return epoch == self._epoch[link]

    def has_load(
        self, link: int, available: int, buffer: int | None, unreserved: tuple[int, ...]
    ) -> bool:
        """Whether our advertisement of a link says just this."""
        return (
            available == self._available[link]
            and (buffer is None or self._buffer[link] == buffer)
            and unreserved == (self._unreserved.get(link, ()) if self._has_unreserved else ())
        )

    def has_room_for(self, update: LoadUpdate) -> bool:
        """Whether no more is said to be left of a link than it has."""
        link = update.link
        most = update.unreserved[0] if update.unreserved else update.available
        if self._limit and most > self._limit.get(update.link, most):
            return False
        return most <= self._capacity[link]

    def install(self, advertisement: Advertisement) -> bool:
        """Record an advertisement, and say whether it is news of the topology."""
        link = advertisement.link
        unreserved: tuple[int, ...] = ()
        if type(advertisement) is EngineeredAdvertisement:
            unreserved = advertisement.unreserved
        self.update(
            link, advertisement.sequence, advertisement.available, advertisement.buffer, unreserved
        )
        epoch = advertisement.epoch
        if epoch == self._epoch[link]:
            return False
        self._install_topology(advertisement)
        return True

    def update(
        self,
        link: int,
        sequence: int,
        available: int,
        buffer: int | None,
        unreserved: tuple[int, ...],
    ) -> None:
        """Record the part of an advertisement that changes with the load."""
        self._sequence[link] = sequence
        self._available[link] = available
        if buffer is not None:  # a router with no limit says so in its news of the topology
            self._buffer[link] = buffer
        if unreserved:
            self._unreserved[link], self._has_unreserved = unreserved, True
        elif self._has_unreserved:
            self._unreserved.pop(link, None)

    def hear(self, now: int, link: int) -> None:
        """Record when news of a link came, if the algorithm wants to know.

        Call it for each advertisement of another's link, changed or not, just after it has been
        installed: the listener reads it from the graph.
        """
        if not self.notes_arrivals:
            return
        if self._heard:
            self._heard[link] = now
        if self.listener is not None:
            self.listener.hear(now, link)

    def _install_topology(self, advertisement: Advertisement) -> None:
        link, source, target = advertisement.link, advertisement.source, advertisement.target
        self._epoch[link] = advertisement.epoch
        self.up[link], self._is_known[link] = advertisement.up, True
        self._ordinal[link] = advertisement.ordinal
        if not self.names[source]:
            self.names[source] = intern(advertisement.source_name)
        if not self.names[target]:
            self.names[target] = intern(advertisement.target_name)
        self._source[link] = source
        self._target[link] = target
        if advertisement.buffer is None:
            self._buffer[link] = _UNLIMITED
        self._capacity[link] = advertisement.capacity
        self._delay[link] = advertisement.delay
        self._metric[link] = advertisement.metric
        if type(advertisement) is EngineeredAdvertisement:
            self._install_engineering(advertisement)
        back = link ^ 1
        usable = (
            self.up[link] == self.up[back] == 1
            and self._source[back] == target
            and self._target[back] == source
        )
        if usable or self._usable[link]:
            self.links_gained += usable
            self._usable[link] = self._usable[back] = usable
            self.graph.version += 1

    def _install_engineering(self, advertisement: EngineeredAdvertisement) -> None:
        graph, link = self.graph, advertisement.link
        self._engineered.add(link)
        graph.limit[link] = advertisement.limit
        graph.colors[link], graph.srlgs[link] = advertisement.colors, advertisement.srlgs

    def advertisement(self, link: int) -> Advertisement:
        """The newest advertisement of a link, made again from the arrays."""
        source, target, buffer = self._source[link], self._target[link], self._buffer[link]
        plain = Advertisement(
            link,
            self._sequence[link],
            self._epoch[link],
            bool(self.up[link]),
            self._available[link],
            None if buffer == _UNLIMITED else buffer,
            source,
            target,
            self.names[source],
            self.names[target],
            self._ordinal[link],
            self._capacity[link],
            self._delay[link],
            self._metric[link],
        )
        if (self._engineered or self._has_unreserved) and (
            link in self._engineered or link in self._unreserved
        ):
            graph = self.graph
            return engineered(
                plain,
                graph.limit.get(link, plain.capacity),
                self._unreserved.get(link, ()),
                graph.colors.get(link, ()),
                graph.srlgs.get(link, ()),
            )
        return plain

    def write_row(self, rows: RowWriter, link: int, is_whole: bool) -> bool:
        """Write a link's advertisement, or only its load, if a row can say it all."""
        if self._buffer[link] != _UNLIMITED or (self._has_unreserved and link in self._unreserved):
            return False
        metric = self._metric[link] if is_whole else 0.0
        whole_metric = int(metric)
        if is_whole and (whole_metric != metric or (self._engineered and link in self._engineered)):
            return False
        rows.start_row(link, self._epoch[link], self._sequence[link], self._available[link])
        if is_whole:
            source, target, ordinal = self._source[link], self._target[link], self._ordinal[link]
            up, capacity, delay = self.up[link] == 1, self._capacity[link], self._delay[link]
            rows.end_link(up, source, target, ordinal, capacity, delay, whole_metric, self.names)
        else:
            rows.end_load()
        return True

    def advertisements(self) -> Iterator[Advertisement]:
        """Everything that is known, for a new neighbour."""
        link = -1
        while (link := self._is_known.find(1, link + 1)) >= 0:
            yield self.advertisement(link)

    def view(self) -> bytes:
        """A byte for each link: 1 if it is usable."""
        if self._view[0] != self.graph.version:
            self._view = (self.graph.version, bytes(self._usable))
        return self._view[1]

    def label(self, link: int) -> str:
        """A link's name for the log. A router that has just restarted may know only its number."""
        if not self.sequence[link]:
            return f"#{link}"
        source, target = self._source[link], self._target[link]
        return link_label(self.names[source], self.names[target], self._ordinal[link])

    def routers_on(self, route: tuple[int, ...]) -> tuple[str, ...]:
        """The names along a route."""
        return (self.names[self._source[route[0]]], *[self.names[self._target[k]] for k in route])
