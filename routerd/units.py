"""Quantities as people type them. Inside, time is integer ns and bandwidth integer bit/s.

A parser takes text, or a Python number in bit/s, seconds or bytes. `bare` is the unit of text
that states none; where it is None, only 0 may go without one. The arithmetic is decimal, so
`0.1s` is exactly 100,000,000 ns. A ValueError gives the cause and the mend.
"""

import re
from collections.abc import Callable
from decimal import Context, Decimal
from functools import cache, lru_cache
from typing import Annotated

MICROSECOND = 1_000
MILLISECOND = 1_000_000
SECOND = 1_000_000_000
NEVER = 2**62
"""A time later than any other."""
UNLIMITED = 2**62
"""The size of a buffer that never runs out."""

MAX_BANDWIDTH = 10**15
MAX_DURATION = 10**18
MAX_SIZE = 10**15
MAX_RATE = 10**9

Bandwidth = Annotated[int, "bandwidth"]
Duration = Annotated[int, "duration"]
"""A time, in seconds if it states no unit."""
Delay = Annotated[int, "delay"]
"""A time that must state its unit, since people write delays in ms as often as in seconds."""
Size = Annotated[int, "size"]
Share = Annotated[float, "share"]
"""From 0 to 100%."""
Ratio = Annotated[float, "ratio"]
"""A share that may pass 100%."""
Rate = Annotated[float, "rate"]
"""Arrivals a second."""
Count = Annotated[int, "count"]
"""A whole number from 1."""

_EXACT = Context(prec=150)
_LONGEST = 100
_GROUP_MARKS = re.compile(r"[,_'\u2019\s]")
_QUANTITY = re.compile(
    r"([-+−]?)((?:\d{1,3}(?:[\s'\u2019]\d{3})+|[\d.,])[\d.,_]*)([eE][-+]?\d{1,3})?\s*((?:[^\W\d]|[%/]).*)?"
)
_DECIMAL = re.compile(r"\d+[.,]?\d*|[.,]\d+")
_GROUPED = re.compile(r"\d{1,3}(?:[,'\u2019\s]\d{3})+(?:\.\d+)?|\d+(?:_\d+)+(?:\.\d+)?")
_AMBIGUOUS = re.compile(r"[1-9]\d{0,2},\d{3}")

_PREFIXES = {"": 1} | {
    name: base**power
    for power, word in enumerate(("kilo", "mega", "giga", "tera", "peta"), start=1)
    for name, base in ((word, 1000), (word[0], 1000), (word[0] + "i", 1024))
}
_DATA_UNIT = re.compile(
    rf"({'|'.join(_PREFIXES)}) ?(bits?|bytes?|b|)(ps| ?/ ?s(?:ec|econd)?| per second|)", re.I
)
_TIMES = {
    name: scale
    for names, scale in (
        ("ns nsec nanosecond nanoseconds", 1),
        ("us µs μs usec microsecond microseconds", MICROSECOND),
        ("ms msec msecs millisecond milliseconds", MILLISECOND),
        ("s sec secs second seconds", SECOND),
        ("m min mins minute minutes", 60 * SECOND),
        ("h hr hrs hour hours", 3600 * SECOND),
        ("d day days", 86400 * SECOND),
    )
    for name in names.split()
}
_CLOCK = re.compile(r"(\d+):([0-5]\d):([0-5]\d(?:\.\d+)?)")
_TIME_PART = re.compile(r"(\d+(?:\.\d+)?) ?([a-zµμ]+) ?", re.I)
_SEVERAL_PARTS = re.compile(rf"(?:{_TIME_PART.pattern}){{2,}}", re.I)
_PER_TIME = re.compile(r"(?:calls?|flows?)? ?(?:/|per) ?(\w+)")

_SONET = re.compile(r"(oc|sts|stm)(\d{1,4})c?")
_OC_1 = 51_840_000
_CARRIERS = {
    "ds0": 64_000,
    "t1": 1_544_000,
    "ds1": 1_544_000,
    "t3": 44_736_000,
    "ds3": 44_736_000,
    "e1": 2_048_000,
    "e3": 34_368_000,
}

_BANDWIDTH_UNITS = {"Tbps": 10**12, "Gbps": 10**9, "Mbps": 10**6, "kbps": 10**3, "bps": 1}
_DURATION_UNITS = {"s": SECOND, "ms": MILLISECOND, "us": MICROSECOND, "ns": 1}
_SIZE_UNITS = {"GB": 10**9, "MB": 10**6, "KB": 10**3, "B": 1}


