"""The peer for simulation: the cube as a researcher would script it, on SimPy and NetworkX.

Run as: python -m tools.benchmarks.peers.simpy_cube [SIDE [DURATION]]

The same work as `simulation.cube`, less the signalling messages: 85% load, accurate link
state, a minimum-cost graph per router every 5 s and after a routing failure, and
depth-first extraction with a feasibility check.
"""

import json
import math
import random
import sys
import time
from collections.abc import Generator
from typing import Any

import networkx as nx
import simpy

SIDE = int(sys.argv[1]) if len(sys.argv) > 1 else 5
DURATION = float(sys.argv[2]) if len(sys.argv) > 2 else 600.0
WARMUP = DURATION / 3
LEVELS = 5

Link = dict[str, Any]
Process = Generator[simpy.Event, None, None]

rng = random.Random(1)
graph = nx.convert_node_labels_to_integers(nx.grid_graph([SIDE] * 3, periodic=True)).to_directed()
nx.set_edge_attributes(graph, 0.0, "used")
nx.set_edge_attributes(graph, 101, "weight")
mean_hops = sum(nx.shortest_path_length(graph, 0).values()) / (len(graph) - 1)
rate = 0.85 * graph.number_of_edges() / (46.8 * 0.03 * mean_hops)
env = simpy.Environment()
parents: dict[int, dict[int, list[int]]] = {}
counts = {"calls": 0, "counted": 0, "blocked": 0}


def recompute(source: int) -> None:
    parents[source] = nx.dijkstra_predecessor_and_distance(graph, source)[0]


def extract(source: int, node: int, bandwidth: float, dead: set[int]) -> list[Link] | None:
    if node == source:
        return []
    for parent in parents[source][node]:
        link = graph[parent][node]
        if parent not in dead and link["used"] + bandwidth <= 1:
            route = extract(source, parent, bandwidth, dead)
            if route is not None:
                return [*route, link]
    dead.add(node)
    return None


def book(route: list[Link], bandwidth: float) -> None:
    for link in route:
        link["used"] += bandwidth
        link["weight"] = 101 + math.ceil(round(link["used"] ** 2 * (LEVELS - 1), 9))


def call(route: list[Link], bandwidth: float) -> Process:
    book(route, bandwidth)
    yield env.timeout(46.8 * 0.6 * rng.paretovariate(2.5))
    book(route, -bandwidth)


def background(source: int) -> Process:
    yield env.timeout(rng.uniform(0, 5))
    while True:
        recompute(source)
        yield env.timeout(5)


def arrivals() -> Process:
    while True:
        yield env.timeout(rng.expovariate(rate))
        source, target = rng.sample(range(len(graph)), 2)
        bandwidth = rng.uniform(0, 0.06)
        route = extract(source, target, bandwidth, set())
        if route is None:
            recompute(source)
            route = extract(source, target, bandwidth, set())
        if route is not None:
            env.process(call(route, bandwidth))
        counts["calls"] += 1
        if env.now > WARMUP:
            counts["counted"] += 1
            counts["blocked"] += route is None


started = time.process_time()
for router in graph:
    recompute(router)
    env.process(background(router))
env.process(arrivals())
env.run(DURATION)
seconds = time.process_time() - started
print(
    json.dumps(
        {
            "calls": counts["calls"],
            "blocking": round(counts["blocked"] / counts["counted"], 4),
            "cpu_seconds": round(seconds, 2),
            "calls_per_cpu_second": round(counts["calls"] / seconds),
        }
    )
)
