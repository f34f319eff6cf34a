"""How routers, links and demands are written in our own format."""

from collections.abc import Iterator
from functools import cache
from typing import Annotated, Any, TypeVar

from msgspec import NODEFAULT, UNSET, Meta, Struct, UnsetType, structs

from routerd.errors import InputError
from routerd.reading.compounds import FixedList, Listing
from routerd.reading.grammar import Grammar
from routerd.reading.nodes import Node
from routerd.reading.reader import Reader, UnreadableError, quoted
from routerd.reading.scalars import Number, Text, is_off
from routerd.reading.struct_syntax import Field, StructSyntax
from routerd.reading.syntax import Converted, Schema, Syntax, shared
from routerd.topology.limits import MAX_NAME_LENGTH, check_size, checked_groups
from routerd.topology.model import Demand, Link, LinkDefaults, Metric, Site, Topology, Units
from routerd.units import Bandwidth, Delay, Share, Size, parse_bandwidth, parse_duration

T = TypeVar("T")
_GroupsEachWay = tuple[tuple[str, ...], tuple[str, ...]]


class RouterEntry(Struct, frozen=True, kw_only=True):
    """A router's place, in degrees or on a plane, its buffer, and whether it is a LAN."""

    lat: Annotated[float, Meta(ge=-90, le=90)] | None = None
    lon: Annotated[float, Meta(ge=-180, le=180)] | None = None
    x: float | None = None
    y: float | None = None
    buffer: Size | UnsetType | None = UNSET
    lan: bool = False


class NamedRouterEntry(RouterEntry, frozen=True, kw_only=True):
    """A router, as an item of a list."""

    name: str


class LinkEntry(Struct, frozen=True, kw_only=True):
    """A two-way link. A pair of values is from the first router to the second, then back."""

    between: Annotated[tuple[str, str], "ends"]
    capacity: Bandwidth | tuple[Bandwidth, Bandwidth] | UnsetType = UNSET
    delay: Delay | tuple[Delay, Delay] | UnsetType = UNSET
    metric: Metric | tuple[Metric, Metric] | UnsetType = UNSET
    reservable: Share | tuple[Share, Share] | UnsetType = UNSET
    colors: Annotated[_GroupsEachWay, "groups"] | UnsetType = UNSET
    srlgs: Annotated[_GroupsEachWay, "groups"] | UnsetType = UNSET


class _Groups(Syntax):
    """A list of names for both directions, or a pair of such lists."""

    wanted = "a list of names, or one for each direction such as [[gold], []]"

    def __init__(self) -> None:
        self._names = Converted(Listing(Text("a group's name")), checked_groups, tuple)
        self._pair = FixedList([self._names, self._names], self.wanted)

    def read(self, node: Node, reader: Reader) -> Any:
        if any(isinstance(item.value, list) for item in node.items):
            return self._pair.read(node, reader)
        return (() if node.is_blank or is_off(node) else self._names.read(node, reader),) * 2

    def write(self, value: _GroupsEachWay) -> object:
        return self._names.write(value[0]) if value[0] == value[1] else self._pair.write(value)

    def schema(self, definitions: Schema) -> Schema:
        return {"anyOf": [self._names.schema(definitions), self._pair.schema(definitions)]}


def _checked(units: Units) -> Units:
    parse_bandwidth("1", bare=units.bandwidth or "bps")
    parse_duration("1", bare=units.delay or "s")
    return units


_GRAMMAR = Grammar()
_NAME = Text("a router's name", MAX_NAME_LENGTH)
_ROUTER = _GRAMMAR.special["router"]
_ENDS = _GRAMMAR.special["ends"] = FixedList([_ROUTER, _ROUTER], "two routers such as [A, B]")
_GRAMMAR.special["groups"] = _Groups()
_PLACE = _GRAMMAR.struct(RouterEntry)
_NAMED_PLACE = _GRAMMAR.struct(NamedRouterEntry)
_LINK = _GRAMMAR.struct(LinkEntry)
_LINKS = Listing(_LINK)
_DEMAND_FIELDS = {
    "from": Field("source", _ROUTER, NODEFAULT),
    "to": Field("destination", _ROUTER, NODEFAULT),
    "volume": Field("volume", Number(whole=False, least=0), NODEFAULT),
}

DEMANDS = Listing(StructSyntax(Demand, _DEMAND_FIELDS, terse=False))
SOURCE = Text("a file, a bundled name or a generator such as ring:8", longest=4096)
UNITS = Converted(_GRAMMAR.struct(Units), _checked, lambda units: units)


