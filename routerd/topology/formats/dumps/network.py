"""Makes routers and links of a TE database, by the same rules for every dump.

1. A link that several areas, levels or protocols advertise counts once.
2. An adjacency without TE is not advertised, unless the whole dump has no TE.
3. A link that only one end advertises is left out, unless the dump holds one router alone.
4. A LAN is a node of its own. A router's link to it has that router's values.
5. A missing TE metric is the IGP's. Any other missing value is that of the way back.
6. No more is reservable than the capacity, and nothing starts reserved.

Each rule says in a note what it did.
"""

from collections import Counter
from collections.abc import Hashable

from routerd.text import plural
from routerd.topology.formats.dumps.bandwidth import UNSET
from routerd.topology.formats.dumps.database import Direction, TeDatabase
from routerd.topology.formats.dumps.pairing import pair
from routerd.topology.limits import checked_groups
from routerd.topology.parsed import ParsedEdge, ParsedFile, ParsedNode
from routerd.units import MICROSECOND, format_bandwidth

_EXAMPLES = 3
_SHARED = {"capacity": "capacity", "metric": "metric", "delay_us": "delay"}


def add_network(database: TeDatabase, parsed: ParsedFile) -> None:
    """Add the database's routers, LANs and links."""
    with parsed.at(None):
        for router, name in database.routers.items():
            parsed.add_node(ParsedNode(router, name=name))
    directions = _with_te(database, parsed)
    one_ended = [d for d in directions if _is_off_lan(d, database)]
    directions = _once([d for d in directions if not _is_off_lan(d, database)], parsed)
    links = _links(directions, database, parsed, one_ended)
    for out, back in links:
        with parsed.at(out.line):
            _add_link(out, back, database, parsed)
    if links and all(out.metric is None for out, _ in links):
        parsed.notes.append("the dump has no metrics, so every link has the default")
    _note_left_out(one_ended, "link", "that only one end advertises", database, parsed)
    _note_gaps(directions, database, parsed)
    if reserved := sum(_reserved(way) for link in links for way in link if way):
        amount = format_bandwidth(reserved)
        parsed.notes.append(f"{amount} that was reserved when the dump was taken is not loaded")


def _with_te(database: TeDatabase, parsed: ParsedFile) -> list[Direction]:
    """Rule 2."""
    directions = [direction for direction in database.directions if direction.has_te]
    if not directions:
        if database.directions:
            parsed.notes.append("no link has TE values, so every adjacency is taken as a link")
        return database.directions
    plain = [direction for direction in database.directions if not direction.has_te]
    _note_left_out(plain, "direction", "without TE", database, parsed)
    return directions


def _is_off_lan(direction: Direction, database: TeDatabase) -> bool:
    """Whether it leads to a LAN that does not list its router."""
    members = database.members.get(direction.target)
    return direction.to_lan and members is not None and direction.source not in members


def _once(directions: list[Direction], parsed: ParsedFile) -> list[Direction]:
    """Rule 1. Each level has its own id for a LAN, so ids that share an interface are merged."""
    kept: dict[Hashable, Direction] = {}
    parallel: Counter[Hashable] = Counter()
    same_lan: dict[str, str] = {}

    def first_id(lan: str) -> str:
        while lan in same_lan:
            lan = same_lan[lan]
        return lan

    for each in directions:
        key: Hashable = (each.source, each.local or each.target, each.to_lan)
        if not each.to_lan:  # unnumbered parallel links may look alike, so they are counted off
            key = (each.source, each.target, each.local or each.local_index)
            parallel[key, each.area] += 1
            key = (key, parallel[key, each.area])
        first = kept.setdefault(key, each)
        if each.to_lan and first_id(each.target) != first_id(first.target):
            same_lan[first_id(each.target)] = first_id(first.target)
    for each in kept.values():
        if each.to_lan:
            each.target = first_id(each.target)
    parsed.count("direction", "advertised more than once counted once", len(directions) - len(kept))
    if (areas := len({direction.area for direction in directions})) > 1:
        parsed.notes.append(f"{areas:,} areas, levels or protocols joined into one network")
    return list(kept.values())


def _links(
    directions: list[Direction], database: TeDatabase, parsed: ParsedFile, left: list[Direction]
) -> list[tuple[Direction, Direction | None]]:
    """Rule 3. The directions that make no link join `left`."""
    pairing = pair([direction for direction in directions if not direction.to_lan])
    parsed.count(
        "parallel link", "with no addresses to tell them apart paired in order", pairing.guesses
    )
    links: list[tuple[Direction, Direction | None]] = []
    taken, is_alone = set(), database.is_of_one_router
    for direction in directions:
        back = pairing.backs.get(id(direction))
        if id(direction) in taken:
            continue
        if back or direction.to_lan or (is_alone and direction.target):
            links.append((direction, back))
            taken.add(id(back))
        else:
            left.append(direction)
    return links


