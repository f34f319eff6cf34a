"""The columns in which a table of calls or tunnels states their terms."""

import re
from collections.abc import Collection, Sequence
from typing import Any

from routerd.reading.reader import quoted
from routerd.reading.table import Column
from routerd.scenario.cells import NO_VALUE, Cells
from routerd.scenario.priority_syntax import priority_of
from routerd.scenario.schema import ScriptedCall
from routerd.scenario.terms import COLOR_KEYS


def _column(name: str, *aliases: str) -> Column:
    return Column(name, aliases, required=False, text=True)


def _of_colors(*words: str) -> list[str]:
    nouns = ("", " colors", " colours", " color", " affinity", " admin groups", " groups")
    return [*(word + noun for word in words for noun in nouns), *(f"affinity {w}" for w in words)]


def term_columns(hold_aliases: Sequence[str] = ()) -> tuple[Column, ...]:
    """The columns. A heading such as `Hold` is a priority only where calls have no holding time."""
    return (
        _column("priority", "prio", "setup priority", "setup prio", "setup pri", "setup"),
        _column(
            "hold_priority",
            "hold prio",
            "hold pri",
            "holding priority",
            "reservation priority",
            *hold_aliases,
        ),
        _column("exclude", *_of_colors("exclude", "exclude any")),
        _column("include_any", *_of_colors("include any", "include")),
        _column("include_all", *_of_colors("include all")),
        _column("protect", "protection", "protected"),
        _column("route", "explicit route", "explicit path", "path", "ero"),
    )


_BETWEEN_COLORS = re.compile(r"[,;|\u2028]")
_BETWEEN_ROUTERS = ("->", ">", "→", ",", ";", "|", "\u2028", " - ", "-", " ")
_PROTECTS = {
    **dict.fromkeys(("standby", "yes", "y", "true", "1", "x", "on"), "standby"),
    **dict.fromkeys(("no", "n", "false", "0", "unprotected", *NO_VALUE), None),
}


class TermCells:
    """Reads the terms of each row. `colors` are those that the links have."""

    def __init__(self, cells: Cells, colors: Collection[str]) -> None:
        self._cells = cells
        self._colors = colors

    def read(self, row: Sequence[str], line: int) -> dict[str, Any]:
        """By key, the terms that these cells state. Raises `UnreadableError`."""
        setup, hold, *colors, protect, route = row
        cells, terms = self._cells, dict[str, Any]()
        levels = [
            None if text.lower() in NO_VALUE else cells.node(column, text, line)
            for column, text in (("priority", setup), ("hold_priority", hold))
        ]
        if levels != [None, None]:
            terms["priority"] = priority_of(levels[0], levels[1], cells.reader)
        for key, text in zip(COLOR_KEYS, colors, strict=True):
            if text in self._colors or text.lower() not in NO_VALUE:
                terms[key] = self._color_list(text)
        if protect:
            terms["protect"] = self._protection(protect, line)
        if route.lower() not in (*NO_VALUE, "dynamic"):
            terms["route"] = tuple(
                cells.router("route", name, line) for name in self._routers(route)
            )
        return terms

    def _color_list(self, text: str) -> tuple[str, ...]:
        parts = [text] if text in self._colors else map(str.strip, _BETWEEN_COLORS.split(text))
        return tuple(
            c for part in parts for c in ([part] if part in self._colors else part.split())
        )

    def _protection(self, text: str, line: int) -> str | None:
        if text.lower() not in _PROTECTS:
            cause = f"{quoted(text)} is no kind of protection here; write standby, or nothing"
            raise self._cells.reader.refuse(self._cells.node("protect", text, line), cause)
        return _PROTECTS[text.lower()]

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


def term_cells(call: ScriptedCall) -> tuple[object, ...]:
    """A call's terms, in the order of the columns."""
    colors = (";".join(getattr(call, key)) for key in COLOR_KEYS)
    return call.priority.setup, call.priority.hold, *colors, call.protect, " > ".join(call.route)


def fits_cells(call: ScriptedCall) -> bool:
    """Whether `term_cells` would read back as the same terms."""
    colors = (color for key in COLOR_KEYS for color in getattr(call, key))
    return not any(_BETWEEN_COLORS.search(c) or c != c.strip() for c in colors) and not any(
        ">" in name or name != name.strip() for name in call.route
    )
