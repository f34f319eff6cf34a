"""The tables that a router shows on its console. Bandwidths are bit/s and times are seconds."""

from collections.abc import Iterator
from typing import Any

from msgspec import Struct

from routerd.router.books.hop import HERE, Hop
from routerd.router.journal import CounterTable
from routerd.router.neighbors.adjacency import Adjacency
from routerd.router.queries import GetStatus, Query
from routerd.router.router import Router
from routerd.routing.algorithm import Follower
from routerd.routing.catalog import create
from routerd.routing.graph import Graph
from routerd.seeds import stream
from routerd.units import SECOND
from routerd.wire.request import NO_TERMS, WEAKEST, Request


class Neighbor(Struct, frozen=True):
    """One adjacency. `state` is up, init (heard, but not both ways), down or unplugged."""

    neighbor: str
    link: str
    state: str
    last_heard: float | None
    capacity: int
    reserved: int
    available: int


class ShowNeighbors(Query[list[Neighbor]], frozen=True):
    """The router's own links, exactly."""

    answer_type = list[Neighbor]

    def ask(self, router: Router, now: int) -> list[Neighbor]:
        return [
            Neighbor(
                own.config.neighbor_name,
                own.label,
                _state_of(adjacency),
                (now - adjacency.heard_at) / SECOND if adjacency.heard_at else None,
                own.config.capacity,
                own.reserved,
                own.available if own.up else 0,
            )
            for own, adjacency in zip(router.admission.links, router.adjacencies.ports, strict=True)
        ]


class DatabaseRow(Struct, frozen=True):
    """The newest advertisement of a link. It is `one-way` while only this end says it is up."""

    link: str
    state: str
    available: int
    capacity: int
    delay: float
    metric: float
    sequence: int
    age: float | None
    """How long ago the router received it or, for a link of its own, made it."""
    unreserved: tuple[int, ...]
    """What is left at each priority, from the strongest."""
    colors: tuple[str, ...]
    srlgs: tuple[str, ...]


class ShowDatabase(Query[list[DatabaseRow]], frozen=True):
    """What has been advertised, which may be stale."""

    answer_type = list[DatabaseRow]

    def ask(self, router: Router, now: int) -> list[DatabaseRow]:
        database, graph = router.database, router.database.graph
        return [
            DatabaseRow(
                database.label(ad.link),
                "up" if graph.usable[ad.link] else "one-way" if ad.up else "down",
                ad.available,
                ad.capacity,
                ad.delay / SECOND,
                ad.metric,
                ad.sequence,
                (now - graph.heard[ad.link]) / SECOND if graph.heard else None,
                (
                    *graph.unreserved.get(
                        ad.link, [graph.limit.get(ad.link, ad.capacity)] * WEAKEST
                    ),
                    ad.available,
                ),
                graph.colors.get(ad.link, ()),
                graph.srlgs.get(ad.link, ()),
            )
            for ad in sorted(database.advertisements(), key=lambda ad: (ad.source, ad.link))
        ]


class RouteRow(Struct, frozen=True):
    """One route. `width` is the least that the router believes available along it."""

    destination: str
    hops: int
    width: int
    route: tuple[str, ...]


class ShowRoutes(Query[list[RouteRow]], frozen=True):
    """The routes that the router's algorithm makes of its database now, best first.

    They are computed on a copy, so that looking changes no table, cache or counter.
    """

    answer_type = list[RouteRow]

    def ask(self, router: Router, now: int) -> list[RouteRow]:
        return list(self._rows(router, now))

    def _rows(self, router: Router, now: int) -> Iterator[RouteRow]:
        config, database, graph = router.config, router.database, _copy_of_graph(router)
        algorithm = create(config.routing, graph, config.number, stream(config.seed, "console"))
        if isinstance(algorithm, Follower) and router.planner.follower is not None:
            algorithm.imitate(router.planner.follower)
            algorithm.tick(now)
        for destination, name in enumerate(database.names):
            if name and destination != config.number:
                for route in algorithm.offers(Request(destination, 1)):
                    width = min(graph.available[link] for link in route.links)
                    yield RouteRow(name, len(route.links), width, database.routers_on(route.links))


class CallRow(Struct, frozen=True):
    """The router's part in one route. Only the source knows the call's state and whole routes."""

    call: str
    role: str
    state: str | None
    upstream: str | None
    downstream: str | None
    bandwidth: int | None
    attempt: int
    route: tuple[str, ...] | None
    hold_priority: int


class ShowCalls(Query[list[CallRow]], frozen=True):
    """The calls that start at the router, cross it or end at it."""

    answer_type = list[CallRow]

    def ask(self, router: Router, now: int) -> list[CallRow]:
        hops = router.signalling.reservations.hops
        return [
            self._row(router, call, hop)
            for call in {**hops, **router.calls.live}
            for hop in hops.get(call, (None,))
        ]

    def _row(self, router: Router, name: str, hop: Hop | None) -> CallRow:
        upstream, downstream = (
            None if port == HERE else router.config.ports[port].neighbor_name
            for port in ((hop.upstream, hop.downstream) if hop else (HERE, HERE))
        )
        bandwidth = hop.bandwidth if hop and downstream else None
        if (call := router.calls.live.get(name)) is None:
            assert hop is not None
            role = "transit" if downstream else "destination"
            return CallRow(
                name, role, None, upstream, downstream, bandwidth, hop.attempt, None, hop.priority
            )
        attempt = hop.attempt if hop else call.attempts
        state, route = str(call.state), None
        if call.state == "up":
            standing = {
                call.attempt: ("up", call.route),
                call.standby_attempt: ("standby", call.standby),
            }
            state, held = standing.get(attempt, ("setup", None))
            route = None if held is None else router.database.routers_on(held.links)
        priority = (call.terms or NO_TERMS).hold_priority
        return CallRow(name, "source", state, None, downstream, bandwidth, attempt, route, priority)


class ShowCounters(Query[CounterTable], frozen=True):
    """What the router has done since it started, and what it has rejected, by reason."""

    answer_type = CounterTable

    def ask(self, router: Router, now: int) -> CounterTable:
        return GetStatus().ask(router, now).counters


TABLES: dict[str, type[Query[Any]]] = {
    "neighbors": ShowNeighbors,
    "database": ShowDatabase,
    "routes": ShowRoutes,
    "calls": ShowCalls,
    "counters": ShowCounters,
}


def _state_of(adjacency: Adjacency) -> str:
    if not adjacency.carrier:
        return "unplugged"
    return "up" if adjacency.up else "init" if adjacency.peer else "down"


def _copy_of_graph(router: Router) -> Graph:
    """The network as routing sees it: the database, under the exact state of the own links."""
    graph = router.database.graph
    copy = Graph(graph.router_count, graph.link_count)
    for array in (
        "usable",
        "source",
        "target",
        "capacity",
        "available",
        "delay",
        "metric",
        "buffer",
    ):
        getattr(copy, array)[:] = getattr(graph, array)
    for own in router.admission.links:
        copy.available[own.config.link] = own.available
    copy.limit, copy.colors, copy.srlgs = graph.limit, graph.colors, graph.srlgs
    copy.names, copy.ordinal, copy.heard = graph.names, graph.ordinal, graph.heard
    copy.version += 1
    return copy
