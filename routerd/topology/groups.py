"""The colors or shared-risk groups in one cell of a table, or in one attribute of a graph.

1. Commas, semicolons, bars and line breaks stand between names.
2. A list such as `["duct 7", "a;b"]` gives its names exactly.
3. A mask of colors such as `0x6` gives `bit1` and `bit2`.
4. A space may stand between names, as in `west north`, or within one, as in `Hudson tunnel`.
   The rest of the file decides, and a note says how.
"""

import ast
import json
import re
from collections.abc import Iterable

from routerd.topology.limits import checked_groups

BETWEEN_NAMES = re.compile(r"[,;|\n\u2028]")

_MASK = re.compile(r"0x[0-9a-f]{1,64}", re.IGNORECASE)
_LIST = re.compile(r"\[.*\]|\(.*\)|\{.*\}", re.DOTALL)
_NO_GROUP = {"", "-", "--", "–", "—", "none", "null", "nan", "n/a", "na"}
_PLAIN = re.compile(r"[^\W_][\w.:-]*")
_LONGEST_LIST = 20_000


class GroupCells:
    """Reads one file's colors, or its shared-risk groups."""

    def __init__(self, *, are_colors: bool) -> None:
        self._are_colors = are_colors
        self._sure: set[str] = set()
        self._doubtful: dict[str, None] = {}

    def read(self, cell: str) -> tuple[str, ...]:
        """The cell's names. One that may be several stays whole until `settle`."""
        if cell.startswith("#") and cell.endswith(("!", "?", "N/A")):
            raise ValueError(f"'{cell[:40]}' is a spreadsheet's error; mend the formula")
        if (exact := listed_exactly(cell)) is not None:
            self._sure.update(exact)
            return checked_groups(exact)
        if _LIST.fullmatch(cell):
            cell = cell[1:-1]
        parts = [part.strip() for part in BETWEEN_NAMES.split(cell)]
        names = [name for part in parts for name in self._names(part)]
        for name in names:
            if len(parts) == 1 and re.search(r"[\s/+]", name):
                self._doubtful[name] = None
            else:
                self._sure.add(name)
        return checked_groups(names)

    def settle(self, notes: list[str]) -> dict[str, list[str]]:
        """The names that turn out to be several, each with those."""
        doubtful = [name for name in self._doubtful if name not in self._sure]
        split = {name: words for name in doubtful if (words := self._words(name))}
        noun = "color" if self._are_colors else "shared-risk group"
        if split:
            notes.append(f"cells such as '{next(iter(split))}' taken as several {noun}s")
        if whole := [name for name in doubtful if name not in split]:
            notes.append(f"cells such as '{whole[0]}' taken as one {noun} (put ; between several)")
        return split

    def _names(self, part: str) -> list[str]:
        if part.lower() in _NO_GROUP:
            return []
        if self._are_colors and (bits := bits_in(part)) is not None:
            return bits
        if re.fullmatch(r"\d+\.0", part):  # pandas, in a column that has gaps
            return [part[:-2]]
        return part.split() if all(map(str.isdigit, part.split())) else [part]

    def _words(self, name: str) -> list[str]:
        if self._sure.issuperset(parts := re.split(r"[\s/+]+", name)):
            return parts
        words = name.split()
        numbered = all(re.search(r"\d", word) for word in words)
        if len(words) < 2 or not all(map(_PLAIN.fullmatch, words)):
            return []
        if any(map(str.isdigit, words)) and not numbered:  # `duct 7`
            return []
        return words if self._are_colors or numbered or self._sure.intersection(words) else []


def bits_in(text: str) -> list[str] | None:
    """The colors of a mask such as `0x6`; None for other text."""
    if not _MASK.fullmatch(text):
        return None
    mask = int(text, 16)
    return [f"bit{bit}" for bit in range(mask.bit_length()) if mask >> bit & 1]


def groups_cell(names: Iterable[str]) -> str:
    """A cell that reads back as exactly these names."""
    names = list(names)
    cell = ";".join(names)
    is_plain = names and all(map(_PLAIN.fullmatch, names))
    if is_plain and list(GroupCells(are_colors=True).read(cell)) == names:
        return cell
    return json.dumps(names)


def listed_exactly(cell: str) -> list[str] | None:
    """The names in a list as JSON or Python writes it; None for other text."""
    if not _LIST.fullmatch(cell):
        return None
    for parse in (json.loads, ast.literal_eval) if len(cell) <= _LONGEST_LIST else (json.loads,):
        try:
            value = parse(cell)
        except (ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
            continue
        if isinstance(value, list | tuple | set) and all(isinstance(v, str | int) for v in value):
            return sorted(map(str, value)) if isinstance(value, set) else list(map(str, value))
    return None
