"""The formats, against what FRR really sent."""

import random
import struct
from pathlib import Path

import pytest

from routerd.packets import ipv4, ospf
from routerd.packets.decoding import DecodeError
from routerd.packets.lsa import MAX_AGE, Lsa, LsaHeader, LsaKey, compare, make_lsa
from routerd.packets.lsa_bodies import (
    InformationBody,
    NetworkBody,
    decode_body,
    encode_body,
    information_key,
    te_key,
)
from routerd.packets.te import TeBody, TeLink, bits_a_second, decode_te, encode_te
from routerd.packets.tlv import encode_tlv

ETHERNET = 14


@pytest.fixture(scope="module")
def datagrams():
    data, offset, found = Path(__file__).with_name("ospf-p2p-r1-r2.pcap").read_bytes(), 24, []
    while offset < len(data):
        (size,) = struct.unpack_from("<I", data, offset + 8)
        found.append(data[offset + 16 + ETHERNET : offset + 16 + size])
        offset += 16 + size
    return found


@pytest.fixture(scope="module")
def payloads(datagrams):
    return [ipv4.decode_datagram(datagram).payload for datagram in datagrams]


@pytest.fixture(scope="module")
def lsas(payloads):
    bodies = [ospf.decode_packet(payload).body for payload in payloads]
    return [lsa for body in bodies if isinstance(body, ospf.Update) for lsa in body.lsas]


def test_all_five_packets_encode_to_the_bytes_that_frr_sent(datagrams):
    kinds = set()
    for data in datagrams:
        datagram = ipv4.decode_datagram(data)
        packet = ospf.decode_packet(datagram.payload)
        assert ipv4.encode_datagram(datagram) == data
        assert ospf.encode_packet(packet) == datagram.payload
        kinds.add(type(packet.body))
    assert len(kinds) == 5


def test_lsas_get_the_checksums_that_frr_gave_them(lsas):
    assert len(lsas) > 20
    for lsa in lsas:
        header, body = lsa.header, encode_body(decode_body(lsa))
        assert make_lsa(header.key, header.sequence, body, header.age, header.options) == lsa
        assert lsa.is_intact
        assert not Lsa(header, bytes([body[0] ^ 1]) + body[1:]).is_intact


def test_te_link_reads_as_it_was_configured(lsas):
    links = [link for lsa in lsas for link in getattr(decode_body(lsa), "links", ())]
    link = [k for k in links if isinstance(k, TeLink) and ipv4.dotted(k.local[0]) == "10.0.3.1"][-1]
    assert (link.capacity, link.reservable, link.unreserved[0]) == (10**11,) * 3
    assert (link.metric, link.groups, link.delay_us) == (5, 0x80000000, 250)
    assert ipv4.dotted(link.id) == "10.255.0.3"


@pytest.mark.parametrize("bits", [0, 1, 64_000, 155_520_000, 9_953_280_000, 4 * 10**11, 10**15])
def test_bandwidth_is_rounded_back(bits):
    assert bits_a_second(struct.unpack("f", struct.pack("f", bits / 8))[0]) == bits


@pytest.mark.parametrize("rate", [float("nan"), float("inf"), -1.0])
def test_senseless_bandwidth_is_a_named_error(rate):
    with pytest.raises(DecodeError, match="bandwidth"):
        bits_a_second(rate)


WIDE = TeLink(id=7, identifiers=(3, 4), groups=1 << 70 | 5, srlgs=(9, 2**32 - 1), delay_us=0)


@pytest.mark.parametrize(
    ("key", "body"),
    [
        (te_key(1, 1), TeBody(1, (WIDE, TeLink(id=8, type=2)))),
        (information_key(1), InformationBody("Zürich")),
        (information_key(1), InformationBody(None)),
        (LsaKey(2, 5, 1), NetworkBody(0xFFFFFF00, (1, 2, 3))),
    ],
)
def test_body_survives_encoding(key, body):
    assert decode_body(make_lsa(key, 1, encode_body(body))) == body


def test_what_is_unknown_is_skipped():
    known = encode_te(TeBody(links=(WIDE,)))
    link = encode_tlv(2, encode_tlv(32770, b"odd") + known[4:])
    assert decode_te(encode_tlv(99, b"x") + link) == TeBody(links=(WIDE,))
    assert decode_body(make_lsa(LsaKey(5, 1, 1), 1, b"anything")) is None


def test_digest_and_signalling_after_a_packet_are_ignored():
    hello = ospf.Hello(interval=10, dead=40, neighbors=(2,))
    for authentication in (ospf.NO_AUTHENTICATION, ospf.PASSWORD, ospf.DIGEST):
        packet = ospf.Packet(1, hello, 0, authentication, b"12345678")
        assert ospf.decode_packet(ospf.encode_packet(packet) + bytes(range(28))) == packet


def test_versions_are_ordered_by_sequence_then_checksum_then_age():
    def version(sequence, checksum, age):
        return LsaHeader(age, 0, 1, 1, 1, sequence, checksum, 20)

    rising = [(-5, 9, 0), (1, 1, 0), (1, 2, 1000), (1, 2, 0), (1, 2, MAX_AGE)]
    for index, older in enumerate(rising):
        for newer in rising[index + 1 :]:
            assert compare(version(*newer), version(*older)) > 0
            assert compare(version(*older), version(*newer)) < 0
    assert compare(version(1, 1, 0x8000), version(1, 1, 900)) == 0


def test_damaged_packet_fails_its_checksum(payloads):
    with pytest.raises(DecodeError) as caught:
        ospf.decode_packet(payloads[0][:-1] + bytes([payloads[0][-1] ^ 1]))
    assert caught.value.reason == "checksum"


def test_any_bytes_raise_only_decode_errors(datagrams):
    draw, reasons = random.Random(1), set()
    for _ in range(4000):
        data = bytearray(draw.choice(datagrams))
        for _ in range(draw.randint(1, 6)):
            data[draw.randrange(len(data))] = draw.choice((0, 0x7F, 0xFF, draw.randrange(256)))
        try:
            payload = ipv4.decode_datagram(bytes(data), verify=False).payload
            for lsa in getattr(ospf.decode_packet(payload, verify=False).body, "lsas", ()):
                decode_body(lsa)
        except DecodeError as error:
            reasons.add(error.reason)
    assert reasons == {"truncated", "length", "version", "type", "value"}
    assert bits_a_second(struct.unpack("!f", b"\x7f\x7f\xff\xff")[0]) > 10**39
