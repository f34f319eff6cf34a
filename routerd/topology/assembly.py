"""Makes a topology of a parsed file, by rules that hold for every foreign format.

1. Each router gets a unique name: its label, trimmed and decoded, or else its id.
2. A link from a router to itself is left out.
3. A directed edge and its reverse are one link, with the values of each. One without a reverse
   runs both ways.
4. A missing delay comes from the link's length, or else from its routers' places on the globe.
5. Whatever is still missing gets the default.

Each rule counts what it did, for the notes.
"""

import html
import math
import re
from collections import defaultdict
from collections.abc import Callable, Hashable
from fractions import Fraction

from msgspec.structs import replace

from routerd.errors import InputError, suggest
from routerd.topology.limits import check_name, check_size, checked_groups
from routerd.topology.model import Demand, Link, LinkDefaults, Site, Topology
from routerd.topology.parsed import ParsedEdge, ParsedFile, ParsedNode
from routerd.units import format_bandwidth, format_duration, format_share

FIBRE_NS_PER_KM = 5_000
EARTH_RADIUS_KM = 6_371

_ENTITY = re.compile(r"&(?:#\d{1,7}|#[xX][0-9a-fA-F]{1,6}|\w{2,8});")
_NO_LABEL = ("", "None", "?")


def assemble(parsed: ParsedFile, defaults: LinkDefaults) -> Topology:
    """The topology, or an InputError that lists the file's mistakes."""
    parsed.raise_mistakes()  # a router that failed to read would make its links fail too
    if not parsed.nodes:
        raise InputError("the file holds no routers", parsed.file)
    names = _names(parsed)
    _settle_groups(parsed)
    edges = _paired(parsed, _sound_edges(parsed))
    with parsed.at(None):
        check_size(links=len(edges))
    parsed.raise_mistakes()
    sites = {id: _site(parsed, node, names[id]) for id, node in parsed.nodes.items()}
    links = tuple(_link(parsed, e, sites[e.source], sites[e.target], defaults) for e in edges)
    parsed.raise_mistakes()
    _count_defaults(parsed, edges, defaults)
    demands = tuple(Demand(names[a], names[b], volume) for a, b, volume in parsed.demands)
    return Topology(tuple(sites.values()), links, demands, tuple(parsed.all_notes()))


def _names(parsed: ParsedFile) -> dict[str, str]:
    """Each id's name. The first router with a label keeps it; the next is `label-2`."""
    wanted = {id: _wanted_name(parsed, node) for id, node in parsed.nodes.items()}
    reserved = set(wanted.values())
    last_suffix: dict[str, int] = {}
    names = {}
    for id, stem in wanted.items():
        name = stem
        if stem in last_suffix:
            parsed.count("router", "with a repeated name given a suffix")
            while name in reserved:
                last_suffix[stem] += 1
                name = f"{stem}-{last_suffix[stem]}"
            reserved.add(name)
        else:
            last_suffix[stem] = 1
        with parsed.at(None):
            check_name(name)
        names[id] = name
    return names


def _wanted_name(parsed: ParsedFile, node: ParsedNode) -> str:
    if node.name or node.label is None:
        return node.name or node.id
    label = node.label
    for _ in range(2):  # the Zoo has labels that were escaped twice
        label = _ENTITY.sub(lambda entity: html.unescape(entity[0]), label)
    if label.strip() not in _NO_LABEL:
        return label.strip()
    parsed.count("router", "without a name called by id")
    return f"n{node.id}" if node.id.isdigit() else node.id


def _site(parsed: ParsedFile, node: ParsedNode, name: str) -> Site:
    lat, lon = node.lat, node.lon
    if (lat, lon) != (None, None) and (
        lat is None or lon is None or abs(lat) > 90 or abs(lon) > 180
    ):
        parsed.count("position", "not on the globe left out")
        lat = lon = None
    x, y = (None, None) if node.x is None or node.y is None else (node.x, node.y)
    return Site(name, lat, lon, x, y, node.buffer, node.buffer_off, node.lan)


def _settle_groups(parsed: ParsedFile) -> None:
    colors, srlgs = parsed.colors.settle(parsed.notes), parsed.srlgs.settle(parsed.notes)
    for edge in parsed.edges:
        for way in (edge, edge.back):
            if way and (way.colors or way.srlgs):
                with parsed.at(edge.line):
                    way.colors = checked_groups(n for c in way.colors for n in colors.get(c, [c]))
                    way.srlgs = checked_groups(n for g in way.srlgs for n in srlgs.get(g, [g]))


def _sound_edges(parsed: ParsedFile) -> list[ParsedEdge]:
    edges = []
    for edge in parsed.edges:
        with parsed.at(edge.line):
            for end in (edge.source, edge.target):
                if end not in parsed.nodes:
                    hint = suggest(end, parsed.nodes) if len(parsed.nodes) <= 2_000 else ""
                    raise ValueError(f"a link names '{end}', which is no router's id{hint}")
            if edge.source == edge.target:
                parsed.count("self-loop", "left out")
            else:
                edges.append(edge)
    return edges


