"""The blocks of a pcapng file as we write one: little-endian, of raw IP, and timed in ns.

A file is a section header, then its interfaces and names, then its packets. It is valid after
any whole block.
"""

import struct
from collections.abc import Iterable, Iterator
from itertools import islice

_SECTION, _INTERFACE, _NAMES, _PACKET = 0x0A0D0D0A, 1, 4, 6
_BYTE_ORDER = 0x1A2B3C4D
_RAW_IP = 101
_COMMENT, _INTERFACE_NAME, _APPLICATION, _RESOLUTION = 1, 2, 4, 9  # options
_IPV4_NAME = 1
_END = bytes(4)
_NAMES_A_BLOCK = 256  # Wireshark refuses a block that is very long

_PACKET_START = struct.Struct("<IIIII")
PACKET_START_SIZE = _PACKET_START.size


def section_block(application: str, *comments: str) -> bytes:
    options = b"".join(_option(_COMMENT, comment.encode()) for comment in comments)
    options += _option(_APPLICATION, application.encode())
    return _block(_SECTION, struct.pack("<IHHq", _BYTE_ORDER, 1, 0, -1) + options + _END)


def interface_block(name: str) -> bytes:
    """Interfaces are numbered from 0, in the order of their blocks."""
    options = _option(_INTERFACE_NAME, name.encode()) + _option(_RESOLUTION, bytes([9]))
    return _block(_INTERFACE, struct.pack("<HxxI", _RAW_IP, 0) + options + _END)


def name_blocks(names: Iterable[tuple[int, str]]) -> Iterator[bytes]:
    """They give each IPv4 address its name."""
    records = (_option(_IPV4_NAME, at.to_bytes(4) + name.encode() + b"\0") for at, name in names)
    while some := b"".join(islice(records, _NAMES_A_BLOCK)):
        yield _block(_NAMES, some + _END)


def packet_block(interface: int, at: int, packet: bytes, comment: str = "") -> bytes:
    size = len(packet)
    start = struct.pack("<IIIII", interface, at >> 32, at & 0xFFFFFFFF, size, size)
    options = _option(_COMMENT, comment.encode()) + _END if comment else b""
    return _block(_PACKET, start + packet + bytes(-size % 4) + options)


def time_and_size(start: bytes) -> tuple[int, int]:
    """Of a block from `packet_block`, given its first `PACKET_START_SIZE` bytes."""
    _, size, _, high, low = _PACKET_START.unpack(start)
    return high << 32 | low, size


def _block(kind: int, body: bytes) -> bytes:
    size = (len(body) + 12).to_bytes(4, "little")
    return kind.to_bytes(4, "little") + size + body + size


def _option(code: int, value: bytes) -> bytes:
    return struct.pack("<HH", code, len(value)) + value + bytes(-len(value) % 4)
