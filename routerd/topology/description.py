"""What `routerd topology` says of a network: a few figures for people, or all of it as JSON."""

from collections import Counter
from collections.abc import Callable, Sequence

from msgspec.structs import asdict

from routerd.text import plural
from routerd.topology import measures
from routerd.topology.model import Topology
from routerd.units import SECOND, format_bandwidth, format_duration

_LISTED = 5


def as_json(topology: Topology) -> dict[str, object]:
    """The whole topology, in bit/s and seconds."""
    return {
        "routers": [
            {key: value for key, value in asdict(site).items() if value is not None}
            for site in topology.routers
        ],
        "links": [
            {
                "between": link.between,
                "capacity": link.capacity,
                "delay": link.delay_ns / SECOND,
                "metric": link.metric,
            }
            | ({} if link.reservable == 1 else {"reservable": link.reservable})
            for link in topology.links
        ],
        "demands": [
            {"from": demand.source, "to": demand.destination, "volume": demand.volume}
            for demand in topology.demands
        ],
        "components": len(measures.components(measures.neighbors(topology))),
        "notes": topology.notes,
    }


def figures(topology: Topology) -> list[tuple[str, str]]:
    """Each figure's name and value."""
    adjacent = measures.neighbors(topology)
    rows = [
        ("routers", f"{len(topology.routers):,}"),
        ("links", _links(topology)),
        ("parts", _parts(measures.components(adjacent))),
    ]
    if topology.links:
        degrees = list(map(len, adjacent))
        rows += [
            ("degree", f"{_span(degrees, str)}, mean {sum(degrees) / len(degrees):.2f}"),
            *_distances(adjacent),
            ("capacity", _capacities(topology)),
            ("delay", _span([link.delay_ns for link in topology.links], format_duration)),
        ]
    if topology.demands:
        rows.append(("demands", f"{len(topology.demands):,}"))
    return rows


def _links(topology: Topology) -> str:
    links, pairs = len(topology.links), len({frozenset(link.between) for link in topology.links})
    return f"{links:,}" if pairs == links else f"{links:,}, on {plural(pairs, 'pair')} of routers"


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
