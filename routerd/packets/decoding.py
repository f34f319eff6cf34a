"""What every decoder shares. On any bytes, a decoder gives a value or raises `DecodeError`."""

from collections.abc import Iterator
from struct import Struct
from typing import Any, Literal

Reason = Literal["truncated", "length", "version", "type", "checksum", "value", "authentication"]


class DecodeError(ValueError):
    """Bytes that are not what they should be. `reason` is the word to count them under."""

    def __init__(self, reason: Reason, cause: str) -> None:
        super().__init__(cause)
        self.reason = reason


def fields(layout: Struct, data: bytes, what: str, offset: int = 0) -> tuple[Any, ...]:
    """The fixed fields at an offset. More may follow them."""
    if len(data) < offset + layout.size:
        raise DecodeError("truncated", f"{what} is cut short")
    return layout.unpack_from(data, offset)


def rows(layout: Struct, data: bytes, what: str) -> Iterator[tuple[Any, ...]]:
    """Records of one size, which must fill the data."""
    if len(data) % layout.size:
        raise DecodeError("length", f"{what} has {len(data) % layout.size} stray bytes")
    return layout.iter_unpack(data)


_WORD = Struct("!I")


def words(data: bytes, what: str) -> tuple[int, ...]:
    """A list of 32-bit numbers."""
    return tuple(word for (word,) in rows(_WORD, data, what))


def encode_words(*numbers: int) -> bytes:
    """The reverse of `words`."""
    return b"".join(map(_WORD.pack, numbers))
