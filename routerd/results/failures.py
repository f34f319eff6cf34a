"""The folder of `routerd failures`: each file's type, its writer and its reader.

`failures.json` holds the figures, and `routes.jsonl` what the page draws: the intact network on its
first line, and then a line for each failure. The two tables are made from these. Every file lists
the failures worst first, and none says where or when it was made.
"""

from collections.abc import Iterator, Sequence
from itertools import chain
from pathlib import Path
from typing import Literal

from msgspec import DecodeError, Struct, json

from routerd.errors import InputError
from routerd.results.folder import FAILURE_INDEX, write_atomically
from routerd.results.table import write_table
from routerd.topology.numbering import Numbering

ROUTES, FAILURES, CHANGES = "routes.jsonl", "failures.csv", "changes.csv"
FILES = (FAILURE_INDEX, ROUTES, FAILURES, CHANGES)
FORMAT = 1
COLUMNS = (
    *("kind", "name", "hit", "restored", "lost", "lost_bandwidth", "unreachable", "preempted"),
    *("crankbacks", "restoration_time", "peak_link", "peak_share"),
)

Kind = Literal["link", "srlg", "router"]
Links = tuple[int, ...]


class FailureRow(Struct, frozen=True, kw_only=True):
    """What one failure did. None is unknown, as every figure is when there is an `error`."""

    kind: Kind
    name: str
    hit: int | None = None
    restored: int | None = None
    lost: int | None = None
    lost_bandwidth: int | None = None
    unreachable: int | None = None
    preempted: int | None = None
    crankbacks: int | None = None
    restoration_time: float | None = None
    peak_link: str | None = None
    peak_share: float | None = None
    unprotected: int | None = None
    """The tunnels that are up, but have lost their standby and found no other."""
    settled: bool | None = None
    """Whether the failure had been noticed, and no tunnel that would fit was still down."""
    audit_findings: list[str] | None = None
    error: str | None = None
    overrides: list[str] = []
    """The values of `--set` with which `routerd run` plays this failure."""

    @property
    def ok(self) -> bool:
        """Whether it was played, and its audit was clean."""
        return self.audit_findings == []


class IntactFigures(Struct, frozen=True, kw_only=True):
    """The network just before each failure."""

    settled: bool
    tunnels: int
    down: int
    down_bandwidth: int
    unprotected: int
    peak_link: str | None
    peak_share: float | None


class FailureIndex(Struct, frozen=True, kw_only=True):
    """What `failures.json` holds, and `--json` prints. Times are seconds."""

    format: int = FORMAT
    ok: bool
    interrupted: bool
    version: str
    scenario: str
    seed: int
    routers: int
    links: int
    failed_at: float
    settle: float
    planned: int
    """How many failures there were to play."""
    notes: list[str]
    intact: IntactFigures
    failures: list[FailureRow]


class Tunnel(Struct, frozen=True, array_like=True, gc=False):
    """A tunnel in the intact network. One that is down has no route."""

    id: str
    source: int
    destination: int
    bandwidth: int
    priority: int
    route: Links
    standby: Links


class IntactRoutes(Struct, frozen=True):
    """`reserved` is by directed link, and None where the link does not work."""

    tunnels: list[Tunnel]
    reserved: list[int | None]
    dead: list[int]


class Change(Struct, frozen=True, array_like=True, gc=False):
    """What became of a tunnel, which is given by its place in the intact network's list."""

    tunnel: int
    route: Links
    outage: float | None
    """Known only for a tunnel that was up, and is so again."""
    cause: Literal["hit", "preempted", ""]
    unreachable: bool


class FailureRoutes(Struct, frozen=True):
    """The network after one failure. `reserved` holds only the links that differ."""

    reserved: dict[int, int | None] = {}
    dead: list[int] = []
    changes: list[Change] = []
    unprotected: list[int] = []


class Outcome(Struct, frozen=True):
    """All that is kept of one failure."""

    row: FailureRow
    routes: FailureRoutes


def badness(row: FailureRow) -> tuple[float, ...]:
    """The key by which failures are ranked. One that could not be played comes last."""
    figures = row.lost_bandwidth, row.lost, row.restoration_time, row.hit, row.peak_share
    return row.error is None, *(figure or 0 for figure in figures)


def holds_failures(folder: Path) -> bool:
    """Whether `routerd failures` wrote this folder."""
    return (folder / FAILURE_INDEX).exists() and (folder / ROUTES).exists()


def write_failures(
    folder: Path,
    numbering: Numbering,
    index: FailureIndex,
    intact: IntactRoutes,
    routes: Sequence[FailureRoutes],
) -> None:
    """`routes` are in the order of the index's failures."""
    rows = ([getattr(row, column) for column in COLUMNS] for row in index.failures)
    write_table(folder / FAILURES, COLUMNS, rows)
    changes = (
        (
            *(row.kind, row.name, intact.tunnels[change.tunnel].id),
            "up" if change.route else "down",
            " > ".join(numbering.routers_on(change.route)),
            change.outage,
        )
        for row, own in zip(index.failures, routes, strict=True)
        for change in own.changes
    )
    write_table(folder / CHANGES, ("kind", "name", "tunnel", "state", "route", "outage"), changes)
    lines = (json.encode(line).decode() + "\n" for line in chain([intact], routes))
    write_atomically(folder / ROUTES, lines)
    write_atomically(folder / FAILURE_INDEX, [json.format(json.encode(index)).decode(), "\n"])


class _Format(Struct):
    format: int


def read_index(folder: Path) -> FailureIndex:
    """A folder's `failures.json`."""
    path = folder / FAILURE_INDEX
    try:
        text = path.read_bytes()
        if (found := json.decode(text, type=_Format).format) > FORMAT:
            raise InputError(f"format {found} needs a newer routerd", path)
        return json.decode(text, type=FailureIndex)
    except (DecodeError, UnicodeError) as error:
        raise InputError(f"this file is damaged: {error}", path) from None


def read_routes(
    folder: Path, numbering: Numbering, failures: int, most_bytes: int
) -> tuple[IntactRoutes, list[FailureRoutes]]:
    """The intact network, and as many of the worst failures as fit, but at least one."""
    path = folder / ROUTES
    routes: list[FailureRoutes] = []
    try:
        with path.open("rb") as file:
            intact = json.decode(file.readline(), type=IntactRoutes)
            while len(routes) < failures and most_bytes > 0:
                routes.append(json.decode(line := file.readline(), type=FailureRoutes))
                most_bytes -= len(line)
    except (DecodeError, UnicodeError) as error:
        raise InputError(f"this file is damaged: {error}", path) from None
    if not all(_fit(numbering, intact, routes)):
        raise InputError("these are not the routes of the network in scenario.yaml", path)
    return intact, routes


def _fit(numbering: Numbering, intact: IntactRoutes, routes: list[FailureRoutes]) -> Iterator[bool]:
    """Whether each number names a router, a link or a tunnel."""
    routers, links = set(range(len(numbering.names))), set(range(len(numbering.links)))
    tunnels = set(range(len(intact.tunnels)))
    yield len(intact.reserved) == len(links) and routers.issuperset(intact.dead)
    for tunnel in intact.tunnels:
        yield routers.issuperset((tunnel.source, tunnel.destination))
        yield links.issuperset(tunnel.route + tunnel.standby)
    for own in routes:
        yield links.issuperset(own.reserved) and routers.issuperset(own.dead)
        yield tunnels.issuperset(own.unprotected)
        yield from (each.tunnel in tunnels and links.issuperset(each.route) for each in own.changes)
