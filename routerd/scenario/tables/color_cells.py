"""The colors that a row of a table asks of its call's links.

1. A cell lists colors as a table of links does. A mask such as `0x6` is `bit1` and `bit2`.
2. A cell under `Affinity` must say what its colors are for: `exclude red; include-any gold`.
3. Or it is Cisco's value and mask, such as `0x1/0xff`: within the mask, a link must have the
   value's bits and no others.
"""

import re
from collections.abc import Collection

from routerd.reading.reader import quoted
from routerd.scenario.tables.cells import NO_VALUE
from routerd.topology.groups import BETWEEN_NAMES, bits_in, listed_exactly

_VALUE_AND_MASK = re.compile(r"(0x[0-9a-f]{1,64})\s*(?:/|mask)\s*(0x[0-9a-f]{1,64})", re.IGNORECASE)
_RULE = re.compile(r"(?<![\w-])(exclude(?:[ _-]any)?|include(?:[ _-]a(?:ny|ll))?)(?![\w-]):?", re.I)
_BIT = re.compile(r"bit\d+")


class ColorCells:
    """`known` are the colors that the links have. A mistake is a `ValueError`."""

    def __init__(self, known: Collection[str]) -> None:
        self._known = known
        self._has_only_names = bool(known) and not any(map(_BIT.fullmatch, known))

    def colors(self, key: str, text: str) -> tuple[str, ...] | None:
        """The colors in a cell under `exclude`, `include_any` or `include_all`, if it has any."""
        if text not in self._known and text.lower() in NO_VALUE:
            return None
        if (exact := listed_exactly(text)) is not None:
            return tuple(exact)
        parts = [part.strip() for part in BETWEEN_NAMES.split(text)]
        if text in self._known and not all(part in self._known for part in parts):
            parts = [text]
        words = (w for p in parts for w in ([p] if p in self._known else p.strip("[]").split()))
        return tuple(color for word in words for color in self._of_word(key, word))

    def affinity(self, text: str) -> dict[str, tuple[str, ...]]:
        """By key, the colors in a cell under `Affinity`."""
        if text not in self._known and text.lower() in NO_VALUE:
            return {}
        if masked := _VALUE_AND_MASK.fullmatch(text):
            value, mask = (int(number, 16) for number in masked.groups())
            return {
                "include_all": self._of_word("include_all", hex(value & mask)),
                "exclude": self._of_word("exclude", hex(mask & ~value)),
            }
        before, *rules = _RULE.split(text)
        if before or not rules:
            raise ValueError(
                f"{quoted(text)} does not say what a link must have or lack; head the column "
                "include_any, include_all or exclude, or write it like 'exclude red' or 0x1/0xffff"
            )
        terms: dict[str, tuple[str, ...]] = {}
        for rule, names in zip(rules[::2], rules[1::2], strict=True):
            key = "exclude" if rule[0] in "eE" else re.sub(r"[ -]", "_", rule.lower())
            colors = self.colors(key, names.strip(" ;,|\n\u2028")) or ()
            if key == "include" and len(colors) == 1:
                key = "include_all"
            if key == "include" or not colors or (key == "include_any" and key in terms):
                mend = "write exclude, include-all or one include-any, each with its colors"
                raise ValueError(f"{quoted(text)} may mean several things; {mend}")
            terms[key] = terms.get(key, ()) + colors
        return terms

    def _of_word(self, key: str, word: str) -> tuple[str, ...]:
        if word in self._known or (bits := bits_in(word)) is None:
            return (word,)
        if bits and self._has_only_names:
            raise ValueError("the links' colors have names, not bits; write the names here")
        used = [bit for bit in bits if bit in self._known]  # a mask may span bits that no link has
        return tuple(used if key == "exclude" or (used and key == "include_any") else bits)
