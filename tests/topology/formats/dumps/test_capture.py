"""Captures as a topology: what stands at the end, what is missing, and our own runs."""

import json
import tracemalloc

import pytest

import routerd
from routerd.errors import InputError
from routerd.packets import ospf
from routerd.packets.ipv4 import OSPF, Datagram, encode_datagram
from routerd.packets.lsa import FIRST_SEQUENCE, MAX_AGE, Lsa, make_lsa
from routerd.packets.lsa_bodies import encode_body, te_key
from routerd.packets.pcapng_blocks import interface_block, name_blocks, packet_block, section_block
from routerd.packets.te import TeBody, TeLink
from routerd.reading.text import MAX_FILE_BYTES
from routerd.scenario.source_routing import routing_of
from routerd.topology.load import load_topology
from routerd.units import SECOND
from tests.topology.dumps import P2P_CAPTURE, notes, read, read_or_none, ways

HEAD = section_block("test", "") + interface_block("eth0")


def lsa(router, metric, version=0, age=1):
    link = TeLink(id=3 - router, metric=metric, capacity=10**9, reservable=10**9, srlgs=(7,))
    body = encode_body(TeBody(links=(link,)))
    return make_lsa(te_key(router, 1), FIRST_SEQUENCE + version, body, age)


def flooded(at, *lsas):
    payload = ospf.encode_packet(ospf.Packet(1, ospf.Update(lsas)))
    return packet_block(0, at * SECOND, encode_datagram(Datagram(1, 2, OSPF, payload)))


def metrics(*blocks):
    return [way[4] for way in ways(read(HEAD + flooded(0, lsa(2, 20)) + b"".join(blocks)))]


def test_highest_sequence_counts_and_not_the_last_packet():
    assert metrics(flooded(1, lsa(1, 11, version=1)), flooded(20, lsa(1, 10))) == [11, 20]


def test_late_copy_does_not_bring_back_a_withdrawn_link():
    withdrawn = flooded(100, lsa(1, 10, version=5, age=MAX_AGE))
    assert metrics(withdrawn, flooded(101, lsa(1, 10, version=5))) == []
    assert metrics(withdrawn, flooded(110, lsa(1, 10, version=5, age=90))) == []


def test_link_that_returns_may_be_numbered_from_the_start():
    withdrawn = flooded(100, lsa(1, 10, version=5, age=MAX_AGE))
    assert metrics(withdrawn, flooded(200, lsa(1, 12))) == [12, 20]


def test_lsa_with_a_wrong_checksum_is_left_out():
    spoilt = Lsa(lsa(1, 11, version=1).header, lsa(1, 99).body)
    topology = read(HEAD + flooded(0, lsa(1, 10), lsa(2, 20), spoilt))
    assert [way[4] for way in ways(topology)] == [10, 20]
    assert "1 LSA with a wrong checksum" in notes(topology)


def test_routers_take_the_names_in_the_file_and_a_capture_of_updates_may_be_partial():
    names = b"".join(name_blocks([(1, "Köln")]))
    topology = read(HEAD + flooded(0, lsa(1, 10), lsa(2, 20)) + names)
    assert ways(topology)[0] == ("Köln", "0.0.0.2", 1_000, 1_000, 10, 1_000, "7")
    assert "may be partial" in notes(topology)


def test_capture_without_te_is_refused_with_the_cause():
    with pytest.raises(InputError, match="no OSPFv2 flooding; 1 packet of link type 127"):
        read(HEAD.replace(b"\x65\0\0\0", b"\x7f\0\0\0") + flooded(0, lsa(1, 10)))
    with pytest.raises(InputError, match="no TE LSA stands at the capture's end"):
        read(HEAD + flooded(0, lsa(1, 10, age=MAX_AGE)))


def test_packets_cut_by_a_snap_length_are_counted():
    start = flooded(0, lsa(1, 10))[28:88]
    topology = read(HEAD + flooded(0, lsa(1, 10), lsa(2, 20)) + packet_block(0, 0, start))
    assert "1 packet of OSPF cut short" in notes(topology)


def test_file_cut_within_a_packet_says_so():
    data = P2P_CAPTURE.read_bytes()
    for size in (4, 30, *range(1_001, len(data), 3_000)):  # no packet here has an odd length
        topology = read_or_none(data[:size])
        assert topology is None or "the capture is cut short" in notes(topology)
    assert topology.links


def test_capture_over_the_limit_for_text_is_read_without_being_held(tmp_path):
    size, file = 4_000_000, tmp_path / "long"
    with file.open("wb") as stream:
        stream.write(HEAD + flooded(0, lsa(1, 10)))
        while stream.tell() <= MAX_FILE_BYTES:  # blocks of an unknown type, as holes in the file
            stream.write(b"\x7f\0\0\0" + size.to_bytes(4, "little"))
            stream.seek(size - 12, 1)
            stream.write(size.to_bytes(4, "little"))
        stream.write(flooded(1, lsa(2, 20)))
    tracemalloc.start()
    try:
        assert len(load_topology(file).links) == 1
        assert tracemalloc.get_traced_memory()[1] < 6 * size
    finally:
        tracemalloc.stop()
    assert routing_of(str(file), {}) == routing_of(None, {})


def test_capture_of_a_run_keeps_names_of_groups_lans_and_lone_routers(tmp_path):
    network = {
        "routers": {"Zürich": {}, "hub": {"lan": True}, "alone": {}, "A": {}},
        "links": [
            {"between": ["A", "hub"], "colors": ["bit0", "gold"], "srlgs": ["1", 'duct "7"']},
            {"between": ["Zürich", "hub"], "metric": [3, 0], "reservable": "80%"},
        ],
    }
    scenario = {"topology": network, "duration": "1s"}
    routerd.run(scenario, runtime="virtual", out=tmp_path, capture=True)
    (tmp_path / "network.json").write_text(json.dumps(network))
    was, back = (load_topology(tmp_path / name) for name in ("network.json", "capture.pcapng"))
    assert back == was
