from pathlib import Path

import pytest

from routerd.errors import InputError
from routerd.topology.load import load_topology
from routerd.topology.model import Link
from routerd.topology.numbering import Numbering

G = 10**9


def test_an_engineers_table_is_read_whole():
    topology = load_topology(Path(__file__).parents[1] / "examples/te/links.csv")
    assert topology.links[0] == Link(("SEA", "SJC"), (100 * G,) * 2, 9e6, 18, 0.8, (), ("west",))
    assert (len(topology.routers), len(topology.links), topology.notes) == (9, 13, ())


def test_te_metric_beats_igp_metric_where_it_is_stated(load):
    links = load("A End,Z End,IGP Metric,TE Metric\nA,B,10,11\nB,C,20,").links
    assert [link.metric for link in links] == [11, 20]


def test_a_capacity_may_be_a_kind_of_port(load):
    links = load("from,to,Port Speed\nA,B,10GE\nB,C,2x100G").links
    assert [link.capacity[0] for link in links] == [10 * G, 200 * G]


def test_each_value_has_a_twin_for_the_way_back(load):
    header = "from,to,Metric A-Z,Metric Z-A,delay,Latency Z-A (us),colors,colors back,srlg"
    back = load(f"{header}\nA,B,1,2,3ms,4,gold,none,duct").links[0].reversed()
    assert (back.metric, back.delay_ns, back.colors, back.srlgs) == (2, 4000, (), ("duct",))


def test_only_rows_of_one_circuit_are_paired(load):
    links = load("from,to,Circuit ID,metric\nA,B,x,1\nA,B,y,2\nB,A,y,1\nB,A,x,2\nB,A,z,3").links
    assert [(link.metric, link.reversed().metric) for link in links] == [(1, 2), (2, 1), (3, 3)]


@pytest.mark.parametrize(
    ("heading", "cell", "limit"),
    [
        ("Max Reservable %", "80", 2400),
        ("Max Reservable (%)", "80%", 2400),
        ("% Reservable", "0.8", 2400),
        ("percent_reservable_bandwidth", "80", 2400),
        ("reservable", "0.8", 2400),
        ("Max Reservable (Gbps)", "1", 1000),
        ("Max Reservable", "1G", 1000),
        ("RSVP Bandwidth", "1000", 1000),
    ],
)
def test_what_is_reservable_is_a_share_or_a_bandwidth(load, heading, cell, limit):
    topology = load(f"from,to,capacity,{heading}\nA,B,3Gbps,{cell}")
    assert [port.limit for port in Numbering(topology).links] == [limit * 10**6] * 2


@pytest.mark.parametrize(
    ("cell", "cause"), [("80", "share or a bandwidth"), ("150%", "never"), ("4G", "never")]
)
def test_doubtful_or_overbooked_reservable_is_refused(load, cell, cause):
    with pytest.raises(InputError, match=f":2: .*{cause}"):
        load(f"from,to,capacity,Max Reservable\nA,B,3Gbps,{cell}")


@pytest.mark.parametrize(
    "cell", ['"a, b"', "a;b", "a|b", "a b", "a\u2028b", '"a\nb"', "\"['a', 'b']\"", "[ a b ]"]
)
@pytest.mark.parametrize(("heading", "field"), [("SRLG", "srlgs"), ("Admin Group", "colors")])
def test_a_cell_may_hold_several_groups(load, cell, heading, field):
    link = load(f"from,to,{heading}\nA,B,{cell}\nB,C,a").links[0]
    assert getattr(link, field) == ("a", "b")


def test_a_name_with_a_space_stays_one_shared_risk_group_with_a_note(load):
    topology = load("from,to,srlg\nA,B,Hudson tunnel\nB,C,Lincoln tunnel\nC,D,101 102")
    groups = [link.srlgs for link in topology.links]
    assert groups == [("Hudson tunnel",), ("Lincoln tunnel",), ("101", "102")]
    assert "'Hudson tunnel' taken as one shared-risk group" in topology.notes[0]


def test_groups_may_have_numbered_columns(load):
    assert load("from,to,SRLG 1,SRLG 2\nA,B,x,y").links[0].srlgs == ("x", "y")


def test_a_mask_gives_bits_and_a_drawings_color_gives_nothing(load):
    links = load("from,to,color\nA,B,0x6\nB,C,#ff0000\nC,D,gold\nD,E,0x0").links
    assert [link.colors for link in links] == [("bit1", "bit2"), (), ("gold",), ()]