def parse_bandwidth(value: str | float, bare: str | None = None) -> int:
    """Bit/s, from `155Mbps`, `1.5 Gbit/s` or `OC-3`."""
    if not isinstance(value, str):
        bare = "bps"
    elif carrier := _carrier(value):
        return carrier
    exact = _measure(value, bare, _bandwidth_scale, "a bandwidth", "155Mbps")
    if 0 < exact < 1:
        raise ValueError(f"'{value}' is less than 1 bit/s; write 0, or a larger bandwidth")
    return round(_at_most(exact, MAX_BANDWIDTH, value, "1,000 Tb/s"))


def parse_duration(value: str | float, bare: str | None = "s") -> int:
    """Nanoseconds, from `250ms`, `3min`, `1m30s` or `0:01:30`."""
    if not isinstance(value, str):
        bare = "s"
    if (exact := _compound_time(value)) is None:
        exact = _measure(value, bare, _time_scale, "a time", "250ms")
    return round(_at_most(exact, MAX_DURATION, value, "31 years"))


def parse_size(value: str | float, bare: str | None = "B") -> int:
    """Bytes, from `1500B`, `8KB` (8,000 bytes) or `8KiB`."""
    if not isinstance(value, str):
        bare = "B"
    exact = _measure(value, bare, _size_scale, "a size", "8KB")
    return round(_at_most(exact, MAX_SIZE, value, "1,000 TB"))


def parse_share(value: str | float, bare: str | None = None, *, over_100: bool = False) -> float:
    """A fraction, from `20%` or `0.2`."""
    number, unit = _split(value, "a share", "20%")
    if unit.lower() not in ("", "%", "percent"):
        raise ValueError(f"'{value}' is not a share; write it like 20% or 0.2")
    if unit or bare == "%":
        number = _EXACT.divide(number, 100)
    elif number >= 2 or (number > 1 and not over_100):
        raise ValueError(f"'{value}' has no % sign, so it would be {number * 100:f}%; add the sign")
    limit = 10_000 if over_100 else 1
    return float(_at_most(number, limit, value, f"{limit:,.0%}"))


def parse_rate(value: str | float, bare: str | None = "/s") -> float:
    """Arrivals a second, from `20/s` or `90/min`."""
    exact = _measure(value, bare, _rate_scale, "a rate", "20/s")
    return float(_at_most(exact, MAX_RATE, value, "10⁹/s"))


def parse_number(value: str | float) -> Decimal:
    """A number that has no unit and is not negative."""
    number, unit = _split(value, "a number", "2.5")
    if unit:
        raise ValueError(f"'{value}' is not a plain number; write it like 2.5")
    return _at_most(number, 10**30, value, "10³⁰")


@lru_cache(maxsize=256)  # a network has many links, and few speeds
def format_bandwidth(bits_per_second: float, *, exact: bool = False) -> str:
    """Such as `155.5Mbps`: four digits for people, or as many as read back the same."""
    return _format(bits_per_second, _BANDWIDTH_UNITS, exact, zero="0bps")


@lru_cache(maxsize=256)
def format_duration(nanoseconds: float, *, exact: bool = False) -> str:
    """Such as `2.5ms`: four digits for people, or as many as read back the same."""
    return _format(nanoseconds, _DURATION_UNITS, exact, zero="0s")


def format_size(size: float, *, exact: bool = False) -> str:
    """Such as `8KB`: four digits for people, or as many as read back the same."""
    return _format(size, _SIZE_UNITS, exact, zero="0B")


def format_share(share: float) -> str:
    """Such as `12.5%`, with as many digits as read back the same."""
    percent = _EXACT.multiply(Decimal(repr(share)), 100).normalize(_EXACT)
    return f"{percent:g}%" if percent < 1 else f"{percent:f}%"


def _format(amount: float, units: dict[str, int], exact: bool, zero: str) -> str:
    number = Decimal(round(amount)) if exact else Context(prec=4).create_decimal(round(amount))
    for unit, scale in units.items():
        if abs(number) >= scale:
            return f"{_EXACT.divide(number, scale).normalize(_EXACT):f}{unit}"
    return zero


