"""RSVP-TE's Path, Resv, PathTear and PathErr (RFC 2205 and 3209). They are written, never read.

Traffic is described as in RFC 2210, and an error names its link as in RFC 3473 and 4920. The
objects of each message stand in the order that those recommend.
"""

import math
import struct

from msgspec import Struct

from routerd.packets.decoding import encode_words
from routerd.packets.ipv4 import internet_checksum

TTL = 255
MAX_ID = 0xFFFF
"""Of a tunnel, and of an LSP."""
MAX_NAME = 255
IMPLICIT_NULL = 3
"""The label that a route's last router gives."""
LABELS = range(16, 1 << 20)

NO_BANDWIDTH = (1, 2)
PREEMPTED = (2, 5)
NO_ROUTE = (24, 5)
"""Each is an error's code and value."""

_PATH, _RESV, _PATH_ERR, _PATH_TEAR = 1, 2, 3, 5
# Each object's class and type.
_SESSION, _HOP, _TIMES, _ERROR, _STYLE = (1, 7), (3, 1), (5, 1), (6, 3), (8, 1)
_FLOWSPEC, _FILTER, _SENDER, _TSPEC = (9, 2), (10, 7), (11, 7), (12, 2)
_LABEL, _LABEL_REQUEST, _EXPLICIT_ROUTE, _RECORDED_ROUTE = (16, 1), (19, 1), (20, 1), (21, 1)
_ATTRIBUTES, _ATTRIBUTES_WITH_AFFINITIES = (207, 7), (207, 1)

_GENERAL, _GUARANTEED, _CONTROLLED_LOAD = 1, 2, 5  # services
_TOKEN_BUCKET, _GUARANTEED_RATE = 127, 130  # their parameters
_SHARED_EXPLICIT, _WANTS_SHARED_EXPLICIT = 0x12, 0x04
_STATE_REMOVED = 0x04
_CARRIES_IPV4 = 0x0800
_IPV4_ADDRESS = 1  # the type of a route's hop, and of an error's interface
_NEVER_REFRESHED = 0x7FFFFFFF  # ms: the longest period that Wireshark does not show as negative
_MAX_PACKET = 0xFFFFFFFF

_HEADER = struct.Struct("!BBHBxH")
_OBJECT = struct.Struct("!HBB")
_ROUTE_HOP = struct.Struct("!BBIBx")


class Session(Struct, frozen=True, gc=False):
    """Names a tunnel. Its LSPs share their bandwidth where they meet."""

    destination: int
    tunnel: int
    extended: int
    """As a rule, the sender's address."""


class Traffic(Struct, frozen=True, gc=False):
    """Bandwidths are bit/s, and sizes are bytes."""

    bandwidth: int
    burst: int
    packet: int
    guaranteed: int | None = None
    """What is reserved to keep a bound on delay. Without it, the service is controlled load."""


class Lsp(Struct, frozen=True, gc=False):
    """One route of a tunnel: a label-switched path."""

    session: Session
    sender: int
    id: int
    traffic: Traffic


class Attributes(Struct, frozen=True, gc=False):
    """What a Path says of its session."""

    name: str
    """What is not printable ASCII is written as an escape, and the whole is cut at `MAX_NAME`."""
    priority: int
    hold_priority: int
    affinities: tuple[int, int, int] | None = None
    """32-bit masks of colors: to exclude, to include any of, and to include all of."""


def encode_path(lsp: Lsp, hop: int, route: list[int], attributes: Attributes) -> bytes:
    """`hop` is the address that it leaves by, and `route` has those that it is yet to reach."""
    return _message(
        _PATH,
        _session(lsp.session),
        _object(_HOP, encode_words(hop, 0)),
        _object(_TIMES, encode_words(_NEVER_REFRESHED)),
        _route(_EXPLICIT_ROUTE, route),
        _object(_LABEL_REQUEST, encode_words(_CARRIES_IPV4)),
        _attributes(attributes),
        _sender(lsp),
    )


