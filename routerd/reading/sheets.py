"""Opens a table from a CSV file or an Excel workbook alike. The content tells which it is.

1. `book.xlsx#Links` names a sheet. Messages name it so too, and their line is the sheet's row.
2. Otherwise the sheet is the one that fits: first one whose name says what is wanted, then the
   one with the most known columns. If others fit as well, a note says which was read.

    table = open_table(path, columns, reader, titles=("tunnel", "lsp"))
"""

import os
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from msgspec import Struct

from routerd.errors import InputError
from routerd.reading.headings import Column, Headings
from routerd.reading.reader import Reader, quoted
from routerd.reading.scalars import listed
from routerd.reading.table import Table, top_records
from routerd.reading.text import MAX_FILE_BYTES, ZIP_MAGIC, read_bytes, text_of

_SHEETS_NAMED = 8

Fit = Callable[[str], int]
"""How well a sheet's text fits what is wanted. 0 is not at all."""


class Sheet(Struct, frozen=True):
    """A text file, or one sheet of a workbook as CSV."""

    text: str
    file: Path
    """What messages call it."""
    notes: list[str]
    in_workbook: bool = False


def open_table(
    path: Path, columns: Sequence[Column], reader: Reader, titles: Sequence[str] = ()
) -> Table:
    """The table with these columns. `titles` are words that its sheet's name may hold."""
    sheet = open_sheet(path, partial(header_fit, columns), reader, titles)
    return Table(sheet.text, sheet.file, columns)


def open_sheet(
    path: Path,
    fit: Fit,
    reader: Reader,
    titles: Sequence[str] = (),
    limit_bytes: int = MAX_FILE_BYTES,
) -> Sheet:
    """A file that a scenario names, in the scenario's encoding. The reader gets the notes."""
    sheet = read_sheet(path, fit, titles, reader.encoding, limit_bytes)
    reader.notes += [f"{path.name}: {note}" for note in sheet.notes]
    return sheet


def read_sheet(
    path: Path,
    fit: Fit,
    titles: Sequence[str] = (),
    encoding: str | None = None,
    limit_bytes: int = MAX_FILE_BYTES,
) -> Sheet:
    """The file's text, or if it is a workbook that of the sheet which is named or fits best."""
    file, name = split_sheet(path)
    data = read_bytes(file, limit_bytes)
    notes: list[str] = []
    if not data.startswith(ZIP_MAGIC):
        if name:
            raise InputError(f"this is no workbook, so it has no sheet {quoted(name)}", file)
        return Sheet(text_of(data, file, encoding, notes), file, notes)
    from routerd.reading.workbook import sheets_of

    sheets = {title: text for title, text in sheets_of(data, file).items() if text.strip(",\n")}
    if not sheets:
        raise InputError("the workbook is empty", file)
    name = _named(name, sheets, file) if name else _fittest(sheets, fit, titles, file, notes)
    return Sheet(sheets[name], Path(f"{file}#{name}"), notes, in_workbook=True)


def split_sheet(path: Path) -> tuple[Path, str]:
    """The file, and the sheet's name after `#`, if any. A file's own name may hold a `#` too."""
    if not os.path.lexists(path):
        for at, character in enumerate(path.name[:300]):
            if character == "#" and os.path.isfile(file := path.parent / path.name[:at]):  # noqa: PTH113
                return file, path.name[at + 1 :]
    return path, ""


def header_fit(columns: Sequence[Column], text: str) -> int:
    """How many columns a sheet's header names; 0 if it lacks one that is required."""
    identify = Headings(columns).identify
    required = {column.name for column in columns if column.required}
    for _, cells in top_records(text, ","):
        if (named := {identify(cell)[0] for cell in cells} - {None}) >= required:
            return len(named)
    return 0


def _named(name: str, sheets: dict[str, str], file: Path) -> str:
    for title in sheets:
        if title.casefold() == name.casefold():
            return title
    raise InputError(f"no sheet {quoted(name)} has cells; there are {_list(list(sheets))}", file)


def _fittest(
    sheets: dict[str, str], fit: Fit, titles: Sequence[str], file: Path, notes: list[str]
) -> str:
    fits = {name: fit(text) for name, text in sheets.items()}
    names = [name for name in sheets if fits[name]] or list(sheets)
    best = max(names, key=lambda name: (any(t in name.casefold() for t in titles), fits[name]))
    if others := [name for name in names if name != best]:
        notes.append(
            f"the sheet {quoted(best)} was read, and not {_list(others, 'or')} "
            f"(name another as {file.name}#{others[0]})"
        )
    return best


def _list(names: list[str], last: str = "and") -> str:
    return listed([quoted(name) for name in names[:_SHEETS_NAMED]], last)
