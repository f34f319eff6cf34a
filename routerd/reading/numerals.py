"""Numbers as spreadsheets write them, with either decimal mark and with grouped digits.

`1,5`, `1,500.25` and `1.500.000` each have one reading. `1,500` and `1.500` have two, and only
the rest of their file can choose between them.
"""

import re
from collections.abc import Iterable
from functools import cached_property
from itertools import islice

from routerd.errors import InputError

_LONGEST = 100
_CELLS_SEEN = 100_000
_NUMBER = re.compile(r"([+-]?[\d.,][\d.,'\u2019 \u00a0\u202f]*(?<=[\d.,])(?:[eE][+-]?\d+)?)\s*(.*)")
_SPACED = re.compile(r"[+-]?\d{1,3}(?:['\u2019 \u00a0\u202f]\d{3})+(?:[.,]\d+)?")
_COMMA_GROUPS = re.compile(r"[+-]?\d{1,3}(?:(?:,\d{3}){2,}|(?:,\d{3})+\.\d+)")
_POINT_GROUPS = re.compile(r"[+-]?\d{1,3}(?:(?:\.\d{3}){2,}|(?:\.\d{3})+,\d+)")
_AMBIGUOUS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_DECIMAL = re.compile(r"[+-]?\d*([.,])\d+(?:[eE][+-]?\d+)?")


def split(text: str) -> tuple[str, str] | None:
    """The number that the text starts with, and the unit after it."""
    found = _NUMBER.fullmatch(text) if len(text) <= _LONGEST else None
    return (found[1], found[2]) if found else None


def plain(number: str, marks: "DecimalMarks") -> str:
    """The number with a decimal point and no groups."""
    if _AMBIGUOUS.fullmatch(number) and number[-4] not in marks:
        whole, mark, part = number[:-4], number[-4], number[-3:]
        decimals = part.rstrip("0") or "0" if part.endswith("0") else part + "0"
        raise InputError(
            f"'{number}' is ambiguous, since '{mark}' may mark thousands or decimals; "
            f"write {whole}{part} or {whole}.{decimals}"
        )
    if _DECIMAL.fullmatch(number):
        return number.replace(",", ".")
    if _COMMA_GROUPS.fullmatch(number):
        return number.replace(",", "")
    if _POINT_GROUPS.fullmatch(number):
        return number.replace(".", "").replace(",", ".")
    if _SPACED.fullmatch(number):
        return re.sub(r"[^\d.,+-]", "", number).replace(",", ".")
    return number


class DecimalMarks:
    """What a file shows of its decimal mark. Its cells are only looked at if need be."""

    def __init__(self, delimiter: str, cells: Iterable[str]) -> None:
        self._delimiter = delimiter
        self._cells = cells

    def __contains__(self, mark: str) -> bool:
        """Whether this mark, before three digits, is sure not to group them."""
        if mark == self._delimiter:
            return False
        if mark == "." and self._delimiter != ";":
            return self._seen != {","}
        return self._seen == {mark}

    @cached_property
    def _seen(self) -> set[str]:
        numbers = (found[0] for found in map(split, islice(self._cells, _CELLS_SEEN)) if found)
        decimals = (_DECIMAL.fullmatch(n) for n in numbers if not _AMBIGUOUS.fullmatch(n))
        return {decimal[1] for decimal in decimals if decimal}
