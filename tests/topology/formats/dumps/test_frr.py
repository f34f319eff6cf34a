"""FRR's dumps read to the values that its routers were configured with."""

import re

import pytest

from routerd.errors import InputError
from routerd.topology import limits
from routerd.topology.load import load_topology
from tests.topology.dumps import P2P_CAPTURE, SAMPLES, into_lan, notes, read, sample, ways

IDS = [f"10.255.0.{n}" for n in (1, 2, 3, 4)]
NAMES = ["r1", "r2", "r3", "r4"]
OSPF, ISIS = sample("ospf-opaque-area.txt"), sample("isis-database-detail.txt")


def configured(routers, lan):
    r1, r2, r3, r4 = routers
    return [
        (r1, r2, 1_000, 800, 11, 1_500, "bit0"),
        (r2, r1, 1_000, 750, 12, 1_600, "bit0"),
        (r1, r2, 155.52, 155.52, 21, 5_000, "bit1", "bit2"),
        (r2, r1, 155.52, 100, 21, 5_000, "bit1", "bit2"),
        (r1, r3, 100_000, 100_000, 5, 250, "bit31"),
        (r3, r1, 10_000, 9_953.28, 5, 250),
        *into_lan(r2, lan, 100, 90, 32, 200, "bit4"),
        *into_lan(r3, lan, 100, 80, 33, 300, "bit4"),
        *into_lan(r4, lan, 45, 45, 34, 400, "bit4"),
    ]


def lsas(text):
    head, *rest = re.split(r"(?=  LS age)", text)
    return head, rest


@pytest.mark.parametrize(
    ("name", "routers", "lan"),
    [
        ("ospf-opaque-area.txt", IDS, "lan-10.0.9.4"),
        ("isis-database-detail.txt", NAMES, "lan-r4.03"),
        ("isis-ted.json", NAMES, "lan-10.0.9.0"),
    ],
)
def test_whole_dump_gives_each_direction_its_values(name, routers, lan):
    topology = read(sample(name))
    assert ways(topology) == configured(routers, lan)
    assert [(s.name, s.lan) for s in topology.routers] == [(n, n == lan) for n in [*routers, lan]]
    assert f"only one end advertises left out ({routers[0]} to {routers[3]})" in notes(topology)
    assert "1.221Gbps that was reserved" in notes(topology)  # 400 + 750 + 1 + 70 Mb/s
    assert not re.search("partial|cut", notes(topology))


def test_json_says_that_it_loses_lans():
    topology = read(sample("ospf-ted.json"))
    assert ways(topology) == configured(IDS, "")[:6]
    assert "loses or misstates LANs" in notes(topology)
    assert "loses or misstates LANs" in notes(read(sample("isis-ted.json")))


def test_json_has_srlgs_and_colors_past_the_32nd():
    more = '"srlgs":[{"srlg":7}],"extAdminGroup":{"words":["0x1","0x2"]},"te-metric":11,'
    topology = read(sample("ospf-ted.json").replace('"te-metric":11,', more))
    assert ways(topology)[0][6:] == ("bit0", "bit33", "7")


def test_capture_stands_as_at_its_end():
    topology = load_topology(P2P_CAPTURE)
    whole = configured(IDS, "lan-10.0.9.4")
    assert ways(topology) == whole[:2] + whole[4:]
    assert "2 withdrawn LSAs" in notes(topology)
    assert "1 direction without a TE metric given the IGP's" in notes(topology)


def test_capture_that_missed_links_says_so():
    topology = load_topology(SAMPLES / "ospf-lan.pcap")
    assert ways(topology) == configured(IDS, "lan-10.0.9.4")[6:]
    assert "partial: it names 4 TE LSAs" in notes(topology)


@pytest.mark.parametrize(
    ("name", "routers", "lan"),
    [
        ("two-areas-ospf.txt", ["10.9.0.1", "10.9.0.2", "10.9.0.3"], "lan-10.2.0.3"),
        ("two-areas.pcap", ["10.9.0.1", "10.9.0.2", "10.9.0.3"], "lan-10.2.0.3"),
        (
            "two-levels-isis.txt",
            ["core-router-london-1", "core-router-london-2", "edge"],
            "lan-edge.04",
        ),
    ],
)
def test_areas_and_levels_join_and_each_link_counts_once(name, routers, lan):
    a, b, c = routers
    topology = load_topology(SAMPLES / name)
    assert sorted(ways(topology)) == sorted(
        [
            (a, b, 12_345, 12_345, 12_345, 100, "bit0"),
            (b, a, 2_488.32, 2_488.32, 2_488, 200, "bit1"),
            *((b, c, rate, rate, rate, 200, "bit1") for rate in (400, 500)),
            *((c, b, rate, rate, rate, 300, "bit0", "bit1") for rate in (401, 501)),
            *into_lan(a, lan, 100, 100, 100, 100, "bit0"),
            *into_lan(b, lan, 200, 200, 200, 200, "bit1"),
            *into_lan(c, lan, 300, 300, 300, 300, "bit0", "bit1"),
        ]
    )
    assert "2 parallel links with no addresses" in notes(topology)
    assert not re.search("partial|cut", notes(topology))


def test_withdrawn_lsa_takes_its_link_away():
    head, each = lsas(OSPF)
    each[3] = each[3].replace("LS age: 53", "LS age: 3600")
    topology = read(head + "".join(each))
    whole = configured(IDS, "lan-10.0.9.4")
    assert ways(topology) == whole[:2] + whole[4:]
    assert "1 withdrawn LSA" in notes(topology)


