"""Writes a CSV table in which users' text stays text."""

import csv
import io
from collections.abc import Iterable
from pathlib import Path

from routerd.results.folder import write_atomically
from routerd.text import cell


def write_table(path: Path, header: Iterable[str], rows: Iterable[Iterable[object]]) -> None:
    """None is an empty cell."""
    write_atomically(path, map(_line, (header, *rows)))


def _line(row: Iterable[object]) -> str:
    """Some Pythons quote a carriage return only if lines end in one."""
    text = io.StringIO()
    csv.writer(text, lineterminator="\r\n").writerow(map(_cell, row))
    return text.getvalue().removesuffix("\r\n") + "\n"


def _cell(value: object) -> object:
    if isinstance(value, bool):
        return str(value).lower()
    return cell(value) if isinstance(value, str) else value
