"""The peer for plug-ins: the example's rule as a researcher would script it, on SimPy and NetworkX.

Run as: python -m tools.benchmarks.peers.simpy_least_loaded LINKS DURATION DELIVERY

LINKS is JSON: each directed link's source, target, capacity and delay. The work is that of
`tests/examples/plugins`, less the signalling. A source routes on what was last advertised, by
NetworkX's quickest search, and has three attempts. A link is advertised when it enters another of
eight steps, at most every 200 ms, and every 30 s besides. The news reaches all at once if DELIVERY
is `instant`. If it is `wire`, it is flooded, with a bare timeout for each message.
"""

import json
import random
import sys
import time
from collections.abc import Generator
from itertools import pairwise
from math import inf
from typing import Any

import networkx as nx
import simpy

DURATION = float(sys.argv[2])
FLOODS = sys.argv[3] == "wire"
LOAD, HOLD, LEAST, MOST = 0.5, 3.0, 1e6, 9e6
EXPONENT, STEPS, HOLD_DOWN, PERIOD, ATTEMPTS = 3, 8, 0.2, 30.0, 3

Process = Generator[simpy.Event, None, None]


class Link:
    def __init__(self, source: str, target: str, capacity: float, delay: float) -> None:
        self.source, self.target, self.delay = source, target, delay
        self.back = self
        self.sequence = 0
        self.capacity = self.available = self.advertised = capacity
        self.held_until = 0.0
        self.waiting = False


rng = random.Random(1)
env = simpy.Environment()
graph: "nx.DiGraph[str]" = nx.DiGraph()  # quicker than a MultiDiGraph
links = []
for near, far, speed, delay in json.loads(sys.argv[1]):
    links.append(Link(near, far, speed, delay))
    graph.add_edge(near, far)
    graph[near][far].setdefault("links", []).append(links[-1])
for number, each in enumerate(links):
    each.back = links[number ^ 1]
routers = list(graph)
ports = {router: [link for link in links if link.source == router] for router in routers}
newest = {router: dict.fromkeys(links, 0) for router in routers}
believed = {router: {link: link.capacity for link in links} for router in routers}
bit_hops = (LEAST + MOST) / 2 * HOLD * nx.average_shortest_path_length(graph)
rate = LOAD * sum(link.capacity for link in links) / bit_hops
counts = {"calls": 0, "blocked": 0}


def find(source: str, target: str, bandwidth: float, refused: list[Link]) -> list[Link] | None:
    cheapest: dict[tuple[str, str], Link] = {}
    heard = believed[source] if FLOODS else None

    def cost(near: str, far: str, edge: dict[str, Any]) -> float | None:
        least = inf
        for link in edge["links"]:
            free = link.available if near == source else heard[link] if heard else link.advertised
            if free >= bandwidth and link not in refused:
                price = 1 + (1 - free / link.capacity) ** EXPONENT
                if price < least:
                    least, cheapest[near, far] = price, link
        return None if least == inf else least

    try:
        _, path = nx.bidirectional_dijkstra(graph, source, target, cost)
    except nx.NetworkXNoPath:
        return None
    return [cheapest[ends] for ends in pairwise(path)]


def advertise(link: Link) -> None:
    link.advertised = link.available
    if FLOODS:
        link.sequence = newest[link.source][link] = link.sequence + 1
        spread(link.source, None, link, link.sequence, link.available)


def spread(router: str, but: Link | None, link: Link, sequence: int, free: float) -> None:
    for port in ports[router]:
        if port is not but:
            env.timeout(port.delay, (port, link, sequence, free)).callbacks.append(arrive)


def arrive(event: Any) -> None:
    port, link, sequence, free = event.value
    if sequence > newest[port.target][link]:
        newest[port.target][link], believed[port.target][link] = sequence, free
        spread(port.target, port.back, link, sequence, free)


def judge(link: Link) -> None:
    step = link.capacity / STEPS
    if link.waiting or link.available // step == link.advertised // step:
        return
    if env.now >= link.held_until:
        link.held_until = env.now + HOLD_DOWN
        advertise(link)
    else:
        link.waiting = True
        env.process(hold_down(link))


def hold_down(link: Link) -> Process:
    yield env.timeout(link.held_until - env.now)
    link.waiting, link.held_until = False, env.now
    judge(link)


def refresh() -> Process:
    while True:
        yield env.timeout(PERIOD)
        for link in links:
            advertise(link)


def book(route: list[Link], bandwidth: float) -> None:
    for link in route:
        link.available -= bandwidth
        judge(link)


def call(route: list[Link], bandwidth: float) -> Process:
    book(route, bandwidth)
    yield env.timeout(rng.expovariate(1 / HOLD))
    book(route, -bandwidth)


def place(source: str, target: str, bandwidth: float) -> bool:
    refused: list[Link] = []
    while len(refused) < ATTEMPTS and (route := find(source, target, bandwidth, refused)):
        full = next((link for link in route if link.available < bandwidth), None)
        if full is None:
            env.process(call(route, bandwidth))
            return True
        refused.append(full)
    return False


def arrivals() -> Process:
    while True:
        yield env.timeout(rng.expovariate(rate))
        source, target = rng.sample(routers, 2)
        counts["calls"] += 1
        counts["blocked"] += not place(source, target, rng.uniform(LEAST, MOST))


started = time.process_time()
env.process(refresh())
env.process(arrivals())
env.run(DURATION)
seconds = time.process_time() - started
blocking = counts["blocked"] / counts["calls"]
print(json.dumps({"blocking": blocking, "calls_per_cpu_second": counts["calls"] / seconds}))
