"""What an LSA says: of a router, of a LAN, of TE links (`te.py`), or of a router's name."""

import struct

from msgspec import Struct

from routerd.packets.decoding import DecodeError, encode_words, fields, words
from routerd.packets.lsa import AREA_OPAQUE, NETWORK, ROUTER, Lsa, LsaKey
from routerd.packets.te import TeBody, decode_te, encode_te
from routerd.packets.tlv import decode_tlvs, encode_tlv

TO_ROUTER, TO_LAN, TO_STUB, VIRTUAL = range(1, 5)
"""The types of a router LSA's links."""
MAX_COST = 0xFFFF

_TE, _INFORMATION = 1, 4  # the first byte of an opaque LSA's id
_CAPABILITIES, _HOSTNAME = 1, 7
_SUPPORTS_TE = 0x10000000
_MAX_HOSTNAME = 255
_ROUTER = struct.Struct("!BxH")
_LINK = struct.Struct("!IIBBH")


class RouterLink(Struct, frozen=True, gc=False):
    """One link of a router LSA (RFC 2328, A.4.2)."""

    type: int
    id: int
    """The neighbour's router id, the designated router's address, or a stub network."""
    data: int
    """The router's own address on the link, or a stub network's mask."""
    cost: int


class RouterBody(Struct, frozen=True):
    """A router's links, as shortest paths use them."""

    links: tuple[RouterLink, ...]
    flags: int = 0


class NetworkBody(Struct, frozen=True):
    """The routers on a LAN. The LSA's id is the designated router's address there."""

    mask: int
    routers: tuple[int, ...]


class InformationBody(Struct, frozen=True):
    """A router-information LSA (RFC 7770), of which only the name (RFC 5642) is kept."""

    hostname: str | None


LsaBody = RouterBody | NetworkBody | TeBody | InformationBody


def router_key(router_id: int) -> LsaKey:
    return LsaKey(ROUTER, router_id, router_id)


def te_key(router_id: int, instance: int) -> LsaKey:
    return LsaKey(AREA_OPAQUE, _TE << 24 | instance, router_id)


def information_key(router_id: int) -> LsaKey:
    return LsaKey(AREA_OPAQUE, _INFORMATION << 24, router_id)


def encode_body(body: LsaBody) -> bytes:
    if isinstance(body, TeBody):
        return encode_te(body)
    if isinstance(body, RouterBody):
        links = (_LINK.pack(link.id, link.data, link.type, 0, link.cost) for link in body.links)
        return _ROUTER.pack(body.flags, len(body.links)) + b"".join(links)
    if isinstance(body, NetworkBody):
        return encode_words(body.mask, *body.routers)
    capabilities = encode_tlv(_CAPABILITIES, encode_words(_SUPPORTS_TE))
    # The RFC asks for ASCII. UTF-8 is the same for such names, and keeps all others.
    name = (body.hostname or "").encode()[:_MAX_HOSTNAME].decode(errors="ignore").encode()
    return capabilities + (encode_tlv(_HOSTNAME, name) if name else b"")


def decode_body(lsa: Lsa) -> LsaBody | None:
    """None for an LSA of any other type."""
    kind, opaque_kind = lsa.header.type, lsa.header.id >> 24
    if kind == ROUTER:
        return _decode_router(lsa.body)
    if kind == NETWORK:
        if not (found := words(lsa.body, "a network LSA")):
            raise DecodeError("truncated", "a network LSA is cut short")
        return NetworkBody(found[0], found[1:])
    if kind == AREA_OPAQUE and opaque_kind == _TE:
        return decode_te(lsa.body)
    if kind == AREA_OPAQUE and opaque_kind == _INFORMATION:
        names = (value for kind, value in decode_tlvs(lsa.body) if kind == _HOSTNAME)
        return InformationBody(next(names, b"").rstrip(b"\0").decode(errors="replace") or None)
    return None


def _decode_router(data: bytes) -> RouterBody:
    flags, count = fields(_ROUTER, data, "a router LSA")
    offset, links = _ROUTER.size, []
    for _ in range(count):
        link_id, link_data, kind, other_costs, cost = fields(_LINK, data, "a router LSA", offset)
        links.append(RouterLink(kind, link_id, link_data, cost))
        offset += _LINK.size + 4 * other_costs
    return RouterBody(tuple(links), flags)
