"""How a claim is judged.

A claim names a figure, and the range in which the paper's words put it. It is reproduced only if
the figure's whole 95% interval is in that range, and is undecided if a part of it is. Loose words
all get the same room, a quarter. A range that the paper states gets none.
"""

from math import inf, nextafter

from msgspec import Struct

from routerd.results.sweep.intervals import Estimate, estimate
from tools.papers.evidence import Series

ROOM = 0.25

REPRODUCED = "reproduced"
NOT_REPRODUCED = "not reproduced"
UNDECIDED = "undecided"
NOT_TESTABLE = "not testable"
VERDICTS = (REPRODUCED, NOT_REPRODUCED, UNDECIDED, NOT_TESTABLE)

_FACTORS = {"%": 100, "points": 100, "ms": 1e3}


class Range(Struct, frozen=True):
    """Where a figure has to be, in the unit in which it is shown."""

    low: float
    high: float

    def __str__(self) -> str:
        if self.high == inf:
            return f"over {round(self.low, 9):zg}"
        if self.low == -inf:
            return f"under {round(self.high, 9):zg}"
        return f"{self.low:g}" if self.low == self.high else f"{self.low:g} to {self.high:g}"


def over(bound: float) -> Range:
    """Strictly more."""
    return Range(nextafter(bound, inf), inf)


def under(bound: float) -> Range:
    """Strictly less."""
    return Range(-inf, nextafter(bound, -inf))


def about(stated: float) -> Range:
    """A figure that the paper states."""
    return Range(stated * (1 - ROOM), stated * (1 + ROOM))


POSITIVE = over(0)
SIMILAR = Range(1 / (1 + ROOM), 1 + ROOM)
LITTLE_WORSE = under(1 + ROOM)


class Claim(Struct, frozen=True):
    """What a paper says, and our figure. Without a `wanted` range, the text allows no test."""

    says: str
    measure: str
    found: Series
    unit: str
    wanted: Range | None

    @property
    def amounts(self) -> list[float]:
        """Each seed's figure, in its unit."""
        return [amount * _FACTORS.get(self.unit, 1) for amount in self.found.by_seed.values()]

    @property
    def estimate(self) -> Estimate | None:
        """Our figure, in its unit."""
        return estimate(self.amounts) if self.amounts else None

    @property
    def verdict(self) -> str:
        """One of the four."""
        if self.wanted is None:
            return NOT_TESTABLE
        low, high = self._interval
        if self.wanted.low <= low and high <= self.wanted.high:
            return REPRODUCED
        return UNDECIDED if self.wanted.low <= high and low <= self.wanted.high else NOT_REPRODUCED

    @property
    def _interval(self) -> tuple[float, float]:
        found = self.estimate
        if found is None or found.margin is None:
            return -inf, inf
        return found.mean - found.margin, found.mean + found.margin
