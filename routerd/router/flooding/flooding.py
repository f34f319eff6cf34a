"""Flooding, which carries advertisements to every router.

1. A new neighbour is sent the whole database.
2. A newer advertisement is installed, and sent on by every port but the one that it came by.
3. Any other is dropped without an answer, so nothing undoes the scope's thinning.
4. The scope may thin news of bandwidth, but never news of the topology.
5. An advertisement of our own link that outranks ours is from before a restart. It is not
   installed: the advertiser answers with the link as it now stands.
6. A `LoadUpdate` stands for the advertisement of its epoch, with these new values.
"""

from collections.abc import Callable

from routerd.router.config import RouterConfig
from routerd.router.flooding.scope import SCOPES
from routerd.router.journal import Journal
from routerd.router.link_state.database import Database
from routerd.router.neighbors.channel import Channel
from routerd.router.neighbors.outbox import Outbox
from routerd.wire.messages import Advertisement, LoadUpdate

NO_PORT = -1


class Origin:
    """How a router's own advertisements set out. Those of this base go nowhere."""

    def __init__(self) -> None:
        self.bare_ports = 0
        """What `channel.bare_ports` says of the router's channels."""

    def exchange(self, port: int) -> None:
        """Bring a new neighbour up to date."""

    def originate(self, now: int, advertisement: Advertisement) -> None:
        """Spread the news that one of our links has gone up or down."""

    def update(
        self,
        now: int,
        link: int,
        sequence: int,
        available: int,
        buffer: int | None,
        unreserved: tuple[int, ...],
    ) -> None:
        """Spread the load of one of our links."""

    def on_advertisement(self, now: int, port: int, advertisement: Advertisement) -> None:
        """Take in one that a neighbour has sent."""

    def on_load_update(self, now: int, port: int, update: LoadUpdate) -> None:
        """Take in its short form."""


class Flooding(Origin):
    """Floods over the channels. `on_topology` hears of news, and `on_own` of rule 5."""

    def __init__(
        self,
        config: RouterConfig,
        database: Database,
        channels: list[Channel],
        outbox: Outbox,
        journal: Journal,
        on_topology: Callable[[int], None],
        on_own: Callable[[int, int], None],
    ) -> None:
        super().__init__()
        self._number = config.number
        self._has_lanes = config.two_lanes
        self._logs = journal.debug
        self._database = database
        self._channels = channels
        self._outbox = outbox
        self._journal, self._counters = journal, journal.counters
        self._on_topology = on_topology
        self._on_own = on_own
        self._own_ports = {port.link: number for number, port in enumerate(config.ports)}
        scope = SCOPES.get(config.flooding.scope)
        self._scope = None if scope is None else scope(config, database.graph)

    def exchange(self, port: int) -> None:
        """Rule 1."""
        for advertisement in self._database.advertisements():
            self._channels[port].advertise(advertisement)

    def originate(self, now: int, advertisement: Advertisement) -> None:
        self._spread(now, NO_PORT, advertisement)

    def update(
        self,
        now: int,
        link: int,
        sequence: int,
        available: int,
        buffer: int | None,
        unreserved: tuple[int, ...],
    ) -> None:
        is_change = self._is_change(link, available, buffer, unreserved)
        self._database.update(link, sequence, available, buffer, unreserved)
        self._send_load(NO_PORT, self._database.advertisement(link), is_change)

    def on_advertisement(self, now: int, port: int, advertisement: Advertisement) -> None:
        """Rules 2, 3 and 5."""
        link, source = advertisement.link, advertisement.source
        order = self._database.compare(link, advertisement.epoch, advertisement.sequence)
        if order > 0 and source == self._number:
            self._on_own(now, self._own_ports[link])
            return
        if order >= 0 and self._has_lanes:
            self._withdraw(port, link)
        if order > 0:
            self._spread(now, port, advertisement)
            if self._logs or self._database.notes_arrivals:
                self._note(now, link)

    def on_load_update(self, now: int, port: int, update: LoadUpdate) -> None:
        """Rules 2, 3 and 6."""
        database, link = self._database, update.link
        if not database.has_epoch(link, update.epoch):
            return
        order = database.compare(link, update.epoch, update.sequence)
        if order >= 0:
            self._withdraw(port, link)
        if order > 0 and update.link not in self._own_ports and database.has_room_for(update):
            available, buffer, unreserved = update.available, update.buffer, update.unreserved
            is_change = self._is_change(link, available, buffer, unreserved)
            database.update(link, update.sequence, available, buffer, unreserved)
            self._pass_on(port, link, is_change)
            self._note(now, link)

    def _spread(self, now: int, came_by: int, advertisement: Advertisement) -> None:
        """Rules 2 and 4."""
        if self._database.install(advertisement):
            self._on_topology(now)
            self._send_everywhere(came_by, advertisement)
        else:
            self._send_load(came_by, advertisement, True)

    def _withdraw(self, port: int, link: int) -> None:
        channel = self._channels[port]
        channel.withdraw(link)

    def _note(self, now: int, link: int) -> None:
        self._database.hear(now, link)
        if self._logs:
            advertisement = self._database.advertisement(link)
            self._journal.log(
                now,
                "install",
                link=self._database.label(link),
                available=advertisement.available,
                up=None if advertisement.up else False,
            )

    def _is_change(
        self, link: int, available: int, buffer: int | None, unreserved: tuple[int, ...]
    ) -> bool:
        """Under a scope, what is a refresh here may be the first that a neighbour hears."""
        if not self._has_lanes or self._scope is not None:
            return True
        return not self._database.has_load(link, available, buffer, unreserved)

    def _send_everywhere(self, came_by: int, advertisement: Advertisement) -> None:
        if ports := self.bare_ports:
            if came_by != NO_PORT:
                bit = 1
                ports &= ~(bit << came_by)
            self._counters.advertisement_messages += self._outbox.add_to_each(ports, advertisement)
            return
        for port in range(len(self._channels)):
            channel = self._channels[port]
            if port != came_by and channel.is_open:
                channel.advertise(advertisement)

    def _pass_on(self, came_by: int, link: int, is_change: bool) -> None:
        """The whole advertisement is made again only for those that need it."""
        if self._scope is not None:
            self._send_load(came_by, self._database.advertisement(link), is_change)
            return
        for port in range(len(self._channels)):
            channel = self._channels[port]
            if port != came_by and channel.is_open and not channel.pass_on(link, is_change):
                channel.advertise_load(self._database.advertisement(link), is_change)

    def _send_load(self, came_by: int, advertisement: Advertisement, is_change: bool) -> None:
        if self._scope is not None:
            for port in self._scope.ports(advertisement):
                self._send_load_by(port, came_by, advertisement, is_change)
        elif self._has_lanes:
            for port in range(len(self._channels)):
                self._send_load_by(port, came_by, advertisement, is_change)
        else:
            self._send_everywhere(came_by, advertisement)

    def _send_load_by(
        self, port: int, came_by: int, advertisement: Advertisement, is_change: bool
    ) -> None:
        channel = self._channels[port]
        if port != came_by and channel.is_open:
            channel.advertise_load(advertisement, is_change)
