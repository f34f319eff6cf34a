"""Text for terminals, spreadsheets and file names, in which what users wrote is harmless."""

import re
import unicodedata
from collections.abc import Iterable, Sequence

_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]")
_FORMULA = re.compile(r"'*[=+\-@\t\r]")
_SLUG_LENGTH = 40
_NAMES_SHOWN = 5


def printable(text: str) -> str:
    """The text with each control character spelt out, so that a terminal only shows it."""
    return _CONTROLS.sub(lambda found: ascii(found[0])[1:-1], text)


def plural(count: int, noun: str) -> str:
    """Such as `1 link` or `2,500 links`."""
    return f"{count:,} {noun}" + ("" if count == 1 else "s")


def some_of(names: Sequence[str]) -> str:
    """Such as `A, B, C, D, E and 12 more`."""
    more = f" and {len(names) - _NAMES_SHOWN:,} more" if len(names) > _NAMES_SHOWN else ""
    return ", ".join(names[:_NAMES_SHOWN]) + more


def cell(text: str) -> str:
    """The text as a CSV cell that no spreadsheet takes for a formula."""
    return "'" + text if _FORMULA.match(text) else text


def uncell(text: str) -> str:
    """The text that `cell` was given."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def slugs(names: Iterable[str]) -> list[str]:
    """A short ASCII name for each name, safe for a file and unique even if case is ignored."""
    taken: set[str] = set()
    last_suffix: dict[str, int] = {}
    result = []
    for name in names:
        plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
        stem = re.sub(r"[^A-Za-z0-9]+", "-", plain)[:_SLUG_LENGTH].strip("-") or "router"
        slug = stem
        while slug.lower() in taken:
            last_suffix[stem] = last_suffix.get(stem, 1) + 1
            slug = f"{stem}-{last_suffix[stem]}"
        taken.add(slug.lower())
        result.append(slug)
    return result
