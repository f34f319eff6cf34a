"""What a heading means: `Capacity (Mbps)`, `capacity_mbps` and `BANDWIDTH` are one column."""

import re
from collections.abc import Iterable, Sequence
from unicodedata import normalize

from msgspec import Struct


def _of_routers(*words: str) -> tuple[str, ...]:
    nouns = ("", " node", " router", " name", " id", " node id", " site", " device")
    return tuple(word + noun for word in words for noun in nouns)


SOURCE_NAMES = _of_routers("from", "source", "src", "origin")
TARGET_NAMES = _of_routers("to", "target", "destination", "dest", "dst")

_LONGEST = 200
_BRACKETED_UNIT = re.compile(r"([^(\[]+)[(\[]\s*(?:in )?([^)\]]*)[)\]]")
_TRAILING_UNIT = re.compile(
    r"(.+?)(?:[ ,_/-]+(?:in[ _])?|(?<=[a-z])(?=[KMGT]))"
    r"((?i:[kmgt]?(?:bps|bits?/s|b/s|bits?|b)|[nuµμm]?s|m?secs?|(?:milli|micro)?seconds"
    r"|min|minutes|h|hours|km|mi|miles|bytes))"
)


class Column(Struct, frozen=True):
    """A column to look for. A `text` column holds names, which are never taken for numbers."""

    name: str
    aliases: Sequence[str] = ()
    required: bool = True
    text: bool = False


class Headings:
    """Matches headings to columns, whatever their case, spaces and punctuation."""

    def __init__(self, columns: Iterable[Column]) -> None:
        self._known = {_fold(n): c.name for c in columns for n in (c.name, *c.aliases)}

    def identify(self, heading: str) -> tuple[str | None, str]:
        """The column that a heading names, if any, and the unit that it gives, or ""."""
        if len(heading) > _LONGEST:
            return None, ""
        heading = normalize("NFKC", heading)  # East Asian keyboards type wide brackets
        heading = " ".join(heading.split())
        for pattern in (_BRACKETED_UNIT, _TRAILING_UNIT):
            found = pattern.fullmatch(heading)
            if found and _fold(found[1]) in self._known:
                return self._known[_fold(found[1])], found[2].strip()
        return self._known.get(_fold(heading)), ""


def _fold(heading: str) -> str:
    return re.sub(r"[\W_]+", "", heading.casefold())
