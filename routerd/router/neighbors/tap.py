"""Notes what a router sends, if its configuration says `tapped`. It changes nothing that is sent.

1. Each hello is noted, and each advertisement and signal that is given to a channel.
2. What a channel then does is not: segments, acknowledgements and retransmissions. Only where it
   may hold an advertisement back, or withdraw it, is that noted as it leaves, and whole.
3. A message is noted when the router is flushed, which is when it sets out.
"""

from typing import Any

from msgspec import Struct

from routerd.router.config import RouterConfig
from routerd.router.link_state.database import Database
from routerd.router.neighbors.channel import Channel, ReliableChannel
from routerd.router.neighbors.lanes import Gaps, TwoLaneChannel
from routerd.router.neighbors.outbox import Outbox
from routerd.wire.messages import Advertisement, EngineeredAdvertisement, Hello, Signal

Whole = Advertisement | EngineeredAdvertisement | Signal


class Sent(Struct, array_like=True, gc=False):
    """A message, with the lab's time and the directed link on which it set out."""

    at: int
    link: int
    message: Hello | Whole
    turn: int = 0
    """On the real clock, this puts messages of one time in order: a cause before its effect."""


class _TappedChannel(Channel):
    port: int
    given: list[tuple[int, Whole]]

    def signal(self, message: Signal) -> None:
        self.given.append((self.port, message))
        super().signal(message)

    def advertise(self, advertisement: Advertisement) -> None:
        self.given.append((self.port, advertisement))
        super().advertise(advertisement)


class _TappedReliableChannel(_TappedChannel, ReliableChannel):
    pass


class _TappedTwoLaneChannel(_TappedChannel, TwoLaneChannel):
    def advertise(self, advertisement: Advertisement) -> None:
        TwoLaneChannel.advertise(self, advertisement)

    def on_leaving(self, link: int) -> None:
        self.given.append((self.port, self._database.advertisement(link)))
        super().on_leaving(link)


class Tap:
    """Makes a router's channels, and adds what they are given to the list `tapped`."""

    def __init__(self, config: RouterConfig, outbox: Outbox, tapped: list[Sent]) -> None:
        self._links = [port.link for port in config.ports]
        self._outbox = outbox
        self._tapped = tapped
        self._given: list[tuple[int, Whole]] = []

    def channel(self, port: int, *rest: Any) -> Channel:
        """Stands in for `Channel`."""
        return self._attach(port, _TappedChannel(port, *rest))

    def reliable_channel(self, port: int, *rest: Any) -> Channel:
        """Stands in for `ReliableChannel`."""
        return self._attach(port, _TappedReliableChannel(port, *rest))

    def two_lane_channel(self, database: Database, gaps: Gaps, port: int, *rest: Any) -> Channel:
        """Stands in for `TwoLaneChannel`."""
        return self._attach(port, _TappedTwoLaneChannel(database, gaps, port, *rest))

    def note(self, now: int) -> None:
        """Rules 1 and 3. The outbox must be emptied before the next time."""
        links, tapped = self._links, self._tapped
        tapped += [Sent(now, links[p], hello) for p, hello in self._outbox if type(hello) is Hello]
        tapped += [Sent(now, links[port], message) for port, message in self._given]
        self._given.clear()

    def _attach(self, port: int, channel: _TappedChannel) -> Channel:
        channel.port, channel.given = port, self._given
        return channel
