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
_STATE, _ATTEMPTS, _PREEMPTED, _STANDBY = map(
    list(COLUMNS).index, ("state", "attempts", "preempted", "standby")
)
_OF_RELEASE_01 = ["", "7", "0", "", ""]  # the later columns, for a file that lacks them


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
    is_tunnel: bool
    reserved: int | None
    priority: int
    preempted: int
    standby: str
    outage: float | None


class CallList:
    """`offered` and `blocked` count the calls that arrived in each `bin_width` of seconds.

    Tunnels are not counted there, as they are not in the summary's blocking.
    """

    def __init__(
        self,
        folder: Path,
        duration: float,
        scripted: Container[str],
        rerouted: Container[str],
        tunnels: Container[str],
    ) -> None:
        self.bin_width = _round_up(max(duration, 0.001) / _MOST_BINS)
        self.offered = [0] * max(1, ceil(round(duration / self.bin_width, 6)))
        self.blocked = self.offered.copy()
        self._scripted = scripted
        self._rerouted = rerouted
        self._tunnels = tunnels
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
                self.kept = [self._call(kind, row) for kind, row in self._selection.chosen()]
            except (ValueError, OverflowError, csv.Error) as error:
                raise InputError(f"this file is damaged: {error}", path, table.line_num) from None
        self.seen = self._selection.seen
        """How many calls there are of each kind."""

    def _add(self, row: list[str]) -> None:
        if len(row) != len(self._header):
            raise ValueError(f"this row has {len(row)} cells, and not {len(self._header)}")
        row += _OF_RELEASE_01[len(row) - len(FIRST_COLUMNS) :]
        if (call := uncell(row[0])) not in self._tunnels:
            slot = max(0, min(int(float(row[1]) / self.bin_width), len(self.offered) - 1))
            self.offered[slot] += 1
            self.blocked[slot] += row[_STATE] == "blocked"
        self._selection.offer(self._kind(call, row), row)

    def _kind(self, call: str, row: list[str]) -> str:
        if call in self._scripted:
            return "scripted"
        if row[_STATE] in ("blocked", "dropped", "down"):
            return row[_STATE]
        if row[_PREEMPTED] != "0":
            return "preempted"
        if call in self._rerouted:
            return "rerouted"
        if call in self._tunnels:
            return "tunnel"
        return "cranked back" if int(row[_ATTEMPTS]) > 1 + bool(row[_STANDBY]) else "plain"

    def _call(self, kind: str, row: list[str]) -> ListedCall:
        cells = dict(zip(COLUMNS, row, strict=True))
        return ListedCall(
            uncell(cells["id"]),
            kind,
            float(cells["at"]),
            uncell(cells["from"]),
            uncell(cells["to"]),
            int(cells["bandwidth"]),
            cells["state"],
            cells["reason"],
            int(cells["attempts"]),
            uncell(cells["route"]),
            float(cells["setup_time"]) if cells["setup_time"] else None,
            uncell(cells["id"]) in self._tunnels,
            int(cells["reserved"]) if cells["reserved"] else None,
            int(cells["priority"]),
            int(cells["preempted"]),
            uncell(cells["standby"]),
            float(cells["outage"]) if cells["outage"] else None,
        )


def _round_up(amount: float) -> float:
    """To 1, 2 or 5 times a power of ten."""
    power = 10.0 ** floor(log10(amount))
    return next(step * power for step in (1, 2, 5, 10) if step * power >= amount)
