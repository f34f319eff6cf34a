"""Draws the faults of a `chaos:` block, as ordinary events, before anything runs.

1. Faults arrive as a Poisson stream of their own, so they are the same on every runtime and
   change no call that is offered.
2. A fault takes a link's plug, a link's line or a router only while no scripted event and no other
   fault has it. So its healing undoes nothing else. One that finds nothing free is left out.
3. Unless `heal` is off, each is cut short at the end of the window.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from operator import attrgetter

from msgspec import Struct

from routerd.results.faults import FaultRow
from routerd.scenario.chaos import window
from routerd.scenario.distributions import Uniform
from routerd.scenario.schema import Chaos, Event, FaultKind, Impair, LinkRef, Scenario
from routerd.seeds import stream
from routerd.topology.numbering import Numbering
from routerd.units import NEVER, SECOND

_TRIES = 8
_PERCENTS = {"loss": (5, 50), "duplicate": (10, 100), "reorder": (10, 100)}

_Claim = tuple[str, int]  # "plug" or "line" and a two-way link, or "router" and its number


class Fault(Struct, frozen=True, kw_only=True):
    """One drawn fault, of a router or of some directed links. `until` is None if it never heals."""

    at: int
    until: int | None
    kind: FaultKind
    router: int | None = None
    links: tuple[int, ...] = ()
    unplugs: bool = False
    share: float = 1.0
    """Of the datagrams, if it impairs its links."""

    @property
    def claims(self) -> list[_Claim]:
        """What it must have to itself."""
        if self.router is not None:
            return [("router", self.router)]
        return [("plug" if self.unplugs else "line", link // 2) for link in self.links]


def draw_faults(scenario: Scenario, numbering: Numbering) -> list[Fault]:
    """The scenario's faults, in order of time."""
    if scenario.chaos is None:
        return []
    return list(_FaultDraws(scenario.chaos, scenario, numbering).faults())


def with_faults(
    events: Sequence[Event], faults: Sequence[Fault], numbering: Numbering
) -> tuple[Event, ...]:
    """The scripted events, and those that begin and heal the faults, in order of time."""
    drawn = (event for fault in faults for event in _events(fault, numbering))
    return tuple(sorted((*events, *drawn), key=attrgetter("at")))


def fault_rows(faults: Sequence[Fault], numbering: Numbering) -> Iterator[FaultRow]:
    """A row for each router or link of each fault."""
    for serial, fault in enumerate(faults, start=1):
        row = partial(FaultRow, serial, fault.at, fault.until, fault.kind)
        if fault.router is not None:
            yield row(router=numbering.names[fault.router])
        for link in fault.links:
            yield row(link=numbering.label(link), share=None if fault.unplugs else fault.share)


