"""Shaikh, Rexford and Shin's cube, against the blocking of independent call-level models."""

import pytest

import routerd
from tests.playing import example

pytestmark = pytest.mark.soak

ONE_ROUTE = {"routing.parents": 1, "routing.feasibility": False}


def blocking(overrides):
    return routerd.run(example("cube"), overrides=overrides).summary["blocking"]


@pytest.mark.parametrize(
    ("overrides", "expected"),
    [
        ({}, 0.022),
        ({"routing.period": 30}, 0.028),
        (ONE_ROUTE, 0.041),
        (ONE_ROUTE | {"routing.period": 30}, 0.067),
        ({"flooding.trigger": "20%"}, 0.023),
        ({"flooding.trigger": "50%"}, 0.029),
        ({"flooding.trigger": "off", "flooding.period": 20}, 0.107),
        ({"flooding.hold_down": 1}, 0.031),
    ],
)
def test_blocking_is_within_a_fifth_of_the_models(overrides, expected):
    assert blocking(overrides) == pytest.approx(expected, rel=0.2)


def test_routes_that_are_never_recomputed_block_far_more():
    never = {"routing.levels": 1, "routing.period": "off", "routing.recompute_on": []}
    assert 0.13 <= blocking(ONE_ROUTE | never) <= 0.22
