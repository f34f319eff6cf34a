"""Random amounts. Each is in its field's own unit: bit/s, ns or bytes."""

from math import log
from random import Random

from msgspec import Struct


class Constant(Struct, frozen=True):
    """Always the same amount."""

    mean: int

    def draw(self, rng: Random) -> float:
        """One amount."""
        return self.mean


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

    def draw(self, rng: Random) -> float:
        """One amount."""
        return rng.uniform(self.low, self.high)


class Exponential(Struct, frozen=True):
    """The memoryless distribution."""

    mean: int

    def draw(self, rng: Random) -> float:
        """One amount."""
        return self.mean * rng.expovariate(1)


class Pareto(Struct, frozen=True):
    """A heavy tail, the heavier the nearer `shape` is to 1."""

    mean: int
    shape: float

    def __post_init__(self) -> None:
        if self.shape <= 1:
            raise ValueError("shape must be above 1, or there is no mean")

    def draw(self, rng: Random) -> float:
        """One amount."""
        scale = self.mean * (self.shape - 1) / self.shape
        return scale * rng.paretovariate(self.shape)


class Lognormal(Struct, frozen=True):
    """`mean` is that of the amounts, and `sigma` the standard deviation of their logarithms."""

    mean: int
    sigma: float

    def __post_init__(self) -> None:
        if self.mean <= 0:
            raise ValueError("mean must be above 0")

    def draw(self, rng: Random) -> float:
        """One amount."""
        return rng.lognormvariate(log(self.mean) - self.sigma**2 / 2, self.sigma)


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
        return sum(weight * part.mean for weight, part in pairs) / sum(self.weights)

    def draw(self, rng: Random) -> float:
        """One amount."""
        return rng.choices(self.parts, self.weights)[0].draw(rng)


Distribution = Constant | Uniform | Exponential | Pareto | Lognormal | Mixture
