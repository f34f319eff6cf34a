"""The books: how much of each own link, and of the router's buffer, is reserved.

1. A link admits a call if it is up and has the bandwidth, and the router has the buffer.
2. Trunk reservation: on a route that is n hops over the minimum, the share of the link's
   capacity that would be left must also exceed the n-th floor.
3. Amounts are integers, so a release cancels its reservation exactly.
"""

from collections.abc import Callable

from routerd.router.config import PortConfig, RouterConfig
from routerd.router.journal import Journal, link_label
from routerd.units import UNLIMITED


class OwnLink:
    """One outgoing link, exactly as it stands."""

    def __init__(self, router: str, config: PortConfig) -> None:
        self.config = config
        self.number = config.link
        self.limit = config.limit
        self.label = link_label(router, config.neighbor_name, config.ordinal)
        self.up = False
        self.available = config.limit
        self.least_available = config.limit
        """Since the router started, or was told to forget its peaks."""
        self._carried = 0.0
        self._changed_at = 0

    @property
    def reserved(self) -> int:
        """Bit/s that calls hold."""
        return self.limit - self.available

    def carried(self, now: int) -> float:
        """The integral of `reserved` over time, in bit/s × ns."""
        return self._carried + float(self.limit - self.available) * float(now - self._changed_at)

    def take(self, now: int, bandwidth: int) -> None:
        """Reserve this much more."""
        self._carried = self.carried(now)
        self._changed_at = now
        self.available -= bandwidth
        self.least_available = min(self.least_available, self.available)


class Admission:
    """Admits and books. `on_change` hears of each link whose state has changed."""

    def __init__(self, config: RouterConfig, journal: Journal) -> None:
        self.links = [OwnLink(config.name, port) for port in config.ports]
        self.on_change: Callable[[int, int], None]
        self.buffer = config.buffer
        self.free_buffer = UNLIMITED if config.buffer is None else config.buffer
        self._floors = config.signalling.trunk_reservation
        self._journal = journal

    def refusal(self, port: int, bandwidth: int, buffer: int, extra_hops: int) -> str | None:
        """Why this link would refuse a call, or None if it would admit it."""
        link = self.links[port]
        if not link.up:
            return "link down"
        if bandwidth > link.available:
            return "bandwidth"
        if buffer > self.free_buffer:
            return "buffer"
        if extra_hops > 0 and self._floors:
            floor = self._floors[min(extra_hops, len(self._floors)) - 1]
            if (link.available - bandwidth) / max(link.config.capacity, 1) <= floor:
                return "trunk reservation"
        return None

    def book(self, now: int, call: str, port: int, bandwidth: int, buffer: int) -> None:
        """Reserve these amounts for a call or, if they are negative, give them back."""
        link = self.links[port]
        link.take(now, bandwidth)
        if self._journal.info:
            self._journal.log(
                now,
                "reserve" if bandwidth > 0 else "unreserve",
                call=call,
                link=link.label,
                bandwidth=abs(bandwidth),
                buffer=abs(buffer) or None,
            )
        if buffer and self.buffer is not None:
            self.free_buffer -= buffer
            for each_port in range(len(self.links)):  # every link's advertisement states it
                self.on_change(now, each_port)
        else:
            self.on_change(now, port)
