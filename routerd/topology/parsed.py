"""What a foreign file says, gathered record by record, before anything is filled in.

A format's reader only parses: it adds nodes, edges and demands here, in the file's own ids.
`assembly.py` then makes a topology of them, by the same rules for every format.
"""

import math
from collections import Counter, defaultdict
from pathlib import Path
from types import TracebackType
from typing import Self

from msgspec import Struct

from routerd.errors import InputError
from routerd.reading.table import on_lines
from routerd.reading.text import read_bytes, text_of
from routerd.text import plural
from routerd.topology.groups import GroupCells
from routerd.topology.limits import MAX_NUMBER, LimitError, check_size
from routerd.topology.model import Units
from routerd.units import parse_bandwidth, parse_duration, parse_number

_MISTAKES_SHOWN = 20


class ParsedNode(Struct, gc=False):
    """A router. It is called by its exact `name`, or else its tidied label, or else its id."""

    id: str
    label: str | None = None
    lat: float | None = None
    lon: float | None = None
    x: float | None = None
    y: float | None = None
    buffer: int | None = None
    buffer_off: bool = False
    name: str | None = None
    lan: bool = False


class ParsedEdge(Struct, gc=False):
    """A link between two ids, or if `directed` one direction of it. None is "not stated"."""

    source: str
    target: str
    capacity: int | None = None
    delay_ns: int | None = None
    length_km: float | None = None
    metric: float | None = None
    reservable: float | None = None
    reservable_bits: int | None = None
    """What is reservable, where the file gives bit/s and no share."""
    colors: tuple[str, ...] = ()
    srlgs: tuple[str, ...] = ()
    back: "ParsedEdge | None" = None
    """The way back, where the file describes it. A figure that only one way states is both's."""
    directed: bool = False
    circuit: str = ""
    """Two directed edges are one link only if they have the same."""
    line: int | None = None
    remark: str | None = None
    """How the capacity was found, to be counted in the notes if the edge becomes a link."""
    into_lan: bool = False
    """Whether the way back leaves a LAN, and so has no metric and no delay of its own."""


