import shlex

import pytest

from routerd.errors import InputError
from routerd.live.words import event_text
from routerd.scenario.load import load_event
from tests.playing import scenario_of

NETWORK = """
    topology:
      links: [{between: [A, B], srlgs: [duct]}, {between: [A, B]}, {between: [B, 'x: [y], #=1']}]
"""
SAME = {
    "link_down A B": "link_down: [A, B]",
    "'link_up A B 2'": "link_up: [A, B, 2]",
    "link_down: [A, B]": "link_down: [A, B]",
    "'kill : A'": "kill: A",
    "kill 'x: [y], #=1'": "kill: 'x: [y], #=1'",
    "advertise B": "advertise: B",
    "srlg_down duct": "srlg_down: duct",
    "release 010": "release: '010'",
    "resize c 2Mbps": "resize: {call: c, bandwidth: 2Mbps}",
    "call A B 5M id=c route=[A,B]": "call: {id: c, from: A, to: B, bandwidth: 5M, route: [A, B]}",
    "impair A B 2 loss=20% one_way=true": "impair: {link: [A, B, 2], loss: 20%, one_way: true}",
    "set flooding.trigger=5% flooding.period=off": "set: {flooding: {trigger: 5%, period: off}}",
    "set flooding.hold_down 2s": "set: {flooding.hold_down: 2s}",
    "expect converged=true within=1s": "expect: {converged: true, within: 1s}",
}


@pytest.mark.parametrize("typed", SAME)
def test_words_mean_what_the_yaml_does(typed):
    scenario = scenario_of(NETWORK)
    assert load_event(event_text(shlex.split(typed)), scenario) == load_event(SAME[typed], scenario)


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("link_down A", "link_down A B"),
        ("kill A B", "kill ROUTER"),
        ("call A B 5Mbps soon", "call FROM TO BANDWIDTH"),
        ("impair A", "impair A B"),
        ("set", "set KEY=VALUE"),
        ("linkdown A B", "link_down"),
    ],
)
def test_wrong_words_get_the_right_ones(typed, cause):
    with pytest.raises(InputError, match=cause):
        event_text(typed.split())
