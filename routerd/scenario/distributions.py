"""Random amounts. Each is in its field's own unit: bit/s, ns or bytes.

Amounts are drawn many at a time, which is several times as fast, and are the same however the
draws are divided up.
"""

from math import log
from random import Random

from msgspec import Struct

from routerd.scenario.draws import exponential, pareto, uniform
from routerd.sums import sum_in_order


class Constant(Struct, frozen=True):
    """Always the same amount."""

    mean: int

    def draws(self, rng: Random, count: int) -> list[float]:
        """So many amounts."""
        return [self.mean] * count


class Uniform(Struct, frozen=True):
    """Any amount between two bounds, each as likely."""

    low: int
    high: int

    def __post_init__(self) -> None:
        if self.low > self.high:
            raise ValueError("the first bound is above the second; swap them")

    @property
    def mean(self) -> float:
        """The mean amount."""
        return (self.low + self.high) / 2

    def draws(self, rng: Random, count: int) -> list[float]:
        """So many amounts."""
        return uniform(rng.random, count, self.low, self.high - self.low)


class Exponential(Struct, frozen=True):
    """The memoryless distribution."""

    mean: int

    def draws(self, rng: Random, count: int) -> list[float]:
        """So many amounts."""
        return exponential(rng.random, count, self.mean)


class Pareto(Struct, frozen=True):
    """A heavy tail, the heavier the nearer `shape` is to 1."""

    mean: int
    shape: float

    def __post_init__(self) -> None:
        if self.shape <= 1:
            raise ValueError("shape must be above 1, or there is no mean")

    def draws(self, rng: Random, count: int) -> list[float]:
        """So many amounts."""
        return pareto(rng.random, count, self.mean * (self.shape - 1) / self.shape, self.shape)


class Lognormal(Struct, frozen=True):
    """`mean` is that of the amounts, and `sigma` the standard deviation of their logarithms."""

    mean: int
    sigma: float

    def __post_init__(self) -> None:
        if self.mean <= 0:
            raise ValueError("mean must be above 0")

    def draws(self, rng: Random, count: int) -> list[float]:
        """So many amounts."""
        mu = log(self.mean) - self.sigma**2 / 2
        return [rng.lognormvariate(mu, self.sigma) for _ in range(count)]


class Mixture(Struct, frozen=True):
    """One of several distributions, picked in proportion to its weight."""

    weights: tuple[float, ...]
    parts: "tuple[Distribution, ...]"

    def __post_init__(self) -> None:
        if not any(self.weights):
            raise ValueError("give at least one part a weight above 0")

    @property
    def mean(self) -> float:
        """The mean amount."""
        pairs = zip(self.weights, self.parts, strict=True)
        total = sum_in_order(weight * part.mean for weight, part in pairs)
        return total / sum_in_order(self.weights)

    def draws(self, rng: Random, count: int) -> list[float]:
        """So many amounts."""
        return [rng.choices(self.parts, self.weights)[0].draws(rng, 1)[0] for _ in range(count)]


Distribution = Constant | Uniform | Exponential | Pareto | Lognormal | Mixture
