"""Where a varied key's values stand on an axis: by size if they are quantities, else in a row."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial
from math import isclose

from msgspec import Struct

from routerd import units

_KINDS: tuple[tuple[Callable[[str], float], dict[str, float]], ...] = (
    (lambda text: float(units.parse_number(text)), {"": 1}),
    (partial(units.parse_share, over_100=True), {"%": 0.01}),
    (units.parse_duration, {"s": 1e9, "ms": 1e6, "µs": 1e3}),
    (units.parse_rate, {"per second": 1}),
    (units.parse_bandwidth, {"Gb/s": 1e9, "Mb/s": 1e6, "kb/s": 1e3, "bit/s": 1}),
    (units.parse_size, {"GB": 1e9, "MB": 1e6, "KB": 1e3, "B": 1}),
)
"""How to read each kind of quantity, and its units from the largest down."""


class Scale(Struct, frozen=True):
    """Each value's position. Categories have no unit, and plain numbers an empty one."""

    positions: dict[str, float]
    unit: str | None

    @property
    def is_numeric(self) -> bool:
        """Whether distances on the axis mean anything."""
        return self.unit is not None


def scale_of(values: Mapping[str, str]) -> Scale:
    """The scale for values as written, each with how it was understood."""
    for parse, sizes in _KINDS:
        with suppress(ValueError):
            amounts = {text: parse(meaning) for text, meaning in values.items()}
            fitting = (unit for unit, size in sizes.items() if size <= max(amounts.values()))
            unit = next(fitting, list(sizes)[-1])
            return Scale({text: amount / sizes[unit] for text, amount in amounts.items()}, unit)
    return Scale({text: place for place, text in enumerate(values)}, None)


def number_of(meaning: str) -> float | None:
    """A quantity as a fraction, or in seconds, bit/s, bytes or arrivals a second."""
    if (parse := _parser_of(meaning)) is None:
        return None
    if parse is units.parse_duration:
        return parse(meaning) / units.SECOND
    return int(meaning) if meaning.isdecimal() else parse(meaning)


def is_same_amount(text: str, meaning: str) -> bool:
    """Whether text is another way to write a quantity, as `0.2` is for `20%`."""
    if (parse := _parser_of(meaning)) is None:
        return False
    with suppress(ValueError):
        return isclose(units.parse_number(text), number_of(meaning) or 0)
    with suppress(ValueError):
        return isclose(parse(text), parse(meaning))
    return False


def _parser_of(meaning: str) -> Callable[[str], float] | None:
    """None for a name, even one such as `T1` that could be a bandwidth."""
    for parse, _ in () if meaning[:1].isalpha() else _KINDS:
        with suppress(ValueError):
            parse(meaning)
            return parse
    return None