def _add_link(
    out: Direction, back: Direction | None, database: TeDatabase, parsed: ParsedFile
) -> None:
    target = f"LAN {out.target}" if out.to_lan else out.target
    if target not in parsed.nodes:
        parsed.add_node(ParsedNode(target, name=_far_name(out, database), lan=out.to_lan))
    ways = [out, back] if back else [out]
    for way in ways:
        _drop_unset(way, parsed)
        if way.metric is None and way.igp_metric is not None:
            parsed.count("direction", "without a TE metric given the IGP's")
            way.metric = way.igp_metric
    if back:
        _borrow(out, back, parsed)
        _borrow(back, out, parsed)
    edge = _edge(out, back, target, parsed)
    edge.back = _edge(back, out, out.source, parsed) if back else None
    parsed.add_edge(edge)


def _drop_unset(way: Direction, parsed: ParsedFile) -> None:
    unset = [name for name in ("capacity", "reservable") if getattr(way, name) in UNSET]
    parsed.count("direction", "with FRR's stand-in for an unset bandwidth, not used", bool(unset))
    for name in unset:
        setattr(way, name, None)
    if way.unreserved in UNSET or way.reservable is None:
        way.unreserved = None


def _borrow(way: Direction, other: Direction, parsed: ParsedFile) -> None:
    """Rule 5."""
    for name, word in _SHARED.items():
        if getattr(way, name) is None and getattr(other, name) is not None:
            parsed.count("direction", f"without a {word} given that of the way back")
            setattr(way, name, getattr(other, name))


def _edge(way: Direction, other: Direction | None, target: str, parsed: ParsedFile) -> ParsedEdge:
    capacity, reservable = way.capacity, way.reservable
    if reservable is None and other and other.reservable is not None:
        parsed.count("direction", "without a reservable bandwidth given that of the way back")
        reservable = other.reservable
    if capacity is None and reservable is not None:
        parsed.count("direction", "without a capacity given its reservable bandwidth")
        capacity = reservable
    if capacity is not None and reservable is not None and reservable > capacity:
        parsed.count("direction", "with more reservable than its capacity held to the capacity")
        reservable = capacity
    bits = [f"bit{bit}" for bit, digit in enumerate(f"{way.mask or 0:b}"[::-1]) if digit == "1"]
    return ParsedEdge(
        way.source,
        target,
        capacity=capacity,
        delay_ns=None if way.delay_us is None else way.delay_us * MICROSECOND,
        metric=way.metric,
        reservable_bits=reservable,
        colors=checked_groups([*way.colors, *bits]),
        srlgs=checked_groups(way.srlgs),
        into_lan=way.to_lan,
    )


def _reserved(way: Direction) -> int:
    if way.reservable is None or way.unreserved is None:
        return 0
    return max(0, way.reservable - way.unreserved)


def _note_left_out(
    directions: list[Direction], noun: str, why: str, database: TeDatabase, parsed: ParsedFile
) -> None:
    if directions:
        labels = [_label(direction, database) for direction in directions[:_EXAMPLES]]
        listed = ", ".join(labels) + (", …" if len(directions) > _EXAMPLES else "")
        parsed.notes.append(f"{plural(len(directions), noun)} {why} left out ({listed})")


def _note_gaps(directions: list[Direction], database: TeDatabase, parsed: ParsedFile) -> None:
    """The signs that the network is larger than the dump."""
    named = {d.target for d in directions if d.target and not d.to_lan}.union(
        *database.members.values()
    )
    if database.is_of_one_router:
        whole = "its links are taken to be the same both ways"
        parsed.notes.append(f"the dump is partial: it holds one router alone, so {whole}")
    elif absent := sorted(named - database.routers.keys() - database.withdrawing):
        parsed.notes.append(
            f"the dump may be partial: it names {plural(len(absent), 'router')} that it does not "
            f"describe, such as {database.name(absent[0])}"
        )
    sizes = Counter(direction.target for direction in directions if direction.to_lan)
    parsed.count("LAN", "added, where no traffic starts or ends", len(sizes))
    lone = sum(size == 1 for size in sizes.values())
    parsed.count("LAN", "with only one router, so the dump may be partial", lone)


def _far_name(direction: Direction, database: TeDatabase) -> str:
    name = database.name(direction.target)
    return f"lan-{name}" if direction.to_lan else name


def _label(direction: Direction, database: TeDatabase) -> str:
    far = _far_name(direction, database) or direction.remote or "an unknown end"
    return f"{database.name(direction.source)} to {far}"
