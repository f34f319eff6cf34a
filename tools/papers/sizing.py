"""Links that are sized for even traffic, as in the paper on path caching (section 3).

`python -m tools.papers.sizing` writes the two topologies again.
"""

import csv
from collections import Counter
from io import StringIO
from itertools import pairwise
from pathlib import Path
from statistics import fmean

from routerd import load_topology

FOLDER = Path(__file__).parents[2] / "scenarios" / "papers"
SOURCES = {"sized-mesh.csv": "grid:4x4", "sized-isp.csv": str(FOLDER / "mci-pairs.csv")}
MEAN_CAPACITY = 120
"""Mb/s: the middle of the paper's range for its mesh."""

Pair = tuple[str, str]


def even_loads(pairs: list[Pair]) -> dict[Pair, float]:
    """By link, its traffic if each router sends 1 to each other, over all the shortest routes."""
    neighbors: dict[str, list[str]] = {}
    for one, other in pairs:
        neighbors.setdefault(one, []).append(other)
        neighbors.setdefault(other, []).append(one)
    loads = dict.fromkeys(map(frozenset, pairs), 0.0)
    for source in neighbors:
        routes = [[source]]
        reached = {source}
        while routes:
            routes = [[*r, far] for r in routes for far in neighbors[r[-1]] if far not in reached]
            ends = Counter(route[-1] for route in routes)
            reached |= ends.keys()
            for route in routes:
                for link in pairwise(route):
                    loads[frozenset(link)] += 1 / ends[route[-1]]
    return {pair: loads[frozenset(pair)] for pair in pairs}


def sized(source: str) -> str:
    """The topology as a table, with each link's capacity in proportion to its even load."""
    loads = even_loads([link.between for link in load_topology(source).links])
    scale = MEAN_CAPACITY / fmean(loads.values())
    text = StringIO()
    text.write("# Each link is sized for even traffic, by tools/papers/sizing.py.\n")
    rows = [(*pair, f"{load * scale:.0f}Mbps") for pair, load in loads.items()]
    csv.writer(text, lineterminator="\n").writerows([("from", "to", "capacity"), *rows])
    return text.getvalue()


if __name__ == "__main__":
    for name, topology in SOURCES.items():
        (FOLDER / name).write_text(sized(topology), "utf-8")
