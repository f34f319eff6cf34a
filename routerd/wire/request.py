"""What a call asks of the network, and the ranges of the numbers on the wire."""

from typing import Annotated

from msgspec import Meta, Struct

MAX_NUMBER, MAX_AMOUNT = 2**31 - 1, 2**62
Number = Annotated[int, Meta(ge=0, le=MAX_NUMBER)]
"""Names a router, a link or an attempt."""
Amount = Annotated[int, Meta(ge=0, le=MAX_AMOUNT)]
"""A bandwidth, a size, a time or a sequence number: it fits the database's arrays."""

MAX_GROUPS = 64
MAX_GROUP_NAME = 64
Groups = Annotated[
    tuple[Annotated[str, Meta(max_length=MAX_GROUP_NAME)], ...], Meta(max_length=MAX_GROUPS)
]
"""Colors, or shared-risk groups, by name."""

WEAKEST = 7
Priority = Annotated[int, Meta(ge=0, le=WEAKEST)]
"""0 is the strongest."""

MAX_HOPS = 2_000
"""The longest route that a set-up can carry, which bounds the size of a datagram."""


class Request(Struct, frozen=True, array_like=True, gc=False, forbid_unknown_fields=True):
    """Bandwidths are bit/s, the burst is bytes and the bounds are ns."""

    destination: Number
    bandwidth: Amount
    return_bandwidth: Amount = 0
    burst: Amount = 0
    max_delay: Amount | None = None
    max_jitter: Amount | None = None


class Terms(Struct, frozen=True, array_like=True, gc=False, forbid_unknown_fields=True):
    """What an engineer adds to a request. A plain call has none."""

    priority: Priority = WEAKEST
    """What the call may preempt as it is set up: calls whose `hold_priority` is weaker."""
    hold_priority: Priority = WEAKEST
    exclude: Groups = ()
    include_any: Groups = ()
    include_all: Groups = ()
    explicit: Annotated[tuple[Number, ...], Meta(max_length=MAX_HOPS + 1)] = ()
    """The routers that the working route must follow, both ends included."""
    is_protected: bool = False
    is_tunnel: bool = False

    def allows(self, colors: tuple[str, ...]) -> bool:
        """Whether the call may use a link with these colors."""
        return (
            not any(color in colors for color in self.exclude)
            and all(color in colors for color in self.include_all)
            and (not self.include_any or any(color in colors for color in self.include_any))
        )


NO_TERMS = Terms()


def is_shaped(request: Request) -> bool:
    """Whether a call has a burst or a bound, and so asks for more than bandwidth."""
    return bool(request.burst) or request.max_delay is not None or request.max_jitter is not None
