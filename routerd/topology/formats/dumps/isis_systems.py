"""Finds the system id of each router in an IS-IS dump.

FRR heads a link-state packet (LSP) with its router's name, but lists neighbours by system id.
A router's id comes from the first of these that tells it:

1. The heading itself, or the table of `show isis hostname` if that was pasted too.
2. A neighbour that gives the router's address as the far end of a link.
3. Its place: LSPs are printed in the order of their ids. Between two known routers, the others
   take the ids that lie between, if there are just as many.
"""

import re
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import TypeVar

from msgspec import Struct, field

from routerd.topology.formats.dumps.database import Direction

SYSTEM_ID = r"[0-9a-f]{4}\.[0-9a-f]{4}\.[0-9a-f]{4}"

K = TypeVar("K")
V = TypeVar("V")


class Lsp(Struct):
    """One fragment of a router's LSP, or of that of a LAN which it speaks for."""

    node: str
    """`00` for the router itself, and else the LAN's number."""
    fragment: str
    sequence: int
    is_purged: bool
    is_overloaded: bool
    wide: list[Direction] = field(default_factory=list)
    narrow: list[Direction] = field(default_factory=list)
    """The neighbours in the old style, which has no TE values."""


class System(Struct):
    """The LSPs of one router at one level."""

    label: str
    """As in the headings, which cut a name to 14 characters."""
    lsps: list[Lsp] = field(default_factory=list)
    hostname: str | None = None
    id: str | None = None

    @property
    def name(self) -> str:
        return self.hostname or self.label

    @property
    def is_live(self) -> bool:
        return any(not lsp.is_purged for lsp in self.lsps)

    def neighbours(self, of_lans: bool = False) -> list[Direction]:
        lsps = [lsp for lsp in self.lsps if not lsp.is_purged and (of_lans or lsp.node == "00")]
        return [direction for lsp in lsps for direction in (*lsp.wide, *lsp.narrow)]


def identify(systems: list[System], hostnames: Mapping[str, str], is_whole: bool) -> None:
    """Set the ids that can be told. `is_whole` says that no LSP of the level is missing."""
    ids_by_name = _unique((name, id) for id, name in hostnames.items())
    for system in systems:
        is_id = re.fullmatch(SYSTEM_ID, system.label)
        system.id = system.label if is_id else ids_by_name.get(system.name)
    _by_address(systems)
    if is_whole:
        _by_place([system for system in systems if system.is_live or system.id])
        _by_place(systems)  # a router that has been purged may still be somebody's neighbour


def _by_address(systems: list[System]) -> None:
    owners = _unique(
        (d.local, at) for at, system in enumerate(systems) for d in system.neighbours() if d.local
    )
    claims = _unique(
        (owners[direction.remote], direction.target)
        for system in systems
        for direction in system.neighbours()
        if not direction.to_lan and direction.remote in owners
    )
    taken = {system.id for system in systems}
    for id, at in _unique((id, at) for at, id in claims.items()).items():
        if id not in taken:
            systems[at].id = systems[at].id or id


def _by_place(systems: list[System]) -> None:
    named = {d.target[:14] for system in systems for d in system.neighbours(of_lans=True)}
    free = sorted(named - {system.id for system in systems})
    before, unknown = "", []
    for system in (*systems, System("", id="~")):
        if system.id is None:
            unknown.append(system)
            continue
        between = free[bisect_right(free, before) : bisect_left(free, system.id)]
        matches = list(zip(unknown, between, strict=False))
        is_own_neighbour = any(d.target == id for s, id in matches for d in s.neighbours())
        if len(between) == len(unknown) and not is_own_neighbour:
            for each, id in matches:
                each.id = id
        before, unknown = system.id, []


def _unique(pairs: Iterable[tuple[K, V]]) -> dict[K, V]:
    """The keys that have only one value, each with it."""
    values: defaultdict[K, set[V]] = defaultdict(set)
    for key, value in pairs:
        values[key].add(value)
    return {key: found.pop() for key, found in values.items() if len(found) == 1}
