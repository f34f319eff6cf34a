"""`show ip ospf database opaque-area`, as FRR, Cisco IOS and IOS XR print it.

1. Of the versions of an LSA the newest counts, and one that is an hour old has been withdrawn.
2. An LSA must be whole. FRR's lines must add up to its length, and Cisco's end with a count.
3. Nothing marks the end of the dump, so a note always says how much was read.
"""

import re
from collections.abc import Iterator

from routerd.errors import InputError
from routerd.packets.ipv4 import dotted
from routerd.packets.lsa import HEADER, MAX_AGE
from routerd.text import plural
from routerd.topology.formats.dumps import terminal
from routerd.topology.formats.dumps.database import Direction, TeDatabase
from routerd.topology.formats.dumps.link_lines import (
    LinkLines,
    address,
    unknown_size,
    unreadable,
    whole,
)
from routerd.topology.formats.dumps.ospf_database import TeLsa, check_count, te_database
from routerd.topology.parsed import ParsedFile

COMMAND = "show ip ospf database opaque-area"

_TE, _INTER_AS = "1", "6"
_PROCESS = re.compile(r"OSPF Router with ID \([^)]*\)(?:.*VRF ([^\s)]+))?|VRF Name: (\S+)")
_AREA = re.compile(r"(?:LSA|States) \(Area ([\d.]{1,15})")
_OPAQUE_TYPE = re.compile(r"Opaque[- ]Type:? (\d+)", re.IGNORECASE)
_HEADER_KEYS = ("link state id", "advertising router", "ls seq number", "length")
_SIZES = {  # the bytes of the LSA that each of FRR's lines stands for
    4: r"link|(?:local|remote) interface ip address\(es\)|#\d+|unreserved bandwidth.*",
    6: r"link (?:local|remote) id|(?:local|remote) te router id",
    8: r"router-address|link-type|link-id|traffic engineering metric|maximum.* bandwidth"
    r"|\[[0246]\]|resource class/color|\w+ average link delay|delay variation|\w+ link loss"
    r"|unidirectional \w+ bandwidth|inter-as te remote .*",
    12: r"\w+ min/max link delay",
    0: r"opaque-.*",
}
_SIZE = re.compile("|".join(f"(?P<_{size}>{keys})" for size, keys in _SIZES.items()))
_CLOSING = re.compile(r".*\)|Number of Links ?: ?\d+")


class _Lsa:
    """The lines of one LSA."""

    def __init__(self, area: str, age: str) -> None:
        self.area = area
        self.age = age
        self.header: dict[str, str] = {}
        self.opaque_type: str | None = None
        self.address: str | None = None
        self.links: list[LinkLines] = []
        self.stated_links: int | None = None
        self._is_frr = False
        self._is_counted = True
        self._size = HEADER.size
        self._has_unknown_lines = False
        self._has_repeats = False

    def read(self, number: int, line: str) -> None:
        key, value = terminal.split(line)
        if key in (*_HEADER_KEYS, "ls type") and not (key == "length" and self.is_other):
            self._has_repeats |= key in self.header
            self.header.setdefault(key, value)
        elif opaque := _OPAQUE_TYPE.match(line):
            self.opaque_type, self._is_frr = opaque[1], line[6] == "-"
        elif self.opaque_type == _TE:
            self._measure(line, key, value)
            self._read_body(number, line, key, value)

    @property
    def is_other(self) -> bool:
        """Whether it is known to be no TE LSA."""
        kind = self.header.get("ls type", "")
        is_plain = "advertising router" in self.header and kind and "opaque" not in kind.lower()
        return self.opaque_type not in (None, _TE) or bool(is_plain)

    @property
    def is_withdrawn(self) -> bool:
        seconds = re.match(r"\d{1,9}", self.age)
        return "maxage" in self.age.lower() or bool(seconds and int(seconds[0]) & 0x7FFF >= MAX_AGE)

    @property
    def has_lost_lines(self) -> bool:
        """Whether it has the start of another LSA in it."""
        return self._has_repeats or any(link.has_repeats for link in self.links)

    @property
    def is_whole(self) -> bool:
        """Rule 2."""
        length = self.header.get("length", "")
        if not (self.age and self.opaque_type and all(map(self.header.get, _HEADER_KEYS))):
            return False
        if self.has_lost_lines or not all(link.direction.target for link in self.links):
            return False
        if self.is_withdrawn:
            return True
        if self._is_frr:
            return self._size >= whole(length) or self._has_unknown_lines
        if self._is_counted:
            return self.stated_links == len(self.links) or (length == "28" and bool(self.address))
        return self.links[-1].direction.unreserved is not None

    def _measure(self, line: str, key: str, value: str) -> None:
        if not self._is_frr:
            return
        if found := _SIZE.fullmatch(key):
            self._size += int(str(found.lastgroup)[1:])
        elif size := unknown_size(line):
            self._size += size
        elif value and self.links and re.fullmatch(r"[A-Z][\w /-]+: \d.*", line):
            self._has_unknown_lines = True
            self.links[-1].remarks.append(f"with a line '{key[:40]}' that is not understood")

    def _read_body(self, number: int, line: str, key: str, value: str) -> None:
        try:
            if key in ("router-address", "mpls te router id"):
                self.address = address(value)
            elif key == "number of links":
                self.stated_links = whole(value)
        except ValueError as error:
            raise unreadable(line, error) from None
        is_listed = key == "link type" and not (self.links and self._is_counted)
        if key == "link" or key.startswith("link connected to") or is_listed:
            self.links.append(LinkLines(Direction(area=self.area, line=number)))
            self._is_counted = not is_listed
        if self.links and key.startswith(("link connected to", "link-type", "link type")):
            is_lan = re.search(r"broadcast|multi-? ?access|transit|nbma", line, re.IGNORECASE)
            self.links[-1].direction.to_lan = bool(is_lan)
        elif self.links:
            self.links[-1].read(line)


