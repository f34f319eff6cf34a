"""`calls.csv`: a row for each call, in order of arrival."""

import csv
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from routerd.text import uncell

CALLS = "calls.csv"

COLUMNS: dict[str, Callable[[str], object]] = {
    "id": uncell,
    "at": float,
    "from": uncell,
    "to": uncell,
    "bandwidth": int,
    "state": str,
    "reason": str,
    "attempts": int,
    "route": uncell,
    "setup_time": float,
    "reserved": int,
    "delay_bound": float,
    "hold": float,
}
_NUMBERS = (int, float)


def parse_calls(lines: Iterable[str]) -> Iterator[dict[str, Any]]:
    """The rows of a `calls.csv`, with numbers as numbers, and None for a number that is absent."""
    for row in csv.DictReader(lines):
        yield {
            name: None if not row[name] and convert in _NUMBERS else convert(row[name])
            for name, convert in COLUMNS.items()
        }
