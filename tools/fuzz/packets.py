"""The fuzzers of real routers' formats. Each target returns, or raises because of a fault."""

from contextlib import suppress
from io import BytesIO
from pathlib import Path

from routerd.errors import InputError
from routerd.packets import lsa_bodies, ospf
from routerd.packets.decoding import DecodeError
from routerd.packets.ipv4 import OSPF, Datagram, decode_datagram, encode_datagram
from routerd.packets.lsa import FIRST_SEQUENCE, NETWORK, Lsa, LsaKey, make_lsa
from routerd.packets.lsa_bodies import (
    InformationBody,
    LsaBody,
    NetworkBody,
    RouterBody,
    RouterLink,
    encode_body,
)
from routerd.packets.pcapng_blocks import interface_block, name_blocks, packet_block, section_block
from routerd.packets.te import MULTI_ACCESS, TeBody, TeLink
from routerd.topology.assembly import assemble
from routerd.topology.formats.dumps import capture
from routerd.topology.model import LinkDefaults, Units
from routerd.topology.numbering import Numbering
from routerd.topology.parsed import ParsedFile

_PCAP = bytes.fromhex("a1b2c3d4 00020004 00000000 00000000 0000ffff 00000001")
_ETHERNET = bytes(12) + bytes.fromhex("8100 0001 0800")
_HEAD = section_block("fuzz", 'color bit0 is "gold"') + interface_block("link")


def _link(to: int, kind: int = 1) -> TeBody:
    link = TeLink(
        type=kind,
        id=to,
        local=(13 - to,),
        remote=(10 + to,),
        identifiers=(1, 1),
        metric=5,
        capacity=10**9,
        reservable=10**8,
        unreserved=(10**7,) * 8,
        groups=1 << 40 | 1,
        srlgs=(7, 8),
        delay_us=250,
    )
    return TeBody(3 - to, (link,))


_BODIES: dict[LsaKey, LsaBody] = {
    lsa_bodies.te_key(1, 1): _link(2),
    lsa_bodies.te_key(2, 1): _link(1),
    lsa_bodies.te_key(1, 2): _link(2, MULTI_ACCESS),
    lsa_bodies.router_key(1): RouterBody((RouterLink(lsa_bodies.TO_ROUTER, 2, 11, 10),)),
    lsa_bodies.information_key(1): InformationBody("one"),
    LsaKey(NETWORK, 2, 2): NetworkBody(0xFFFFFF00, (1, 2)),
}
_LSAS = tuple(make_lsa(key, FIRST_SEQUENCE, encode_body(body)) for key, body in _BODIES.items())


def examples() -> list[bytes]:
    """Both kinds of file, and each kind of packet and of LSA, for a fuzzer to start from."""
    headers = tuple(lsa.header for lsa in _LSAS)
    bodies: list[ospf.Body] = [
        ospf.Update(_LSAS),
        ospf.Hello(interval=1, dead=4, neighbors=(2,)),
        ospf.Description(1_500, 2, 0, 1, headers),
        ospf.Request(tuple(_BODIES)),
        ospf.Acknowledgement(headers),
    ]
    payloads = [ospf.encode_packet(ospf.Packet(1, body)) for body in bodies]
    update = payloads[0]
    halves = (
        Datagram(1, 2, OSPF, update[:64], more_fragments=True),
        Datagram(1, 2, OSPF, update[64:], fragment_offset=64),
    )
    frames = [_ETHERNET + encode_datagram(half) for half in halves]
    pcap = _PCAP + b"".join(bytes(8) + 2 * len(frame).to_bytes(4) + frame for frame in frames)
    pcapng = _capture_of(update) + b"".join(name_blocks([(2, "two")]))
    return [pcap, pcapng, *payloads, *(bytes([n]) + lsa.body for n, lsa in enumerate(_LSAS))]


def packets(data: bytes) -> None:
    """Any bytes give a value or a clear refusal: as a file, a datagram, a packet or an LSA."""
    _read(data)
    with suppress(DecodeError):
        datagram = decode_datagram(data, verify=False)
        assert decode_datagram(encode_datagram(datagram)) == datagram
    with suppress(DecodeError):
        packet = ospf.decode_packet(data, verify=False)
        assert ospf.decode_packet(ospf.encode_packet(packet), verify=False) == packet
        _read(_capture_of(data[:60_000]))
    if data:  # with a right checksum, which a fuzzer would never find
        key = list(_BODIES)[data[0] % len(_BODIES)]
        lsas: tuple[Lsa, ...] = (*_LSAS, make_lsa(key, 0, data[1:30_000]))
        _read(_capture_of(ospf.encode_packet(ospf.Packet(1, ospf.Update(lsas)))))


def _capture_of(payload: bytes) -> bytes:
    return _HEAD + packet_block(0, 0, encode_datagram(Datagram(1, 2, OSPF, payload)))


def _read(file: bytes) -> None:
    parsed = ParsedFile(Path("fuzz"), Units())
    with suppress(InputError):
        capture.read(BytesIO(file).read, parsed)
        for port in Numbering(assemble(parsed, LinkDefaults())).links:
            assert 0 <= port.limit <= port.capacity
