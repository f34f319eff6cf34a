"""The books: how much of each own link, and of the router's buffer, is reserved.

1. A link admits a call if it is up and has the bandwidth, and the router has the buffer. What
   calls of a weaker priority hold counts as free, since `preemption.py` can take it.
2. Trunk reservation: on a route that is n hops over the minimum, the share of the link's
   capacity that would be left must also exceed the n-th floor.
3. Amounts are integers, so a release cancels its reservation exactly.
"""

from routerd.router.config import PortConfig, RouterConfig
from routerd.router.journal import Journal, link_label
from routerd.units import UNLIMITED
from routerd.wire.request import WEAKEST

_WEAKEST = WEAKEST  # compiled, this one is a C value


class OwnLink:
    """One outgoing link, exactly as it stands."""

    def __init__(self, router: str, config: PortConfig) -> None:
        self.config = config
        self.number = config.link
        self.limit = config.limit
        self.label = link_label(router, config.neighbor_name, config.ordinal)
        self.up = False
        self.available = config.limit
        self.unreserved: tuple[int, ...] = ()
        """What is left at each priority but the weakest. Empty while that is all of it."""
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

    def left_at(self, priority: int) -> int:
        """What calls that hold at this priority, or at a stronger one, have left."""
        if priority == _WEAKEST:
            return self.available
        return self.unreserved[priority] if self.unreserved else self.limit

    def take(self, now: int, bandwidth: int, priority: int) -> None:
        """Reserve this much more, at a hold priority."""
        if priority != _WEAKEST:
            left = [self.left_at(each) - bandwidth * (each >= priority) for each in range(_WEAKEST)]
            self.unreserved = () if left[-1] == self.limit else tuple(left)
        self._carried = self.carried(now)
        self._changed_at = now
        self.available -= bandwidth
        self.least_available = min(self.least_available, self.available)


class Watcher:
    """Whoever wants to know when an own link changes."""

    def on_change(self, now: int, port: int) -> None:
        """The link's bandwidth or the router's buffer has changed."""


class Admission:
    """Admits and books, and tells its `watcher`."""

    def __init__(self, config: RouterConfig, journal: Journal) -> None:
        self.links = tuple(OwnLink(config.name, port) for port in config.ports)
        self.watcher = Watcher()
        self.buffer = config.buffer
        self.free_buffer = UNLIMITED if config.buffer is None else config.buffer
        self._deferred: dict[int, None] | None = None
        self._floors = config.signalling.trunk_reservation
        self._journal = journal

    def refusal(
        self, port: int, bandwidth: int, buffer: int, extra_hops: int, priority: int
    ) -> str | None:
        """Why this link would refuse a call, or None if it would admit it."""
        link = self.links[port]
        if not link.up:
            return "link down"
        left = link.left_at(priority)
        if bandwidth > left:
            return "bandwidth"
        if buffer > self.free_buffer:
            return "buffer"
        if extra_hops > 0 and self._floors and bandwidth > 0:
            floor = self._floors[min(extra_hops, len(self._floors)) - 1]
            if (left - bandwidth) / max(link.config.capacity, 1) <= floor:
                return "trunk reservation"
        return None

    def book(
        self, now: int, call: str, port: int, bandwidth: int, buffer: int, priority: int
    ) -> None:
        """Reserve these amounts for a call or, if they are negative, give them back."""
        link = self.links[port]
        link.take(now, bandwidth, priority)
        if self._journal.info:
            self._journal.log(
                now,
                "reserve" if (bandwidth or buffer) > 0 else "unreserve",
                call=call,
                link=link.label,
                bandwidth=abs(bandwidth),
                buffer=abs(buffer) or None,
            )
        if buffer and self.buffer is not None:
            self.free_buffer -= buffer
            for each_port in range(len(self.links)):  # every link's advertisement states it
                self._changed(now, each_port)
        else:
            self._changed(now, port)

    def reserved(self) -> list[int | None]:
        """By port, what calls hold; None where the link is down."""
        return [link.limit - link.available if link.up else None for link in self.links]

    def defer_changes(self) -> None:
        """Tell nobody of the links that change, until `pass_on_changes`."""
        self._deferred = {}

    def pass_on_changes(self, now: int) -> None:
        """Tell of each link that has changed meanwhile, once."""
        ports, self._deferred = self._deferred or {}, None
        for port in ports:
            self.watcher.on_change(now, port)

    def _changed(self, now: int, port: int) -> None:
        if self._deferred is None:
            self.watcher.on_change(now, port)
        else:
            self._deferred[port] = None