class _FaultDraws:
    """The stream of faults."""

    def __init__(self, chaos: Chaos, scenario: Scenario, numbering: Numbering) -> None:
        self._chaos = chaos
        self._numbering = numbering
        self._rng = stream(scenario.seed, "chaos")
        self._start, self._stop = window(chaos, scenario)
        self._duration = scenario.duration
        self._adjacency = scenario.adjacency
        self._lasts = chaos.lasts or Uniform(0, 2 * scenario.adjacency.dead)
        self._scripted = _scripted_spans(scenario.events, numbering)
        self._taken_until: dict[_Claim, int] = {}

    def faults(self) -> Iterator[Fault]:
        rng, rate = self._rng, self._chaos.rate
        at = float(self._start)
        while rate and (at := at + rng.expovariate(rate) * SECOND) < self._stop:
            kind = rng.choice(self._chaos.kinds)
            until = self._end(int(at), kind)
            candidates = (self._aim(int(at), until, kind) for _ in range(_TRIES))
            if fault := next(filter(self._is_free, candidates), None):
                self._taken_until |= dict.fromkeys(fault.claims, NEVER if until is None else until)
                yield fault

    def _end(self, at: int, kind: FaultKind) -> int | None:
        """Rule 3. A `restart` comes before any neighbour has missed the router."""
        [lasts] = self._lasts.draws(self._rng, 1)
        if kind == "restart":
            unnoticed = self._adjacency.dead - (self._adjacency.hello or 0)
            lasts = min(lasts, self._rng.uniform(0, unnoticed))
        until = at + round(min(lasts, NEVER))
        if self._chaos.heal:
            return min(until, self._stop)
        return until if until <= (self._duration or self._stop) else None

    def _aim(self, at: int, until: int | None, kind: FaultKind) -> Fault:
        rng, numbering = self._rng, self._numbering
        if kind in ("crash", "restart"):
            return Fault(at=at, until=until, kind=kind, router=rng.randrange(len(numbering.names)))
        if kind == "partition":
            unplugs = self._adjacency.hello is None or rng.random() < 0.5
            return Fault(at=at, until=until, kind=kind, links=self._border(), unplugs=unplugs)
        links = (rng.choice(numbering.links).link,) if numbering.links else ()
        share = rng.randint(*_PERCENTS[kind]) / 100 if kind in _PERCENTS else 1.0
        return Fault(
            at=at, until=until, kind=kind, links=links, unplugs=kind == "flap", share=share
        )

    def _border(self) -> tuple[int, ...]:
        """The links that leave a connected group of up to half of the routers."""
        ports = self._numbering.ports
        size = self._rng.randint(1, max(1, len(ports) // 2))
        group = [self._rng.randrange(len(ports))]
        inside = set(group)
        for router in group:
            for port in ports[router]:
                if len(group) < size and port.neighbor not in inside:
                    group.append(port.neighbor)
                    inside.add(port.neighbor)
        return tuple(p.link for router in group for p in ports[router] if p.neighbor not in inside)

    def _is_free(self, fault: Fault) -> bool:
        """Rule 2."""
        until = NEVER if fault.until is None else fault.until
        return bool(fault.claims) and all(
            self._taken_until.get(claim, -1) < fault.at
            and not any(at <= until and fault.at <= end for at, end in self._scripted[claim])
            for claim in fault.claims
        )


def _scripted_spans(events: Sequence[Event], numbering: Numbering) -> dict[_Claim, list[list[int]]]:
    """From when to when the script has each plug, line and router."""
    spans: dict[_Claim, list[list[int]]] = defaultdict(list)
    in_force: dict[_Claim, set[int]] = defaultdict(set)  # the directions that are not yet healed
    for event in events:
        for claim, directions, heals in _touched(event, numbering):
            if not in_force[claim]:
                spans[claim].append([event.at, NEVER])
            in_force[claim] = (
                in_force[claim] - directions if heals else in_force[claim] | directions
            )
            if not in_force[claim]:
                spans[claim][-1][1] = event.at
    return spans


def _touched(event: Event, numbering: Numbering) -> Iterator[tuple[_Claim, set[int], bool]]:
    """What an event acts on, in which directions, and whether it heals them."""
    if router := event.kill or event.restart:
        yield ("router", numbering.numbers[router]), {0, 1}, event.kill is None
    elif ref := event.link_down or event.link_up:
        for link in numbering.between(ref.source, ref.target, ref.ordinal):
            yield ("plug", link // 2), {0, 1}, event.link_down is None
    elif group := event.srlg_down or event.srlg_up:
        for link in numbering.in_group(group):
            yield ("plug", link // 2), {0, 1}, event.srlg_down is None
    elif impair := event.impair:
        ref = impair.link
        heals = impair == Impair(link=ref, one_way=impair.one_way)
        for link in numbering.between(ref.source, ref.target, ref.ordinal):
            yield ("line", link // 2), {link % 2} if impair.one_way else {0, 1}, heals


def _events(fault: Fault, numbering: Numbering) -> Iterator[Event]:
    at, until = fault.at, NEVER if fault.until is None else fault.until
    events = []
    if fault.router is not None:
        name = numbering.names[fault.router]
        events += [Event(at=at, kill=name), Event(at=until, restart=name)]
    for link in fault.links:
        source, target = numbering.routers_on((link,))
        ref = LinkRef(source, target, numbering.links[link].ordinal)
        if fault.unplugs:
            events += [Event(at=at, link_down=ref), Event(at=until, link_up=ref)]
        else:
            healed = Event(at=until, impair=Impair(link=ref))
            events += [Event(at=at, impair=_impairment(fault, ref)), healed]
    return (event for event in events if event.at != NEVER)


def _impairment(fault: Fault, link: LinkRef) -> Impair:
    if fault.kind == "duplicate":
        return Impair(link=link, duplicate=fault.share)
    if fault.kind == "reorder":
        return Impair(link=link, reorder=fault.share)
    return Impair(link=link, loss=fault.share, one_way=fault.kind == "one-way")
