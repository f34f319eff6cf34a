"""The body of a traffic-engineering (TE) LSA, from RFC 3630.

Link identifiers and shared-risk groups are from RFC 4203, colors past the 32nd from RFC 7308,
and the delay from RFC 7471. Other TLVs are skipped, and of a repeated one the first counts.
"""

import math
import struct
from collections.abc import Iterator
from functools import lru_cache

from msgspec import Struct

from routerd.packets.decoding import DecodeError, encode_words, rows, words
from routerd.packets.tlv import decode_tlvs, encode_tlv

POINT_TO_POINT = 1
MULTI_ACCESS = 2
MAX_METRIC = 0xFFFFFFFF
MAX_DELAY_US = 0xFFFFFF
PRIORITIES = 8

_ROUTER_ADDRESS, _LINK = 1, 2
_TYPE, _ID, _LOCAL, _REMOTE, _METRIC, _CAPACITY, _RESERVABLE, _UNRESERVED, _GROUP = range(1, 10)
_IDENTIFIERS, _SRLGS, _EXTENDED_GROUP, _DELAY = 11, 16, 26, 27
_SIZES = {_TYPE: 1, _UNRESERVED: 4 * PRIORITIES, _IDENTIFIERS: 8} | dict.fromkeys(
    (_ID, _METRIC, _CAPACITY, _RESERVABLE, _GROUP, _DELAY), 4
)
_FLOAT = struct.Struct("!f")
_WORD_MASK = 0xFFFFFFFF


class TeLink(Struct, frozen=True, kw_only=True):
    """One direction of a link. Bandwidths are bit/s. What is not advertised is None, or empty."""

    type: int = POINT_TO_POINT
    id: int
    """The neighbour's router id or, on a LAN, the designated router's address there."""
    local: tuple[int, ...] = ()
    remote: tuple[int, ...] = ()
    """The addresses of the two ends."""
    identifiers: tuple[int, int] | None = None
    """The numbers of the local and the remote end, for a link that has no addresses."""
    metric: int | None = None
    capacity: int | None = None
    reservable: int | None = None
    unreserved: tuple[int, ...] = ()
    """At each of the eight priorities, from the strongest."""
    groups: int | None = None
    """The colors, as a mask of any width."""
    srlgs: tuple[int, ...] = ()
    delay_us: int | None = None


class TeBody(Struct, frozen=True):
    """The RFC allows a router's address or one link. Real routers also send both, or more."""

    router_address: int | None = None
    links: tuple[TeLink, ...] = ()


def encode_te(body: TeBody) -> bytes:
    address = body.router_address
    first = b"" if address is None else encode_tlv(_ROUTER_ADDRESS, encode_words(address))
    return first + b"".join(
        encode_tlv(_LINK, b"".join(encode_tlv(*tlv) for tlv in _values(link) if tlv[1]))
        for link in body.links
    )


def decode_te(data: bytes) -> TeBody:
    address, links = None, []
    for kind, value in decode_tlvs(data):
        if kind == _LINK:
            links.append(_decode_link(value))
        elif kind == _ROUTER_ADDRESS and address is None:
            if len(value) != 4:
                raise DecodeError("length", f"a TE router address has {len(value)} bytes")
            address = int.from_bytes(value)
    return TeBody(address, tuple(links))


@lru_cache(4096)
def bits_a_second(rate: float) -> int:
    """The roundest bandwidth that is sent as this float32 of bytes a second.

    100 Gb/s is sent as 12,499,999,744 bytes a second, and comes back as 100 Gb/s.
    """
    if not math.isfinite(rate) or rate < 0:
        raise DecodeError("value", f"a bandwidth is {rate}")
    for digits in range(9):
        bits = round(float(f"{8 * rate:.{digits}e}"))
        if bits < 2**130 and _FLOAT.unpack(_FLOAT.pack(bits / 8))[0] == rate:
            return bits
    return round(8 * rate)


def _values(link: TeLink) -> Iterator[tuple[int, bytes]]:
    """Each sub-TLV's value, which is empty if it is not to be sent."""
    yield _TYPE, bytes([link.type])
    yield _ID, encode_words(link.id)
    yield _LOCAL, encode_words(*link.local)
    yield _REMOTE, encode_words(*link.remote)
    if link.metric is not None:
        yield _METRIC, encode_words(link.metric)
    if link.capacity is not None:
        yield _CAPACITY, _encode_bandwidths(link.capacity)
    if link.reservable is not None:
        yield _RESERVABLE, _encode_bandwidths(link.reservable)
    yield _UNRESERVED, _encode_bandwidths(*link.unreserved)
    groups = link.groups
    if groups is not None:
        yield _GROUP, encode_words(groups & _WORD_MASK)
    yield _IDENTIFIERS, encode_words(*link.identifiers or ())
    yield _SRLGS, encode_words(*link.srlgs)
    if groups is not None and groups > _WORD_MASK:
        shifts = range(0, groups.bit_length(), 32)
        yield _EXTENDED_GROUP, encode_words(*(groups >> shift & _WORD_MASK for shift in shifts))
    if link.delay_us is not None:
        yield _DELAY, encode_words(link.delay_us)


def _decode_link(data: bytes) -> TeLink:
    values: dict[int, bytes] = {}
    for kind, value in decode_tlvs(data):
        if len(value) != _SIZES.get(kind, len(value)):
            raise DecodeError("length", f"a TE link's TLV of type {kind} has {len(value)} bytes")
        values.setdefault(kind, value)
    if _TYPE not in values or _ID not in values:
        raise DecodeError("value", "a TE link lacks its type or its id")

    def numbers(kind: int) -> tuple[int, ...]:
        return words(values.get(kind, b""), f"a TE link's TLV of type {kind}")

    def bandwidths(kind: int) -> tuple[int, ...]:
        rates = rows(_FLOAT, values.get(kind, b""), "a bandwidth")
        return tuple(bits_a_second(rate) for (rate,) in rates)

    ends, delay = numbers(_IDENTIFIERS), numbers(_DELAY)
    # Where both state the first 32 colors, the plain group counts.
    masks = numbers(_GROUP) + numbers(_EXTENDED_GROUP)[_GROUP in values :]
    return TeLink(
        type=values[_TYPE][0],
        id=numbers(_ID)[0],
        local=numbers(_LOCAL),
        remote=numbers(_REMOTE),
        identifiers=(ends[0], ends[1]) if ends else None,
        metric=next(iter(numbers(_METRIC)), None),
        capacity=next(iter(bandwidths(_CAPACITY)), None),
        reservable=next(iter(bandwidths(_RESERVABLE)), None),
        unreserved=bandwidths(_UNRESERVED),
        groups=int.from_bytes(encode_words(*reversed(masks))) if masks else None,
        srlgs=numbers(_SRLGS),
        delay_us=delay[0] & MAX_DELAY_US if delay else None,
    )


def _encode_bandwidths(*bandwidths: int) -> bytes:
    return struct.pack(f"!{len(bandwidths)}f", *[bits / 8 for bits in bandwidths])
