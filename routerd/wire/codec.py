"""Datagrams: msgpack, versioned, authenticated with the lab's key, and accepted only once.

A datagram is the msgpack array `[version, signature, body]`. The signature is keyed BLAKE2b of the
body, and is checked before that is parsed.

A restarted router cannot know what it has accepted before. So a body names the incarnation that it
is meant for, and one that was meant for an earlier incarnation is taken for a replay.
"""

from collections.abc import Iterable
from hashlib import blake2b
from hmac import compare_digest

from msgspec import DecodeError, Raw, msgpack
from msgspec.structs import replace

from routerd.wire.messages import (
    Advertisement,
    Body,
    Bundle,
    EngineeredAdvertisement,
    Hello,
    LoadUpdate,
    Message,
    PackedSegment,
    Payload,
    Segment,
)
from routerd.wire.rejection import RejectedError
from routerd.wire.rows import RowWriter, messages_in

VERSION = 1
BUDGET = 1_400
"""Batches stay within this many bytes. One message with a very long route may exceed it alone."""
LOOPBACK_BUDGET = 3_700
"""For bundles that meet no Ethernet. With the kernel's headers, this just fits a page of memory."""
MAX_DATAGRAM = 32_768
REPEAT_WINDOW = 1_024
"""A datagram that this many later ones have overtaken is taken for a replay."""

_SIGNATURE_SIZE = 16
_PREFIX = bytes([0x93, VERSION, 0xC4, _SIGNATURE_SIZE])
_BODY_START = len(_PREFIX) + _SIGNATURE_SIZE
_HEADERS = 96  # the most that a datagram and its segment add to their messages
_BUNDLE_HEADER = 8
NO_MESSAGES = Raw(b"\x90")

_encode = msgpack.Encoder().encode
_decode = msgpack.Decoder(Body).decode
_decode_segment = msgpack.Decoder(Segment).decode


class Packer:
    """Encodes messages for a router's channels. One that leaves by many ports is encoded once.

    Encoded, a waiting advertisement takes a fifth of the memory, which matters in a large flood.
    """

    def __init__(self, on_loopback: bool = False) -> None:
        self.rows = RowWriter()
        self.room = (LOOPBACK_BUDGET if on_loopback else BUDGET) - _HEADERS - _BUNDLE_HEADER
        """For a bundle's rows, and the messages that go with it."""
        self._message: Payload | None = None
        self._packed = b""
        self._advertisement: Advertisement | None = None
        self._update = b""

    def pack(self, message: Payload) -> bytes:
        """The message's bytes."""
        if message is not self._message:
            self._message, self._packed = message, _encode(message)
        return self._packed

    def pack_load(self, news: Advertisement) -> bytes:
        """The bytes of an advertisement's short form, outside a bundle."""
        if news is not self._advertisement:
            unreserved = news.unreserved if isinstance(news, EngineeredAdvertisement) else ()
            update = LoadUpdate(
                news.link, news.sequence, news.epoch, news.available, news.buffer, unreserved
            )
            self._advertisement, self._update = news, _encode(update)
        return self._update


def batch(packed: list[bytes], start: int) -> tuple[int, Raw]:
    """How many messages from `start` fit one datagram, at least one, and their msgpack array."""
    end, room = start + 1, BUDGET - _HEADERS - len(packed[start])
    while end < len(packed) and len(packed[end]) <= room:
        room -= len(packed[end])
        end += 1
    return end - start, joined(packed[start:end])


def joined(packed: list[bytes]) -> Raw:
    """The msgpack array of these messages."""
    if len(packed) == 1:
        return Raw(b"\x91" + packed[0])
    return Raw(b"".join([b"\xdc", len(packed).to_bytes(2), *packed]))


def unpacked(segment: PackedSegment) -> Segment:
    """The segment that its receiver would decode, with each bundle's messages in its place."""
    return unbundled(_decode_segment(_encode(segment)))


