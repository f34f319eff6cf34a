"""Puts IPv4 fragments back together (RFC 791), within a bound on memory."""

from msgspec import Struct, field
from msgspec.structs import replace

from routerd.packets.ipv4 import MAX_SIZE, Datagram

_MOST_WAITING = 256
_PATIENCE = 30.0  # seconds, after which an identification may be in use again


class _Pieces(Struct):
    since: float
    by_offset: dict[int, bytes] = field(default_factory=dict)
    held: int = 0
    size: int | None = None


class Reassembly:
    """Takes datagrams and fragments in any order."""

    def __init__(self) -> None:
        self._waiting: dict[tuple[int, ...], _Pieces] = {}
        self._dropped = 0

    @property
    def unfinished(self) -> int:
        """The datagrams of which only some fragments have come."""
        return self._dropped + len(self._waiting)

    def add(self, datagram: Datagram, time: float) -> Datagram | None:
        """The whole datagram, once it is there. `time` is in seconds."""
        if not datagram.is_fragment:
            return datagram
        key = (datagram.source, datagram.destination, datagram.protocol, datagram.identification)
        if key in self._waiting and time - self._waiting[key].since > _PATIENCE:
            self._drop(key)
        pieces = self._waiting.setdefault(key, _Pieces(time))
        offset, data = datagram.fragment_offset, datagram.payload
        is_new = offset not in pieces.by_offset
        if is_new:
            pieces.by_offset[offset] = data
            pieces.held += len(data)
        if not datagram.more_fragments:
            pieces.size = offset + len(data)
        if pieces.size is not None and pieces.held >= pieces.size:
            payload = _joined(pieces)
            if len(payload) == pieces.size:
                del self._waiting[key]
                return replace(datagram, payload=payload, fragment_offset=0, more_fragments=False)
            self._drop(key)  # they overlap
        elif pieces.held > MAX_SIZE:
            self._drop(key)
        elif len(self._waiting) > _MOST_WAITING:
            self._drop(next(iter(self._waiting)))
        return None

    def _drop(self, key: tuple[int, ...]) -> None:
        del self._waiting[key]
        self._dropped += 1


def _joined(pieces: _Pieces) -> bytes:
    """Up to the first gap."""
    whole = bytearray()
    for offset, data in sorted(pieces.by_offset.items()):
        if offset == len(whole):
            whole += data
    return bytes(whole)
