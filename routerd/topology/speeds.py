"""Link speeds in free text, as the Topology Zoo's labels have them: `2x10Gb/s`, `OC-192c`, `GigE`.

A label counts only if it states one speed. A range, a bound or two speeds that differ give none.
"""

import re
from functools import lru_cache

from routerd.units import parse_bandwidth

_LONGEST = 200
_SAME_SPEED = 1.05  # `2.4 Gbps` and `OC-48` name one speed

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
_TIMES = re.compile(r"(?<![\w.-])(\d{1,3}) ?[x*] ?|[x*] ?(\d{1,3})(?![\d.]| ?[kmg])")
_VAGUE = re.compile(
    r"[<>≤≥+~]|\bn ?[x*]|\b(?:up ?to|below|above|less|more|least|multiple|fractional)\b"
    r"|\b(?:under|over) ?\d"
    r"|(?<![a-z\d-])[\d.]+ ?(?:-|–|/|to|or|,\s) ?\d|(?:oc|stm|ds)-?\d+c? ?/ ?\d"
)


@lru_cache(maxsize=1024)
def speed_in(label: str) -> int | None:
    """The bit/s that a label states, if it states one speed."""
    text = label.lower().replace("×", "x")
    if len(text) > _LONGEST or _VAGUE.search(text):
        return None
    speeds = [
        parse_bandwidth(f"{digits}{prefix[0]}bps") for digits, prefix in _STATED.findall(text)
    ]
    rest = _STATED.sub(" ", text)
    speeds += [parse_bandwidth(carrier) for carrier in _CARRIER.findall(rest)]
    if not speeds:
        speeds = [speed for name, speed in _ETHERNET.items() if name.search(rest)]
    if not speeds or not 0 < max(speeds) <= min(speeds) * _SAME_SPEED:
        return None
    counts = {int(before or after) for before, after in _TIMES.findall(text)} or {1}
    return speeds[0] * counts.pop() if len(counts) == 1 else None
