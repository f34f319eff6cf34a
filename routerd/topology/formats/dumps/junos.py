"""Junos's `show ted database extensive`.

1. The heading counts the nodes, and each node counts its links. Both show whether it is whole.
2. A node of the type `Net` is a LAN. One of the type `---` is only somebody's neighbour.
3. A router is called by its IS-IS hostname, or else by its router id.
4. Colors keep the names that the router has for them.
"""

import re

from msgspec import Struct, field

from routerd.text import plural
from routerd.topology.formats.dumps import terminal
from routerd.topology.formats.dumps.database import Direction, TeDatabase, address_or_none
from routerd.topology.formats.dumps.isis_systems import SYSTEM_ID
from routerd.topology.formats.dumps.link_lines import unreadable, whole
from routerd.topology.limits import LimitError, check_size
from routerd.topology.parsed import ParsedFile
from routerd.units import parse_bandwidth

COMMAND = "show ted database extensive"

_IPV4 = r"\d{1,3}(?:\.\d{1,3}){3}"
_COUNTS = re.compile(r"(\d{1,9}) \w+ nodes")
_TYPE = re.compile(r"(\S+), .*LinkOut: ?(\d{1,9})")
_NODE = re.compile(r"([^\s(),]+)(?:\(([^\s()]+)\))?")
_TO = re.compile(r"([^\s,]+), Local: ?([^\s,]*), Remote: ?([^\s,]*).*")
_INDEXES = re.compile(r"(\d{1,10}), Remote interface index: ?(\d{1,10})")
_LAN = re.compile(rf"{_IPV4}-\d+|(?!{_IPV4}$).*\.(?!00)[0-9a-fA-F]{{2}}")
_WEAKEST = re.compile(r"\[7\] ?(\S*)")
_WHOLE = {"metric": "metric", "igp metric": "igp_metric", "average delay": "delay_us"}
_BANDWIDTHS = {"static bw": "capacity", "reservable bw": "reservable"}
_AFTER_VALUES = ("interface switching", "p2p adjacency", "lan adjacency", "prefixes", "spring")


class _Link(Struct):
    direction: Direction
    color_words: list[str] = field(default_factory=list)
    keys: set[str] = field(default_factory=set)
    is_over: bool = False
    """Whether its bandwidths have all been read. The lists that follow are not about them."""


class _Node(Struct):
    id: str
    name: str
    type: str | None = None
    stated_links: int = 0
    links: list[_Link] = field(default_factory=list)


