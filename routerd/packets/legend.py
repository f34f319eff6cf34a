"""What OSPF-TE cannot say of our network, as comments at the head of a capture.

Each is a line for people too: `color bit0 is "gold"`, `srlg 1 is "duct"`, `198.18.0.5 is a LAN`.
"""

import json
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress

from msgspec import Struct, field

from routerd.packets.addresses import router_id
from routerd.packets.ipv4 import dotted
from routerd.packets.translation import Translation

_GROUP = re.compile(r'(color|srlg) (\w+) is (".*")')
_LAN = re.compile(r"([\d.]+) is a LAN")


class Legend(Struct):
    """The names of colors such as `bit0` and of groups such as `1`, and the ids of the LANs."""

    colors: dict[str, str] = field(default_factory=dict)
    srlgs: dict[str, str] = field(default_factory=dict)
    lans: set[str] = field(default_factory=set)


def legend_lines(translation: Translation, lans: Iterable[int]) -> Iterator[str]:
    """For the groups that the packets call by another name, and for the LANs, by number."""
    groups = [("color", f"bit{bit}", name) for name, bit in translation.color_bits.items()]
    groups += [("srlg", str(number), name) for name, number in translation.srlg_numbers.items()]
    yield from (
        f"{kind} {sent} is {json.dumps(name)}" for kind, sent, name in groups if sent != name
    )
    yield from (f"{dotted(router_id(lan))} is a LAN" for lan in lans)


def read_legend(comments: Iterable[str]) -> Legend:
    """Any other comment is passed over."""
    legend = Legend()
    for comment in comments:
        if group := _GROUP.fullmatch(comment):
            with suppress(ValueError):
                names = legend.colors if group[1] == "color" else legend.srlgs
                names[group[2]] = json.loads(group[3])
        elif lan := _LAN.fullmatch(comment):
            legend.lans.add(lan[1])
    return legend
