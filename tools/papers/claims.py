"""How a claim is judged.

A claim names a figure, and the range in which the paper's words put it. It is reproduced only if
the figure's whole 95% interval is in that range. Loose words all get the same room, a quarter.
"""

from math import inf, nextafter

from msgspec import Struct

from routerd.results.sweep.intervals import Estimate, estimate
from tools.papers.evidence import Series

ROOM = 0.25

REPRODUCED = "reproduced"
NOT_REPRODUCED = "not reproduced"
NOT_TESTABLE = "not testable from the text"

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
    def estimate(self) -> Estimate | None:
        """Our figure, in its unit."""
        amounts = [amount * _FACTORS.get(self.unit, 1) for amount in self.found.by_seed.values()]
        return estimate(amounts) if amounts else None

    @property
    def verdict(self) -> str:
        """One of the three."""
        if self.wanted is None:
            return NOT_TESTABLE
        low, high = self._interval
        return REPRODUCED if self.wanted.low <= low and high <= self.wanted.high else NOT_REPRODUCED

    @property
    def is_undecided(self) -> bool:
        """Whether a claim that is not reproduced still might be, with more seeds."""
        if self.wanted is None or self.verdict == REPRODUCED:
            return False
        low, high = self._interval
        return self.wanted.low <= high and low <= self.wanted.high

    @property
    def _interval(self) -> tuple[float, float]:
        found = self.estimate
        if found is None or found.margin is None:
            return -inf, inf
        return found.mean - found.margin, found.mean + found.margin
