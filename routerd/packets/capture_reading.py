"""Reads the frames of a pcap or pcapng file one at a time, from whatever gives its bytes.

The formats are those of the IETF's drafts draft-ietf-opsawg-pcap and draft-ietf-opsawg-pcapng.
"""

import struct
from collections.abc import Callable, Iterator
from typing import Literal

from msgspec import Struct

from routerd.packets.decoding import DecodeError, fields

MAX_BLOCK_BYTES = 16_000_000
MAX_NAMES = 2_000_000
MAX_INTERFACES = 1_000_000
START_BYTES = 12
"""As many of a file's first bytes as `is_capture` needs."""

_Order = Literal["<", ">"]
_PCAP: dict[bytes, tuple[_Order, float, int]] = {  # byte order, tick, bytes of a record's header
    struct.pack(f"{order}I", magic): (order, tick, size)
    for order in ("<", ">")
    for magic, tick, size in (
        (0xA1B2C3D4, 1e-6, 16),
        (0xA1B23C4D, 1e-9, 16),
        (0xA1B2CD34, 1e-6, 24),
    )
}
_SECTION = b"\n\r\r\n"
_ORDERS: dict[bytes, _Order] = {b"\x4d\x3c\x2b\x1a": "<", b"\x1a\x2b\x3c\x4d": ">"}
_INTERFACE, _OLD_PACKET, _SIMPLE_PACKET, _NAMES, _PACKET = 1, 2, 3, 4, 6
_PACKET_STARTS = {
    (order, kind): struct.Struct(order + layout)
    for order in "<>"
    for kind, layout in ((_PACKET, "IIII4x"), (_OLD_PACKET, "H2xIII4x"))
}
_COMMENT, _IPV4_NAME, _RESOLUTION = 1, 1, 9


class Frame(Struct, frozen=True, gc=False):
    """What was captured of one packet."""

    link_type: int
    time: float
    """In seconds."""
    data: bytes


def is_capture(start: bytes) -> bool:
    """Whether a file's first bytes are those of a capture."""
    if start.startswith(_SECTION):  # which are also four line breaks
        return start[8:12] in _ORDERS or b"\0" in start[4:8]
    return start[:4] in _PCAP


class CaptureReader:
    """`read(n)` gives the next n bytes, or fewer at the end of the file."""

    def __init__(self, read: Callable[[int], bytes]) -> None:
        self.names: dict[int, str] = {}
        """By IPv4 address, those that the file has given so far."""
        self.comments: list[str] = []
        """Those on the latest section."""
        self._read = read
        self._order: _Order = "<"
        self._interfaces: list[tuple[int, float]] = []
        self._time = 0.0

    def frames(self) -> Iterator[Frame]:
        """Each frame, up to the end or to a `DecodeError`, after which nothing can be read."""
        magic = self._read(4)
        if magic in _PCAP:
            return self._records(*_PCAP[magic])
        if magic == _SECTION:
            return self._blocks(magic)
        raise DecodeError("type", "this is neither pcap nor pcapng")

    def _records(self, order: _Order, tick: float, size: int) -> Iterator[Frame]:
        link_type = struct.unpack(f"{order}16xI", self._exactly(20))[0] & 0xFFFF
        layout = struct.Struct(f"{order}III{size - 12}x")
        while header := self._read(size):
            seconds, ticks, length = fields(layout, header, "the capture")
            yield Frame(link_type, seconds + ticks * tick, self._exactly(length))

    def _blocks(self, first: bytes) -> Iterator[Frame]:
        start = first + self._exactly(8)
        while start:
            kind, body = self._block(start)
            if start.startswith(_SECTION):
                self._start_section(body)
            elif kind in (_PACKET, _OLD_PACKET, _SIMPLE_PACKET):
                yield self._frame(kind, body)
            elif kind == _INTERFACE:
                self._add_interface(body)
            elif kind == _NAMES:
                self._add_names(body)
            start = self._read(12)

    def _block(self, start: bytes) -> tuple[int, bytes]:
        """The type and the body of the block that starts with these 12 bytes."""
        start += self._exactly(12 - len(start))
        if start.startswith(_SECTION):
            if start[8:] not in _ORDERS:
                raise DecodeError("value", "a section of the capture has no byte order")
            self._order = _ORDERS[start[8:]]
        kind, length = struct.unpack_from(f"{self._order}II", start)
        if length < 12 or length % 4:
            raise DecodeError("length", f"a block of the capture claims {length:,} bytes")
        rest = start[8:] + self._exactly(length - 12)
        if rest[-4:] != start[4:8]:
            raise DecodeError("length", "a block of the capture has two different lengths")
        return kind, rest[:-4]

    def _start_section(self, body: bytes) -> None:
        (version,) = fields(struct.Struct(f"{self._order}4xH10x"), body, "a section's header")
        if version != 1:
            raise DecodeError("version", f"the pcapng version is {version}, not 1")
        self._interfaces = []
        comments = (value for code, value in self._options(body[16:]) if code == _COMMENT)
        self.comments = [comment.decode(errors="replace") for comment in comments]

    def _add_interface(self, body: bytes) -> None:
        (link_type,) = fields(struct.Struct(f"{self._order}H6x"), body, "an interface's block")
        power = (dict(self._options(body[8:])).get(_RESOLUTION) or b"\6")[0]
        self._interfaces.append((link_type, 0.5 ** (power - 128) if power > 127 else 0.1**power))
        if len(self._interfaces) > MAX_INTERFACES:
            raise DecodeError("length", f"it is over the limit of {MAX_INTERFACES:,} interfaces")

    def _add_names(self, body: bytes) -> None:
        for code, value in self._options(body):
            name = value[4:260].partition(b"\0")[0].decode(errors="replace")
            if code == _IPV4_NAME and name and len(self.names) < MAX_NAMES:
                self.names.setdefault(int.from_bytes(value[:4]), name)

    def _frame(self, kind: int, body: bytes) -> Frame:
        if kind == _SIMPLE_PACKET:  # it has no time, and its padding does no harm
            interface, ticks, data = 0, None, body[4:]
        else:
            layout = _PACKET_STARTS[self._order, kind]
            interface, high, low, length = fields(layout, body, "a packet's block")
            ticks, data = high << 32 | low, body[layout.size : layout.size + length]
        if interface >= len(self._interfaces):
            raise DecodeError("value", f"a packet is from interface {interface}, which is unknown")
        link_type, tick = self._interfaces[interface]
        self._time = self._time if ticks is None else ticks * tick
        return Frame(link_type, self._time, data)

    def _options(self, data: bytes) -> Iterator[tuple[int, bytes]]:
        offset = 0
        while offset + 4 <= len(data):
            code, length = struct.unpack_from(f"{self._order}HH", data, offset)
            if code == 0:
                return
            yield code, data[offset + 4 : offset + 4 + length]
            offset += 4 + length + -length % 4

    def _exactly(self, size: int) -> bytes:
        if size > MAX_BLOCK_BYTES:
            limit = f"the limit of {MAX_BLOCK_BYTES // 10**6} MB"
            raise DecodeError("length", f"a packet or a block claims {size:,} bytes, over {limit}")
        if len(data := self._read(size)) < size:
            raise DecodeError("truncated", "the capture is cut short")
        return data
