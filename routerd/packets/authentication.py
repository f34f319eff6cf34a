"""OSPFv2's authentication: none, a plain password, or a keyed MD5 digest (RFC 2328, appendix D)."""

import struct
from hashlib import md5
from hmac import compare_digest

from msgspec import Struct
from msgspec.structs import replace

from routerd.packets.decoding import DecodeError
from routerd.packets.ospf import DIGEST, NO_AUTHENTICATION, PASSWORD, Packet, encode_packet

PASSWORD_SIZE = 8
DIGEST_SIZE = 16
"""Also the size of its key. Routers cut a longer key or password short, and so do we."""

_CREDENTIALS = struct.Struct("!xxBBI")
_NAMES = {NO_AUTHENTICATION: "no authentication", PASSWORD: "a plain password", DIGEST: "MD5"}


class Authentication(Struct, frozen=True):
    """A secret with a key id is an MD5 key. Without one, it is a plain password."""

    secret: bytes | None = None
    key_id: int | None = None

    @property
    def type(self) -> int:
        if self.secret is None:
            return NO_AUTHENTICATION
        return PASSWORD if self.key_id is None else DIGEST

    @property
    def trailer_size(self) -> int:
        return DIGEST_SIZE if self.type == DIGEST else 0

    def sign(self, packet: Packet, sequence: int) -> bytes:
        """A packet's bytes. `sequence` must never fall, even over a restart."""
        if self.type != DIGEST:
            password = self._padded(PASSWORD_SIZE)
            return encode_packet(replace(packet, authentication=self.type, credentials=password))
        credentials = _CREDENTIALS.pack(self.key_id, DIGEST_SIZE, sequence)
        data = encode_packet(replace(packet, authentication=DIGEST, credentials=credentials))
        return data + self._digest(data)

    def check(self, packet: Packet, data: bytes) -> int:
        """Refuse a packet, decoded from `data`, that is not authentic. Gives its sequence, or 0."""
        if packet.authentication == DIGEST:
            return self._check_digest(packet, data)
        if packet.authentication != self.type:
            theirs = _NAMES.get(packet.authentication, "an unknown kind of authentication")
            raise _refusal(f"it uses {theirs}, and we use {_NAMES[self.type]}")
        password = self._padded(PASSWORD_SIZE)
        if self.type == PASSWORD and not compare_digest(packet.credentials, password):
            raise _refusal("its password is not ours")
        return 0

    def _check_digest(self, packet: Packet, data: bytes) -> int:
        key_id, size, sequence = _CREDENTIALS.unpack(packet.credentials)
        if size != DIGEST_SIZE:
            raise _refusal("it uses a digest other than MD5, which is the only one that we have")
        if self.type != DIGEST:
            raise _refusal(f"it uses MD5 with key id {key_id}, and we use {_NAMES[self.type]}")
        if key_id != self.key_id:
            raise _refusal(f"its key id is {key_id}, and ours is {self.key_id}")
        length = int.from_bytes(data[2:4])
        if not compare_digest(data[length : length + size], self._digest(data[:length])):
            raise _refusal("its MD5 key is not ours")
        return int(sequence)

    def _padded(self, size: int) -> bytes:
        return (self.secret or b"")[:size].ljust(size, b"\0")

    def _digest(self, data: bytes) -> bytes:
        return md5(data + self._padded(DIGEST_SIZE)).digest()


def _refusal(cause: str) -> DecodeError:
    return DecodeError("authentication", cause)
