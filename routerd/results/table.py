"""Writes a CSV table in which users' text stays text."""

import csv
from collections.abc import Iterable
from pathlib import Path

from routerd.results.folder import write_atomically
from routerd.text import cell


def write_table(path: Path, header: Iterable[str], rows: Iterable[Iterable[object]]) -> None:
    """None is an empty cell."""
    lines = _Lines()
    # Some Pythons quote a carriage return only if lines end in one.
    csv.writer(lines, lineterminator="\r\n").writerows(map(_cell, row) for row in (header, *rows))
    write_atomically(path, lines)


class _Lines(list[str]):
    def write(self, line: str) -> None:
        self.append(line.removesuffix("\r\n") + "\n")


def _cell(value: object) -> object:
    if isinstance(value, bool):
        return str(value).lower()
    return cell(value) if isinstance(value, str) else value
