"""Reads events, and checks each against the network and the policies."""

from collections import Counter
from collections.abc import Iterator
from functools import cached_property

from msgspec import structs

from routerd.reading.nodes import Node
from routerd.reading.reader import Reader, quoted
from routerd.reading.scalars import listed, nearest
from routerd.routing.algorithm import Options
from routerd.scenario.calls import CallChecker
from routerd.scenario.grammar import GRAMMAR
from routerd.scenario.schema import Event, Expect, LinkRef
from routerd.topology.model import Topology

_EVENT = GRAMMAR.struct(Event)
_ACTIONS = [key for key in _EVENT.fields if key != "at"]
_CLAIMS = {
    "call": ("state", "reason", "route", "attempts", "bandwidth", "standby"),
    "link": ("reserved", "available", "seen_by"),
    "converged": (),
}
"""What an expectation may be about, and the keys that go with each."""

Mistakes = Iterator[tuple[Node, str]]


class EventReader:
    """Reads one event at a time. A topology or options that could not be read are None."""

    def __init__(self, topology: Topology | None, routing: Options | None, hellos: bool) -> None:
        self._topology = topology
        self._calls = CallChecker(topology, routing)
        self._hellos = hellos

    def read(self, node: Node, reader: Reader) -> Event | None:
        """The event, or None if it cannot be read."""
        event: Event | None = _EVENT.attempt(node, reader)
        if event is not None:
            reader.refuse_all(self._mistakes(event, node))
        return event

    def _mistakes(self, event: Event, node: Node) -> Mistakes:
        actions = [key for key in _ACTIONS if getattr(event, key) is not None]
        if not actions:
            yield node, f"the event does nothing; add one of {listed(_ACTIONS, 'or')}"
        elif len(actions) > 1:
            yield node, f"the event has {listed(actions)}; give each an event of its own"
        if event.call:
            for key, cause in self._calls.mistakes(event.call):
                yield node.at("call", key), cause
        if event.resize and not event.resize.bandwidth:
            yield node.at("resize", "bandwidth"), "must be above 0; to end a call, use release"
        group = event.srlg_down or event.srlg_up
        if group and (unknown := self._calls.terms.srlg_mistake(group)):
            yield node.at("srlg_down", "srlg_up"), unknown
        if event.expect:
            yield from _claim_mistakes(event.expect, node.at("expect"))
        for action in actions:
            value = getattr(event, action)
            if isinstance(link := getattr(value, "link", value), LinkRef):
                yield from self._link_mistakes(link, node.at(action, "link"))
        is_silent = event.kill is not None or (event.impair and event.impair.loss == 1)
        if is_silent and not self._hellos:
            cause = "with hello: off no neighbour would notice this failure"
            yield node.at(actions[0]), f"{cause}; set adjacency.hello, or use link_down"

    def _link_mistakes(self, link: LinkRef, node: Node) -> Mistakes:
        if link.source not in self._neighbours or link.target not in self._neighbours:
            return  # already refused as unknown routers
        around = self._neighbours[link.source]
        ends = f"{quoted(link.source)} and {quoted(link.target)}"
        if not around[link.target]:
            some = listed([quoted(name) for name in around][:8]) or "nothing"
            hint = nearest(link.target, around) or f"; the first is linked to {some}"
            yield node, f"there is no link between {ends}{hint}"
        elif link.ordinal and link.ordinal > around[link.target]:
            cause = f"there is no link {link.ordinal} between {ends}"
            yield node, f"{cause}; write a number up to {around[link.target]}"

    @cached_property
    def _neighbours(self) -> dict[str, Counter[str]]:
        if self._topology is None:
            return {}
        neighbours = {site.name: Counter[str]() for site in self._topology.routers}
        for link in self._topology.links:
            for near, far in (link.between, link.between[::-1]):
                neighbours.get(near, Counter())[far] += 1
        return neighbours


def _claim_mistakes(expect: Expect, node: Node) -> Mistakes:
    stated = {key for key, value in structs.asdict(expect).items() if value is not None}
    subjects = [subject for subject in _CLAIMS if subject in stated]
    if not subjects:
        yield node, "there is nothing to check; add call, link or converged"
        return
    if len(subjects) > 1:
        yield node, f"this mixes {listed(subjects)}; give each an expectation of its own"
        return
    [subject] = subjects
    for owner, keys in _CLAIMS.items():
        for key in keys:
            if key in stated and owner != subject:
                yield node.at(key), f"this goes with {owner}, not with {subject}; remove it"
    checks = [key for key in _CLAIMS[subject] if key != "seen_by"]
    if checks and stated.isdisjoint(checks):
        yield node, f"there is nothing to check about the {subject}; add {listed(checks, 'or')}"
    elif subject == "link" and "seen_by" in stated and "available" not in stated:
        yield node.at("seen_by"), "other routers only see what is available; expect that instead"
    if expect.reason is not None and expect.state not in (None, "blocked"):
        yield node.at("reason"), f"only a blocked call has one, not one that is {expect.state}"
