"""Le Boudec and Przygienda's experiment (section 6): extremal routes in three dimensions.

Each network has a share of all possible links, drawn at random. A link's cost and its capacity
each way are independent, and uniform below 2¹⁶. One router finds its routes to all the others.
"""

from collections.abc import Callable, Iterator
from itertools import combinations, product
from math import log
from statistics import fmean, median
from time import process_time

from routerd import RouteFinder
from routerd.results.sweep.intervals import estimate
from routerd.results.sweep.tables import PointFigures
from routerd.seeds import stream
from routerd.topology.model import Link, Site, Topology
from tools.papers.claims import POSITIVE, Claim, Range, about, under
from tools.papers.evidence import Experiment, paired
from tools.papers.model import trees
from tools.papers.tables import percent, table

SIZES = ("10", "20", "30", "40", "50")
CONNECTIVITIES = ("10%", "20%", "30%", "40%")
NETWORKS = 60
_BOUNDS_TRIED = 8  # of the model's outer loop, which has one for each link

_WEIGHTS = range(1, 2**16)


def measure(seeds: range) -> Experiment:
    """For a network from each seed: its routes, our time, and the model's share of the trees."""
    points = []
    for size, connectivity in product(SIZES, CONNECTIVITIES):
        figures: dict[str, dict[int, float]] = {"routes": {}, "time": {}, "trees": {}}
        for seed in seeds:
            topology = random_network(int(size), int(connectivity.rstrip("%")) / 100, seed)
            figures["routes"][seed], figures["time"][seed] = _search(topology)
            figures["trees"][seed] = _share_of_trees(topology)
        points.append(PointFigures({"routers": size, "connectivity": connectivity}, figures))
    return Experiment("extremal", points)


def random_network(size: int, connectivity: float, seed: int) -> Topology:
    """A network as the paper draws them."""
    rng = stream(seed, "extremal", size, connectivity)
    names = [f"r{number}" for number in range(size)]
    pairs = list(combinations(names, 2))
    links = (
        Link(pair, (rng.choice(_WEIGHTS), rng.choice(_WEIGHTS)), 0, rng.choice(_WEIGHTS))
        for pair in rng.sample(pairs, round(connectivity * len(pairs)))
    )
    return Topology(tuple(map(Site, names)), tuple(links))


def _search(topology: Topology) -> tuple[float, float]:
    """The source is on a link drawn at random. Its first question makes it build its table."""
    finder = RouteFinder(topology, "extremal", bidirectional=True)
    source, neighbor = topology.links[0].between
    started = process_time()
    finder.routes(source, neighbor)
    taken = process_time() - started
    counts = (len(finder.routes(source, s.name)) for s in topology.routers if s.name != source)
    return fmean(count for count in counts if count), taken


def _share_of_trees(topology: Topology) -> float:
    number = {site.name: number for number, site in enumerate(topology.routers)}
    links = [
        trees.Link(number[k.between[0]], number[k.between[1]], int(k.metric), *k.capacity)
        for k in topology.links
    ]
    return trees.share_computed(links, links[0].one, max(1, len(links) // _BOUNDS_TRIED))


def tables(experiment: Experiment) -> dict[str, str]:
    """By size and connectivity: the routes with the time for a table, and the share of trees."""
    routes, time, share = map(experiment.figure, ("routes", "time", "trees"))

    def found(*at: str) -> str:
        return f"{estimate([*routes(*at).by_seed.values()])} in {time(*at).mean * 1e3:.2f} ms"

    def grid(entry: Callable[..., str]) -> str:
        rows = ((size, *(entry(size, each) for each in CONNECTIVITIES)) for size in SIZES)
        return table(("Routers", *CONNECTIVITIES), rows)

    return {"routes": grid(found), "trees": grid(lambda *at: percent(share(*at)))}


def claims(experiment: Experiment) -> Iterator[Claim]:
    """Each claim, with our figure."""
    routes, time = map(experiment.figure, ("routes", "time"))
    yield Claim(
        "50 routers at 30% have 45 extremal routes for each destination",
        "routes",
        routes("50", "30%"),
        "routes",
        about(45),
    )
    yield Claim(
        "There are more routes in a larger network",
        "routes, 50 routers − 40",
        routes("50") - routes("40"),
        "routes",
        POSITIVE,
    )
    yield Claim(
        "There are more routes in a denser network",
        "routes, at 40% − at 30%",
        routes("40%") - routes("30%"),
        "routes",
        POSITIVE,
    )
    yield Claim(
        "At a fixed degree, the time grows no faster than the fourth power of the size",
        "exponent, from 20 routers at 40% to 40 routers at 20%",
        paired(lambda both: log(both[0] / both[1], 2), time("40", "20%"), time("20", "40%")),
        "",
        under(4),
    )
    yield Claim(
        "Typically only 10–15% of the trees are computed",
        "trees in the model, as the median of the 20 kinds of network",
        paired(median, *(experiment.figure("trees")(*at) for at in product(SIZES, CONNECTIVITIES))),
        "%",
        Range(10, 15),
    )
    yield Claim(
        "30 routers at 30% take 0.1–0.2 s, on a workstation of 1995",
        "CPU time for one router's table",
        time("30", "30%"),
        "ms",
        None,
    )
