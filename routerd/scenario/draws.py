"""The loops of the commonest distributions, which are compiled. `random` gives [0, 1)."""

import math
from collections.abc import Callable


def uniform(random: Callable[[], float], count: int, low: float, span: float) -> list[float]:
    """So many amounts from `low` to `low + span`."""
    return [low + span * _share(random) for _ in range(count)]


def exponential(random: Callable[[], float], count: int, mean: float) -> list[float]:
    """So many amounts of this mean."""
    return [mean * -math.log(1.0 - _share(random)) for _ in range(count)]


def pareto(random: Callable[[], float], count: int, least: float, shape: float) -> list[float]:
    """So many amounts from `least` up."""
    power = -1.0 / shape
    return [least * math.pow(1.0 - _share(random), power) for _ in range(count)]


def _share(random: Callable[[], float]) -> float:
    """Compiled, this gives a C value."""
    return random()
