"""Flooding, which carries advertisements to every router.

1. A new neighbour is sent the whole database.
2. A newer advertisement is installed, and sent on by every port but the one that it came by.
3. Any other is dropped without an answer, so nothing undoes the scope's thinning.
4. The scope may thin news of bandwidth, but never news of the topology.
5. An advertisement of our own link that outranks ours is from before a restart. It is not
   installed: the advertiser answers with the link as it now stands.
"""

from collections.abc import Callable, Sequence

from routerd.router.channel import Channel
from routerd.router.config import RouterConfig
from routerd.router.database import Database
from routerd.router.journal import Journal
from routerd.router.scope import SCOPES
from routerd.wire.messages import Advertisement

NO_PORT = -1


class Origin:
    """How a router's own advertisements set out. Those of this base go nowhere."""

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


class Flooding(Origin):
    """Floods over the channels. `on_topology` hears of news, and `on_own` of rule 5."""

    def __init__(
        self,
        config: RouterConfig,
        database: Database,
        channels: list[Channel],
        journal: Journal,
        on_topology: Callable[[int], None],
        on_own: Callable[[int, int], None],
    ) -> None:
        self._database = database
        self._channels = channels
        self._journal = journal
        self._on_topology = on_topology
        self._on_own = on_own
        self._own_ports = {port.link: number for number, port in enumerate(config.ports)}
        self._every_port = tuple(range(len(channels)))
        self._scope = SCOPES[config.flooding.scope](config, database.graph)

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
        self._database.update(link, sequence, available, buffer, unreserved)
        advertisement = self._database.advertisement(link)
        self._send(self._scope.ports(advertisement), NO_PORT, advertisement)

    def on_advertisement(self, now: int, port: int, advertisement: Advertisement) -> None:
        """Rules 2, 3 and 5."""
        if not self._database.is_newer(advertisement):
            return
        link = advertisement.link
        if link in self._own_ports:
            self._on_own(now, self._own_ports[link])
            return
        self._spread(now, port, advertisement)
        self._database.hear(now, link)
        if self._journal.debug:
            self._journal.log(
                now,
                "install",
                link=self._database.label(link),
                available=advertisement.available,
                up=None if advertisement.up else False,
            )

    def _spread(self, now: int, came_by: int, advertisement: Advertisement) -> None:
        """Rules 2 and 4."""
        if self._database.install(advertisement):
            self._on_topology(now)
            self._send(self._every_port, came_by, advertisement)
        else:
            self._send(self._scope.ports(advertisement), came_by, advertisement)

    def _send(self, ports: Sequence[int], came_by: int, advertisement: Advertisement) -> None:
        channels = self._channels
        for port in ports:
            channel = channels[port]
            if port != came_by and channel.is_open:
                channel.advertise(advertisement)
