"""Means with 95% confidence intervals, by Student's t."""

from collections.abc import Sequence
from functools import cache
from math import cos, floor, log10, pi, sin, sqrt, tan
from statistics import fmean, stdev

from msgspec import Struct

CONFIDENCE = 0.95


class Estimate(Struct, frozen=True):
    """The interval is `mean` ± `margin`. One sample gives none."""

    mean: float
    margin: float | None

    def __str__(self) -> str:
        """Both numbers, to three significant digits of the larger."""
        largest = max(abs(self.mean), self.margin or 0)
        places = max(0, 2 - floor(log10(largest))) if largest else 0
        amounts = (amount for amount in (self.mean, self.margin) if amount is not None)
        return " ± ".join(f"{amount:z,.{places}f}" for amount in amounts)


def estimate(samples: Sequence[float]) -> Estimate:
    """The mean of one or more independent samples."""
    count = len(samples)
    margin = critical_t(count - 1) * stdev(samples) / sqrt(count) if count > 1 else None
    return Estimate(fmean(samples), margin)


@cache
def critical_t(freedom: int) -> float:
    """The t that |T| stays under with the confidence, found by halving."""
    low, high = 0.0, pi / 2
    while (middle := (low + high) / 2) not in (low, high):
        if _probability_within(middle, freedom) < CONFIDENCE:
            low = middle
        else:
            high = middle
    return sqrt(freedom) * tan(middle)


def _probability_within(angle: float, freedom: int) -> float:
    """P(|T| < √freedom · tan angle), which is a finite series in the angle's cosine."""
    odd = freedom % 2
    total, term = 0.0, cos(angle) if odd else 1.0
    for power in range(odd, freedom - 1, 2):
        total += term
        term *= cos(angle) ** 2 * (power + 1) / (power + 2)
    return (angle + sin(angle) * total) * 2 / pi if odd else sin(angle) * total
