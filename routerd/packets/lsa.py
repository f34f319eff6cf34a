"""OSPFv2's link-state advertisement, or LSA: its header, checksum and order (RFC 2328, 12 and 13).

The body stays bytes here, so an LSA of any type can be carried. `lsa_bodies.py` reads it.
"""

import struct
from itertools import accumulate
from typing import NamedTuple

from msgspec import Struct
from msgspec.structs import astuple, replace

from routerd.packets.decoding import DecodeError, fields

ROUTER = 1
NETWORK = 2
AREA_OPAQUE = 10

EXTERNAL_OPTION = 0x02
"""The area carries external routes: it is no stub area."""
NSSA_OPTION = 0x08
OPAQUE_OPTION = 0x40

MAX_AGE = 3600
"""Seconds. An LSA of this age has been withdrawn."""
FIRST_SEQUENCE = -0x7FFFFFFF
LAST_SEQUENCE = 0x7FFFFFFF

HEADER = struct.Struct("!HBBIIiHH")
_DO_NOT_AGE = 0x8000
_MAX_AGE_DIFFERENCE = 900
_CHECKSUM_AT = 14  # among the bytes that it covers, which are all but the age


class LsaKey(NamedTuple):
    """What names an LSA, whichever its version."""

    type: int
    id: int
    router: int


class LsaHeader(Struct, frozen=True, gc=False):
    """Names one version of an LSA."""

    age: int
    options: int
    type: int
    id: int
    router: int
    """The advertising router."""
    sequence: int
    """Signed, so that the greater is the newer."""
    checksum: int
    length: int

    @property
    def key(self) -> LsaKey:
        return LsaKey(self.type, self.id, self.router)

    @property
    def seconds(self) -> int:
        """The age, without the flag of RFC 1793."""
        return min(self.age & ~_DO_NOT_AGE, MAX_AGE)

    @property
    def is_withdrawn(self) -> bool:
        return self.seconds == MAX_AGE


class Lsa(Struct, frozen=True, gc=False):
    """One version of an LSA."""

    header: LsaHeader
    body: bytes

    @property
    def is_intact(self) -> bool:
        """Whether the checksum is right. A wrong one spoils this LSA, but not its packet."""
        return _sums(encode_lsa(self)[2:]) == (0, 0)

    def aged(self, age: int) -> "Lsa":
        """The same at another age. At `MAX_AGE`, it withdraws the LSA."""
        return Lsa(replace(self.header, age=min(age, MAX_AGE)), self.body)


def make_lsa(
    key: LsaKey, sequence: int, body: bytes, age: int = 0, options: int = EXTERNAL_OPTION
) -> Lsa:
    """An LSA with its length and its Fletcher checksum (RFC 905, annex B)."""
    length = HEADER.size + len(body)
    covered = HEADER.pack(age, options, *key, sequence, 0, length)[2:] + body
    plain, weighted = _sums(covered)
    high = ((len(covered) - _CHECKSUM_AT - 1) * plain - weighted) % 255 or 255
    low = (-plain - high) % 255 or 255
    return Lsa(LsaHeader(age, options, *key, sequence, high << 8 | low, length), body)


def compare(one: LsaHeader, other: LsaHeader) -> int:
    """Above 0 if `one` is the newer version, below if `other` is, and 0 if they are the same."""
    gap = other.seconds - one.seconds
    return (
        one.sequence - other.sequence
        or one.checksum - other.checksum
        or one.is_withdrawn - other.is_withdrawn
        or (gap if abs(gap) > _MAX_AGE_DIFFERENCE else 0)
    )


def encode_header(header: LsaHeader) -> bytes:
    return HEADER.pack(*astuple(header))


def encode_lsa(lsa: Lsa) -> bytes:
    return encode_header(lsa.header) + lsa.body


def decode_lsa(data: bytes, offset: int = 0) -> Lsa:
    """The LSA at an offset. Its header says how long it is."""
    header = LsaHeader(*fields(HEADER, data, "an LSA's header", offset))
    if header.length < HEADER.size:
        raise DecodeError("length", f"an LSA claims a length of {header.length} bytes")
    if offset + header.length > len(data):
        raise DecodeError("truncated", "an LSA is cut short")
    return Lsa(header, data[offset + HEADER.size : offset + header.length])


def _sums(data: bytes) -> tuple[int, int]:
    return sum(data) % 255, sum(accumulate(data)) % 255
