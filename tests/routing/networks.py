"""Small networks, and brute force over their routes."""

from random import Random

from routerd.routing.catalog import OPTIONS, create
from routerd.routing.graph import Graph
from routerd.units import UNLIMITED
from routerd.wire.request import Request

MBPS = 1_000_000
NONE = frozenset()


def network(*links):
    """A graph of (one, other, capacity[, metric]) links. A capacity may be (out, back)."""
    graph = Graph(1 + max(max(link[:2]) for link in links), 2 * len(links))
    for index, (one, other, capacity, *metric) in enumerate(links):
        out, back = capacity if isinstance(capacity, tuple) else (capacity, capacity)
        for link, near, far, rate in (
            (2 * index, one, other, out),
            (2 * index + 1, other, one, back),
        ):
            graph.source[link], graph.target[link] = near, far
            graph.capacity[link] = graph.available[link] = rate
            graph.metric[link] = metric[0] if metric else 1
            graph.buffer[link] = UNLIMITED
            graph.usable[link] = 1
    return graph


def torus(side, rng=None):
    """A square torus of 100 b/s links, loaded at random if a generator is given."""
    ends = []
    for router in range(side * side):
        row, column = divmod(router, side)
        ends += [(router, row * side + (column + 1) % side), (router, (router + side) % side**2)]
    graph = network(*[(*pair, 100) for pair in ends])
    for link in range(graph.link_count if rng else 0):
        graph.available[link] = rng.randint(0, 100)
    return graph


def cut(graph, link):
    graph.usable[link] = graph.usable[link ^ 1] = 0
    graph.version += 1


def random_cases(count):
    """Graphs with parallel, asymmetric, full and dead links and many ties, and a call from 0."""
    for seed in range(count):
        rng = Random(seed)
        routers = rng.randint(3, 7)
        pairs = [(rng.randrange(routers - 1), routers - 1)]
        pairs += [rng.sample(range(routers), 2) for _ in range(rng.randint(routers, 2 * routers))]
        graph = network(
            *[(*pair, (rng.randint(4, 8) * MBPS, rng.randint(4, 8) * MBPS)) for pair in pairs]
        )
        for link in range(graph.link_count):
            graph.available[link] -= rng.randint(0, 4) * MBPS
            graph.metric[link] = rng.randint(0, 4)
            graph.delay[link] = rng.randint(0, 5) * 1_000_000
        if rng.random() < 0.3:
            cut(graph, rng.randrange(graph.link_count))
        yield graph, Request(rng.randrange(1, routers), rng.randint(0, 4) * MBPS), rng


def start(name, graph, source=0, seed=1, **options):
    """An algorithm that is ready for calls."""
    algorithm = create(OPTIONS[name](**options), graph, source, Random(seed))
    recompute(algorithm)
    return algorithm


def recompute(algorithm, refused=NONE):
    """Precompute as the planner would, and count the pauses."""
    return len(list(algorithm.precompute(refused))) if algorithm.schedule else 0


def all_routes(graph, destination, source=0, avoid=NONE):
    """Every loop-free route over usable links."""

    def onward(router, passed, links):
        if router == destination:
            yield links
            return
        for link in range(graph.link_count):
            far = graph.target[link]
            leaves = graph.source[link] == router and graph.usable[link]
            if leaves and far not in passed and link not in avoid:
                yield from onward(far, passed | {far}, (*links, link))

    return list(onward(source, {source}, ()))


def fitting_routes(graph, request, avoid=NONE):
    return [
        links
        for links in all_routes(graph, request.destination, avoid=avoid)
        if width(graph, links) >= request.bandwidth
        and width_back(graph, links) >= request.return_bandwidth
    ]


def width(graph, links):
    return min(graph.available[link] for link in links)


def width_back(graph, links):
    return min(graph.available[link ^ 1] for link in links)


def routers(graph, route):
    return [graph.source[route.links[0]], *(graph.target[link] for link in route.links)]


def assert_best(route, candidates, rank):
    """The route is one of the candidates and none ranks before it; or there is neither."""
    if not candidates:
        assert route is None
    else:
        assert route.links in candidates
        assert rank(route.links) == min(map(rank, candidates))
