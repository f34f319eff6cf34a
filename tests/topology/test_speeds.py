import pytest

from routerd.topology.speeds import speed_in


@pytest.mark.parametrize(
    ("label", "megabits"),
    [
        ("45 Mbps DS-3", 45),
        ("64 Kbit/s", 0.064),
        ("2,5 Gbps", 2_500),
        ("dark fibre 1 Gb/s", 1_000),
        ("OC-192c", 9_953.28),
        ("OC12/STM4", 622.08),
        ("STM-64x2", 19_906.56),
        ("2x10Gb/s", 20_000),
        ("10GEx12", 120_000),
        ("4xE1", 8.192),
        ("GigE", 1_000),
        ("Te0/0/1; 10G; 300 m", 10_000),
        ("ge-0/0/1 100M", 100),
        ("E1", 2.048),
        ("10 Gigabit Ethernet", 10_000),
        ("Fast Ethernet", 100),
    ],
)
def test_label_with_one_speed_gives_it(label, megabits):
    assert speed_in(label) == round(megabits * 1e6)


@pytest.mark.parametrize(
    "label",
    [
        "Yellow",
        "< 2.5 Gbps",
        "100-155 Mbit/s",
        "34Mb/s-155Mb/s",
        "OC3 and below/STM1",
        "OC-3/12",
        "n x 10G",
        "Dual OC-3",
        "2 STM-1",
        "1,000 Mbps",
        "Completion 2007-2008",
        "10 km",
        *("300m", "e1/0", "E1/1", "e1 - e3", "ge-0/0/1", "GE0", "FastEthernet 0/1", "10GE1/0/1"),
        "999999 Tbps",
    ],
)
def test_label_without_one_speed_gives_none(label):
    assert speed_in(label) is None
