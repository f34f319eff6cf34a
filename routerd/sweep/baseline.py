"""Pairs each point with the baseline's point that it is compared with.

1. The baseline is a variant, or one value of a varied key.
2. Two points are a pair if one is the baseline's, the other is not, and they agree on every other
   key that both were crossed with. So a variant that goes without a key is paired with each of
   the baseline's values for it.
"""

from collections.abc import Iterator, Mapping, Sequence

from routerd.errors import InputError, suggest
from routerd.reading.reader import quoted
from routerd.results.sweep.index import VARIANT
from routerd.results.sweep.scales import is_same_amount
from routerd.sweep.grid import Point

Columns = Mapping[str, Mapping[str, str]]


def find_baseline(name: str, columns: Columns) -> tuple[str, str]:
    """The key and the value that a variant's name, a value or `KEY=VALUE` stands for."""
    if name in columns.get(VARIANT, ()):
        return VARIANT, name
    key, equals, value = (part.strip() for part in name.partition("="))
    if equals and key in columns:
        found = list(_matches(value, {key: columns[key]}))
    else:
        found = list(_matches(name, columns))
    if len(found) == 1:
        return found[0]
    if found:
        choices = " or ".join(f"{key}={text}" for key, text in found)
        raise InputError(f"--baseline {quoted(name)} is ambiguous; write {choices}")
    known = [text for values in columns.values() for text in values]
    hint = f"; choose from {', '.join(known)}" if known else "; nothing is varied, so add --vary"
    cause = f"--baseline {quoted(name)} is neither a variant nor a varied value"
    raise InputError(cause + (suggest(name, known) or hint))


def pair_up(points: Sequence[Point], key: str, text: str) -> list[tuple[Point, Point]]:
    """Rule 2. The baseline's point is the second of each pair."""
    bases = [point for point in points if point.labels.get(key) == text]
    others = [point for point in points if point.labels.get(key, text) != text]
    pairs = [(point, base) for point in others for base in bases if _agree(point, base, key)]
    if not pairs:
        raise InputError(f"--baseline {quoted(text)}: no point differs from it in {key} alone")
    return pairs


def _matches(name: str, columns: Columns) -> Iterator[tuple[str, str]]:
    for key, values in columns.items():
        if name in values:
            yield key, name
        elif key != VARIANT:
            yield from ((key, text) for text in values if is_same_amount(name, values[text]))


def _agree(point: Point, base: Point, apart_from: str) -> bool:
    keys = (point.crossed & base.crossed) - {apart_from}
    return all(point.labels[key] == base.labels[key] for key in keys)