class ParsedFile:
    """One file's records, with the mistakes and the notes that reading them gave rise to."""

    def __init__(self, file: Path, units: Units, encoding: str | None = None) -> None:
        self.file = file
        self.units = units
        self._encoding = encoding
        self.nodes: dict[str, ParsedNode] = {}
        self.edges: list[ParsedEdge] = []
        self.demands: list[tuple[str, str, float]] = []
        self.notes: list[str] = []
        self.colors = GroupCells(are_colors=True)
        self.srlgs = GroupCells(are_colors=False)
        self.one_way_edges = False
        """Whether the file says that its edges are directed. Others may list a link either way."""
        self.has_rows = False
        """Whether each link is a row that somebody may fill in, so that notes name its line."""
        self._counts: Counter[tuple[str, str]] = Counter()
        self._lines: defaultdict[tuple[str, str], list[int]] = defaultdict(list)
        self._mistakes: list[InputError] = []
        self._place: tuple[Path, int | None] = (file, None)
        self._record = ""

    def at(self, line: int | None, file: Path | None = None, *, record: str = "") -> Self:
        """In `with parsed.at(line):`, a ValueError is a mistake on that line. Reading goes on."""
        self._place = (file or self.file, line)
        self._record = f"{record}: " if record and line is None else ""
        return self

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: object, traceback: TracebackType | None) -> bool:
        if not isinstance(error, ValueError):
            return False
        self._mistakes.append(InputError(f"{self._record}{error}", *self._place))
        if len(self._mistakes) == _MISTAKES_SHOWN:
            self._mistakes.append(InputError("there may be more mistakes", self.file))
        if len(self._mistakes) > _MISTAKES_SHOWN or isinstance(error, LimitError):
            self.raise_mistakes()
        return True

    def text_beside(self, file: Path) -> str:
        """The text of another file that belongs to this one."""
        notes: list[str] = []
        text = text_of(read_bytes(file), file, self._encoding, notes)
        self.notes += [f"{file.name}: {note}" for note in notes]
        return text

    def refuse(self, line: int, cause: str) -> None:
        """Record a mistake on this line."""
        with self.at(line):
            raise ValueError(cause)

    def raise_mistakes(self) -> None:
        """Report every mistake so far, if there is one."""
        if self._mistakes:
            raise InputError.joining(self._mistakes) from None

    def expect(self, nodes: int = 0, edges: int = 0) -> None:
        """Refuse at once a file that a quick count shows to be past a limit."""
        with self.at(None):
            check_size(nodes, edges // 2)

    def add_node(self, node: ParsedNode) -> None:
        if node.id in self.nodes:
            raise ValueError(f"two routers have the id '{node.id}'; give each its own")
        self.nodes[node.id] = node
        check_size(routers=len(self.nodes))

    def mention(self, id: str) -> ParsedNode:
        """The node with this id, for formats in which naming a router creates it."""
        if id not in self.nodes:
            self.add_node(ParsedNode(id))
        return self.nodes[id]

    def add_edge(self, edge: ParsedEdge) -> None:
        edge.line = self._place[1]
        self.edges.append(edge)
        check_size(links=len(self.edges) // 2)  # two edges may yet turn out to be one link

    def add_demand(self, source: str, target: str, volume: float) -> None:
        for end in (source, target):
            if end not in self.nodes:
                raise ValueError(f"a demand names '{end}', which is no router")
        if volume < 0:
            raise ValueError("a demand is negative; write 0 or more")
        if source == target:
            self.count("demand", "from a router to itself left out")
        else:
            self.demands.append((source, target, volume))
            check_size(demands=len(self.demands))

    def count(self, noun: str, what: str, number: int = 1, *, line: int | None = None) -> None:
        """Count towards a note such as `3 links` + `given the default capacity`."""
        self._counts[noun, what] += number
        if line is not None:
            self._lines[noun, what].append(line)

    def all_notes(self) -> list[str]:
        counted = self._counts.items()
        return self.notes + [
            f"{plural(n, noun)} {what}{on_lines(self._lines[noun, what])}"
            for (noun, what), n in counted
            if n
        ]

    def bandwidth(self, text: str, convention: str | None = None) -> int:
        """Bit/s. A bare number is in the user's unit, or else the format's, or else Mb/s."""
        unit = self.units.bandwidth or convention
        if unit is None and _is_bare(text):
            if parse_number(text) >= 10**9:
                raise ValueError(f"'{text}' has no unit, and is too large for Mb/s; state its unit")
            self.count("bandwidth", "without a unit taken as Mb/s")
        return parse_bandwidth(text, bare=unit or "Mbps")

    def delay(self, text: str, convention: str | None = None) -> int:
        """Nanoseconds. A bare number is in the user's unit, or else the format's, or else ms."""
        unit = self.units.delay or convention
        if unit is None and _is_bare(text):
            self.count("delay", "without a unit taken as ms")
        return parse_duration(text, bare=unit or "ms")

    def points_look_like_degrees(self) -> bool:
        """Whether every x and y could be a longitude and a latitude, and not all are whole."""
        points = [(n.x, n.y) for n in self.nodes.values() if n.x is not None and n.y is not None]
        in_range = all(abs(x) <= 180 and abs(y) <= 90 for x, y in points)
        return in_range and any(x % 1 or y % 1 for x, y in points)

    def take_points_as_degrees(self) -> None:
        for node in self.nodes.values():
            if node.x is not None:
                node.lon, node.lat, node.x, node.y = node.x, node.y, None, None


def number(text: str, what: str) -> float:
    """A finite number, such as a coordinate."""
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise ValueError(f"'{text[:40]}' is not a number, as {what} must be")
    if abs(value) > MAX_NUMBER:
        raise ValueError(f"'{text[:40]}' is over the limit of 10¹⁵ for {what}")
    return value


def _is_bare(text: str) -> bool:
    return text[-1:] in "0123456789." and not text[:1].isalpha() and bool(text.strip("0."))