def unbundled(segment: Segment) -> Segment:
    """The same segment, with each bundle's messages in its place."""
    if Bundle not in map(type, segment.messages):
        return segment
    messages: list[Payload] = []
    for each in segment.messages:
        messages += messages_in(each.rows) if isinstance(each, Bundle) else [each]
    return replace(segment, messages=tuple(messages))


class _Window:
    """Which of a neighbour's latest datagrams have yet to arrive, as in IPsec (RFC 4303, 3.4.3)."""

    def __init__(self) -> None:
        self.incarnation = 0
        self.newest = 0
        self.missing = 0  # a bit for each, by how many have overtaken it

    def admit(self, incarnation: int, serial: int) -> bool:
        if incarnation != self.incarnation:
            if incarnation < self.incarnation:
                return False
            self.incarnation, self.newest, self.missing = incarnation, serial, 0
            return True  # and nothing that was sent before it
        age = self.newest - serial
        if age < 0:
            if -age >= REPEAT_WINDOW:
                self.missing = _WINDOW_MASK - 1
            elif self.missing or age < -1:
                self.missing = ((self.missing + 1 << -age) - 2) & _WINDOW_MASK
            self.newest = serial
            return True
        if age >= REPEAT_WINDOW or not self.missing >> age & 1:
            return False
        self.missing ^= 1 << age
        return True


_WINDOW_MASK = (1 << REPEAT_WINDOW) - 1


class Codec:
    """Seals what one router sends, and opens what it receives. `links` are its own, by port."""

    def __init__(self, key: bytes, incarnation: int, links: Iterable[int]) -> None:
        self._signer = blake2b(key=key, digest_size=_SIGNATURE_SIZE)
        self._incarnation = incarnation
        self._links = list(links)
        self._serials = [0] * len(self._links)
        self._windows = [_Window() for _ in self._links]
        self._ports = {link ^ 1: port for port, link in enumerate(self._links)}

    def seal(self, port: int, message: Message, due: int | None = None) -> bytes:
        """The datagram that carries a hello or a segment out of this port."""
        serial = self._serials[port] = self._serials[port] + 1
        window = self._windows[port]
        fields = (self._links[port], self._incarnation, window.incarnation, serial, message)
        body = _encode(fields if due is None else (*fields, due))
        return _PREFIX + self._sign(body) + body

    def open(self, datagram: bytes) -> tuple[int, Hello | Segment]:
        """The port that a datagram is for, and its message. Raises `RejectedError`."""
        port, body = self.open_body(datagram)
        return port, body.message

    def open_body(self, datagram: bytes) -> tuple[int, Body]:
        """The port that a datagram is for, and all that it says. Raises `RejectedError`."""
        if len(datagram) <= _BODY_START:
            raise RejectedError("truncated")
        if len(datagram) > MAX_DATAGRAM:
            raise RejectedError("oversized")
        if not datagram.startswith(_PREFIX):
            other_version = datagram[0] == _PREFIX[0] and datagram[1] != VERSION
            raise RejectedError("version" if other_version else "malformed")
        signed = datagram[_BODY_START:]
        if not compare_digest(self._sign(signed), datagram[len(_PREFIX) : _BODY_START]):
            raise RejectedError("signature")
        try:
            body = _decode(signed)
        except (DecodeError, UnicodeDecodeError):
            raise RejectedError("malformed") from None
        port = self._ports.get(body.link)
        if port is None or not body.incarnation or body.meant_for > self._incarnation:
            raise RejectedError("range")
        # The window notes even what is meant for our past: two routers that have both restarted
        # learn of each other from nothing else.
        window = self._windows[port]
        is_new = window.admit(body.incarnation, body.serial)
        if not is_new or 0 < body.meant_for < self._incarnation:
            raise RejectedError("replayed")
        return port, body

    def _sign(self, body: bytes) -> bytes:
        signer = self._signer.copy()
        signer.update(body)
        return signer.digest()
