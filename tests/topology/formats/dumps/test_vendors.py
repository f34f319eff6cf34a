"""Cisco's and Junos's dumps: our own samples, and the public ones where they are at hand."""

import os
from pathlib import Path

import pytest

from routerd.errors import InputError
from routerd.topology.load import load_topology
from tests.topology.dumps import into_lan, notes, read, sample, ways


@pytest.fixture
def public():
    """The folder of real routers' files, which stands beside the corpus."""
    folder = Path(os.environ.get("ROUTERD_CORPUS", "")).parent / "routers/vendors"
    if not os.environ.get("ROUTERD_CORPUS") or not folder.is_dir():
        pytest.skip("the vendors' files are not beside ROUTERD_CORPUS")
    return folder


def test_cisco_pairs_parallel_links_by_address_and_reads_every_value():
    topology = read(sample("cisco.txt"))
    a, b = "192.0.2.1", "192.0.2.2"
    assert ways(topology) == [
        (a, b, 100_000, 80_000, 10, 750, "bit0", "bit2"),
        (b, a, 100_000, 100_000, 11, 750, "bit0"),
        (a, b, 1_000, 750, 20, 1_000),
        (b, a, 1_000, 1_000, 21, 1_000, "bit34", "40", "41"),
    ]
    for said in ("100Mbps that was reserved", "1 withdrawn LSA", "1 direction with more reserv"):
        assert said in notes(topology)
    assert "cut" not in notes(topology)


def test_directions_whose_addresses_disagree_are_no_link():
    topology = read(
        sample("cisco.txt")
        .replace(": 10.0.0.6", ": 10.0.7.6", 1)
        .replace("Neighbor Address : 10.0.0.5", "Neighbor Address : 10.0.7.5")
    )
    assert len(topology.links) == 1
    assert "2 links that only one end advertises" in notes(topology)


def test_parallel_links_without_far_addresses_pair_by_subnet():
    lines = sample("cisco.txt").splitlines(True)
    topology = read("".join(line for line in lines if "Neighbor" not in line))
    assert topology.links == read(sample("cisco.txt")).links


def test_dump_without_any_metric_says_so():
    lines = sample("cisco.txt").splitlines(True)
    assert "has no metrics" in notes(read("".join(s for s in lines if "Metric" not in s)))


def test_line_about_srlgs_that_is_not_understood_gets_a_note():
    text = sample("cisco.txt").replace("IGP Metric : 1", "Weighted SRLG set : 4", 1)
    assert "'weighted srlg set' that is not understood" in notes(read(text))


def test_junos_pairs_unnumbered_links_by_index_and_keeps_names():
    topology = read(sample("junos.txt"))
    assert ways(topology) == [
        ("ams", "bru", 10_000, 8_000, 5, 900, "gold", "duct-a", "duct-b"),
        ("bru", "ams", 9_953.28, 9_953.28, 15, 950, "gold"),
        ("ams", "bru", 155.52, 155.52, 6, 1_000, "gold", "bit2"),
        ("bru", "ams", 155.52, 100, 16, 1_000, "tin", "bit3"),
        *into_lan("ams", "lan-bru.02", 1_000, 1_000, 7, 1_000),
        *into_lan("bru", "lan-bru.02", 100, 50, 8, 1_000),
    ]
    assert "1 direction advertised more than once" in notes(topology)
    assert not any(word in notes(topology) for word in ("partial", "reserved"))


def test_junos_summary_is_refused_with_the_command_to_use():
    summary = "TED database: 0 ISIS nodes 1 INET nodes\nID Type Age(s)\n192.0.2.1 Rtr 5 1 1\n"
    with pytest.raises(InputError, match="`show ted database extensive`"):
        read(summary)


@pytest.mark.parametrize("system", ["ios", "xr"])
def test_public_cisco_dump(public, system):
    topology = load_topology(public / f"cisco-{system}-opaque-area.txt")
    assert [site.lan for site in topology.routers] == [False] * 3 + [True] * 5
    assert [way[2:5] for way in ways(topology)] == [(1_000, 750, 1), (1_000, 750, 0)] * 7
    assert "3 LANs with only one router" in notes(topology)
    assert "reserved" not in notes(topology)


def test_public_junos_dumps(public):
    alone = load_topology(public / "junos-ted-one-router.txt")
    assert [way[1:] for way in ways(alone)[::2]] == [
        ("172.16.1.1", 500, 500, 4, 1_000),
        ("172.16.1.4", 500, 500, 350, 1_000, "blue"),
    ]
    assert "it counts 13 nodes, but shows 1" in notes(alone)
    with_lans = load_topology(public / "junos-ted-with-lans.txt")
    assert ways(with_lans)[0] == ("10.4.1.1", "172.16.1.1", 2_000, 0, 1, 1_000)
    assert "4 links that only its LAN advertises" in notes(with_lans)


def test_public_capture_has_no_link_with_both_ends(public):
    topology = load_topology(public / "ospf-gmpls.pcap")
    assert [site.name for site in topology.routers] == ["10.255.245.35", "10.255.245.37"]
    assert "3 links that only one end advertises" in notes(topology)
