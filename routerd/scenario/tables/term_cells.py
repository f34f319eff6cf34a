"""Reads the priority, colors, protection and route in a row of calls or tunnels."""

import re
from collections.abc import Collection, Sequence
from typing import Any

from routerd.reading.nodes import Node
from routerd.reading.reader import quoted
from routerd.scenario.priority_syntax import priority_of
from routerd.scenario.schema import Priority
from routerd.scenario.tables.cells import NO_VALUE, OFF, Cells
from routerd.scenario.tables.color_cells import ColorCells
from routerd.scenario.terms import COLOR_KEYS

_PAIR = re.compile(
    r"[(\[]?(?:s(?:et-?up)?[ :=]*)?(\d+)(?:\s*[/,;:|-]\s*|\s+)(?:h(?:old)?[ :=]*)?(\d+)[)\]]?", re.I
)
_DATE = re.compile(r"\d{4}-\d\d-\d\d.*|\d\d?[-/. ][A-Za-z]{3}|\d\d?/\d\d?/\d{2,4}")
_BETWEEN_ROUTERS = ("->", ">", "→", ",", ";", "|", "\u2028", "\n", " - ", "-", " ")
_STANDBY = {
    *("standby", "yes", "y", "true", "1", "x", "on", "enabled", "protected", "1+1", "1:1"),
    *("path", "path protection", "hot standby", "secondary standby", "standby secondary"),
}


class TermCells:
    """Reads each row's terms. `colors` are the links', and `priority` is for a row with none."""

    def __init__(self, cells: Cells, colors: Collection[str], priority: Priority | None) -> None:
        self._cells = cells
        self._colors = ColorCells(colors)
        self._setup = priority.setup if priority else None

    def read(self, row: Sequence[str], line: int) -> dict[str, Any]:
        """By key, the terms that these cells state. Raises `UnreadableError`."""
        setup, hold, exclude, any_of, all_of, protect, route, *affinity = row
        cells, terms = self._cells, dict[str, Any]()
        if priority := self._priority(setup, hold, line):
            terms["priority"] = priority
        terms |= self._color_terms((exclude, any_of, all_of), "".join(affinity), line)
        if protect:
            terms["protect"] = self._protection(protect, line)
        if route.lower() not in (*NO_VALUE, "dynamic", "cspf"):
            terms["route"] = tuple(
                cells.router("route", name, line) for name in self._routers(route)
            )
        return terms

    def _priority(self, setup: str, hold: str, line: int) -> Priority | None:
        refuse, place = self._cells.reader.refuse, self._cells.node("priority", setup, line)
        if pair := _PAIR.fullmatch(setup):
            if hold.lower() not in (*NO_VALUE, pair[2]):
                raise refuse(
                    place, f"{quoted(setup)} and the hold priority {hold} differ; keep one"
                )
            setup, hold = pair.groups()
        elif _DATE.fullmatch(setup):
            mend = "format the column as text, and type the priorities again"
            raise refuse(place, f"{quoted(setup)} is a date, as a spreadsheet makes of 3/3; {mend}")
        first, second = (
            self._level("priority", setup, line),
            self._level("hold_priority", hold, line),
        )
        if first is None and second is None:
            return None
        if first is None and self._setup is not None:
            first = place.holding(str(self._setup))
        return priority_of(first, second, self._cells.reader)

    def _level(self, column: str, text: str, line: int) -> Node | None:
        return None if text.lower() in NO_VALUE else self._cells.node(column, text, line)

    def _color_terms(self, texts: Sequence[str], affinity: str, line: int) -> dict[str, Any]:
        key = "affinity"
        try:
            terms = self._colors.affinity(affinity)
            for key, text in zip(COLOR_KEYS, texts, strict=True):
                if (colors := self._colors.colors(key, text)) is not None:
                    if key == "include_any" and key in terms:
                        raise ValueError("the affinity has an include-any too; keep one")
                    terms[key] = terms.get(key, ()) + colors
        except ValueError as error:
            raise self._cells.reader.refuse(self._cells.node(key, "", line), str(error)) from None
        return terms

    def _protection(self, text: str, line: int) -> str | None:
        if text.lower() in OFF:
            return None
        if re.sub(r"[_-]", " ", text.lower()) not in _STANDBY:
            cause = f"{quoted(text)} is no kind of protection here; write standby, or nothing"
            raise self._cells.reader.refuse(self._cells.node("protect", text, line), cause)
        return "standby"

    def _routers(self, text: str) -> list[str]:
        """Split by the first mark that leaves only routers, or else by the first that it holds."""
        ways = [
            [n.strip() for n in text.split(mark) if n.strip()]
            for mark in _BETWEEN_ROUTERS
            if mark in text
        ]
        known = self._cells.reader.routers or ()
        return next(
            (way for way in ways if all(n in known for n in way)), ways[0] if ways else [text]
        )
