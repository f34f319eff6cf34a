"""Finds where each message of a stream ends, and decodes it to its type."""

from collections.abc import Iterator
from typing import Any

from msgpack import BufferFull, OutOfData, Unpacker
from msgspec import DecodeError, msgpack

MAX_MESSAGE = 256 << 20
READ_BYTES = 1 << 16

Decoder = msgpack.Decoder[Any]

encode = msgpack.Encoder().encode


class MessageStream:
    """The `Unpacker` only skips over a message, so nothing is built until the whole has come."""

    def __init__(self, decoder: Decoder) -> None:
        self._decode = decoder.decode
        self._unpacker = Unpacker(max_buffer_size=MAX_MESSAGE + READ_BYTES, read_size=1 << 12)
        self._pending = bytearray()  # the stream from `_taken` on
        self._taken = 0

    def feed(self, chunk: bytes) -> None:
        """Take in what has arrived. Raises `DecodeError`."""
        try:
            self._unpacker.feed(chunk)
        except BufferFull:
            raise DecodeError("the message is too long") from None
        self._pending += chunk

    def __iter__(self) -> Iterator[Any]:
        """The messages that are whole. Raises `DecodeError`."""
        while self._pending and (length := self._next_length()):
            body = self._pending[:length]
            del self._pending[:length]
            self._taken += length
            yield self._decode(body)

    def _next_length(self) -> int:
        """0 until the next message is whole."""
        try:
            self._unpacker.skip()
            length = known = self._unpacker.tell() - self._taken
        except OutOfData:
            length, known = 0, len(self._pending)
        except ValueError:
            raise DecodeError("this is not msgpack") from None
        if known > MAX_MESSAGE:
            raise DecodeError("the message is too long")
        return int(length)
