import pytest

from routerd.results.sweep.figures import FIGURES
from tests.playing import play

STALE = """
    topology: line:3
    link_defaults: {capacity: 100Mbps, reservable: 80%}
    log: off
    duration: 3s
    warmup: 1s
    flooding: {period: off, trigger: off}
    events: [{at: 0s, call: {from: r1, to: r2, bandwidth: 30Mbps}}]
    traffic: [{rate: 20/s, from: r0, to: r1, bandwidth: 1Mbps, hold: 1s}]
"""


def figures(**overrides):
    summary = play(STALE, **overrides).summary
    return [FIGURES[name].read(summary) for name in ("link_state_error", "link_state_accuracy")]


@pytest.mark.parametrize("delivery", ["wire", "instant"])
def test_one_of_the_three_links_of_others_is_wrong_by_30_percent(delivery):
    assert figures(flooding__delivery=delivery) == pytest.approx([0.3 / 3, 2 / 3])


def test_an_error_of_exactly_10_percent_is_within_10_percent():
    assert figures(events__0__call__bandwidth="10Mbps") == pytest.approx([0.1 / 3, 1])


def test_exact_link_state_has_no_error():
    assert figures(flooding={"trigger": 0, "hold_down": 0}) == [0, 1]


def test_links_that_are_down_do_not_count():
    assert figures(events__1={"at": 0.5, "kill": "r2"}, warmup="6s", duration="7s") == [0, 1]


def test_it_is_unknown_without_calls_and_on_the_real_clock():
    assert figures(traffic=[]) == [None, None]
    assert figures(runtime="tasks", warmup=0, duration="0.3s") == [None, None]