@pytest.mark.parametrize("newer_first", [True, False])
def test_newest_version_counts_wherever_it_stands(newer_first):
    newer = OSPF.replace("Number: 8000000", "Number: 0000000").replace("Metric: 11", "Metric: 99")
    topology = read(newer + OSPF if newer_first else OSPF + newer)
    assert [way[4] for way in ways(topology)[:2]] == [99, 12]
    assert len(topology.links) == 6


def test_isis_pasted_twice_is_one_network():
    assert read(ISIS + ISIS).links == read(ISIS).links


def test_one_router_alone_keeps_its_links_but_not_a_bogus_bandwidth():
    head, each = lsas(OSPF)
    topology = read(head + "".join(lsa for lsa in each if "Router: 10.255.0.1" in lsa))
    assert [way[2] for way in ways(topology)[::2]] == [1_000, 155.52, 100_000, 155]
    for said in ("one router alone", "unset bandwidth", "default capacity"):
        assert said in notes(topology)


def test_srlgs_that_frr_does_not_print_get_a_note():
    delay = "Normal Average Link Delay: 1500 (micro-sec)"
    topology = read(OSPF.replace(delay, "Unknown TLV: [type(0x10), length(0x4)]"))
    assert len(topology.links) == 6
    assert "1 direction with SRLGs that the router does not print" in notes(topology)


def test_isis_without_te_finds_its_routers_by_their_order():
    plain = "".join(line for line in ISIS.splitlines(True) if not re.match(r"    +\D", line))
    topology = read(plain + "    5 LSPs\n" * ("5 LSPs" not in plain))
    metrics = [(*link.between, link.metric) for link in topology.links]
    assert metrics == [
        *(("r1", to, metric) for to, metric in (("r2", 10), ("r2", 20), ("r3", 5), ("r4", 40))),
        *((router, "lan-r4.03", 30) for router in ("r2", "r3", "r4")),
    ]
    assert "no link has TE values" in notes(topology)


def test_isis_routers_with_one_hostname_stay_apart():
    topology = read(re.sub(r"\br\d\b", "frr", ISIS))
    assert ways(topology) == configured(["frr", "frr-2", "frr-3", "frr-4"], "lan-frr.03")


def test_isis_router_that_its_lan_no_longer_lists_is_off_it():
    topology = read(ISIS.replace("  Extended Reachability: 0000.0000.0003.00 (Metric: 0)\n", ""))
    assert "r3 to lan-r4.03" in notes(topology)
    assert len(topology.links) == 5


def test_purged_lsp_takes_its_router_away():
    topology = read(ISIS.replace("0xe50e    1124", "0xe50e    (58)"))
    assert [site.name for site in topology.routers] == ["r1", "r2", "r4", "lan-r4.03"]
    assert "1 purged LSP" in notes(topology)


def test_isis_of_later_releases_has_wide_colors_and_values_for_other_applications():
    later = ISIS.replace(
        "Administrative Group: 0x80000000",
        "Admin Group: 0x80000000\n Bit positions: 31\n Ext Admin Group: 0x80000000\n 0x00000001",
    ).replace(
        "Delay: 250 (micro-sec)",
        "Delay: 250 (micro-sec)\n Application Specific Link Attributes:\n"
        " Standard Applications: 0x10 Flex-Algo\n Traffic Engineering Metric: 777",
    )
    assert ways(read(later))[4] == ("r1", "r3", 100_000, 100_000, 5, 250, "bit31", "bit32")


@pytest.mark.parametrize(
    ("text", "command"),
    [
        ('{ "routerId": "1.1.1.1", "areaLocalOpaqueLsa": { "areas": {} } }', "opaque-area`"),
        ('{\n"areas":[{"levels":[{\n"pdu-len":62}]}]}', "`show isis database detail`"),
        (" OSPF Router with ID (1.1.1.1)\n\nLink ID  ADV Router  Age\n", "opaque-area`"),
        (re.sub(r"(?m)^  \S.*\n|^    \D.*\n", "", ISIS), "`show isis database detail`"),
        ("\tTraffic Engineering Database: OSPF (key: 1)\n", "`mpls-te database json`"),
        ("r1# show ip ospf database opaque-area\n% OSPF instance not found\n", "no database"),
    ],
    ids=["ospf json", "isis json", "ospf summary", "isis summary", "ted text", "nothing"],
)
def test_other_output_is_refused_with_the_command_to_use(text, command):
    with pytest.raises(InputError, match=command):
        read(text)


@pytest.mark.parametrize("rate", ["nan", "-1", "1e+30", "1.2.3"])
def test_senseless_bandwidth_is_refused_with_its_line(rate):
    with pytest.raises(InputError, match=r"dump:29: cannot read 'Maximum Bandwidth"):
        read(OSPF.replace("1.25e+08", rate, 1))


@pytest.mark.parametrize("limit", ["MAX_ROUTERS", "MAX_LINKS"])
@pytest.mark.parametrize(
    "name", ["ospf-opaque-area.txt", "isis-database-detail.txt", "isis-ted.json", "two-areas.pcap"]
)
def test_limits_apply(name, limit, monkeypatch):
    monkeypatch.setattr(limits, limit, 2)
    with pytest.raises(InputError, match="over the limit of 2 "):
        load_topology(SAMPLES / name)


def test_name_over_the_limit_is_refused():
    with pytest.raises(InputError, match="limit of 200 characters"):
        read(ISIS.replace("Hostname: r1", "Hostname: " + "r" * 201))
