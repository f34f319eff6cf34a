"""A TE database, whichever router or protocol it came from. `network.py` makes links of it."""

from collections.abc import Iterable

from msgspec import Struct, field


class Direction(Struct, kw_only=True, gc=False):
    """What one router advertises of one link. Bandwidths are bit/s. None is "not stated"."""

    source: str = ""
    target: str = ""
    """The id of a router, or of a LAN."""
    to_lan: bool = False
    area: str = ""
    """The area, level or protocol in which it was advertised."""
    line: int | None = None
    local: str | None = None
    remote: str | None = None
    """The addresses of the two ends."""
    local_index: int | None = None
    remote_index: int | None = None
    """The numbers of the two interfaces, which tell apart links that have no addresses."""
    metric: int | None = None
    igp_metric: int | None = None
    capacity: int | None = None
    reservable: int | None = None
    unreserved: int | None = None
    """At the weakest priority."""
    delay_us: int | None = None
    mask: int | None = None
    """The colors that have no names."""
    colors: tuple[str, ...] = ()
    srlgs: tuple[str, ...] = ()

    @property
    def has_te(self) -> bool:
        """False for an adjacency on which traffic engineering is off."""
        values = (self.metric, self.capacity, self.reservable, self.delay_us, self.mask)
        return any(value is not None for value in values) or bool(self.colors or self.srlgs)


class TeDatabase(Struct):
    """The routers that a dump describes, and what they advertise."""

    routers: dict[str, str] = field(default_factory=dict)
    """Each id's name."""
    directions: list[Direction] = field(default_factory=list)
    names: dict[str, str] = field(default_factory=dict)
    """The names, where known, of LANs and of routers that are only somebody's neighbour."""
    members: dict[str, set[str]] = field(default_factory=dict)
    """The routers on each LAN, where the dump says so."""
    withdrawing: set[str] = field(default_factory=set)
    """The routers that have withdrawn something. One that withdrew all is in the dump too."""

    @property
    def is_of_one_router(self) -> bool:
        return len(self.withdrawing.union(self.routers)) == 1

    def name(self, id: str) -> str:
        return self.routers.get(id) or self.names.get(id, id)


def address_or_none(address: str | None) -> str | None:
    """Routers write 0.0.0.0 for an end that has no address."""
    return None if address == "0.0.0.0" else address


def mask_of(words: Iterable[int]) -> int:
    """An extended administrative group (RFC 7308), whose first word has the first 32 colors."""
    return int.from_bytes(b"".join(word.to_bytes(4, "little") for word in words), "little")
