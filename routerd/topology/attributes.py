"""What the named attributes of nodes and edges mean, in GML, GraphML, node-link JSON and CSV."""

import html
import re
from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache
from typing import TypeVar
from urllib.parse import unquote

import msgspec
from msgspec import Struct, field

from routerd.reading import numerals
from routerd.reading.headings import Column, Headings
from routerd.topology.limits import check_size
from routerd.topology.parsed import ParsedEdge, ParsedFile, ParsedNode, number
from routerd.topology.speeds import speed_in
from routerd.units import parse_bandwidth, parse_number, parse_share, parse_size

T = TypeVar("T")
Attributes = dict[str, str]


def _optional(name: str, *aliases: str, text: bool = False) -> Column:
    return Column(name, aliases, required=False, text=text)


NODE_COLUMNS = (
    _optional("label", text=True),
    _optional("name", text=True),
    _optional("escaped", text=True),
    _optional("lat", "latitude"),
    _optional("lon", "longitude", "long", "lng"),
    _optional("x"),
    _optional("y"),
    _optional("buffer"),
)
EDGE_COLUMNS = (
    _optional(
        "capacity", "bandwidth", "bw", "cap", "speed", "rate", "link capacity", "link bandwidth"
    ),
    _optional("capacity back", "reverse capacity", "return capacity", "bandwidth back"),
    _optional("delay", "latency", "propagation delay", "link delay", "one-way delay"),
    _optional("length", "distance", "dist"),
    _optional("metric", "igp metric"),
    _optional("weight"),
    _optional("cost", "ospf cost"),
    _optional("reservable"),
)
_ZOO_COLUMNS = tuple(
    map(
        _optional, ("LinkSpeedRaw", "LinkSpeed", "LinkSpeedUnits", "LinkLabel", "LinkType", "label")
    )
)
_NODE_HEADING = lru_cache(1024)(Headings(NODE_COLUMNS).identify)
_EDGE_HEADING = lru_cache(1024)(Headings(EDGE_COLUMNS + _ZOO_COLUMNS).identify)
_BOOKKEEPING = {"id", "key", "source", "target", "LinkNote"}
_UNSTATED = {"", "none", "null", "nan", "n/a", "na", "-"}
_KM_PER = {"": 1, "km": 1, "m": 0.001, "mi": 1.609344, "miles": 1.609344}
_DEGREES = re.compile(r"([\d.+-]++(?:e[+-]?\d++)?)[° ]*+([a-z][\w ]*+)?", re.IGNORECASE)
_SOUTH_OR_WEST = re.compile(r"\b(?:s|w|south|west)\b", re.IGNORECASE)
_EDGE_ID = re.compile(r"e\d+")  # as programs number edges; the carriers are E1 and E3


class GraphItem(Struct, gc=False):
    """A node with its id, or an edge with its two, and their attributes as text."""

    ids: tuple[str, ...]
    attributes: Attributes
    line: int | None = None
    directed: bool = False


