"""What the named attributes of a link mean, in GML, GraphML, node-link JSON and tables.

1. A TE metric beats a plain one, which beats an IGP metric, a weight and a cost.
2. Each value has a twin for the way back, such as `metric back` or `Metric Z-A`.
3. What is reservable is a share or a bandwidth, as its unit shows.
4. A unit may have a column of its own, such as `length unit`.
"""

import html
import re
from collections.abc import Iterator, Mapping
from functools import lru_cache

from routerd.reading import numerals
from routerd.reading.headings import Column, Headings
from routerd.topology.attributes import Attributes, optional, parse_metric, recognised, with_unit
from routerd.topology.parsed import ParsedEdge, ParsedFile
from routerd.topology.speeds import speed_in
from routerd.units import parse_bandwidth, parse_number, parse_share

_OUT = ("{} a-z", "{} a to z", "{} a-b", "{} a to b", "a-z {}", "a to z {}", "forward {}", "{} fwd")
_BACK = (
    *("{} back", "reverse {}", "return {}", "{} reverse", "{} rev", "{} return"),
    *("{} z-a", "{} z to a", "{} b-a", "{} b to a", "z-a {}", "z to a {}"),
)
_METRICS = ("te metric", "metric", "igp metric", "weight", "cost")
_SRLG_NAMES = (
    *("srlg", "srlg id", "srlg ids", "srlg name", "srlg names", "srlg list", "srlg value"),
    *("shared risk", "shared risk group", "shared risk groups", "risk group", "risk groups"),
    *("shared risk link group", "shared risk link groups", "srg"),
)
_COLOR_NAMES = (
    *("colours", "admin group", "admin groups", "administrative group", "administrative groups"),
    *("affinity", "affinities", "affinity names", "attribute names", "attribute flags"),
    *("resource class", "te color", "te colors", "link color", "link colors", "link affinity"),
)
_MORE_GROUPS = range(1, 9)  # SRLG 1, SRLG 2, …


def _each_way(
    name: str, *aliases: str, weaker: tuple[str, ...] = (), text: bool = False
) -> Iterator[Column]:
    names = (name, *aliases, *weaker)
    out = [form.format(each) for each in names for form in _OUT]
    back = [form.format(each) for each in names for form in _BACK]
    yield Column(name, aliases, required=False, text=text, weaker=(*weaker, *out))
    yield Column(f"{name} back", required=False, text=text, weaker=back)


def _unit_of(name: str, *aliases: str) -> Column:
    forms = [f"{each} {word}" for each in (name, *aliases) for word in ("unit", "units")]
    return Column(f"{name} unit", required=False, text=True, weaker=forms)


LINK_COLUMNS = (
    *_each_way(
        "capacity",
        *("bandwidth", "bw", "cap", "speed", "rate", "link capacity", "link bandwidth"),
        weaker=("max bandwidth", "maximum bandwidth", "max bw", "port speed", "line rate"),
    ),
    *_each_way("delay", "latency", "propagation delay", "link delay", "one-way delay"),
    optional("length", "distance", "dist"),
    *_each_way(
        "te metric",
        weaker=("traffic engineering metric", "te cost", "admin weight", "administrative weight"),
    ),
    *_each_way("metric"),
    *_each_way("igp metric", weaker=("isis metric", "ospf metric", "igp cost")),
    *_each_way("weight"),
    *_each_way("cost", "ospf cost"),
    *_each_way("reservable", weaker=("max reservable", "maximum reservable")),
    *_each_way(
        "reservable bandwidth",
        weaker=(
            *("max reservable bandwidth", "maximum reservable bandwidth", "max reservable bw"),
            *("reservable bw", "reservable capacity", "max resv bw", "rsvp bandwidth", "rsvp bw"),
        ),
    ),
    *_each_way("colors", weaker=_COLOR_NAMES, text=True),
    *_each_way("srlgs", weaker=_SRLG_NAMES, text=True),
    *(optional(f"srlgs {k}", f"srlg {k}", text=True) for k in _MORE_GROUPS),
    *(optional(f"colors {k}", f"color {k}", f"admin group {k}", text=True) for k in _MORE_GROUPS),
    Column("circuit", required=False, text=True, weaker=("circuit id", "circuit name", "ckt id")),
    _unit_of("capacity", "bandwidth", "bw", "speed", "rate"),
    _unit_of("delay", "latency"),
    _unit_of("length", "distance"),
)
_LABEL_COLUMNS = (
    *map(optional, ("LinkSpeedRaw", "LinkSpeed", "LinkSpeedUnits", "LinkLabel", "LinkType")),
    optional("label", "edge label"),
)
_HEADING = lru_cache(1024)(Headings(LINK_COLUMNS + _LABEL_COLUMNS).match)
_PORT_SPEED = re.compile(r"(?:\d+ ?[x×*] ?)?\d* ?G(?:b?E|igE)|\d+ ?[x×*] ?\d+ ?[MG](?:bps)?", re.I)
_KM_PER = {
    unit: km
    for units, km in (
        ("km kilometers kilometres", 1),
        ("m meters metres", 1e-3),
        ("cm centimeters centimetres", 1e-5),
        ("mi miles", 1.609344),
        ("ft feet", 3.048e-4),
        ("in inches", 2.54e-5),
    )
    for unit in units.split()
}


