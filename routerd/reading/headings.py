"""What a heading means: `Capacity (Mbps)`, `capacity_mbps` and `BANDWIDTH` are one column."""

import re
from collections.abc import Iterable, Iterator, Sequence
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
_JOINED_UNIT = re.compile(  # igraph takes the underscores out of names
    r"(.+?)([kmgt]?bps|[kmgt]bits?|[nuμm]s|[nuμm]?sec|km|miles|(?<=[ _])m|meters|metres|feet)",
    re.IGNORECASE,
)
_PERCENT = re.compile(r"%|(?<![a-z])(?:pct|percent(?:age)?)(?![a-z])", re.IGNORECASE)


class Column(Struct, frozen=True):
    """A column to look for. A `text` column holds names, which are never taken for numbers."""

    name: str
    aliases: Sequence[str] = ()
    required: bool = True
    text: bool = False
    weaker: Sequence[str] = ()
    """Headings that serve only where none that is named before them is there."""


class Match(Struct, frozen=True):
    """The column that a heading names, and its unit or "". Of two headings, the lower rank wins."""

    name: str
    unit: str
    rank: int


class Headings:
    """Matches headings to columns, whatever their case, spaces and punctuation."""

    def __init__(self, columns: Iterable[Column]) -> None:
        self._known: dict[str, tuple[Column, int]] = {}
        for column in columns:
            for rank, name in enumerate(column.weaker, start=1):
                self._known.setdefault(_fold(name), (column, rank))
            self._known |= {_fold(name): (column, 0) for name in (column.name, *column.aliases)}

    def identify(self, heading: str) -> tuple[str | None, str]:
        """The column that a heading names, if any, and the unit that it gives, or ""."""
        found = self.match(heading)
        return (found.name, found.unit) if found else (None, "")

    def match(self, heading: str) -> Match | None:
        """What a heading names, if anything."""
        if len(heading) > _LONGEST:
            return None
        heading = normalize("NFKC", heading)  # East Asian keyboards type wide brackets
        for name, unit, only_figures in _readings(" ".join(heading.split())):
            if (known := self._known.get(_fold(name))) and not (only_figures and known[0].text):
                return Match(known[0].name, unit.strip(), known[1])
        return None


def _readings(heading: str) -> Iterator[tuple[str, str, bool]]:
    """Each name and unit that a heading may be, and whether only figures are headed so."""
    if _PERCENT.search(heading):
        yield _PERCENT.sub("", heading), "%", True
    yield heading, "", False
    for pattern in (_BRACKETED_UNIT, _TRAILING_UNIT, _JOINED_UNIT):
        if found := pattern.fullmatch(heading):
            yield found[1], found[2], pattern is _JOINED_UNIT


def _fold(heading: str) -> str:
    return re.sub(r"[\W_]+", "", heading.casefold())
