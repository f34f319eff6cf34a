"""The bundled vendors' schemes, against their manuals' figures in docs/reference/flooding.md."""

from functools import cache

import pytest

from routerd.router.link_state.trigger import Trigger
from routerd.scenario.load import load_scenario
from routerd.units import SECOND


@cache
def policy(preset):
    return load_scenario(f"flooding-{preset}").flooding


def fires(preset, last, now):
    trigger = Trigger(policy(preset), 1_000, 1_000)
    trigger.advertised(last)
    return not trigger.low <= now <= trigger.high


@pytest.mark.parametrize("last", [900, 500, 100])
def test_junos_fires_at_a_tenth_of_capacity_or_more(last):
    changes = (-100, -99, 99, 100)
    assert [fires("junos", last, last + change) for change in changes] == [True, False, False, True]


def test_junos_refreshes_every_50_minutes():
    assert policy("junos").period == 50 * 60 * SECOND


def test_cisco_fires_at_each_of_its_thresholds():
    found = [used for used in range(1, 101) if fires("cisco", 1_010 - 10 * used, 1_000 - 10 * used)]
    assert found == [15, 30, 45, 60, 75, 80, 85, 90, 95, 96, 97, 98, 99, 100]