def is_link_column(heading: str) -> bool:
    """Whether a heading names one of LINK_COLUMNS."""
    found = _HEADING(heading)
    return found is not None and all(found.name != column.name for column in _LABEL_COLUMNS)


def link_values(
    attributes: Attributes, ignored: set[str], units: Mapping[str, str] = {}
) -> Attributes:
    """A link's attributes under the names of LINK_COLUMNS. The other names join `ignored`."""
    values = recognised(attributes, _HEADING, ignored)
    return {f"{name} unit": unit for name, unit in units.items() if unit} | values


def add_link(
    parsed: ParsedFile, source: str, target: str, *, values: Attributes, directed: bool
) -> None:
    """Add an edge from values under the names of LINK_COLUMNS."""
    back = {name[:-5]: value for name, value in values.items() if name.endswith(" back")}
    edge = _direction(parsed, source, target, values)
    edge.directed, edge.circuit = directed and not back, values.get("circuit", "")
    if edge.capacity is None:
        edge.capacity, edge.remark = _labelled_capacity(parsed, values)
    if back:
        shared = (" unit", "te metric", "colors", "srlgs")
        kept = {k: v for k, v in values.items() if k.endswith(shared) or k[-1].isdigit()}
        edge.back = _direction(parsed, target, source, kept | back)
    parsed.add_edge(edge)


def _direction(parsed: ParsedFile, source: str, target: str, values: Attributes) -> ParsedEdge:
    edge = ParsedEdge(source, target)
    if "capacity" in values:
        edge.capacity = _capacity(parsed, _measure(values, "capacity"))
    if "delay" in values:
        edge.delay_ns = parsed.delay(_measure(values, "delay"))
    elif "length" in values:
        edge.length_km = _length_km(parsed, _measure(values, "length"))
    if metric := next((values[name] for name in _METRICS if name in values), None):
        edge.metric = parse_metric(metric)
    _set_reservable(parsed, edge, values)
    for name, cell in values.items():
        if name.startswith("colors") and not name.endswith(" back"):
            edge.colors += parsed.colors.read(cell)
        elif name.startswith("srlgs") and not name.endswith(" back"):
            edge.srlgs += parsed.srlgs.read(cell)
    return edge


def _capacity(parsed: ParsedFile, text: str) -> int:
    return (_PORT_SPEED.fullmatch(text) and speed_in(text)) or parsed.bandwidth(text)


def _measure(values: Attributes, name: str) -> str:
    return with_unit(values[name], values.get(f"{name} unit", ""))


def _set_reservable(parsed: ParsedFile, edge: ParsedEdge, values: Attributes) -> None:
    text = values.get("reservable") or values.get("reservable bandwidth")
    if text is None:
        return
    digits, unit = numerals.split(text) or (text, "")
    if unit.lower() in ("%", "percent"):
        if parse_number(digits) > 100:
            raise ValueError(f"{text} is reservable, but a link is never overbooked; write 100%")
        edge.reservable = parse_share(text)
    elif unit or "reservable" not in values:
        edge.reservable_bits = parsed.bandwidth(with_unit(text, values.get("capacity unit", "")))
    elif parse_number(digits) > 1:
        mend = "add % or a unit such as Mbps, to it or to its heading"
        raise ValueError(f"the reservable '{text}' may be a share or a bandwidth; {mend}")
    else:
        edge.reservable = parse_share(text)


def _labelled_capacity(parsed: ParsedFile, values: Attributes) -> tuple[int | None, str | None]:
    """The Zoo's raw speed, or else its speed and units, or else its label's; and a remark."""
    label = values.get("LinkLabel") or values.get("LinkType") or values.get("label", "")
    label = "" if re.fullmatch(r"e\d+", label) else html.unescape(label)  # an edge's number
    labelled = speed_in(label)
    stated = parse_bandwidth(values["LinkSpeedRaw"], "bps") if "LinkSpeedRaw" in values else None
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
    if unit and unit.lower() not in _KM_PER:
        raise ValueError(f"'{unit}' is not a unit of length; write km, m or mi")
    if not unit:
        parsed.count("length", "without a unit taken as km")
    length = float(parse_number(digits)) * _KM_PER[unit.lower() or "km"]
    if length > 1e10:
        raise ValueError(f"the length '{text}' is over the limit of 10¹⁰ km")
    return length
