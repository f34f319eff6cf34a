import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from routerd import units
from routerd.units import (
    parse_bandwidth,
    parse_duration,
    parse_rate,
    parse_share,
    parse_size,
)


@pytest.mark.parametrize(
    ("parse", "text", "value"),
    [
        (parse_bandwidth, "155Mbps", 155_000_000),
        (parse_bandwidth, "155 Mb/s", 155_000_000),
        (parse_bandwidth, "155 mbps", 155_000_000),
        (parse_bandwidth, "155 MBPS", 155_000_000),
        (parse_bandwidth, "1.5 Gbit/s", 1_500_000_000),
        (parse_bandwidth, "1,5 Gbit/s", 1_500_000_000),
        (parse_bandwidth, "1,544,000 bps", 1_544_000),
        (parse_bandwidth, "1 544 kbps", 1_544_000),
        (parse_bandwidth, "10G", 10**10),
        (parse_bandwidth, "1e3kbps", 10**6),
        (parse_bandwidth, "2 Mbyte/s", 16_000_000),
        (parse_bandwidth, "OC-3", 155_520_000),
        (parse_bandwidth, "oc192c", 9_953_280_000),
        (parse_bandwidth, "STM-4", 622_080_000),
        (parse_bandwidth, "T1", 1_544_000),
        (parse_bandwidth, "DS-3", 44_736_000),
        (parse_bandwidth, "E1", 2_048_000),
        (parse_bandwidth, "0", 0),
        (parse_bandwidth, 5e6, 5_000_000),
        (parse_duration, "250ms", 250_000_000),
        (parse_duration, "3min", 180 * 10**9),
        (parse_duration, "5 µs", 5_000),
        (parse_duration, "1m30s", 90 * 10**9),
        (parse_duration, "1:00:01.5", 3_601_500_000_000),
        (parse_duration, "46.8", 46_800_000_000),
        (parse_duration, "1e3s", 10**12),
        (parse_duration, "123456789.123456789s", 123_456_789_123_456_789),
        (parse_duration, 1e-7, 100),
        (parse_size, "8KB", 8_000),
        (parse_size, "8 KiB", 8_192),
        (parse_size, "8kbit", 1_000),
        (parse_size, "1500", 1_500),
        (parse_share, "7%", 0.07),
        (parse_share, "20 %", 0.2),
        (parse_share, "0.8", 0.8),
        (parse_rate, "20/s", 20),
        (parse_rate, "90 calls per minute", 1.5),
        (parse_rate, "3", 3),
    ],
)
def test_quantities_are_read_as_people_type_them(parse, text, value):
    assert parse(text) == value


@pytest.mark.parametrize(
    ("parse", "text", "cause"),
    [
        (parse_bandwidth, "1,500Mbps", "ambiguous.*1500 or 1.5"),
        (parse_bandwidth, "10MB/s", "ambiguous.*bytes"),
        (parse_bandwidth, "10MBps", "ambiguous.*bytes"),
        (parse_bandwidth, "155", "no unit.*155Mbps"),
        (parse_bandwidth, "-1Mbps", "negative"),
        (parse_bandwidth, "5ms", "not a unit of bandwidth"),
        (parse_bandwidth, "0.1bps", "less than 1 bit/s"),
        (parse_bandwidth, "1e999Gbps", "over the limit"),
        (parse_bandwidth, "9" * 5000, "too long"),
        (parse_bandwidth, float("nan"), "not a bandwidth"),
        (parse_bandwidth, "1.2.3Mbps", "not a bandwidth"),
        (parse_duration, "1:30", "not a time"),
        (parse_duration, "2024-01-05 10:00", "not a time"),
        (parse_duration, float("inf"), "not a time"),
        (parse_duration, "99999days", "over the limit"),
        (parse_size, "8kb", "ambiguous.*bits"),
        (parse_share, "10", "no % sign"),
        (parse_share, "101%", "over the limit of 100%"),
        (parse_rate, "20/parsec", "not a unit of rate"),
    ],
)
def test_a_refusal_gives_the_cause(parse, text, cause):
    with pytest.raises(ValueError, match=cause):
        parse(text)


def test_bare_unit_applies_only_to_a_number_without_one():
    assert parse_bandwidth("2", bare="kbps") == 2_000
    assert parse_bandwidth("2Mbps", bare="kbps") == 2_000_000


def test_short_forms_have_four_digits():
    assert units.format_bandwidth(155_520_000) == "155.5Mbps"
    assert units.format_bandwidth(999_999_999) == "1Gbps"
    assert units.format_duration(2_500_400) == "2.5ms"


@settings(derandomize=True, database=None, deadline=None)
@given(st.integers(0, 10**15), st.floats(0, 1))
def test_exact_forms_read_back_the_same(amount, share):
    assert parse_bandwidth(units.format_bandwidth(amount, exact=True)) == amount
    assert parse_duration(units.format_duration(amount, exact=True)) == amount
    assert parse_size(units.format_size(amount, exact=True)) == amount
    assert parse_share(units.format_share(share)) == share


@pytest.mark.parametrize("text", ["20/s", "20 per second", "20ps"])
def test_rate_of_calls_is_not_a_bandwidth(text):
    with pytest.raises(ValueError, match="bandwidth"):
        parse_bandwidth(text)
