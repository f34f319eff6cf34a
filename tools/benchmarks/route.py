"""One bandwidth-constrained route on 1,000 routers: `RouteFinder` against graph libraries.

Each query is a random pair and a random bandwidth. A peer is given a graph from which the narrow
links have already been removed, off the clock, and only finds a route of the fewest hops.
"""

from collections.abc import Callable, Iterator
from random import Random
from time import process_time

import igraph
import networkx
import rustworkx
from msgspec.structs import replace

import routerd
from routerd.topology.model import Topology
from tools.benchmarks.measure import Row

_CAPACITIES = [45_000_000, 155_000_000, 622_000_000, 2_488_000_000]
_BANDWIDTHS = [10_000_000, 100_000_000]
_QUERIES = 2_000
_ROUNDS = 5

Hops = Callable[[int, int, int], int]
"""Finds a route between two routers for a bandwidth, and gives its hop count."""


def rows() -> Iterator[Row]:
    """Microseconds a query, the best of several rounds in which all take turns."""
    rng = Random(1)
    torus = routerd.load_topology("torus:10x10x10")
    links = tuple(replace(link, capacity=(rng.choice(_CAPACITIES),) * 2) for link in torus.links)
    topology = replace(torus, links=links)
    peers = _peers(topology)
    queries = [(*rng.sample(range(1000), 2), rng.choice(_BANDWIDTHS)) for _ in range(_QUERIES)]
    ours = {name: _finder(topology, name) for name in ("qos-table", "widest-shortest")}
    best = dict.fromkeys([*ours, *peers], float("inf"))
    answers = {}
    for _ in range(_ROUNDS):
        for name, hops in (ours | peers).items():
            began = process_time()
            answers[name] = [hops(a, b, bandwidth) for a, b, bandwidth in queries]
            best[name] = min(best[name], (process_time() - began) / _QUERIES * 1e6)
    if any(found != answers["NetworkX"] for found in answers.values()):
        raise AssertionError("the libraries disagree on the length of a route")
    for name in ours:
        for peer in peers:
            figures = f"{best[name]:.1f} µs", f"{peer}: {best[peer]:.0f} µs"
            yield Row(f"One route on 1,000 routers, {name}", *figures, best[peer] / best[name])


def _finder(topology: Topology, algorithm: str) -> Hops:
    finder = routerd.RouteFinder(topology, algorithm=algorithm)
    names = [site.name for site in topology.routers]

    def hops(a: int, b: int, bandwidth: int) -> int:
        routes = finder.routes(names[a], names[b], bandwidth=bandwidth)
        return len(routes[0].routers) - 1 if routes else -1

    return hops


def _peers(topology: Topology) -> dict[str, Hops]:
    size = len(topology.routers)
    number = {site.name: index for index, site in enumerate(topology.routers)}
    rust, plain, c_graph = {}, {}, {}
    for bandwidth in _BANDWIDTHS:
        wide = [link.between for link in topology.links if link.capacity[0] >= bandwidth]
        edges = [(number[a], number[b]) for a, b in wide]
        rust[bandwidth] = rustworkx.PyGraph()
        rust[bandwidth].add_nodes_from(range(size))
        rust[bandwidth].add_edges_from_no_data(edges)
        plain[bandwidth] = networkx.empty_graph(size)
        plain[bandwidth].add_edges_from(edges)
        c_graph[bandwidth] = igraph.Graph(size, edges)

    def with_rustworkx(a: int, b: int, bandwidth: int) -> int:
        found = rustworkx.dijkstra_shortest_paths(rust[bandwidth], a, b)
        return len(found[b]) - 1 if b in found else -1

    def with_networkx(a: int, b: int, bandwidth: int) -> int:
        try:
            return len(networkx.bidirectional_dijkstra(plain[bandwidth], a, b)[1]) - 1
        except networkx.NetworkXNoPath:
            return -1

    def with_igraph(a: int, b: int, bandwidth: int) -> int:
        return len(c_graph[bandwidth].get_shortest_path(a, b)) - 1

    return {"rustworkx": with_rustworkx, "NetworkX": with_networkx, "igraph": with_igraph}