def read(text: str, parsed: ParsedFile) -> TeDatabase:
    """The database, which is empty if the text has no TE LSA."""
    newest: dict[tuple[str, ...], tuple[tuple[int, bool], _Lsa]] = {}
    for line, lsa in _lsas(text, parsed):
        with parsed.at(line):
            if lsa.is_other and not lsa.has_lost_lines:
                parsed.count("link", "to another AS left out", lsa.opaque_type == _INTER_AS)
            elif not lsa.is_whole:
                parsed.count("LSA", "cut short or damaged left out", line=line)
            else:
                key = (lsa.area, lsa.header["advertising router"], _id(lsa))
                version = _sequence(lsa), lsa.is_withdrawn
                parsed.count("repeated LSA", "taken in the newest version", key in newest)
                if key not in newest or version >= newest[key][0]:
                    newest[key] = version, lsa
                check_count(len(newest))
    live = [lsa for _, lsa in newest.values() if not lsa.is_withdrawn]
    parsed.count("withdrawn LSA", "left out", len(newest) - len(live))
    if newest and not live:
        raise InputError("every TE LSA in this dump has been withdrawn", parsed.file)
    if (last := terminal.unfinished_line(text)) and not _CLOSING.fullmatch(last):
        parsed.notes.append("the last line has no end, so the dump may be cut short")
    parsed.notes.append(f"{plural(len(live), 'TE LSA')} read, with no total in the dump to check")
    database = te_database([_te_lsa(lsa, parsed) for lsa in live], {})
    database.withdrawing = {key[1] for key, (_, lsa) in newest.items() if lsa.is_withdrawn}
    return database


def _lsas(text: str, parsed: ParsedFile) -> Iterator[tuple[int, _Lsa]]:
    """Each LSA, with its first line."""
    vrf, area, start = "", None, 0
    lsa: _Lsa | None = None
    for number, line in terminal.lines(text):
        key, value = terminal.split(line)
        process, heading = _PROCESS.match(line), _AREA.search(line)
        is_over = lsa is not None and lsa.stated_links is not None
        if lsa and (is_over or process or heading or line == terminal.PROMPT or key == "ls age"):
            yield start, lsa
            lsa = None
        if process:
            vrf = process[1] or process[2] or (vrf if "(Process" not in line else "")
        elif heading:
            area = dotted(int(heading[1]) % 2**32) if heading[1].isdecimal() else heading[1]
        elif lsa is None and key in ("ls age", "link state id", "advertising router"):
            if area is None:
                parsed.notes.append("the dump lacks its heading, so its start may be cut off")
                area = ""
            start, lsa = number, _Lsa(f"{vrf} {area}", value if key == "ls age" else "")
        if lsa:
            with parsed.at(number):
                lsa.read(number, line)
    if lsa:
        yield start, lsa


def _id(lsa: _Lsa) -> str:
    return lsa.header["link state id"].partition(" ")[0]


def _sequence(lsa: _Lsa) -> int:
    """As a number that grows with each version."""
    written = lsa.header["ls seq number"]
    if not (found := re.fullmatch(r"(?:0x)?([0-9a-f]{1,8})", written, re.IGNORECASE)):
        raise unreadable(f"LS Seq Number: {written}", ValueError())
    return int(found[1], 16) ^ 0x80000000


def _te_lsa(lsa: _Lsa, parsed: ParsedFile) -> TeLsa:
    router = lsa.header["advertising router"]
    for link in lsa.links:
        link.direction.source = router
        for remark in dict.fromkeys(link.remarks):
            parsed.count("direction", remark)
    return TeLsa(router, _id(lsa), lsa.address, [link.direction for link in lsa.links])
