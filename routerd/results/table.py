"""Writes a CSV table in which users' text stays text."""

import csv
import io
from collections.abc import Iterable
from pathlib import Path

from routerd.results.folder import write_atomically
from routerd.text import cell


def write_table(path: Path, header: Iterable[str], rows: Iterable[Iterable[object]]) -> None:
    """None is an empty cell."""
    text = io.StringIO()
    table = csv.writer(text, lineterminator="\n")
    table.writerows(map(_cell, row) for row in (header, *rows))
    write_atomically(path, [text.getvalue()])


def _cell(value: object) -> object:
    if isinstance(value, bool):
        return str(value).lower()
    return cell(value) if isinstance(value, str) else value
