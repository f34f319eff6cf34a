"""A network as a file describes it: routers by name, and two-way links."""

from typing import Annotated

from msgspec import Meta, Struct

from routerd.units import MILLISECOND, Bandwidth, Delay, Share, Size

Metric = Annotated[float, Meta(ge=0, le=10**15)]
Encoding = Annotated[str, "encoding"]


class LinkDefaults(Struct, frozen=True, kw_only=True):
    """What a link gets where its source is silent."""

    capacity: Bandwidth = 155_000_000
    delay: Delay = MILLISECOND
    reservable: Share = 1.0
    metric: Metric = 1


class RouterDefaults(Struct, frozen=True, kw_only=True):
    """What a router gets where its source is silent."""

    buffer: Size | None = None


class Site(Struct, frozen=True):
    """A router, with its place in degrees or on a plane, and its buffer in bytes if finite."""

    name: str
    lat: float | None = None
    lon: float | None = None
    x: float | None = None
    y: float | None = None
    buffer: int | None = None
    buffer_off: bool = False
    """Whether its source says that it has no limit, so that no default applies."""
    lan: bool = False
    """Whether it stands for a LAN: traffic crosses it, but never starts or ends there."""


class Link(Struct, frozen=True):
    """A two-way link. `capacity` is bit/s from the first router to the second, then back.

    Each other value is the first direction's. It holds for the way back too, unless its `_back`
    twin says otherwise.
    """

    between: tuple[str, str]
    capacity: tuple[int, int]
    delay_ns: int
    metric: float = 1
    reservable: float = 1.0
    colors: tuple[str, ...] = ()
    """Its administrative groups."""
    srlgs: tuple[str, ...] = ()
    """The groups of links that it shares a risk with."""
    delay_back_ns: int | None = None
    metric_back: float | None = None
    reservable_back: float | None = None
    colors_back: tuple[str, ...] | None = None
    srlgs_back: tuple[str, ...] | None = None

    def reversed(self) -> "Link":
        """The way back, as a link whose own values are that direction's."""
        return Link(
            (self.between[1], self.between[0]),
            (self.capacity[1], self.capacity[0]),
            self.delay_ns if self.delay_back_ns is None else self.delay_back_ns,
            self.metric if self.metric_back is None else self.metric_back,
            self.reservable if self.reservable_back is None else self.reservable_back,
            self.colors if self.colors_back is None else self.colors_back,
            self.srlgs if self.srlgs_back is None else self.srlgs_back,
        )

    def with_way_back(self, back: "Link") -> "Link":
        """This direction joined with the other. Only what differs gets a `_back` value."""
        return Link(
            self.between,
            (self.capacity[0], back.capacity[0]),
            self.delay_ns,
            self.metric,
            self.reservable,
            self.colors,
            self.srlgs,
            None if back.delay_ns == self.delay_ns else back.delay_ns,
            None if back.metric == self.metric else back.metric,
            None if back.reservable == self.reservable else back.reservable,
            None if back.colors == self.colors else back.colors,
            None if back.srlgs == self.srlgs else back.srlgs,
        )


class Demand(Struct, frozen=True):
    """One entry of a demand matrix. Only the proportions of the volumes matter."""

    source: str
    destination: str
    volume: float


class Topology(Struct, frozen=True):
    """A whole network, with every default filled in.

    A router's number is its index in `routers`. Link k's two directions are numbered 2k (from
    the first router to the second) and 2k + 1, so `link ^ 1` is always the way back.
    """

    routers: tuple[Site, ...]
    links: tuple[Link, ...]
    demands: tuple[Demand, ...] = ()
    notes: tuple[str, ...] = ()


class Units(Struct, frozen=True, kw_only=True):
    """The units of bare numbers in a foreign file, such as `kbps` and `us`, if the user knows."""

    bandwidth: str | None = None
    delay: str | None = None
