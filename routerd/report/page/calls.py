"""Reads `calls.csv` once: counts blocking over time, and keeps the calls worth a look."""

import csv
from collections.abc import Container
from math import ceil, floor, log10
from pathlib import Path

from msgspec import Struct

from routerd.errors import InputError
from routerd.report.page.selection import Selection
from routerd.results.calls import COLUMNS, FIRST_COLUMNS
from routerd.text import uncell

_MOST_CALLS = 3_000
_MOST_BINS = 60


class ListedCall(Struct, frozen=True, array_like=True):
    """A call on the page. `kind` is the first reason to look at it, as `_kind` ranks them."""

    id: str
    kind: str
    at: float
    source: str
    destination: str
    bandwidth: int
    state: str
    reason: str
    attempts: int
    route: str
    setup_time: float | None


class CallList:
    """`offered` and `blocked` count the calls that arrived in each `bin_width` of seconds."""

    def __init__(
        self, folder: Path, duration: float, scripted: Container[str], rerouted: Container[str]
    ) -> None:
        self.bin_width = _round_up(max(duration, 0.001) / _MOST_BINS)
        self.offered = [0] * max(1, ceil(round(duration / self.bin_width, 6)))
        self.blocked = self.offered.copy()
        self._scripted = scripted
        self._rerouted = rerouted
        self._selection = Selection[list[str]](_MOST_CALLS)
        path = folder / "calls.csv"
        with path.open(encoding="utf-8", newline="") as file:
            table = csv.reader(file)
            try:
                self._header = next(table, [])
                if self._header not in (list(COLUMNS), list(FIRST_COLUMNS)):
                    raise ValueError("the header is not routerd's")
                for row in table:
                    self._add(row)
                self.kept = [_call(kind, row) for kind, row in self._selection.chosen()]
            except (ValueError, OverflowError, csv.Error) as error:
                raise InputError(f"this file is damaged: {error}", path, table.line_num) from None
        self.seen = self._selection.seen
        """How many calls there are of each kind."""

    def _add(self, row: list[str]) -> None:
        if len(row) != len(self._header):
            raise ValueError(f"this row has {len(row)} cells, and not {len(self._header)}")
        call, at, _, _, _, state, _, attempts = row[:8]
        slot = max(0, min(int(float(at) / self.bin_width), len(self.offered) - 1))
        self.offered[slot] += 1
        self.blocked[slot] += state == "blocked"
        self._selection.offer(self._kind(uncell(call), state, int(attempts)), row)

    def _kind(self, call: str, state: str, attempts: int) -> str:
        if call in self._scripted:
            return "scripted"
        if state in ("blocked", "dropped"):
            return state
        if call in self._rerouted:
            return "rerouted"
        return "cranked back" if attempts > 1 else "plain"


def _call(kind: str, row: list[str]) -> ListedCall:
    call, at, source, destination, bandwidth, state, reason, attempts, route, setup_time = row[:10]
    return ListedCall(
        uncell(call),
        kind,
        float(at),
        uncell(source),
        uncell(destination),
        int(bandwidth),
        state,
        reason,
        int(attempts),
        uncell(route),
        float(setup_time) if setup_time else None,
    )


def _round_up(amount: float) -> float:
    """To 1, 2 or 5 times a power of ten."""
    power = 10.0 ** floor(log10(amount))
    return next(step * power for step in (1, 2, 5, 10) if step * power >= amount)
