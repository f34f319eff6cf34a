"""Figures from the experiments, seed by seed. Points share seeds, so they are compared in pairs."""

from collections.abc import Callable, Iterable
from pathlib import Path
from statistics import fmean

from msgspec import Struct

from routerd.results.sweep.index import read_index
from routerd.results.sweep.tables import PointFigures, read_points


class Series(Struct, frozen=True):
    """An amount for each seed. Arithmetic pairs the seeds."""

    by_seed: dict[int, float]

    def __add__(self, other: "Series") -> "Series":
        return paired(sum, self, other)

    def __sub__(self, other: "Series") -> "Series":
        return paired(lambda both: both[0] - both[1], self, other)

    def __truediv__(self, other: "Series") -> "Series":
        """A seed whose divisor is 0 has no ratio."""
        divisor = Series({seed: amount for seed, amount in other.by_seed.items() if amount})
        return paired(lambda both: both[0] / both[1], self, divisor)

    def map(self, change: Callable[[float], float]) -> "Series":
        """Each amount, changed."""
        return Series({seed: change(amount) for seed, amount in self.by_seed.items()})


def paired(combine: Callable[[list[float]], float], *series: Series) -> Series:
    """Combine the amounts of each seed that all the series have."""
    seeds = [seed for seed in series[0].by_seed if all(seed in s.by_seed for s in series)]
    return Series({seed: combine([s.by_seed[seed] for s in series]) for seed in seeds})


def least(series: Iterable[Series]) -> Series:
    """The lowest amount for each seed."""
    return paired(min, *series)


def most(series: Iterable[Series]) -> Series:
    """The highest amount for each seed."""
    return paired(max, *series)


def saving(thinned: Series, whole: Series) -> Series:
    """The share by which one amount is less than another."""
    return (whole - thinned) / whole


class Experiment(Struct, frozen=True):
    """The points of one experiment."""

    points: list[PointFigures]

    def figure(self, name: str) -> Callable[..., Series]:
        """Gives a figure at the values named, as the mean over whatever else was varied."""

        def at(*values: str) -> Series:
            points = [point for point in self.points if {*values} <= {*point.labels.values()}]
            if not points:
                raise LookupError(f"no point has the values {values}")
            return paired(fmean, *(Series(point.figures.get(name, {})) for point in points))

        return at


def read_sweep(folder: Path) -> Experiment:
    """The experiment in a sweep's folder."""
    return Experiment(read_points(folder, read_index(folder)))
