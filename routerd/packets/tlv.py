"""The type-length-value records of opaque LSAs. A length counts neither header nor padding."""

import struct
from collections.abc import Iterator

from routerd.packets.decoding import DecodeError, fields

_HEADER = struct.Struct("!HH")


def encode_tlv(kind: int, value: bytes) -> bytes:
    return _HEADER.pack(kind, len(value)) + value + bytes(-len(value) % 4)


def decode_tlvs(data: bytes) -> Iterator[tuple[int, bytes]]:
    """Each type with its value. The last may lack its padding."""
    offset = 0
    while offset < len(data):
        kind, length = fields(_HEADER, data, "a TLV's header", offset)
        offset += _HEADER.size
        if offset + length > len(data):
            raise DecodeError("truncated", f"a TLV of type {kind} is cut short")
        yield kind, data[offset : offset + length]
        offset += length + -length % 4
