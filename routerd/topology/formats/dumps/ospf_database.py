"""The TE database that a set of OSPF's link-state advertisements (LSAs) makes."""

from collections.abc import Iterable, Mapping

from msgspec import Struct

from routerd.topology.formats.dumps.database import Direction, TeDatabase
from routerd.topology.limits import MAX_LINKS, MAX_ROUTERS, LimitError

MAX_LSAS = 2 * MAX_LINKS + 3 * MAX_ROUTERS


class TeLsa(Struct, gc=False):
    """The newest version of a TE LSA that is not withdrawn."""

    router: str
    id: str
    address: str | None
    """The router's TE address, which may differ from its id."""
    directions: list[Direction]


def check_count(lsas: int) -> None:
    """Refuse more LSAs than a network within the limits has."""
    if lsas > MAX_LSAS:
        raise LimitError(f"the database is over the limit of {MAX_LSAS:,} LSAs")


def te_database(lsas: Iterable[TeLsa], names: Mapping[str, str]) -> TeDatabase:
    """In the order of the addresses, so that the order of the LSAs does not matter."""
    ordered = sorted(lsas, key=lambda lsa: (_numeric(lsa.router), _numeric(lsa.id)))
    addresses = {lsa.router: lsa.address for lsa in ordered if lsa.address}
    by_address = {address: router for router, address in addresses.items()}
    database = TeDatabase()
    for lsa in ordered:
        name = names.get(lsa.router) or names.get(addresses.get(lsa.router, ""))
        database.routers[lsa.router] = name or lsa.router
        database.directions += lsa.directions
    for direction in database.directions:
        if not direction.to_lan and direction.target not in database.routers:
            direction.target = by_address.get(direction.target, direction.target)
            database.names[direction.target] = names.get(direction.target, direction.target)
    database.directions.sort(key=lambda direction: _numeric(direction.local or ""))
    return database


def _numeric(address: str) -> list[str]:
    return [part.zfill(3) for part in address.split(".")]
