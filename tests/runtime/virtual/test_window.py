import pytest

from routerd.lab.run import Run
from routerd.scenario.load import load_scenario
from tests.playing import ROOT

INPUTS = ROOT / "tests/faults/results"


def calls(name, overrides, **options):
    result = Run(load_scenario(INPUTS / f"{name}.yaml", overrides), **options).complete()
    assert result.summary["ok"]
    return result.calls


def setup_times(rows):
    return {row["setup_time"] for row in rows if row["state"] in ("up", "released")}


@pytest.mark.parametrize(
    ("rate", "delay", "seconds", "more"),
    [
        (300, 0.04, 2, {}),
        (300, 0.04, 1, {"flooding": {"trigger": "0%", "hold_down": 0}}),
        (10_000, 0.001, 0.1, {}),
        (2_000, 0.3, 0.8, {}),
    ],
)
def test_impairment_that_does_nothing_changes_no_call(rate, delay, seconds, more):
    link = {"capacity": "100Gbps", "delay": delay}
    overrides = {"traffic.0.rate": rate, "link_defaults": link, "duration": seconds, **more}
    plain = calls("window", overrides)
    last = {"events.0.at": seconds, "events.1.at": seconds}
    assert calls("window-noop-impair", overrides | last) == plain
    assert setup_times(plain) == {4 * delay}


def test_datagrams_take_as_long_as_messages_by_reference_when_links_fill():
    overrides = {"duration": 2}
    assert calls("window", overrides, through_codec=True) == calls("window", overrides)


def test_link_that_an_impairment_makes_longer_delays_calls_by_just_that():
    longer = [{"at": 0, "impair": {"link": ["A", "B"], "delay": "100ms"}}]
    rows = calls("window", {"duration": 2.5, "link_defaults.capacity": "1Gbps", "events": longer})
    assert setup_times(row for row in rows if 1 < row["at"] < 2) == {0.36}