def encode_resv(lsp: Lsp, hop: int, route: list[int], label: int) -> bytes:
    """`route` has the addresses from `hop` to the destination."""
    return _message(
        _RESV,
        _session(lsp.session),
        _object(_HOP, encode_words(hop, 0)),
        _object(_TIMES, encode_words(_NEVER_REFRESHED)),
        _object(_STYLE, encode_words(_SHARED_EXPLICIT)),
        _flowspec(lsp.traffic),
        _object(_FILTER, encode_words(lsp.sender, lsp.id)),
        _object(_LABEL, encode_words(label)),
        _route(_RECORDED_ROUTE, route),
    )


def encode_path_tear(lsp: Lsp, hop: int) -> bytes:
    hop_object = _object(_HOP, encode_words(hop, 0))
    return _message(_PATH_TEAR, _session(lsp.session), hop_object, _sender(lsp))


def encode_path_err(lsp: Lsp, error: tuple[int, int], router: int, interface: int) -> bytes:
    """It says that `router` found the error on `interface`, and that the LSP's state is gone."""
    found = struct.pack("!IBBH", router, _STATE_REMOVED, *error)
    where = struct.pack("!HHI", _IPV4_ADDRESS, 8, interface)  # this length counts its header
    return _message(_PATH_ERR, _session(lsp.session), _object(_ERROR, found + where), _sender(lsp))


def _message(kind: int, *objects: bytes) -> bytes:
    body = b"".join(objects)
    length = _HEADER.size + len(body)
    checksum = internet_checksum(_HEADER.pack(0x10, kind, 0, TTL, length) + body)
    return _HEADER.pack(0x10, kind, checksum or 0xFFFF, TTL, length) + body  # 0 would mean none


def _object(kind: tuple[int, int], body: bytes) -> bytes:
    return _OBJECT.pack(_OBJECT.size + len(body), *kind) + body


def _session(session: Session) -> bytes:
    return _object(_SESSION, encode_words(session.destination, session.tunnel, session.extended))


def _route(kind: tuple[int, int], addresses: list[int]) -> bytes:
    hops = [_ROUTE_HOP.pack(_IPV4_ADDRESS, _ROUTE_HOP.size, address, 32) for address in addresses]
    return _object(kind, b"".join(hops))


def _attributes(attributes: Attributes) -> bytes:
    name = attributes.name.encode("unicode_escape")[:MAX_NAME]
    fixed = (attributes.priority, attributes.hold_priority, _WANTS_SHARED_EXPLICIT, len(name))
    body = bytes(fixed) + name + bytes(-len(name) % 4)
    if attributes.affinities is None:
        return _object(_ATTRIBUTES, body)
    return _object(_ATTRIBUTES_WITH_AFFINITIES, encode_words(*attributes.affinities) + body)


def _sender(lsp: Lsp) -> bytes:
    template = _object(_SENDER, encode_words(lsp.sender, lsp.id))
    return template + _object(_TSPEC, _service(_GENERAL, _token_bucket(lsp.traffic)))


def _flowspec(traffic: Traffic) -> bytes:
    bucket = _token_bucket(traffic)
    if traffic.guaranteed is None:
        return _object(_FLOWSPEC, _service(_CONTROLLED_LOAD, bucket))
    rate = _counted(_GUARANTEED_RATE, struct.pack("!fI", traffic.guaranteed / 8, 0))
    return _object(_FLOWSPEC, _service(_GUARANTEED, bucket + rate))


def _token_bucket(traffic: Traffic) -> bytes:
    rate, packet = traffic.bandwidth / 8, min(traffic.packet, _MAX_PACKET)
    peak = math.inf if traffic.burst else rate
    return _counted(_TOKEN_BUCKET, struct.pack("!fffII", rate, traffic.burst, peak, 1, packet))


def _service(service: int, parameters: bytes) -> bytes:
    return _counted(0, _counted(service, parameters))


def _counted(kind: int, body: bytes) -> bytes:
    """Each level of RFC 2210's formats gives its kind, and the number of words that follow."""
    return struct.pack("!BxH", kind, len(body) // 4) + body
