"""A peer for flooding: tests/examples/flood.yaml as a researcher would script it on SimPy.

Run as: python -m tools.benchmarks.peers.simpy_flood [SIDE [SECONDS [unequal]]]

Each delivery is a bare timeout with a callback, which is SimPy's cheapest form. Links take 1 ms,
or from 0.5 to 5.5 ms.
"""

import json
import random
import sys
import time
from collections.abc import Generator

import networkx as nx
import simpy

SIDE = int(sys.argv[1]) if len(sys.argv) > 1 else 16
SECONDS = float(sys.argv[2]) if len(sys.argv) > 2 else 1.0
IS_UNEQUAL = sys.argv[3:] == ["unequal"]

Link = tuple[int, int]


def delay_of(low: int, high: int) -> float:
    return (500 + (low * 7919 + high * 4409) % 5000) / 1e6 if IS_UNEQUAL else 0.001


rng = random.Random(1)
graph = nx.convert_node_labels_to_integers(nx.grid_graph([SIDE] * 2, periodic=True))
neighbours = {a: [(b, delay_of(min(a, b), max(a, b))) for b in graph[a]] for a in graph}
known: dict[int, dict[Link, int]] = {router: {} for router in graph}
env = simpy.Environment()
deliveries = 0


def spread(router: int, came_from: int | None, link: Link, sequence: int) -> None:
    if sequence > known[router].get(link, 0):
        known[router][link] = sequence
        for neighbour, delay in neighbours[router]:
            if neighbour != came_from:
                env.timeout(delay, (neighbour, router, link, sequence)).callbacks.append(deliver)


def deliver(event: simpy.Event) -> None:
    global deliveries
    deliveries += 1
    spread(*event.value)  # type: ignore[misc]


def advertise(link: Link) -> Generator[simpy.Event, None, None]:
    yield env.timeout(rng.random())
    for sequence in range(1, sys.maxsize):
        spread(link[0], None, link, sequence)
        yield env.timeout(1)


for link in graph.to_directed().edges:
    env.process(advertise(link))
started = time.process_time()
env.run(SECONDS)
seconds = time.process_time() - started
print(
    json.dumps({"deliveries": deliveries, "deliveries_per_cpu_second": round(deliveries / seconds)})
)
