"""Figures from the experiments, seed by seed. Points share seeds, so they are compared in pairs."""

from collections.abc import Callable, Iterable
from pathlib import Path
from statistics import fmean

from msgspec import Struct

from routerd.results.folder import SWEEP_INDEX
from routerd.results.sweep.index import read_index
from routerd.results.sweep.tables import PointFigures, read_points

_UNPLAYED = "a sweep that was not played to its end"


class Series(Struct, frozen=True):
    """An amount for each seed, and the experiments that it rests on. Arithmetic pairs the seeds."""

    by_seed: dict[int, float]
    sources: frozenset[str] = frozenset()

    def __add__(self, other: "Series") -> "Series":
        return paired(sum, self, other)

    def __sub__(self, other: "Series") -> "Series":
        return paired(lambda both: both[0] - both[1], self, other)

    def __truediv__(self, other: "Series") -> "Series":
        """The ratio of the two means, spread over the seeds by the delta method.

        A mean of each seed's own ratio would be thrown by a seed whose divisor is small, or 0.
        """
        top = paired(lambda both: both[0], self, other)
        bottom = paired(lambda both: both[1], self, other)
        if not bottom.mean:
            return Series({}, top.sources)
        ratio, scale = top.mean / bottom.mean, bottom.mean
        return paired(lambda both: ratio + (both[0] - ratio * both[1]) / scale, top, bottom)

    @property
    def is_played(self) -> bool:
        """Whether all the experiments that it rests on were played."""
        return _UNPLAYED not in self.sources

    @property
    def mean(self) -> float:
        """Over the seeds; 0 if there is none."""
        return fmean(self.by_seed.values()) if self.by_seed else 0.0

    def map(self, change: Callable[[float], float]) -> "Series":
        """Each amount, changed."""
        return Series({seed: change(x) for seed, x in self.by_seed.items()}, self.sources)


def paired(combine: Callable[[list[float]], float], *series: Series) -> Series:
    """Combine the amounts of each seed that all the series have."""
    seeds = [seed for seed in series[0].by_seed if all(seed in s.by_seed for s in series)]
    amounts = {seed: combine([s.by_seed[seed] for s in series]) for seed in seeds}
    return Series(amounts, frozenset().union(*(s.sources for s in series)))


def least(series: Iterable[Series]) -> Series:
    """The one with the lowest mean. Taking each seed's lowest would count its luck too."""
    return min(series, key=lambda each: each.mean)


def most(series: Iterable[Series]) -> Series:
    """The one with the highest mean."""
    return max(series, key=lambda each: each.mean)


def saving(thinned: Series, whole: Series) -> Series:
    """The share by which one amount is less than another."""
    return (whole - thinned) / whole


class Experiment(Struct, frozen=True):
    """The points of one experiment. It has none if it was not played."""

    name: str
    points: list[PointFigures]

    def figure(self, name: str) -> Callable[..., Series]:
        """Gives a figure at the values named, as the mean over whatever else was varied."""

        def at(*values: str) -> Series:
            if not self.points:
                return Series({}, frozenset([_UNPLAYED]))
            points = [point for point in self.points if {*values} <= {*point.labels.values()}]
            if not points:
                raise LookupError(f"no point of {self.name} has the values {values}")
            sources = frozenset([self.name])
            return paired(fmean, *(Series(p.figures.get(name, {}), sources) for p in points))

        return at


def read_sweep(folder: Path) -> Experiment:
    """The experiment in a sweep's folder. A sweep that was interrupted counts as not played."""
    if not (folder / SWEEP_INDEX).exists() or (index := read_index(folder)).interrupted:
        return Experiment(folder.name, [])
    return Experiment(folder.name, read_points(folder, index))


def read_close(folder: Path) -> Experiment:
    """The sweep that repeats some of this one's points with more seeds, for its close claims."""
    return read_sweep(folder.with_name(f"{folder.name}-close"))