def _measure(
    value: str | float, bare: str | None, scale_of: Callable[[str], Decimal], what: str, like: str
) -> Decimal:
    number, unit = _split(value, what, like)
    if not unit and not number:
        return number
    if not (unit := unit or bare or ""):
        mend = str(value).strip() + like.lstrip("0123456789")
        raise ValueError(f"'{value}' has no unit; write {what} like {mend}")
    try:
        return _EXACT.multiply(number, scale_of(unit))
    except KeyError:
        raise ValueError(f"'{unit}' is not a unit of {what[2:]}; write it like {like}") from None


def _split(value: str | float, what: str, like: str) -> tuple[Decimal, str]:
    """The number, and whatever follows it."""
    text = str(value).strip()
    if len(text) > _LONGEST:
        raise ValueError(f"'{text[:20]}…' is too long for {what}; write it like {like}")
    if text.replace(".", "", 1).isdecimal():
        return Decimal(text), ""
    found = _QUANTITY.fullmatch(text)
    if not found or not (_DECIMAL.fullmatch(found[2]) or _GROUPED.fullmatch(found[2])):
        raise ValueError(f"'{text}' is not {what}; write it like {like}")
    sign, digits, exponent, unit = found.groups("")
    if _AMBIGUOUS.fullmatch(digits):
        raise ValueError(
            f"'{text}' is ambiguous, since the comma may mark thousands or decimals; "
            f"write {digits.replace(',', '')} or {float(digits.replace(',', '.')):g}"
        )
    plain = digits.replace(",", ".") if _DECIMAL.fullmatch(digits) else _GROUP_MARKS.sub("", digits)
    number = Decimal(plain + exponent)
    if number and sign not in ("", "+"):
        raise ValueError(f"'{text}' is negative; write 0 or more")
    return number, unit


def _at_most(number: Decimal, limit: int, value: object, said: str) -> Decimal:
    if number > limit:
        raise ValueError(f"'{value}' is over the limit of {said}")
    return number


def _carrier(text: str) -> int | None:
    if not text[:1].isalpha():
        return None
    name = re.sub(r"[-_ ]", "", text.lower())
    if sonet := _SONET.fullmatch(name):
        return int(sonet[2]) * _OC_1 * (3 if sonet[1] == "stm" else 1)
    return _CARRIERS.get(name)


def _compound_time(value: str | float) -> Decimal | None:
    """The sum of a time that is given in several parts; None for any other."""
    if not isinstance(value, str) or len(value) > _LONGEST:
        return None
    if clock := _CLOCK.fullmatch(value):
        parts = list(zip(clock.groups(), "hms", strict=True))
    elif value[-1:].isalpha() and _SEVERAL_PARTS.fullmatch(value):
        parts = _TIME_PART.findall(value)
    else:
        return None
    if any(unit.lower() not in _TIMES for _, unit in parts):
        return None
    return sum((Decimal(number) * _time_scale(unit) for number, unit in parts), Decimal())


@cache
def _bandwidth_scale(unit: str) -> Decimal:
    if not (found := _DATA_UNIT.fullmatch(unit)) or (found[3] and not any(found.group(1, 2))):
        raise KeyError(unit)  # `20/s` is a rate of calls
    prefix, kind, per_second = found.groups()
    if kind == "B" and per_second != "PS":  # all capitals say nothing about bytes
        raise ValueError(
            f"'{unit}' is ambiguous, since a capital B means bytes but is often typed for bits; "
            f"write {prefix}b/s for bits or {prefix}byte/s for bytes"
        )
    return Decimal(_PREFIXES[prefix.lower()] * (8 if kind.lower().startswith("byte") else 1))


@cache
def _size_scale(unit: str) -> Decimal:
    if not (found := _DATA_UNIT.fullmatch(unit)) or found[3]:
        raise KeyError(unit)
    prefix, kind, _ = found.groups()
    if kind == "b":
        raise ValueError(
            f"'{unit}' is ambiguous, since a small b means bits but is often typed for bytes; "
            f"write {prefix}B for bytes or {prefix}bit for bits"
        )
    return _EXACT.divide(_PREFIXES[prefix.lower()], 8 if kind.lower().startswith("bit") else 1)


@cache
def _time_scale(unit: str) -> Decimal:
    return Decimal(_TIMES[unit.lower()])


@cache
def _rate_scale(unit: str) -> Decimal:
    if not (found := _PER_TIME.fullmatch(unit.lower().replace("hz", "/s"))):
        raise KeyError(unit)
    return _EXACT.divide(SECOND, _TIMES[found[1]])