class PropertyGraph(Struct):
    """A whole file. Its own attributes may give units, as FNSS's do, and demands."""

    attributes: Attributes = field(default_factory=dict)
    nodes: list[GraphItem] = field(default_factory=list)
    edges: list[GraphItem] = field(default_factory=list)

    def add(self, item: GraphItem) -> None:
        (self.nodes if len(item.ids) == 1 else self.edges).append(item)
        check_size(len(self.nodes), len(self.edges) // 2)


def add_graph(parsed: ParsedFile, graph: PropertyGraph) -> None:
    """Add every node, edge and demand."""
    for item in graph.nodes:
        with parsed.at(item.line, record=" to ".join(item.ids)):
            node = ParsedNode(item.ids[0])
            parsed.add_node(node)
            describe_node(node, _recognised(item.attributes, _NODE_HEADING, {}, set()))
    capacity_unit = graph.attributes.get("capacity_unit", "")
    units = {
        "capacity": capacity_unit,
        "capacity back": capacity_unit,
        "delay": graph.attributes.get("delay_unit", ""),
        "length": graph.attributes.get("distance_unit", ""),
    }
    if "Topology Zoo" in graph.attributes.get("Creator", ""):
        # Its GML and its GraphML list the edges in different orders, and order breaks ties.
        position = {id: index for index, id in enumerate(parsed.nodes)}
        graph.edges.sort(key=lambda edge: [position.get(end, 0) for end in edge.ids])
    ignored: set[str] = set()
    for item in graph.edges:
        with parsed.at(item.line, record=" to ".join(item.ids)):
            values = _recognised(item.attributes, _EDGE_HEADING, units, ignored)
            add_edge(parsed, *item.ids, values=values, directed=item.directed)
            parsed.one_way_edges |= item.directed
    note_ignored(parsed, "link attributes", sorted(ignored - _BOOKKEEPING))
    if "routerd_demands" in graph.attributes:
        with parsed.at(None):
            _add_demands(parsed, graph.attributes["routerd_demands"])


def edge_values(attributes: Attributes, ignored: set[str]) -> Attributes:
    """An edge's attributes under the names of EDGE_COLUMNS. The other names join `ignored`."""
    return _recognised(attributes, _EDGE_HEADING, {}, ignored)


def describe_node(node: ParsedNode, values: Attributes) -> None:
    """Fill in a node from values under the names of NODE_COLUMNS."""
    if "escaped" in values:  # a name that the format could not hold as it is
        node.name = unquote(values["escaped"])
    node.label = values.get("label", values.get("name", node.label))
    for axis in ("lat", "lon", "x", "y"):
        if axis in values:
            setattr(node, axis, _coordinate(axis, values[axis]))
    if "buffer" in values:
        node.buffer = parse_size(values["buffer"])


def add_edge(
    parsed: ParsedFile, source: str, target: str, *, values: Attributes, directed: bool
) -> None:
    """Add an edge from values under the names of EDGE_COLUMNS."""
    metric = values.get("metric") or values.get("weight") or values.get("cost")
    edge = ParsedEdge(source, target, directed=directed and "capacity back" not in values)
    edge.capacity = _if_stated(parsed.bandwidth, values.get("capacity"))
    if edge.capacity is None:
        edge.capacity, edge.remark = _zoo_capacity(parsed, values)
    if "capacity back" in values:
        edge.back = ParsedEdge(target, source, parsed.bandwidth(values["capacity back"]))
    edge.delay_ns = _if_stated(parsed.delay, values.get("delay"))
    if edge.delay_ns is None and "length" in values:
        edge.length_km = _length_km(parsed, values["length"])
    edge.metric = _if_stated(parse_metric, metric)
    edge.reservable = _if_stated(parse_share, values.get("reservable"))
    parsed.add_edge(edge)


def parse_metric(text: str) -> float:
    """A link's additive cost; an int if it is whole, so that it prints as it was written."""
    value = number(str(parse_number(text)), "a metric")
    return int(value) if value.is_integer() else value


def is_stated(value: str) -> bool:
    """False for the ways in which programs write a missing value."""
    return value.lower() not in _UNSTATED


def note_ignored(parsed: ParsedFile, what: str, names: Iterable[str]) -> None:
    if names := [name[:30] for name in names]:
        more = f" and {len(names) - 6} more" if len(names) > 6 else ""
        parsed.notes.append(f"{what} not used: {', '.join(names[:6])}{more}")


def _recognised(
    attributes: Attributes,
    identify: Callable[[str], tuple[str | None, str]],
    units: Mapping[str, str],
    ignored: set[str],
) -> Attributes:
    values: Attributes = {}
    for heading, value in attributes.items():
        name, unit = identify(heading)
        if name is None or name in values:
            ignored.add(heading)
        elif name in ("label", "name") or is_stated(value := value.strip()):
            unit = unit or units.get(name, "")
            bare = unit and value[-1:].isdigit() and not value[:1].isalpha()
            values[name] = f"{value} {unit}" if bare else value
    return values


def _coordinate(axis: str, text: str) -> float:
    """A place on a plane, in any unit, or decimal degrees such as `-74.0` or `74.0° W`."""
    if axis in ("x", "y"):
        return number(text.partition(" ")[0], "a coordinate")
    if not (found := _DEGREES.fullmatch(text)):
        raise ValueError(f"'{text[:40]}' is not a coordinate; write decimal degrees, such as -74.5")
    degrees = number(found[1], "a coordinate")
    return -abs(degrees) if _SOUTH_OR_WEST.search(found[2] or "") else degrees


def _zoo_capacity(parsed: ParsedFile, values: Attributes) -> tuple[int | None, str | None]:
    """The Zoo's raw speed, or else its speed and units, or else its label's; and a remark."""
    label = values.get("LinkLabel") or values.get("LinkType") or values.get("label", "")
    label = "" if _EDGE_ID.fullmatch(label) else html.unescape(label)
    labelled = speed_in(label)
    stated = _if_stated(lambda raw: parse_bandwidth(raw, "bps"), values.get("LinkSpeedRaw"))
    if not stated and "LinkSpeed" in values:
        speed = values["LinkSpeed"] + values.get("LinkSpeedUnits", "")
        stated = parsed.bandwidth(speed) if speed.replace(".", "", 1).isdigit() else speed_in(speed)
    if stated:
        doubtful = labelled != stated and any(map(str.isdigit, label))
        return stated, "given the stated speed, though labelled otherwise" if doubtful else None
    if labelled:
        return labelled, "given the speed in the label"
    return None, "labelled with no single speed" if label else None


def _length_km(parsed: ParsedFile, text: str) -> float:
    digits, unit = numerals.split(text) or (text, "")
    if unit.lower() not in _KM_PER:
        raise ValueError(f"'{unit}' is not a unit of length; write km, m or mi")
    if not unit:
        parsed.count("length", "without a unit taken as km")
    length = float(parse_number(digits)) * _KM_PER[unit.lower()]
    if length > 1e10:
        raise ValueError(f"the length '{text}' is over the limit of 10¹⁰ km")
    return length


def _add_demands(parsed: ParsedFile, text: str) -> None:
    try:
        demands = msgspec.json.decode(text, type=list[tuple[str, str, float]])
    except msgspec.DecodeError:
        raise ValueError("routerd_demands must be a JSON list of [from, to, volume]") from None
    for demand in demands:
        parsed.add_demand(*demand)


def _if_stated(parse: Callable[[str], T], text: str | None) -> T | None:
    return None if text is None else parse(text)
