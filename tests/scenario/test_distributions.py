from math import log
from random import Random
from statistics import fmean, stdev

import pytest

from routerd.scenario.distributions import (
    Constant,
    Exponential,
    Lognormal,
    Mixture,
    Pareto,
    Uniform,
)

DRAWS = 20_000


def sample(distribution):
    rng = Random(1)
    return distribution.draws(rng, DRAWS)


@pytest.mark.parametrize(
    ("distribution", "mean"),
    [
        (Constant(7), 7),
        (Uniform(10, 30), 20),
        (Exponential(50), 50),
        (Pareto(50, 2.5), 50),
        (Lognormal(50, 1), 50),
        (Mixture((1, 3), (Constant(100), Mixture((2,), (Exponential(20),)))), 40),
    ],
)
def test_draws_average_to_the_mean_within_four_standard_errors(distribution, mean):
    draws = sample(distribution)
    assert distribution.mean == mean
    assert abs(fmean(draws) - mean) <= 4 * stdev(draws) / DRAWS**0.5


def test_a_pareto_starts_at_the_scale_that_gives_its_mean():
    assert min(sample(Pareto(50, 2.5))) == pytest.approx(30, rel=1e-3)


def test_sigma_is_the_spread_of_the_logarithms():
    assert stdev(map(log, sample(Lognormal(50, 1.5)))) == pytest.approx(1.5, rel=0.02)
