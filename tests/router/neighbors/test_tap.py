from collections import Counter

import pytest

from routerd.lab.run import Run
from routerd.scenario.load import load_scenario
from routerd.wire.messages import Advertisement, Confirm, Hello, Release, Setup
from tests.playing import scenario_of

CALL = (
    "{topology: 'line:3', events: [{at: 0, call: {from: r0, to: r2, bandwidth: 1M, hold: 20ms}}]}"
)


def listen(scenario, **options):
    heard = []
    return Run(scenario, listeners=[heard.extend], **options).complete().summary, heard


@pytest.mark.parametrize("name", ["preemption", "router-failure", "lossy-link"])
@pytest.mark.parametrize("through_codec", [False, True])
def test_tap_changes_no_result(name, through_codec):
    scenario = load_scenario(name, {"runtime": "virtual"})
    summary, heard = listen(scenario, through_codec=through_codec)
    untapped = Run(scenario, through_codec=through_codec).complete().summary
    assert summary["fingerprint"] == untapped["fingerprint"]
    assert [sent.at for sent in heard] == sorted(sent.at for sent in heard)


@pytest.mark.parametrize("runtime", ["virtual", "tasks", "processes"])
def test_each_signal_is_heard_once_on_its_link_and_after_its_cause(runtime):
    _, heard = listen(scenario_of(CALL, runtime=runtime, link_defaults__delay=0))
    heard.sort(key=lambda sent: (sent.at, sent.turn))
    signals = [(type(s.message), s.link) for s in heard if hasattr(s.message, "call")]
    assert signals == [
        (Setup, 0),
        (Setup, 2),
        (Confirm, 3),
        (Confirm, 1),
        (Release, 0),
        (Release, 2),
    ]
    for kind in (Hello, Advertisement):
        assert {sent.link for sent in heard if type(sent.message) is kind} == {0, 1, 2, 3}


def test_retransmission_is_not_heard():
    summary, heard = listen(load_scenario("lossy-link", {"runtime": "virtual"}))
    assert summary["retransmissions"]
    setups = Counter((s.link, s.message) for s in heard if isinstance(s.message, Setup))
    assert set(setups.values()) == {1}
