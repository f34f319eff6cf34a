"""The lines in which FRR and Cisco's routers print one direction of a link."""

import re
from collections.abc import Callable

from routerd.topology.formats.dumps import bandwidth
from routerd.topology.formats.dumps.database import Direction, address_or_none, mask_of
from routerd.topology.formats.dumps.terminal import split

_ADDRESS = re.compile(r"\d{1,3}(?:\.\d{1,3}){3}")
_WHOLE = re.compile(r"-?\d{1,10}|0x[0-9a-f]{1,8}", re.IGNORECASE)
_RATE = re.compile(r"([\d.]{1,30}(?:e[+-]\d\d)?) \(Bytes/sec\)|(\d{1,30})(?: Bps| bytes/sec)?")
_DELAY = re.compile(r"(\d{1,10})(?: \(?(?:micro-?sec\w*|usecs?|us)\)?)?(?:,? .*)?")
_WEAKEST = re.compile(r"(?<!\S)(?:\[7\]|Priority 7) ?: ?(.*)")
_SRLG_KEY = re.compile(r"(?:gmpls )?(?:shared risk(?:ed)? link groups?|srlgs?)(?: values?)?")
_DELAY_KEY = re.compile(
    r"(?:normal |anomalous )?(?:unidir\S* |uni-dir\S* )?(?:average |avg )?link delay"
)
_UNKNOWN_TLV = re.compile(
    r"Unknown (?:TLV: \[type\((0x\w{1,4})\), length\((0x\w{1,4})\)\]|Sub-?TLV\W+type\W+(\d{1,5}))",
    re.IGNORECASE,
)
_HIDDEN = {16: "SRLGs", 26: "further colors", 27: "a delay"}
_MAY_MATTER = re.compile(r"srlg|shared risk|delay", re.IGNORECASE)
_NOT_NEEDED = re.compile(r"min|max|variation|number of", re.IGNORECASE)
_MAX_WORDS = 128


def address(value: str) -> str | None:
    """The first IPv4 address in a value."""
    if not (found := _ADDRESS.search(value)):
        raise ValueError
    return address_or_none(found[0])


def whole(value: str) -> int:
    """A 32-bit number, in decimal or hexadecimal. FRR prints the large ones as negative."""
    if not _WHOLE.fullmatch(word := value.partition(" ")[0]):
        raise ValueError
    return int(word, 16 if "x" in word.lower() else 10) % 2**32


def _rate(value: str) -> int:
    if not (found := _RATE.fullmatch(value)):
        raise ValueError
    if found[1]:
        return bandwidth.from_six_digits(float(found[1]))
    return bandwidth.from_float(float(found[2]))


def _delay(value: str) -> int:
    if not (found := _DELAY.fullmatch(value)):
        raise ValueError
    return int(found[1]) & 0xFFFFFF  # the bits above are flags


_FIELDS: dict[str, tuple[str, Callable[[str], object]]] = {
    key: (name, parse)
    for name, parse, keys in (
        ("target", address, "link-id, link id"),
        ("local", address, "local interface ip address(es), interface address"),
        ("remote", address, "remote interface ip address(es), neighbor address"),
        ("local_index", whole, "link local id, local interface id"),
        ("remote_index", whole, "link remote id, remote interface id"),
        ("metric", whole, "traffic engineering metric, admin metric, te metric"),
        ("igp_metric", whole, "igp metric"),
        ("capacity", _rate, "maximum bandwidth"),
        ("reservable", _rate, "maximum reservable bandwidth, maximum reservable bandwidth global"),
        ("mask", whole, "resource class/color, affinity bit, admin group, administrative group"),
        ("delay_us", _delay, "delay"),
    )
    for key in keys.split(", ")
}


class LinkLines:
    """Fills in a direction, line by line."""

    def __init__(self, direction: Direction) -> None:
        self.direction = direction
        self.has_repeats = False
        """Whether a value came twice, as it does where the lines between two links are lost."""
        self.remarks: list[str] = []
        """What the link has that could not be read."""
        self._keys: set[str] = set()
        self._list = ""
        """The key above, if it heads a list that the next line may go on with."""
        self._words: list[int] = []

    def read(self, line: str) -> None:
        """Take in a line. One of no interest is passed over."""
        try:
            if not self._read_item(line):
                self._list = ""
                self._read_key(line, *split(line))
        except ValueError as error:
            raise unreadable(line, error) from None

    def _read_item(self, line: str) -> bool:
        if self._list in _FIELDS and line.startswith("#"):
            if line.startswith("#0"):
                setattr(self.direction, _FIELDS[self._list][0], address(line))
        elif self._list == "srlgs" and re.fullmatch(r"(?:\[\d+\] ?: ?)?[\d, ]+", line):
            self._add_srlgs(line.rpartition(":")[2])
        elif self._list == "words" and line.startswith("0x"):
            self._add_words(line)
        else:
            return self._list == "srlgs" and line.lower().startswith("number of srlg")
        return True

    def _read_key(self, line: str, key: str, value: str) -> None:
        key = "delay" if _DELAY_KEY.fullmatch(key) else key
        if key in _FIELDS:
            self._read_field(key, value)
        elif weakest := _WEAKEST.search(line):
            self.direction.unreserved = _rate(weakest[1])
        elif _SRLG_KEY.fullmatch(key):
            self._list = "srlgs"
            self._add_srlgs("" if value.lower().startswith("length") else value)
        elif key == "ext admin group" or key.startswith("eag["):
            self._list = "words"
            self._add_words(value)
        elif tlv := _UNKNOWN_TLV.match(line):
            if hidden := _HIDDEN.get(whole(tlv[1] or tlv[3])):
                self.remarks.append(f"with {hidden} that the router does not print")
        elif _MAY_MATTER.search(key) and not _NOT_NEEDED.search(key):
            self.remarks.append(f"with a line '{key[:40]}' that is not understood")

    def _read_field(self, key: str, value: str) -> None:
        name, parse = _FIELDS[key]
        self.has_repeats |= key in self._keys
        self._keys.add(key)
        if key.endswith("(es)") and value.isdecimal():  # the addresses follow, a line each
            self._list = key
        elif name == "mask":
            self.direction.mask = (self.direction.mask or 0) | whole(value)
        else:
            setattr(self.direction, name, parse(value))

    def _add_srlgs(self, value: str) -> None:
        numbers = value.replace(",", " ").split()
        self.direction.srlgs += tuple(str(whole(number)) for number in numbers)
        if len(self.direction.srlgs) > _MAX_WORDS:
            raise ValueError(f"over {_MAX_WORDS} SRLGs are too many for a link")

    def _add_words(self, value: str) -> None:
        self._words += map(whole, value.split())
        if len(self._words) > _MAX_WORDS:
            raise ValueError(f"over {_MAX_WORDS} words of colors are too many for a link")
        self.direction.mask = (self.direction.mask or 0) | mask_of(self._words)


def unknown_size(line: str) -> int | None:
    """The bytes of a TLV that FRR does not know, with its header and padding."""
    tlv = _UNKNOWN_TLV.match(line)
    return 4 + (whole(tlv[2]) + 3) // 4 * 4 if tlv and tlv[2] else None


def unreadable(line: str, error: ValueError) -> ValueError:
    """The error for a line whose value makes no sense."""
    cause = str(error) or "is the dump cut short or damaged here?"
    return ValueError(f"cannot read '{line[:80]}': {cause}")
