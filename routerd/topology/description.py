"""What `routerd topology` says of a network: a few figures for people, or all of it as JSON."""

from collections import Counter
from collections.abc import Callable, Sequence

from msgspec.structs import asdict

from routerd.text import plural, printable
from routerd.topology import measures
from routerd.topology.model import Link, Site, Topology
from routerd.units import SECOND, format_bandwidth, format_duration

_LISTED = 5


def as_json(topology: Topology) -> dict[str, object]:
    """The whole topology, in bit/s and seconds."""
    return {
        "routers": [_router(site) for site in topology.routers],
        "links": [_link(link) for link in topology.links],
        "demands": [
            {"from": demand.source, "to": demand.destination, "volume": demand.volume}
            for demand in topology.demands
        ],
        "components": len(measures.components(measures.neighbors(topology))),
        "notes": topology.notes,
    }


def _router(site: Site) -> dict[str, object]:
    stated = {key: value for key, value in asdict(site).items() if value is not None}
    if stated.pop("buffer_off"):
        stated["buffer"] = None
    if not site.lan:
        del stated["lan"]
    return stated


def _link(link: Link) -> dict[str, object]:
    out, back = _direction(link), _direction(link.reversed())
    differing = {f"{key}_back": value for key, value in back.items() if value != out[key]}
    if out["reservable"] == back["reservable"] == 1:
        del out["reservable"]
    return {"between": link.between, "capacity": link.capacity, **out, **differing}


def _direction(link: Link) -> dict[str, object]:
    return {
        "delay": link.delay_ns / SECOND,
        "metric": link.metric,
        "reservable": link.reservable,
        "colors": link.colors,
        "srlgs": link.srlgs,
    }


def figures(topology: Topology) -> list[tuple[str, str]]:
    """Each figure's name and value."""
    adjacent = measures.neighbors(topology)
    rows = [
        ("routers", _routers(topology)),
        ("links", _links(topology)),
        ("parts", _parts(measures.components(adjacent))),
    ]
    ways = [way for link in topology.links for way in (link, link.reversed())]
    if topology.links:
        degrees = list(map(len, adjacent))
        rows += [
            ("degree", f"{_span(degrees, str)}, mean {sum(degrees) / len(degrees):.2f}"),
            *_distances(adjacent),
            ("capacity", _capacities(topology)),
            ("delay", _span([way.delay_ns for way in ways], format_duration)),
        ]
    if colors := {name for way in ways for name in way.colors}:
        rows.append(("colors", _names(colors)))
    if srlgs := {name for way in ways for name in way.srlgs}:
        rows.append(("srlgs", _names(srlgs)))
    if topology.demands:
        rows.append(("demands", f"{len(topology.demands):,}"))
    return rows


def _routers(topology: Topology) -> str:
    lans = sum(site.lan for site in topology.routers)
    routers = f"{len(topology.routers) - lans:,}"
    return f"{routers}, and {plural(lans, 'LAN')}" if lans else routers


def _links(topology: Topology) -> str:
    links, pairs = len(topology.links), len({frozenset(link.between) for link in topology.links})
    return f"{links:,}" if pairs == links else f"{links:,}, on {plural(pairs, 'pair')} of routers"


def _names(groups: set[str]) -> str:
    more = f" and {len(groups) - _LISTED:,} more" if len(groups) > _LISTED else ""
    return ", ".join(map(printable, sorted(groups)[:_LISTED])) + more


def _parts(parts: list[list[int]]) -> str:
    if len(parts) <= 1:
        return str(len(parts))
    lone = sum(len(part) == 1 for part in parts)
    text = f"{len(parts):,}, the largest of {plural(len(parts[0]), 'router')}"
    return f"{text}; {plural(lone, 'lone router')}" if lone else text


def _distances(adjacent: measures.Neighbors) -> list[tuple[str, str]]:
    found = measures.distances(adjacent)
    diameter, mean = plural(found.diameter, "hop"), f"{found.mean_hops:.2f}"
    if found.sources < len(adjacent):
        diameter = f"at least {diameter}"
        mean = f"about {mean}, from a sample of {found.sources:,} routers"
    return [("diameter", diameter), ("mean hops", mean)]


def _capacities(topology: Topology) -> str:
    counts = Counter(link.capacity for link in topology.links)
    if len(counts) > _LISTED:
        return _span([bits for capacity in counts for bits in capacity], format_bandwidth)
    return ", ".join(
        f"{count:,} × {'/'.join(map(format_bandwidth, dict.fromkeys(capacity)))}"
        for capacity, count in sorted(counts.items())
    )


def _span(values: Sequence[int], show: Callable[[int], str]) -> str:
    return " to ".join(dict.fromkeys((show(min(values)), show(max(values)))))
