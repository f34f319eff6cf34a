"""Bandwidths, which routers advertise as 32-bit floats of bytes a second, rounded back to bit/s."""

import struct
from functools import lru_cache

from routerd.packets.te import bits_a_second
from routerd.topology.limits import MAX_NUMBER

_FLOAT = struct.Struct("f")
_FRR_UNSET = 176_258_176


def from_float(rate: float) -> int:
    """The bandwidth of a rate that is given in full."""
    return bits_a_second(_narrowed(_checked(rate)))


@lru_cache(4096)
def from_six_digits(rate: float) -> int:
    """The whole Mb/s or kb/s, if any, that FRR prints as this rate: 1.54312e+09 is 12,345 Mb/s."""
    for unit in (10**6, 10**3):
        bits = round(8 * _checked(rate) / unit) * unit
        if float(f"{_narrowed(bits / 8):g}") == rate:
            return bits
    return round(8 * rate)


def _checked(rate: float) -> float:
    if not 0 <= 8 * rate <= MAX_NUMBER:
        raise ValueError(f"a bandwidth of {rate:g} bytes a second is not from 0 to 10¹⁵ bit/s")
    return rate


def _narrowed(rate: float) -> float:
    return float(_FLOAT.unpack(_FLOAT.pack(rate))[0])


UNSET = frozenset({from_float(_FRR_UNSET), from_six_digits(float(f"{_FRR_UNSET:g}"))})
"""What FRR advertises where no bandwidth is configured. No port has that speed."""
