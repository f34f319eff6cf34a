"""For the formats that have one record a line."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path

from routerd.errors import InputError
from routerd.topology.parsed import ParsedFile

_LINE = re.compile(r"^.*$", re.MULTILINE)


def lines(text: str) -> Iterator[tuple[int, str]]:
    """Each line that is neither blank nor a `#` comment, trimmed, with its number."""
    for number, found in enumerate(_LINE.finditer(text), start=1):
        row = found[0].strip()
        if row and not row.startswith("#"):
            yield number, row


def fields(row: str, names: Sequence[str]) -> list[str]:
    """The row's first fields, one for each name."""
    values = row.split(maxsplit=len(names))
    if len(values) < len(names):
        raise ValueError(f"expected {len(names)} fields here: {', '.join(names)}")
    return values[: len(names)]


def read_sections(
    text: str,
    parsed: ParsedFile,
    file: Path,
    heading: re.Pattern[str],
    skipped: re.Pattern[str],
    sections: Mapping[str, Callable[[ParsedFile, str], None]],
) -> None:
    """Add the rows of each section. A `heading` gives its name, and a count that must be right."""
    promised: dict[str, tuple[int, int]] = {}
    found = dict.fromkeys(sections, 0)
    section = ""
    for line, row in lines(text):
        if start := heading.fullmatch(row):
            section = start[1]
            promised[section] = (line, int(start[2]))
        elif skipped.match(row):
            continue
        if section not in sections:
            raise InputError(f"expected {' or '.join(sections)} and a count here", file, line)
        if not start:
            found[section] += 1
            with parsed.at(line, file):
                sections[section](parsed, row)
    for section, count in found.items():
        if section not in promised:
            raise InputError(f"there is no {section} section; is the file cut short?", file)
        line, stated = promised[section]
        with parsed.at(line, file):
            if count != stated:
                raise ValueError(
                    f"this promises {stated:,} {section.lower()}, but {count:,} follow; "
                    "mend the count, unless the file is cut short"
                )