def _paired(parsed: ParsedFile, edges: list[ParsedEdge]) -> list[ParsedEdge]:
    """The edges without those that are an earlier one's reverse. Like pairs with like first."""
    arcs = [edge for edge in edges if edge.directed]
    reverses: set[int] = set()
    arcs = _pair_by(
        lambda e: (e.circuit, e.capacity, e.delay_ns, e.metric, e.srlgs), arcs, reverses
    )
    arcs = _pair_by(lambda e: (e.circuit, e.capacity, e.delay_ns, e.metric), arcs, reverses)
    arcs = _pair_by(lambda e: e.circuit, arcs, reverses)
    parsed.count("link", "listed in both directions merged", len(reverses))
    if reverses or parsed.one_way_edges:
        parsed.count("link", "listed in one direction made two-way", len(arcs))
    return [edge for edge in edges if id(edge) not in reverses]


def _pair_by(
    likeness: Callable[[ParsedEdge], Hashable], arcs: list[ParsedEdge], reverses: set[int]
) -> list[ParsedEdge]:
    """Merge each arc into the earliest like one that runs the other way. Return the unpaired."""
    waiting: defaultdict[Hashable, list[ParsedEdge]] = defaultdict(list)
    for arc in reversed(arcs):
        waiting[arc.source, arc.target, likeness(arc)].append(arc)
    unpaired = []
    for arc in arcs:
        if id(arc) in reverses:
            continue
        like = likeness(arc)
        waiting[arc.source, arc.target, like].pop()
        if opposite := waiting.get((arc.target, arc.source, like)):
            reverses.add(id(opposite[-1]))
            arc.back = opposite.pop()
        else:
            unpaired.append(arc)
    return unpaired


def _link(
    parsed: ParsedFile, edge: ParsedEdge, first: Site, second: Site, defaults: LinkDefaults
) -> Link:
    if edge.remark:
        parsed.count("link", edge.remark)
    if edge.back:
        _share_figures(edge, edge.back)
    ways = [edge, edge.back] if edge.back else [edge]
    for way in ways:
        if way.reservable_bits is not None:
            capacity = defaults.capacity if way.capacity is None else way.capacity
            with parsed.at(way.line or edge.line):
                way.reservable = _share(way.reservable_bits, capacity)
        if way.delay_ns is None:
            length = _distance_km(first, second) if way.length_km is None else way.length_km
            if length is not None:
                parsed.count("delay", "worked out from distance in fibre", way is edge)
                way.delay_ns = round(length * FIBRE_NS_PER_KM)
    out, *back = (_direction(way, (first.name, second.name), defaults) for way in ways)
    if edge.into_lan:
        back = [replace(out, delay_ns=0, metric=0)]
    return out.with_way_back(back[0]) if back else out


def _share_figures(out: ParsedEdge, back: ParsedEdge) -> None:
    """A figure that only one direction states holds for both."""
    for field in ("capacity", "delay_ns", "length_km", "metric"):
        for ours, theirs in ((out, back), (back, out)):
            if getattr(ours, field) is None:
                setattr(ours, field, getattr(theirs, field))
    for ours, theirs in ((out, back), (back, out)):
        if ours.reservable is None and ours.reservable_bits is None:
            ours.reservable, ours.reservable_bits = theirs.reservable, theirs.reservable_bits


def _share(bits: int, capacity: int) -> float:
    """The share of the capacity that comes to these bits, and never to one less."""
    if bits > capacity:
        raise ValueError(
            f"{format_bandwidth(bits)} is reservable, but the capacity is "
            f"{format_bandwidth(capacity)}, and a link is never overbooked; check their units"
        )
    share = bits / capacity if capacity else 1.0
    return share if capacity * Fraction(repr(share)) >= bits else math.nextafter(share, 1)


def _direction(edge: ParsedEdge, between: tuple[str, str], defaults: LinkDefaults) -> Link:
    capacity = defaults.capacity if edge.capacity is None else edge.capacity
    return Link(
        between,
        (capacity, capacity),
        defaults.delay if edge.delay_ns is None else edge.delay_ns,
        defaults.metric if edge.metric is None else edge.metric,
        defaults.reservable if edge.reservable is None else edge.reservable,
        edge.colors,
        edge.srlgs,
    )


def _count_defaults(parsed: ParsedFile, edges: list[ParsedEdge], defaults: LinkDefaults) -> None:
    capacity, delay = format_bandwidth(defaults.capacity), format_duration(defaults.delay)
    for field, default, is_needed in (
        ("capacity", f"capacity, {capacity}", True),
        ("delay_ns", f"delay, {delay}", True),
        ("metric", f"metric, {defaults.metric:g}", False),
        ("reservable", f"reservable share, {format_share(defaults.reservable)}", False),
    ):
        silent = [edge for edge in edges if getattr(edge, field) is None]
        others_state_it = len(silent) < len(edges)
        for edge in silent if is_needed or others_state_it else ():
            line = edge.line if parsed.has_rows and others_state_it else None
            parsed.count("link", f"given the default {default}", line=line)


def _distance_km(a: Site, b: Site) -> float | None:
    """The great-circle distance, by the haversine formula."""
    if a.lat is None or a.lon is None or b.lat is None or b.lon is None:
        return None
    lat_a, lat_b, span = math.radians(a.lat), math.radians(b.lat), math.radians(b.lon - a.lon)
    haversine = math.sin((lat_b - lat_a) / 2) ** 2
    haversine += math.cos(lat_a) * math.cos(lat_b) * math.sin(span / 2) ** 2
    return 2 * EARTH_RADIUS_KM * math.asin(min(1, math.sqrt(haversine)))
