"""`calls.csv`: a row for each call, in order of arrival."""

import csv
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from routerd.text import uncell

CALLS = "calls.csv"

FIRST_COLUMNS: dict[str, Callable[[str], object]] = {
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
"""Those of release 0.1, which every folder has."""

COLUMNS = FIRST_COLUMNS | {
    "warmup": lambda text: text == "true",
    "priority": int,
    "preempted": int,
    "standby": uncell,
    "outage": float,
}
_NUMBERS = (int, float)


def parse_calls(lines: Iterable[str], warmup: float) -> Iterator[dict[str, Any]]:
    """The rows of a `calls.csv`, with numbers as numbers, and None for a number that is absent.

    A file of release 0.1 gets the later columns too. It had no priorities, and kept no outages.
    """
    for row in csv.DictReader(lines):
        if "warmup" not in row:
            in_warmup = str(float(row["at"]) < warmup).lower()
            row |= {
                "warmup": in_warmup,
                "priority": "7",
                "preempted": "0",
                "standby": "",
                "outage": "",
            }
        yield {
            name: None if not row[name] and convert in _NUMBERS else convert(row[name])
            for name, convert in COLUMNS.items()
        }