class _Routers(Syntax):
    """A list of names, or a mapping from each name to its place."""

    wanted = "a list of names, or a mapping of name to {lat, lon, buffer}"

    def read(self, node: Node, reader: Reader) -> dict[str, Site]:
        if not isinstance(node.value, dict | list):
            raise self.mismatch(node, reader)
        sites: dict[str, Site] = {}
        for place, name, values in self._entries(node, reader):
            if name in sites:
                reader.refuse(place, f"the router {quoted(name)} is listed twice; remove one")
            elif name is not None:
                sites[name] = Site(name, **values, buffer_off=values.get("buffer", 0) is None)
            stated = {key for key, child in place.entries.items() if not is_off(child)}
            for pair in (("lat", "lon"), ("x", "y")):
                if len(stated.intersection(pair)) == 1:
                    reader.refuse(place, f"give both {' and '.join(pair)}, or neither")
        return sites

    def write(self, value: tuple[Site, ...]) -> object:
        if all(site == Site(site.name) for site in value):
            return [site.name for site in value]
        return {site.name: _PLACE.write(_entry_of(site)) for site in value}

    def schema(self, definitions: Schema) -> Schema:
        item = {"anyOf": [_NAME.schema(definitions), _NAMED_PLACE.schema(definitions)]}
        places = _PLACE.schema(definitions)
        return {"type": ["array", "object"], "items": item, "additionalProperties": places}

    def _entries(
        self, node: Node, reader: Reader
    ) -> Iterator[tuple[Node, str | None, dict[str, Any]]]:
        for name, place in node.entries.items():
            yield place, _NAME.attempt(place.holding(name), reader), _PLACE.salvage(place, reader)
        for item in node.items:
            if isinstance(item.value, dict):
                values = _NAMED_PLACE.salvage(item, reader)
                yield item, values.pop("name", None), values
            else:
                yield item, _NAME.attempt(item, reader), {}


_ROUTERS = _Routers()
_KEYS = StructSyntax(
    Topology,
    {
        "routers": Field("routers", _ROUTERS, ()),
        "links": Field("links", _LINKS, ()),
        "demands": Field("demands", DEMANDS, ()),
    },
    terse=True,
)


class TopologySyntax(Syntax):
    """A whole network.

    While the ends of every link are known it gives a topology in spite of mistakes, so that the
    rest of a scenario can be checked against it.
    """

    wanted = "a mapping with links"

    def __init__(self, defaults: LinkDefaults) -> None:
        self._defaults = defaults

    def read(self, node: Node, reader: Reader) -> Topology:
        if not isinstance(node.value, dict):
            raise self.mismatch(node, reader)
        sound = _KEYS.check_keys(node, reader)
        sites: dict[str, Site] = {}
        if "routers" in node.entries and not node.at("routers").is_blank:
            reader.routers = sites = _ROUTERS.read(node.at("routers"), reader)
        links = self._read_links(node.entries.get("links", Node([])), reader)
        if not sound and not links:
            raise UnreadableError
        sites = sites or {name: Site(name) for link in links for name in link.between}
        if not sites:
            raise reader.refuse(node, "there are no routers; add links such as {between: [A, B]}")
        reader.routers = sites
        demands = DEMANDS.attempt(node.entries.get("demands", Node([])), reader) or ()
        try:
            check_size(len(sites), len(links), len(demands))
        except InputError as error:
            raise reader.pass_on(node, error) from None
        return Topology(tuple(sites.values()), links, demands)

    def write(self, value: Topology) -> dict[str, object]:
        written = cache(lambda link: _LINK.write(self._entry_of(link)))  # most links are alike
        links = [
            written(structs.replace(link, between=("", "")))
            | {"between": _ENDS.write(link.between)}
            for link in value.links
        ]
        document = {"routers": _ROUTERS.write(value.routers), "links": links}
        if value.demands:
            document["demands"] = DEMANDS.write(value.demands)
        return document

    def schema(self, definitions: Schema) -> Schema:
        inline = shared("Topology", definitions, lambda: _KEYS.describe(definitions))
        return {"anyOf": [{"type": "string", "description": SOURCE.wanted}, inline]}

    def _read_links(self, node: Node, reader: Reader) -> tuple[Link, ...]:
        links = [self._read_link(item, reader) for item in _LINKS.nodes(node, reader)]
        if None in links:
            raise UnreadableError
        return tuple(filter(None, links))

    def _read_link(self, node: Node, reader: Reader) -> Link | None:
        values = _LINK.salvage(node, reader)
        if (between := values.get("between")) is None:
            return None
        if between[0] == between[1]:
            cause = f"the link joins {quoted(between[0])} to itself; name two routers"
            reader.refuse(node.at("between"), cause)
        defaults = self._defaults
        capacity = _pair(values.get("capacity", defaults.capacity))
        out, back = zip(
            _pair(values.get("delay", defaults.delay)),
            _pair(values.get("metric", defaults.metric)),
            _pair(values.get("reservable", defaults.reservable)),
            values.get("colors", ((), ())),
            values.get("srlgs", ((), ())),
            strict=True,
        )
        link = Link(between, capacity, *out)
        return link if out == back else link.with_way_back(Link(between, capacity[::-1], *back))

    def _entry_of(self, link: Link) -> LinkEntry:
        back = link.reversed()
        return LinkEntry(
            between=link.between,
            capacity=_one_or_pair(*link.capacity),
            delay=_one_or_pair(link.delay_ns, back.delay_ns),
            metric=_one_or_pair(link.metric, back.metric, self._defaults.metric),
            reservable=_one_or_pair(link.reservable, back.reservable, self._defaults.reservable),
            colors=(link.colors, back.colors) if link.colors or back.colors else UNSET,
            srlgs=(link.srlgs, back.srlgs) if link.srlgs or back.srlgs else UNSET,
        )


def _pair(value: Any) -> tuple[Any, Any]:
    return value if isinstance(value, tuple) else (value, value)


def _one_or_pair(out: T, back: T, default: T | None = None) -> T | tuple[T, T] | UnsetType:
    if out != back:
        return out, back
    return UNSET if out == default else out


def _entry_of(site: Site) -> RouterEntry:
    stated = {key: value for key, value in structs.asdict(site).items() if value is not None}
    del stated["name"]
    if stated.pop("buffer_off"):
        stated["buffer"] = None
    return RouterEntry(**stated)