class _Reader:
    """Gathers the nodes, line by line."""

    def __init__(self, parsed: ParsedFile) -> None:
        self.nodes: dict[str, _Node] = {}
        self.names: dict[str, str] = {}
        self.stated_nodes: int | None = None
        self._parsed = parsed
        self._node: _Node | None = None
        self._link: _Link | None = None
        self._protocol = ""
        self._links = 0

    def read(self, number: int, line: str) -> None:
        key, value = terminal.split(line)
        if key == "ted database" or line == terminal.PROMPT:
            self.end()
            if counts := _COUNTS.findall(value):
                self.stated_nodes = max(map(int, counts))
        elif key == "nodeid":
            id, name = _identity(value)
            self._node = self.nodes[id] = _Node(id, name)
            self._link = None
            check_size(routers=len(self.nodes))
        elif self._node and key == "type" and self._node.type is None:
            kind, links = _matched(_TYPE, value).groups()
            self._node.type, self._node.stated_links = kind, int(links)
        elif key == "protocol":
            self._protocol, self._link = value, None
        elif self._node and key == "to":
            self._start_link(number, value, self._node)
        elif self._link:
            _read_value(self._link, line, key, value)

    def end(self) -> None:
        """A router's link that is still open has lost its end."""
        if self._node and self._link and not self._link.is_over and self._node.type != "Net":
            line = self._node.links.pop().direction.line
            self._parsed.count("direction", "cut short left out", line=line)
        self._node = self._link = None

    def _start_link(self, number: int, value: str, node: _Node) -> None:
        far, local, remote = _matched(_TO, value).groups()
        target, name = _identity(far)
        self.names[target] = name
        direction = Direction(source=node.id, target=target, area=self._protocol, line=number)
        direction.local, direction.remote = (address_or_none(a or None) for a in (local, remote))
        self._link = _Link(direction)
        node.links.append(self._link)
        self._links += 1
        check_size(links=self._links // 4)  # each way, in two protocols


def read(text: str, parsed: ParsedFile) -> TeDatabase:
    """The database, which is empty if the text has no router."""
    reader = _Reader(parsed)
    for number, line in terminal.lines(text):
        with parsed.at(number):
            try:
                reader.read(number, line)
            except LimitError:
                raise
            except ValueError as error:
                raise unreadable(line, error) from None
    reader.end()
    nodes = [node for node in reader.nodes.values() if node.type]
    _note_counts(nodes, reader.stated_nodes, parsed)
    lans = {node.id: node for node in nodes if node.type == "Net"}
    routers = [node for node in nodes if node.type != "Net" and (node.type != "---" or node.links)]
    parsed.count("node", "of unknown type left out", len(nodes) - len(lans) - len(routers))
    database = TeDatabase(names=reader.names | {node.id: node.name for node in nodes})
    database.routers = {node.id: node.name for node in routers}
    links = [link for node in routers for link in node.links]
    _name_colors(links)
    for direction in (link.direction for link in links):
        target = direction.target
        is_unknown = target not in database.routers
        direction.to_lan = target in lans or (is_unknown and bool(_LAN.fullmatch(target)))
        database.directions.append(direction)
    joined = {(d.target, d.source) for d in database.directions}
    for id, lan in lans.items():
        members = {link.direction.target for link in lan.links}
        silent = sum((id, member) not in joined for member in members)
        parsed.count("link", "that only its LAN advertises left out", silent)
        if len(lan.links) >= lan.stated_links:
            database.members[id] = members
    return database


def _note_counts(nodes: list[_Node], stated: int | None, parsed: ParsedFile) -> None:
    """Rule 1."""
    if stated is None:
        parsed.notes.append("the dump lacks its heading, so its start may be cut off")
    elif len(nodes) < stated:
        counts = f"it counts {stated:,} nodes, but shows {len(nodes):,}"
        parsed.notes.append(f"the dump is cut short or partial: {counts}")
    if missing := sum(max(0, node.stated_links - len(node.links)) for node in nodes):
        counts = f"its nodes count {plural(missing, 'link')} more than it shows"
        parsed.notes.append(f"the dump is cut short or partial: {counts}")


def _identity(written: str) -> tuple[str, str]:
    """The id and the name of a node such as `10.0.0.1`, `R1.00(10.0.0.1)` or `R1.02`."""
    label, address = _matched(_NODE, written).groups()
    host = label.removesuffix(".00")
    if _LAN.fullmatch(label):
        return label, label
    return address or label, address if address and re.fullmatch(SYSTEM_ID, host) else host


def _read_value(link: _Link, line: str, key: str, value: str) -> None:
    direction = link.direction
    if key in _WHOLE or key in _BANDWIDTHS:
        if key in link.keys:
            raise ValueError("the link has this twice, so lines are missing above")
        link.keys.add(key)
    if key in _WHOLE:
        setattr(direction, _WHOLE[key], whole(value))
    elif key in _BANDWIDTHS:
        setattr(direction, _BANDWIDTHS[key], _bandwidth(value))
    elif key == "local interface index":
        ends = _matched(_INDEXES, value).groups()
        direction.local_index, direction.remote_index = (int(end) or None for end in ends)
    elif key == "color":
        direction.mask = whole(value)
        link.color_words = _names(value)[1:]
    elif key in ("ext color", "extended color", "ext admin group", "extended admin group"):
        direction.colors += tuple(word for word in _names(value) if not word.startswith("0x"))
    elif key in ("srlg", "srlgs"):
        direction.srlgs += tuple(_names(value))
    elif not link.is_over and (weakest := _WEAKEST.search(line)):
        direction.unreserved, link.is_over = _bandwidth(weakest[1]), True
    elif key.startswith(_AFTER_VALUES):
        link.is_over = True


def _name_colors(links: list[_Link]) -> None:
    """Rule 4. A bit that has no name stays in the mask."""
    bits = {
        link.color_words[0]: mask
        for link in links
        if (mask := link.direction.mask or 0).bit_count() == len(link.color_words) == 1
    }
    for link in links:
        direction, words = link.direction, link.color_words
        names = [word for word in words if not word.isdecimal()]
        direction.colors = (*names, *direction.colors)
        if not direction.mask:
            continue
        if len(words) >= direction.mask.bit_count():
            numbers = {int(word) for word in words if word.isdecimal() and len(word) < 3}
            direction.mask &= sum(1 << number for number in numbers)
        else:
            direction.mask &= ~sum({bits.get(name, 0) for name in names})


def _names(value: str) -> list[str]:
    return [word for word in value.replace(",", " ").split() if word != "<none>"]


def _bandwidth(value: str) -> int:
    if not value.endswith("bps"):
        raise ValueError
    return parse_bandwidth(value)


def _matched(form: re.Pattern[str], value: str) -> re.Match[str]:
    if not (found := form.fullmatch(value)):
        raise ValueError
    return found
