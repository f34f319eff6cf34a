"""Link speeds in free text, as the Topology Zoo's labels have them: `2x10Gb/s`, `OC-192c`, `GigE`.

A label counts only if it states one speed. A range, a bound or two speeds that differ give none.
A port such as `e1/0` or `ge-0/0/1`, and a length such as `300 m`, are no speeds.
"""

import re
from decimal import Decimal
from functools import lru_cache

from routerd.units import MAX_BANDWIDTH, parse_bandwidth

_LONGEST = 200
_SAME_SPEED = 1.05  # `2.4 Gbps` and `OC-48` name one speed
_PREFIXES = {"k": 10**3, "m": 10**6, "g": 10**9, "t": 10**12}

_STATED = re.compile(
    r"(?<![\d.,])(\d{1,6}(?:\.\d{1,6}|,\d{1,2})?) ?-?(kilo|mega|giga?|[kmg]|t(?=b))"
    r"(?:b(?:its?)?(?:ps|/ ?s(?:ec)?)?|ps|b?e|ige)?(?![a-wyz])"
)
_CARRIER = re.compile(
    r"(?<![a-wyz])(?:(?:oc|stm|sts)[- ]?\d{1,3}|ds-?[013]|[te]-?[13])(?![\d.])c?(?![a-wyz])"
)
_ETHERNET = {
    re.compile(r"(?<![a-wyz])(?:gig-?e|gb?e|gigabit(?: ?ethernet)?)(?![a-wyz])"): 10**9,
    re.compile(r"(?<![a-wyz])(?:fast[- ]?ethernet|fe)(?![a-wyz])"): 10**8,
}
_PORT_OR_LENGTH = re.compile(
    r"(?i:(?<![a-z])(?!oc|stm|sts|ds)(?:\d+(?=ge))?[a-z]+-?\d+(?:/\d+)+(?:[.:]\d+)?"
    r"(?![\d a-z]?[mg]\b))"
    r"|(?i:\b(?:[fgx]e|gige|(?:fast|gigabit)ethernet) ?\d+(?:/\d+)*\b(?! ?[mg]|\.\d))"
    r"|(?<![\w*×])[et]\d\b|(?<![\w.,])\d[\d.,]* ?m\b(?!/)"
)
_TIMES = re.compile(r"(?<![\w.-])(\d{1,3}) ?[x*] ?|[x*] ?(\d{1,3})(?![\d.]| ?[kmg])")
_VAGUE = re.compile(
    r"[<>≤≥+~]|\bn ?[x*]|\b(?:up ?to|below|above|less|more|least|multiple|fractional)\b"
    r"|\b(?:under|over) ?\d|\b(?:dual|double|two|ten)\b|^\d+ (?:\d|stm|oc|ds|[te]\d)"
    r"|(?<![a-z\d-])[\d.]+ ?(?:-|–|/|to|or|,\s) ?\d|(?:oc|stm|ds)-?\d+c? ?/ ?\d"
)


@lru_cache(maxsize=1024)
def speed_in(label: str) -> int | None:
    """The bit/s that a label states, if it states one speed."""
    if len(label) > _LONGEST:
        return None
    text = _PORT_OR_LENGTH.sub(" ", label).lower().replace("×", "x")
    if _VAGUE.search(text):
        return None
    speeds = [
        round(Decimal(digits.replace(",", ".")) * _PREFIXES[prefix[0]])
        for digits, prefix in _STATED.findall(text)
    ]
    rest = _STATED.sub(" ", text)
    speeds += [parse_bandwidth(carrier) for carrier in _CARRIER.findall(rest)]
    if not speeds:
        speeds = [speed for name, speed in _ETHERNET.items() if name.search(rest)]
    if not speeds or not 0 < max(speeds) <= min(speeds) * _SAME_SPEED:
        return None
    counts = {int(before or after) for before, after in _TIMES.findall(text)} or {1}
    speed = speeds[0] * counts.pop()
    return speed if not counts and 0 < speed <= MAX_BANDWIDTH else None
