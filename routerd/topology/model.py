"""A network as a file describes it: routers by name, and two-way links."""

from typing import Annotated

from msgspec import Meta, Struct

from routerd.units import MILLISECOND, Bandwidth, Delay, Share, Size

Metric = Annotated[float, Meta(ge=0, le=10**15)]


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


class Link(Struct, frozen=True):
    """A two-way link. `capacity` is bit/s from the first router to the second, then back."""

    between: tuple[str, str]
    capacity: tuple[int, int]
    delay_ns: int
    metric: float = 1
    reservable: float = 1.0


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
