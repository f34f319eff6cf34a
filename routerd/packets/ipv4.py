"""IPv4 datagrams (RFC 791) and the Internet checksum (RFC 1071). An address is an integer."""

import struct

from msgspec import Struct

from routerd.packets.decoding import DecodeError, fields

OSPF = 89
RSVP = 46
HEADER_SIZE = 20
MAX_SIZE = 0xFFFF
NETWORK_CONTROL = 0xC0
"""The type of service that routing protocols use."""
ROUTER_ALERT = b"\x94\x04\x00\x00"
"""The option that makes each router on the way look at a datagram (RFC 2113)."""

_HEADER = struct.Struct("!BBHHHBBHII")
_MORE_FRAGMENTS = 0x2000


class Datagram(Struct, frozen=True):
    """A datagram, or a fragment of one."""

    source: int
    destination: int
    protocol: int
    payload: bytes
    ttl: int = 1
    identification: int = 0
    service: int = NETWORK_CONTROL
    options: bytes = b""
    """Whole words."""
    fragment_offset: int = 0
    """In bytes."""
    more_fragments: bool = False

    @property
    def is_fragment(self) -> bool:
        return self.more_fragments or self.fragment_offset > 0


def dotted(address: int) -> str:
    """An address as people write it."""
    return ".".join(map(str, address.to_bytes(4)))


def internet_checksum(data: bytes) -> int:
    """The checksum of data whose own checksum field is zero. Of intact data, it is 0."""
    # 2**16 is 1 modulo 0xFFFF, so the remainder is the one's-complement sum of the words.
    total = int.from_bytes(data) << 8 * (len(data) & 1)
    return -total % 0xFFFF if total else 0xFFFF


def encode_datagram(datagram: Datagram) -> bytes:
    """The payload must leave the whole within `MAX_SIZE`."""
    size = HEADER_SIZE + len(datagram.options)
    header = _fixed_header(datagram, size) + datagram.options
    return header[:10] + internet_checksum(header).to_bytes(2) + header[12:] + datagram.payload


def decode_datagram(data: bytes, verify: bool = True) -> Datagram:
    """What follows the datagram, such as Ethernet's padding, is ignored.

    A capture that was taken at the sender may lack the checksum, so `verify` can be turned off.
    """
    first, service, length, identification, fragment, ttl, protocol, _, source, destination = (
        fields(_HEADER, data, "an IP header")
    )
    size = 4 * (first & 0xF)
    if first >> 4 != 4:
        raise DecodeError("version", f"the IP version is {first >> 4}, not 4")
    if not HEADER_SIZE <= size <= length:
        raise DecodeError("length", f"an IP datagram of {length} bytes has a header of {size}")
    if length > len(data):
        raise DecodeError("truncated", f"an IP datagram has {len(data)} of its {length} bytes")
    if verify and internet_checksum(data[:size]):
        raise DecodeError("checksum", "an IP header has a wrong checksum")
    return Datagram(
        source,
        destination,
        protocol,
        data[size:length],
        ttl,
        identification,
        service,
        data[HEADER_SIZE:size],
        8 * (fragment & (_MORE_FRAGMENTS - 1)),
        bool(fragment & _MORE_FRAGMENTS),
    )


def _fixed_header(datagram: Datagram, size: int) -> bytes:
    return _HEADER.pack(
        0x40 | size // 4,
        datagram.service,
        size + len(datagram.payload),
        datagram.identification,
        datagram.fragment_offset // 8 | _MORE_FRAGMENTS * datagram.more_fragments,
        datagram.ttl,
        datagram.protocol,
        0,
        datagram.source,
        datagram.destination,
    )
