"""What routers say to each other.

A `Hello` or a `Segment` crosses a link in a datagram. Every other message travels inside
segments, on the adjacency's reliable channel. A signalling message names its call and attempt,
so that a late one cannot touch a newer attempt.

What only traffic engineering needs travels in longer kinds of `Advertisement` and `Setup`, and
what only age-aware routing needs in longer kinds of `Confirm` and `Crankback`. So a network that
uses neither sends not a byte more.
"""

from typing import Annotated, Any, final

from msgspec import Meta, Raw, Struct
from msgspec.structs import astuple

from routerd.wire.request import MAX_HOPS, WEAKEST, Amount, Groups, Number, Request, Terms

MAX_NAME = 256
Name = Annotated[str, Meta(max_length=MAX_NAME)]
Links = Annotated[tuple[Number, ...], Meta(max_length=MAX_HOPS)]
Metric = Annotated[float, Meta(ge=0, le=1e18)]

MAX_FEEDBACK = 256
"""The most links that one answer tells of."""
FeedbackLinks = Annotated[tuple[Number, ...], Meta(max_length=MAX_FEEDBACK)]
Levels = Annotated[bytes, Meta(max_length=MAX_FEEDBACK)]
"""A byte for each link. Level n says that (n ÷ 255)² of its capacity is available, or more."""


class _Message(Struct, frozen=True, array_like=True, gc=False, forbid_unknown_fields=True):
    pass


class Advertisement(_Message, frozen=True, tag=2):
    """The state of one directed link. The greater (epoch, sequence) is the newer."""

    link: Number
    sequence: Amount
    epoch: Amount
    """Rises with each restart and each up or down, and so marks news that is never thinned."""
    up: bool
    available: Amount
    buffer: Amount | None
    """Free bytes at the link's source, if its buffer is finite."""
    source: Number
    target: Number
    source_name: Name
    target_name: Name
    ordinal: Number
    capacity: Amount
    delay: Amount
    metric: Metric


class EngineeredAdvertisement(Advertisement, frozen=True, tag=8):
    """Of a link with groups, with calls that are not of the weakest priority, or with a limit."""

    limit: Amount
    """How much of the capacity may be reserved."""
    unreserved: Annotated[tuple[Amount, ...], Meta(max_length=WEAKEST)]
    """What is left at each priority but the weakest. Empty while that is `limit` at all of them."""
    colors: Groups
    srlgs: Groups


class LoadUpdate(_Message, frozen=True, tag=11):
    """An advertisement for a neighbour that has its epoch already: only what can have changed."""

    link: Number
    sequence: Amount
    epoch: Amount
    available: Amount
    buffer: Amount | None = None
    unreserved: Annotated[tuple[Amount, ...], Meta(max_length=WEAKEST)] = ()


class Bundle(_Message, frozen=True, tag=12):
    """Advertisements and load updates of the plainest kind, as the rows of `rows.py`."""

    rows: bytes


class Setup(_Message, frozen=True, tag=3):
    """Asks each router on an explicit route to reserve for a call."""

    call: Name
    attempt: Number
    request: Request
    route: Links
    reserve: Amount
    packet: Amount
    delay_bound: Amount | None
    min_hops: Number
    """The fewest hops to the destination, for trunk reservation; 0 where that is off."""
    avoid: Links
    """The links that have refused this call, for a router that repairs the route."""


class EngineeredSetup(Setup, frozen=True, tag=9):
    """Of a call with terms, or with other routes that are to stand beside this one."""

    terms: Terms
    keeps: Annotated[tuple[Number, ...], Meta(max_length=2)]
    """The attempts of those routes."""


class Confirm(_Message, frozen=True, tag=4):
    """Returns from the destination with the route as it was finally taken."""

    call: Name
    attempt: Number
    route: Links
    delay_bound: Amount | None


class Crankback(_Message, frozen=True, tag=5):
    """Tells the routers upstream that `link` refused, and which links a retry must avoid."""

    call: Name
    attempt: Number
    link: Number
    avoid: Links


class InformedConfirm(Confirm, frozen=True, tag=20):
    """With feedback: what is available on links of the routers that it has passed."""

    links: FeedbackLinks
    levels: Levels


class InformedCrankback(Crankback, frozen=True, tag=21):
    """With feedback, as in `InformedConfirm`."""

    links: FeedbackLinks
    levels: Levels


@final
class Release(_Message, frozen=True, tag=6):
    """Tears a call down, towards the destination."""

    call: Name
    attempt: Number


class Broken(_Message, frozen=True, tag=7):
    """Tears a call down, towards the source, because `link` has failed under it."""

    call: Name
    attempt: Number
    link: Number


class Preempted(_Message, frozen=True, tag=10):
    """Tears a call down, towards the source, because a stronger call has taken `link`."""

    call: Name
    attempt: Number
    link: Number
    at: Amount


Informed = InformedConfirm | InformedCrankback
Signal = Setup | EngineeredSetup | Confirm | Crankback | Informed | Release | Broken | Preempted
Payload = Advertisement | EngineeredAdvertisement | LoadUpdate | Bundle | Signal


class Hello(_Message, frozen=True, tag=0):
    """Says which session the sender is in, and which one it has heard from its neighbour."""

    session: Amount
    echo: Amount
    wants_reply: bool


class Segment(_Message, frozen=True, tag=1):
    """A numbered batch of messages, and a cumulative acknowledgement. An empty one only acks."""

    session: Amount
    echo: Amount
    number: Amount
    acknowledged: Amount
    """The sender has every segment with a lower number."""
    messages: tuple[Payload, ...]


class PackedSegment(_Message, frozen=True, tag=1):
    """A `Segment` as it is sent, with its messages already encoded."""

    session: int
    echo: int
    number: int
    acknowledged: int
    messages: Raw


class Body(Struct, frozen=True, array_like=True, gc=False, forbid_unknown_fields=True):
    """The signed part of a datagram. `link` is the directed link that it crosses."""

    link: Number
    incarnation: Amount
    meant_for: Amount
    """The receiver's incarnation, or 0 if the sender has not yet heard from it."""
    serial: Amount
    message: Hello | Segment
    due: Amount | None = None
    """When it should arrive, where both ends read one real clock. Otherwise it is left out."""


Message = Hello | Segment | PackedSegment | Payload


def engineered(
    plain: Advertisement, limit: int, unreserved: tuple[int, ...], colors: Groups, srlgs: Groups
) -> EngineeredAdvertisement:
    """The longer kind of an advertisement."""
    fields: tuple[Any, ...] = (*astuple(plain), limit, unreserved, colors, srlgs)
    return EngineeredAdvertisement(*fields)
