"""Printing. Results go to standard output, notes to standard error, and users' text stays text."""

import json
import sys
from collections.abc import Iterable, Sequence

from routerd.text import printable


def say(line: str = "") -> None:
    """Print one line of results."""
    print(printable(line))


def note(text: str) -> None:
    """Print a note or an error."""
    for line in text.split("\n"):
        print(printable(line), file=sys.stderr)


def say_json(value: object, indent: int | None = 2) -> None:
    """Print a value as JSON: indented or, with None, on one line. It is all ASCII."""
    from msgspec import to_builtins

    print(json.dumps(to_builtins(value), indent=indent))


def say_table(rows: Iterable[Sequence[object]], header: Sequence[str] = ()) -> None:
    """Print rows in aligned columns. Lines are never wrapped or cut, so grep works on them."""
    from rich.cells import cell_len

    table = [[printable(str(value)) for value in row] for row in (header, *rows) if row]
    widths = [max(map(cell_len, column)) for column in zip(*table, strict=True)]
    for row in table:
        padded = (text + " " * (w - cell_len(text)) for text, w in zip(row, widths, strict=True))
        print("  ".join(padded).rstrip())
