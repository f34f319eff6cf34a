"""A call's priority, colors, explicit route and protection: checked, and as routers take them."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from itertools import pairwise

from routerd.reading.nodes import from_python
from routerd.reading.reader import Reader, quoted
from routerd.reading.scalars import listed, nearest
from routerd.scenario.grammar import GRAMMAR
from routerd.scenario.schema import (
    CallStream,
    Priority,
    Recording,
    Resizes,
    Scenario,
    ScriptedCall,
    SharedTerms,
)
from routerd.topology.model import Link, Topology
from routerd.wire.request import MAX_GROUPS, MAX_HOPS, Terms

COLOR_KEYS = ("exclude", "include_any", "include_all")
TERM_KEYS = ("priority", *COLOR_KEYS, "protect")

_WEAKEST = Priority()
_NAMES_SHOWN = 8

WithTerms = ScriptedCall | CallStream | SharedTerms
Mistakes = Iterator[tuple[str, str]]
"""Each key to blame, and the cause."""


def has_terms(call: WithTerms) -> bool:
    """Whether it is anything but a plain call."""
    return bool(
        call.priority != _WEAKEST
        or call.exclude
        or call.include_any
        or call.include_all
        or call.protect
        or getattr(call, "route", ())
    )


def terms_of(call: WithTerms, numbers: Mapping[str, int], is_tunnel: bool = False) -> Terms | None:
    """The terms as a router takes them; None for a plain call. `numbers` are the routers'."""
    if not is_tunnel and not has_terms(call):
        return None
    return Terms(
        call.priority.setup,
        call.priority.hold,
        call.exclude,
        call.include_any,
        call.include_all,
        tuple(numbers[name] for name in getattr(call, "route", ())),
        call.protect is not None,
        is_tunnel,
    )


def read_terms(mapping: Mapping[str, object], topology: Topology) -> Terms | None:
    """The terms that plain Python values state, such as `{"exclude": ["red"]}`."""
    with Reader() as reader:
        node = from_python(mapping)
        stated: SharedTerms = GRAMMAR.struct(SharedTerms).read(node, reader)
        reader.refuse_all(
            (node.at(key), why) for key, why in TermChecker(topology).mistakes(stated)
        )
        return terms_of(stated, {})


def is_engineered(scenario: Scenario) -> bool:
    """Whether a scenario asks for any traffic engineering, besides the groups of its links."""
    calls: list[WithTerms] = [event.call for event in scenario.events if event.call]
    for stream in scenario.traffic:
        if isinstance(stream, CallStream):
            calls.append(stream)
        elif isinstance(stream, Recording):
            calls += (call for _, call in stream.calls)
    return bool(
        scenario.tunnels
        or scenario.steered
        or scenario.routing.is_engineered
        or scenario.signalling.reoptimize is not None
        or any(isinstance(stream, Resizes) for stream in scenario.traffic)
        or any(event.resize for event in scenario.events)
        or any(map(has_terms, calls))
    )


class TermChecker:
    """Checks terms against a network. With None, for one that could not be read, all pass."""

    def __init__(self, topology: Topology | None) -> None:
        self._topology = topology

    def mistakes(self, call: WithTerms) -> Mistakes:
        """What is wrong with a call's terms."""
        if self._topology is None or not has_terms(call):
            return
        for key in COLOR_KEYS:
            colors = getattr(call, key)
            if len(colors) > MAX_GROUPS:
                yield key, f"the list is over the limit of {MAX_GROUPS} colors"
            yield from (
                (key, _unknown("color", c, self.colors)) for c in colors if c not in self.colors
            )
        for color in call.exclude:
            if color in call.include_all or call.include_any == (color,):
                yield "exclude", f"{quoted(color)} is both required and excluded; remove one"
        if isinstance(call, ScriptedCall) and call.route:
            yield from (("route", cause) for cause in self._route_mistakes(call))

    def srlg_mistake(self, name: str) -> str | None:
        """Why no event can name this shared-risk group, if none can."""
        if self._topology is None or name in self._srlgs:
            return None
        return _unknown("shared-risk group", name, self._srlgs)

    def _route_mistakes(self, call: ScriptedCall) -> Iterator[str]:
        route, ends = call.route, (call.source, call.destination)
        if not self._neighbours.keys() >= {*route, *ends}:
            return  # already refused as unknown routers
        if (route[0], route[-1]) != ends:
            yield f"it must start at {quoted(ends[0])} and end at {quoted(ends[1])}; list both ends"
        elif len(set(route)) < len(route):
            twice = next(name for name in route if route.count(name) > 1)
            yield f"it passes {quoted(twice)} twice; take the loop out"
        elif len(route) > MAX_HOPS + 1:
            yield f"it is over the limit of {MAX_HOPS:,} hops"
        else:
            terms = Terms(
                exclude=call.exclude, include_any=call.include_any, include_all=call.include_all
            )
            for near, far in pairwise(route):
                around, between = self._neighbours[near], f"{quoted(near)} and {quoted(far)}"
                if far not in around:
                    some = listed([quoted(name) for name in around][:_NAMES_SHOWN]) or "nothing"
                    yield f"there is no link between {between}; the first is linked to {some}"
                elif not any(terms.allows(link.colors) for link in around[far]):
                    yield f"the call's colors forbid the link between {between}; change one of them"

    @cached_property
    def _ways(self) -> list[Link]:
        links = self._topology.links if self._topology else ()
        return [way for link in links for way in (link, link.reversed())]

    @cached_property
    def colors(self) -> dict[str, None]:
        """Those that the links have."""
        return dict.fromkeys(color for way in self._ways for color in way.colors)

    @cached_property
    def _srlgs(self) -> dict[str, None]:
        return dict.fromkeys(group for way in self._ways for group in way.srlgs)

    @cached_property
    def _neighbours(self) -> dict[str, dict[str, list[Link]]]:
        sites = self._topology.routers if self._topology else ()
        neighbours: dict[str, dict[str, list[Link]]] = {site.name: {} for site in sites}
        for way in self._ways:
            neighbours.get(way.between[0], {}).setdefault(way.between[1], []).append(way)
        return neighbours


def _unknown(noun: str, name: str, known: Mapping[str, None]) -> str:
    some = listed([quoted(each) for each in known][:_NAMES_SHOWN])
    mend = f"; the links have {some}" if known else "; no link has any, so give some links that one"
    return f"unknown {noun} {quoted(name)}{nearest(name, known) or mend}"
