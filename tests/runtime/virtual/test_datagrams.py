"""What scenarios promise at a given time, with the datagrams and the channel of a real run."""

import pytest

from routerd.lab.run import Run
from routerd.scenario.load import load_scenario
from tests.playing import example, play

TEACHING = ["crankback", "link-failure", "router-failure", "local-repair", "parallel-links"]
TEACHING += ["hold-down", "trunk-reservation", "first-call", "lossy-link"]
REFERENCE = ["crankback", "failure", "four-routers"]
LOADED = """
    topology: ring:5
    link_defaults: {capacity: 50Mbps}
    duration: 8s
    traffic: [{load: 90%, bandwidth: {uniform: [1Mbps, 9Mbps]}, hold: {exponential: 3s}}]
"""


@pytest.mark.parametrize(
    "source", [*TEACHING, *(pytest.param(example(name), id=f"{name}.yaml") for name in REFERENCE)]
)
def test_scenario_passes_when_every_message_is_a_datagram(source):
    summary = Run(load_scenario(source, {"runtime": "virtual"}), through_codec=True).measure()
    assert summary["ok"], summary["expectations"]
    assert summary["rejected"].keys() <= {"replayed"}


def test_datagrams_block_the_very_calls_that_messages_by_reference_do():
    direct, sealed = play(LOADED), play(LOADED, through_codec=True)
    assert direct.summary["blocking"] > 0
    assert sealed.calls == direct.calls
