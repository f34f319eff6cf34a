"""The loops that make a batch of arrivals, which are compiled."""

import math
from collections.abc import Callable

from routerd.units import NEVER, SECOND

_SECOND = float(SECOND)
_LARGEST_DRAW = 2**60  # a heavy tail has no bound of its own
_LATEST = float(NEVER)
_ALL_WHOLE_FROM = 2.0**52


class Instants:
    """The times of a Poisson process, with a rate in each second."""

    def __init__(self, random: Callable[[], float], rate: float, start: int, stop: int) -> None:
        self._random = random
        self._rate = rate
        self._at = float(start)
        self._stop = min(stop, NEVER)

    def take(self, most: int) -> list[int]:
        """The next so many, or as many as come before the stop."""
        times: list[int] = []
        while self._rate and len(times) < most:
            share = self._random()
            gap = math.log(1.0 - share)
            self._at -= gap / self._rate * _SECOND
            at = int(min(self._at, _LATEST))
            if at >= self._stop:
                self._rate = 0
                break
            times.append(at)
        return times


def rounded(draws: list[float], least: int) -> list[int]:
    """Each to the nearest whole number, as `round` would, within the bounds."""
    amounts = []
    for each in draws:
        draw = each
        if draw < _ALL_WHOLE_FROM:
            whole = int(draw + _ALL_WHOLE_FROM - _ALL_WHOLE_FROM)  # the sum has no fraction
            amounts.append(max(whole, least))
        else:
            amounts.append(round(each) if each < _LARGEST_DRAW else _LARGEST_DRAW)
    return amounts


def numbered(prefix: str, first: int, count: int) -> list[str]:
    """The ids of so many calls."""
    return [f"{prefix}{serial}" for serial in range(first, first + count)]
