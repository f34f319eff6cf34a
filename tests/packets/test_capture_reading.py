"""Capture files in each of their forms, link layers, and fragments."""

import struct
from io import BytesIO
from itertools import permutations

import pytest

from routerd.packets.capture_reading import CaptureReader, Frame, is_capture
from routerd.packets.decoding import DecodeError
from routerd.packets.fragments import Reassembly
from routerd.packets.ipv4 import Datagram, encode_datagram
from routerd.packets.link_layers import ipv4_in

IP = encode_datagram(Datagram(1, 2, 89, b"payload!"))
MACS = bytes(12)


def frames(data):
    assert is_capture(data[:12])
    return list(CaptureReader(BytesIO(data).read).frames())


def block(order, kind, layout, *values, more=b""):
    body = struct.pack(order + layout, *values) + more
    size = struct.pack(f"{order}I", len(body) + 12)
    return struct.pack(f"{order}I", kind) + size + body + size


def section(order):
    return block(order, 0x0A0D0D0A, "IHHq", 0x1A2B3C4D, 1, 0, -1)


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize(("magic", "half"), [(0xA1B2C3D4, 500_000), (0xA1B23C4D, 500_000_000)])
def test_pcap_in_either_byte_order_and_either_tick(order, magic, half):
    data = struct.pack(f"{order}IHHIIII", magic, 2, 4, 0, 0, 65_535, 101)
    data += struct.pack(f"{order}IIII", 7, half, len(IP), len(IP)) + IP
    assert frames(data) == [Frame(101, 7.5, IP)]


def test_each_section_has_its_own_byte_order_and_interfaces():
    data = section("<") + block("<", 1, "HHI", 1, 0, 0) + block("<", 1, "HHI", 113, 0, 0)
    data += block("<", 6, "5I", 1, 0, 2_000_000, 3, 3, more=b"abc\0") + block("<", 5, "I", 0)
    data += section(">") + block(">", 1, "HHIHHB3x", 276, 0, 0, 9, 1, 0x82)
    data += block(">", 2, "HH4I", 0, 0, 0, 13, 4, 4, more=b"defg")
    data += block(">", 3, "I", 4, more=b"hijk")
    assert [(f.link_type, round(f.time, 6), f.data) for f in frames(data)] == [
        (113, 2, b"abc"),
        (276, 3.25, b"defg"),
        (276, 3.25, b"hijk"),
    ]


@pytest.mark.parametrize(
    ("rest", "cause"),
    [
        (block("<", 6, "5I", 0, 0, 0, 0, 0), "interface 0, which is unknown"),
        (block("<", 1, "HHI", 1, 0, 0)[:-1], "cut short"),
        (block("<", 1, "HHI", 1, 0, 0)[:-4] + bytes(4), "two different lengths"),
        (struct.pack("<III", 6, 2**31, 0), "over the limit"),
        (bytes(12), "claims 0 bytes"),
    ],
    ids=range(5),
)
def test_damage_is_named(rest, cause):
    with pytest.raises(DecodeError, match=cause):
        frames(section("<") + rest)


def test_text_that_starts_with_line_breaks_is_no_capture():
    assert not is_capture(b"\n\r\r\nfrom,to\nA,B"[:12])


@pytest.mark.parametrize(
    ("link_type", "header"),
    [
        (0, b"\2\0\0\0"),
        (108, b"\0\0\0\2"),
        (1, MACS + b"\x08\0"),
        (1, MACS + b"\x88\xa8\0\1\x81\0\0\2\x08\0"),
        (1, MACS + b"\x88\x47\0\1\0\x40\0\2\1\x40"),
        (9, b"\xff\3\0\x21"),
        (104, b"\x0f\0\x08\0"),
        (101, b""),
        (101, encode_datagram(Datagram(1, 2, 47, b"\x20\0\x08\0key!"))),
        (113, bytes(14) + b"\x08\0"),
        (276, b"\x08\0" + bytes(18)),
    ],
    ids=range(11),
)
def test_datagram_is_found_under_each_link_layer(link_type, header):
    assert ipv4_in(link_type, header + IP) == IP


def test_other_protocols_are_passed_over():
    assert ipv4_in(1, MACS + b"\x08\x06" + IP) is None
    assert ipv4_in(101, b"\x60" + IP) is None


def fragment(at, identification=0):
    payload = b"0123456789abcdefghij"[at : at + 8]
    return Datagram(
        1, 2, 89, payload, 1, identification, fragment_offset=at, more_fragments=at < 16
    )


@pytest.mark.parametrize("offsets", list(permutations((0, 8, 16))))
def test_fragments_join_in_any_order_even_if_one_comes_twice(offsets):
    reassembly = Reassembly()
    *early, whole = (reassembly.add(fragment(at), 0) for at in (offsets[0], *offsets))
    assert (early, reassembly.unfinished) == ([None] * 3, 0)
    assert whole == Datagram(1, 2, 89, b"0123456789abcdefghij")


def test_old_fragments_do_not_join_new_ones_and_are_counted():
    reassembly = Reassembly()
    assert [reassembly.add(fragment(at), time) for at, time in ((0, 0), (8, 0), (16, 99))] == [
        None
    ] * 3
    for identification in range(1, 1_000):
        reassembly.add(fragment(0, identification), 99)
    assert reassembly.unfinished == 1_001
