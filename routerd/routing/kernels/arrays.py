"""Flat arrays, by `array` type code: `i` for numbers of things, `q` for amounts, `d` for costs."""

from array import array
from typing import Any, TypeAlias, TypeVar

Ints: TypeAlias = "array[int]"
Floats: TypeAlias = "array[float]"
Links: TypeAlias = tuple[int, ...]
"""A route: directed links, from source to destination."""

_Values = TypeVar("_Values", bound="array[Any]")


def zeros(code: str, length: int) -> "array[Any]":
    """A flat array of zeros."""
    return array(code, [0]) * length


def blanks(code: str, length: int) -> Ints:
    """A flat array of -1, which stands for nothing yet."""
    return array(code, [-1]) * length


def resized(values: _Values, length: int) -> _Values:
    """A copy that is cut, or padded with zeros, to this length."""
    old = memoryview(values)[:length]
    new: Any = zeros(old.format, length)
    memoryview(new)[: len(old)] = old
    return new  # type: ignore[no-any-return]
