"""What an operator, or the lab, can tell a router to do."""

from msgspec import UNSET, Struct, UnsetType

from routerd.wire.request import Request, Terms


class _Command(Struct, frozen=True, gc=False, tag=True):
    pass


class Place(_Command, frozen=True):
    """Set up a call from this router, and release it `hold` ns after it is up."""

    call: str
    request: Request
    hold: int | None = None
    terms: Terms | None = None
    attempts: int = 0
    """Its attempts are numbered from above this, so that none repeats after a restart."""


class PlaceAll(_Command, frozen=True):
    """Set up several calls at once, so that the router can put its tunnels in order."""

    places: list[Place]


class Resize(_Command, frozen=True):
    """Change the bandwidth of a call that this router placed."""

    call: str
    bandwidth: int


class HangUp(_Command, frozen=True):
    """Release a call that this router placed."""

    call: str


class Carrier(_Command, frozen=True):
    """A port has gained or lost its signal."""

    port: int
    present: bool


class SetFlooding(_Command, frozen=True):
    """Change these keys of the flooding policy. None is `off`."""

    trigger: float | UnsetType | None = UNSET
    hold_down: int | UnsetType = UNSET
    period: int | UnsetType | None = UNSET


class Advertise(_Command, frozen=True):
    """Advertise every link that is up, now."""


class Begin(_Command, frozen=True):
    """The scenario starts: have routes ready."""

    at: int | None = None
    """When it started, by the routers' clock. None is now."""


class Finish(_Command, frozen=True):
    """The scenario is over: let set-ups settle, but end no call and advertise no bandwidth."""


class Settle(_Command, frozen=True):
    """The run has been measured: hold no news back, so that the network comes to rest."""


class ForgetPeaks(_Command, frozen=True):
    """The warm-up is over: measure each link's peak from now."""


class EndHistory(_Command, frozen=True):
    """Stop keeping the history that a query with this key began."""

    key: int


class Refresh(_Command, frozen=True):
    """Another router has changed the topology in the shared database."""


Command = (
    Place
    | PlaceAll
    | Resize
    | HangUp
    | Carrier
    | SetFlooding
    | Advertise
    | Begin
    | Finish
    | Settle
    | ForgetPeaks
    | EndHistory
    | Refresh
)
