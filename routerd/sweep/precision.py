"""How many seeds a point needs, for the interval of its blocking to be narrow enough.

1. A point is precise if three or more runs give a margin within the target share of their mean.
2. Any other gets the seeds that its margin so far calls for, but at most twice what it has.
3. A mean of 0 has no such share. If ten seeds block no call, no more are tried.
4. Only the figures decide, so a sweep adds the same seeds on any workers, and when it resumes.
"""

from collections.abc import Sequence
from math import ceil

from routerd.errors import InputError
from routerd.results.sweep.intervals import estimate
from routerd.units import parse_share

_LEAST_RUNS = 3
_SEEDS_FOR_ZERO = 10


def parse_precision(value: str | float) -> float:
    """The target, from `5%` or 0.05."""
    try:
        target = parse_share(value)
    except ValueError as error:
        raise InputError(f"--precision: {error}") from None
    if not target:
        raise InputError("--precision must be above 0, such as 5%")
    return target


def reached(samples: Sequence[float]) -> float | None:
    """The margin as a share of the mean, if there is one."""
    if not any(samples):
        return None
    found = estimate(samples)
    return None if found.margin is None else found.margin / found.mean


def is_precise(samples: Sequence[float], target: float) -> bool:
    """Rule 1."""
    share = reached(samples)
    return len(samples) >= _LEAST_RUNS and share is not None and share <= target


def seeds_wanted(samples: Sequence[float], seeds: int, target: float) -> int:
    """How many seeds a point should have next, where `seeds` gave it these samples."""
    if is_precise(samples, target):
        return seeds
    if not any(samples):
        return max(seeds, _SEEDS_FOR_ZERO)
    growth = min(2, (reached(samples) or target) / target) ** 2
    return max(seeds + 1, _LEAST_RUNS, ceil(seeds * min(2, growth)))
