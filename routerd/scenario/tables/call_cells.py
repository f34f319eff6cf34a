"""Turns the rows of a table into calls: recorded ones, or tunnels."""

from collections.abc import Mapping
from typing import Any

from routerd.reading.reader import UnreadableError
from routerd.reading.table import Column
from routerd.scenario.calls import CallChecker
from routerd.scenario.schema import ScriptedCall
from routerd.scenario.tables.cells import Cells
from routerd.scenario.tables.term_cells import TermCells
from routerd.topology.model import Units
from routerd.units import parse_bandwidth, parse_duration, parse_size

_BANDWIDTHS = (
    *("signalled", "signaled", "setup", "configured", "configured setup", "requested"),
    *("reserved", "lsp", "tunnel"),
)
AMOUNT_COLUMNS = (
    Column(
        "bandwidth",
        ("bw", "rate", "bit rate"),
        weaker=[f"{kind} {noun}" for kind in _BANDWIDTHS for noun in ("bandwidth", "bw")],
    ),
    Column("return_bandwidth", required=False),
    Column("burst", required=False),
    Column("max_delay", required=False),
    Column("max_jitter", required=False),
)


class CallCells:
    """Reads `id`, `from`, `to`, the amounts and the terms, which stand in a row in that order."""

    def __init__(
        self, cells: Cells, units: Units, checker: CallChecker, defaults: Mapping[str, Any] = {}
    ) -> None:
        self._cells = cells
        self._defaults = defaults
        self._terms = TermCells(cells, checker.terms.colors, defaults.get("priority"))
        self._parsers = {
            "bandwidth": cells.parser("bandwidth", parse_bandwidth, units.bandwidth, "Mb/s"),
            "return_bandwidth": cells.parser(
                "return_bandwidth", parse_bandwidth, units.bandwidth, "Mb/s"
            ),
            "burst": cells.parser("burst", parse_size, "B"),
            "max_delay": cells.parser("max_delay", parse_duration, units.delay, "ms"),
            "max_jitter": cells.parser("max_jitter", parse_duration, units.delay, "ms"),
        }

    def read(self, row: list[str], line: int, hold: int | None = None) -> ScriptedCall | None:
        """The row's call, or None if it cannot be read. The caller checks it."""
        cells, first_term = self._cells, 3 + len(AMOUNT_COLUMNS)
        source, destination = cells.router("from", row[1], line), cells.router("to", row[2], line)
        amounts, terms = cells.amounts(self._parsers, row[3:first_term], line), self._defaults
        if any(stated := row[first_term:]):
            try:
                terms = {**terms, **self._terms.read(stated, line)}
            except UnreadableError:
                return None
        if amounts is None:
            return None
        bandwidth, back, burst, delay, jitter = amounts
        return ScriptedCall(
            id=row[0],
            source=source,
            destination=destination,
            bandwidth=bandwidth or 0,
            hold=hold,
            return_bandwidth=back or 0,
            burst=burst or 0,
            max_delay=delay,
            max_jitter=jitter,
            **terms,
        )
