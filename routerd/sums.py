"""Adds floats the same way on every Python.

From Python 3.12 on, `sum` corrects its rounding errors, which changes the last bits. So it is
kept for integers. Floats are added with `math.fsum`, or here if a fingerprint rests on them.
"""

from collections.abc import Iterable
from functools import reduce
from operator import add


def sum_in_order(amounts: Iterable[float]) -> float:
    """From left to right, with each step rounded."""
    total: float = reduce(add, amounts, 0)
    return total
