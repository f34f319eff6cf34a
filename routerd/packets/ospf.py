"""OSPFv2's five packets (RFC 2328, appendix A.3).

What follows a packet in its datagram, such as a digest or link-local signalling, is ignored.
"""

import struct

from msgspec import Struct

from routerd.packets.decoding import DecodeError, encode_words, fields, rows, words
from routerd.packets.ipv4 import internet_checksum
from routerd.packets.lsa import (
    EXTERNAL_OPTION,
    Lsa,
    LsaHeader,
    LsaKey,
    decode_lsa,
    encode_header,
    encode_lsa,
)
from routerd.packets.lsa import HEADER as LSA_HEADER

ALL_ROUTERS = 0xE0000005
"""224.0.0.5, to which every packet on a point-to-point link goes."""
NO_AUTHENTICATION, PASSWORD, DIGEST = range(3)
MASTER, MORE, INITIAL = 1, 2, 4
"""The flags of a `Description`."""

_HEADER = struct.Struct("!BBHIIHH8s")
_HELLO = struct.Struct("!IHBBIII")
_DESCRIPTION = struct.Struct("!HBBI")
_REQUESTED = struct.Struct("!III")
_COUNT = struct.Struct("!I")
_CREDENTIALS_AT = 16

HEADER_SIZE = _HEADER.size
DESCRIPTION_SIZE = _DESCRIPTION.size
REQUESTED_SIZE = _REQUESTED.size
UPDATE_SIZE = _COUNT.size


class Hello(Struct, frozen=True, kw_only=True):
    """Finds a neighbour, and keeps it. The intervals are seconds."""

    mask: int = 0
    interval: int
    options: int = EXTERNAL_OPTION
    priority: int = 1
    dead: int
    designated: int = 0
    backup: int = 0
    neighbors: tuple[int, ...] = ()


class Description(Struct, frozen=True):
    """A part of the list of what the sender's database holds."""

    mtu: int
    options: int
    flags: int
    sequence: int
    headers: tuple[LsaHeader, ...] = ()


class Request(Struct, frozen=True):
    """Asks for LSAs."""

    keys: tuple[LsaKey, ...]


class Update(Struct, frozen=True):
    """Carries LSAs. Their own checksums are left for `Lsa.is_intact`."""

    lsas: tuple[Lsa, ...]


class Acknowledgement(Struct, frozen=True):
    """Says which LSAs have come."""

    headers: tuple[LsaHeader, ...]


Body = Hello | Description | Request | Update | Acknowledgement
_TYPES = {Hello: 1, Description: 2, Request: 3, Update: 4, Acknowledgement: 5}


class Packet(Struct, frozen=True):
    """Any of the five, with its sender's router id."""

    router: int
    body: Body
    area: int = 0
    authentication: int = NO_AUTHENTICATION
    credentials: bytes = bytes(8)
    """The password, or the key's id and the sequence number of a digest."""


def encode_packet(packet: Packet) -> bytes:
    """A digest is not appended here."""
    body = _encode_body(packet.body)
    start = (2, _TYPES[type(packet.body)], HEADER_SIZE + len(body), packet.router, packet.area)
    checksum = 0
    if packet.authentication != DIGEST:
        checksum = internet_checksum(_HEADER.pack(*start, 0, packet.authentication, b"") + body)
    return _HEADER.pack(*start, checksum, packet.authentication, packet.credentials) + body


def decode_packet(data: bytes, verify: bool = True) -> Packet:
    """The packet in a datagram's payload. A digest is not checked here."""
    version, kind, length, router, area, _, authentication, credentials = fields(
        _HEADER, data, "an OSPF header"
    )
    if version != 2:
        raise DecodeError("version", f"the OSPF version is {version}, not 2")
    if length < HEADER_SIZE:
        raise DecodeError("length", f"an OSPF packet claims a length of {length} bytes")
    if length > len(data):
        raise DecodeError("truncated", f"an OSPF packet has {len(data)} of its {length} bytes")
    body = data[HEADER_SIZE:length]
    has_checksum = authentication & 0xFF < DIGEST  # the high byte is an instance (RFC 6549)
    if verify and has_checksum and internet_checksum(data[:_CREDENTIALS_AT] + body):
        raise DecodeError("checksum", "an OSPF packet has a wrong checksum")
    return Packet(router, _decode_body(kind, body), area, authentication, credentials)


def _encode_body(body: Body) -> bytes:
    if isinstance(body, Update):
        return _COUNT.pack(len(body.lsas)) + b"".join(map(encode_lsa, body.lsas))
    if isinstance(body, Hello):
        timing = (body.interval, body.options, body.priority, body.dead)
        fixed = _HELLO.pack(body.mask, *timing, body.designated, body.backup)
        return fixed + encode_words(*body.neighbors)
    if isinstance(body, Request):
        return b"".join(_REQUESTED.pack(*key) for key in body.keys)
    headers = b"".join(map(encode_header, body.headers))
    if isinstance(body, Description):
        return _DESCRIPTION.pack(body.mtu, body.options, body.flags, body.sequence) + headers
    return headers


def _decode_body(kind: int, data: bytes) -> Body:
    if kind == _TYPES[Hello]:
        return _decode_hello(data)
    if kind == _TYPES[Description]:
        mtu, options, flags, sequence = fields(_DESCRIPTION, data, "a database description")
        return Description(mtu, options, flags, sequence, _headers(data[DESCRIPTION_SIZE:]))
    if kind == _TYPES[Request]:
        return Request(tuple(LsaKey(*key) for key in rows(_REQUESTED, data, "a request")))
    if kind == _TYPES[Update]:
        return _decode_update(data)
    if kind == _TYPES[Acknowledgement]:
        return Acknowledgement(_headers(data))
    raise DecodeError("type", f"OSPF has no packet of type {kind}")


def _decode_hello(data: bytes) -> Hello:
    mask, interval, options, priority, dead, designated, backup = fields(_HELLO, data, "a hello")
    return Hello(
        mask=mask,
        interval=interval,
        options=options,
        priority=priority,
        dead=dead,
        designated=designated,
        backup=backup,
        neighbors=words(data[_HELLO.size :], "a hello"),
    )


def _decode_update(data: bytes) -> Update:
    (count,) = fields(_COUNT, data, "an update")
    offset, lsas = UPDATE_SIZE, []
    for _ in range(count):
        lsas.append(decode_lsa(data, offset))
        offset += lsas[-1].header.length
    return Update(tuple(lsas))


def _headers(data: bytes) -> tuple[LsaHeader, ...]:
    return tuple(LsaHeader(*row) for row in rows(LSA_HEADER, data, "a list of LSA headers"))
