"""What a failure has done to the tunnels, by the network as it really is.

1. A tunnel works if it is up, and every link of its route works and holds its reservation. Its
   source may not know yet that it does not.
2. A tunnel is hit if it worked, and the failure took a link of its route. Losing only a standby
   is no hit. One that is hit and works again is restored.
3. A tunnel is lost if it worked and no longer does: hit, preempted, or dead with one of its ends.
   One that was down already is not lost to this failure.
4. A lost tunnel is unreachable if it would not fit even with nothing else reserved.
5. An outage is known once it has ended. The restoration time is a restored tunnel's longest.
"""

from collections.abc import Iterator
from typing import Literal, Self

from msgspec import Struct

from routerd.failures.kinds import Failure
from routerd.lab.lab import Lab
from routerd.lab.measures.call_record import CallRecord
from routerd.lab.measures.room import Room
from routerd.results.failures import (
    Change,
    FailureRoutes,
    FailureRow,
    IntactFigures,
    IntactRoutes,
    Links,
    Outcome,
    Tunnel,
)
from routerd.router.queries import GetBooks
from routerd.units import SECOND

_DIGITS = 6


class Standing(Struct, frozen=True):
    """The network at one moment. The first four lists are by tunnel, in the lab's order."""

    routes: list[Links]
    """Empty for a tunnel that does not work."""
    standbys: list[Links]
    outages: list[int]
    preempted: list[int]
    reserved: list[int | None]
    crankbacks: int
    preemptions: int

    @classmethod
    async def of(cls, lab: Lab, before: "Standing | None" = None) -> Self:
        """How the lab stands now."""
        tunnels, working = _kept(lab), lab.network.truth.working
        counters = (await lab.counters.read()).counters
        loads, _ = await lab.counters.glance()
        failed = {link for link, works in enumerate(working) if not works}
        routes = [
            t.route if t.state == "up" and failed.isdisjoint(t.route) else () for t in tunnels
        ]
        if counters["preemptions"] != (0 if before is None else before.preemptions):
            routes = await _still_held(lab, routes)
        return cls(
            routes,
            [t.standby if failed.isdisjoint(t.standby) else () for t in tunnels],
            [tunnel.outage for tunnel in tunnels],
            [tunnel.preempted for tunnel in tunnels],
            [(load or 0) if works else None for load, works in zip(loads, working, strict=True)],
            counters["crankbacks"],
            counters["preemptions"],
        )


def intact_routes(lab: Lab, intact: Standing) -> IntactRoutes:
    """What the page draws of the intact network."""
    tunnels = [
        Tunnel(
            record.call,
            record.source,
            record.request.destination,
            record.bandwidth,
            record.priority,
            route,
            standby,
        )
        for record, route, standby in zip(_kept(lab), intact.routes, intact.standbys, strict=True)
    ]
    return IntactRoutes(tunnels, intact.reserved, sorted(lab.network.dead))


def intact_figures(lab: Lab, intact: Standing, settled: bool) -> IntactFigures:
    """The figures of the intact network."""
    tunnels = _kept(lab)
    down = [t.bandwidth for t, route in zip(tunnels, intact.routes, strict=True) if not route]
    link, share = _fullest(lab, intact)
    return IntactFigures(
        settled=settled,
        tunnels=len(tunnels),
        down=len(down),
        down_bandwidth=sum(down),
        unprotected=sum(tunnel.is_unprotected for tunnel in tunnels),
        peak_link=link,
        peak_share=share,
    )


async def assess(lab: Lab, failure: Failure, before: Standing) -> Outcome:
    """Compare the network now with the intact one. The audit is still to be taken."""
    after, tunnels = await Standing.of(lab, before), _kept(lab)
    changes = list(_changes(lab, before, after))
    lost = [change for change in changes if not change.route]
    hit = [change for change in changes if change.cause == "hit"]
    unprotected = [
        k
        for k, was in enumerate(before.standbys)
        if was and after.routes[k] and not after.standbys[k]
    ]
    link, share = _fullest(lab, after)
    row = FailureRow(
        kind=failure.kind,
        name=failure.name,
        hit=len(hit),
        restored=sum(bool(change.route) for change in hit),
        lost=len(lost),
        lost_bandwidth=sum(tunnels[change.tunnel].bandwidth for change in lost),
        unreachable=sum(change.unreachable for change in lost),
        preempted=sum(
            old != new for old, new in zip(before.preempted, after.preempted, strict=True)
        ),
        crankbacks=after.crankbacks - before.crankbacks,
        restoration_time=max((c.outage for c in hit if c.outage is not None), default=None),
        peak_link=link,
        peak_share=share,
        unprotected=len(unprotected),
        settled=await _has_settled(lab, lost),
    )
    reserved = {k: load for k, load in enumerate(after.reserved) if load != before.reserved[k]}
    return Outcome(row, FailureRoutes(reserved, sorted(lab.network.dead), changes, unprotected))


def _kept(lab: Lab) -> list[CallRecord]:
    """The tunnels that the scenario has not released."""
    return [tunnel for tunnel in lab.calls.tunnels if tunnel.state != "released"]


async def _still_held(lab: Lab, routes: list[Links]) -> list[Links]:
    """Rule 1: news of a preemption may still be on its way to the source."""
    answers = await lab.runtime.ask(lab.network.alive, GetBooks())
    held = {link: calls for books in answers for link, calls in books.held.items()}
    return [
        route if all(tunnel.call in held[link] for link in route) else ()
        for tunnel, route in zip(_kept(lab), routes, strict=True)
    ]


def _changes(lab: Lab, before: Standing, after: Standing) -> Iterator[Change]:
    room = Room(lab.scenario, lab.numbering)
    room.set_working(lab.network.truth.working)
    failed = {link for link, load in enumerate(after.reserved) if load is None}
    for k, (tunnel, old, new) in enumerate(
        zip(_kept(lab), before.routes, after.routes, strict=True)
    ):
        outage = after.outages[k] - before.outages[k]
        if old == new and not (new and outage):
            continue
        cause: Literal["hit", "preempted", ""] = ""
        if not failed.isdisjoint(old):
            cause = "hit"
        elif old and (
            after.preempted[k] != before.preempted[k] or (not new and tunnel.state == "up")
        ):
            cause = "preempted"
        known = outage / SECOND if old and new else None
        yield Change(k, new, known, cause, unreachable=not new and not room.fits(tunnel))


def _fullest(lab: Lab, standing: Standing) -> tuple[str | None, float | None]:
    """The first of the fullest links, unless none holds anything, and its share."""
    shares = {
        port.link: load / port.limit
        for port, load in zip(lab.numbering.links, standing.reserved, strict=True)
        if load is not None and port.limit
    }
    if not shares:
        return None, None
    link = max(shares, key=shares.__getitem__)
    return lab.numbering.label(link) if shares[link] else None, round(shares[link], _DIGITS)


async def _has_settled(lab: Lab, lost: list[Change]) -> bool:
    """Whether every router knows of the failure, and no lost tunnel would fit at its priority."""
    if lab.calls.in_flight or not await lab.network.converged():
        return False
    tunnels, room = _kept(lab), Room(lab.scenario, lab.numbering)
    hopeful = [tunnels[change.tunnel] for change in lost if not change.unreachable]
    for priority in {tunnel.priority for tunnel in hopeful}:
        room.set_working(lab.network.truth.working)
        room.set_load(lab.calls.live.values(), priority)
        if any(t.state == "up" or room.fits(t) for t in hopeful if t.priority == priority):
            return False
    return True
