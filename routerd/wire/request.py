"""What a call asks of the network, and the ranges of the numbers on the wire."""

from typing import Annotated

from msgspec import Meta, Struct

Number = Annotated[int, Meta(ge=0, le=2**31 - 1)]
"""Names a router, a link or an attempt."""
Amount = Annotated[int, Meta(ge=0, le=2**62)]
"""A bandwidth, a size, a time or a sequence number: it fits the database's arrays."""

MAX_GROUPS = 64
MAX_GROUP_NAME = 64
Groups = Annotated[
    tuple[Annotated[str, Meta(max_length=MAX_GROUP_NAME)], ...], Meta(max_length=MAX_GROUPS)
]
"""Colors, or shared-risk groups, by name."""


class Request(Struct, frozen=True, array_like=True, gc=False, forbid_unknown_fields=True):
    """Bandwidths are bit/s, the burst is bytes and the bounds are ns."""

    destination: Number
    bandwidth: Amount
    return_bandwidth: Amount = 0
    burst: Amount = 0
    max_delay: Amount | None = None
    max_jitter: Amount | None = None


def is_shaped(request: Request) -> bool:
    """Whether a call has a burst or a bound, and so asks for more than bandwidth."""
    return bool(request.burst) or request.max_delay is not None or request.max_jitter is not None
