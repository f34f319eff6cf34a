"""Places routers on the map: where the topology says, or else by how they are linked.

Without any positions it is pivot MDS (Brandes and Pich), then stress majorisation (Gansner,
Koren and North). NetworkX's layouts need SciPy at these sizes.
"""

import numpy as np
from numpy.typing import NDArray

from routerd.topology.model import Site, Topology
from routerd.topology.numbering import Numbering

Points = NDArray[np.float64]
Pairs = NDArray[np.intp]

_MOST_PAIRS = 1_500_000  # of routers, or of routers and links, in one array
_PIVOTS = 50
_ROUNDS = 40
_ELBOW_ROOM = 0.045  # of the map's side, between the routers of a small network
_STRETCH = 1.5  # screens are wide
_GOLDEN_ANGLE = np.pi * (3 - np.sqrt(5))


class MapLayout:
    """`points` has a row of x and y for each router. They lie within 0 to 1, and y runs down."""

    def __init__(self, topology: Topology, numbering: Numbering) -> None:
        self._ends: Pairs = np.array(numbering.source, dtype=np.intp).reshape(-1, 2)
        points = _geographic(topology.routers)
        if np.isnan(points).all():
            points = np.array([(site.x, site.y) for site in topology.routers], dtype=float)
        missing = ~np.isfinite(points.sum(axis=1))
        self.unplaced = int(missing.sum())
        if self.unplaced > len(points) - 2:  # one position alone fixes nothing
            self.unplaced = len(points)
            points = _by_hops(numbering)
        else:
            points[:, 1] *= -1
            points[~missing] = _fitted(points[~missing])
            _settle_among_neighbours(points, missing, self._ends)
        self.points = _fitted(_pushed_apart(_fitted(points)))

    def obstructed(self) -> list[int]:
        """The two-way links that would run through another router if they were drawn straight."""
        if len(self.points) * len(self._ends) > _MOST_PAIRS:
            return []
        places = self.points @ np.array([1, 1j])
        start, end = places[self._ends.T]
        # Each router as seen from each link: 0 at the link's start, and 1 at its end.
        seen = (places - start[:, None]) / (end - start + 1e-12)[:, None]
        is_in_the_way = (abs(seen.real - 0.5) < 0.48) & (abs(seen.imag) < 0.02)
        return [int(link) for link in np.flatnonzero(is_in_the_way.any(axis=1))]


def _geographic(sites: tuple[Site, ...]) -> Points:
    """An equirectangular map, cut where the routers leave the widest gap. NaN is unknown."""
    points = np.array([(site.lon, site.lat) for site in sites], dtype=float)
    known = np.isfinite(points.sum(axis=1))
    points[~known] = np.nan
    if known.any():
        longitudes = np.sort(points[known, 0] % 360)
        west = longitudes[np.diff(longitudes, prepend=longitudes[-1] - 360).argmax()]
        shrink = np.cos(np.radians(points[known, 1].mean()))
        points[:, 0] = (points[:, 0] % 360 - west) % 360 * shrink
    return points


def _fitted(points: Points) -> Points:
    fitted: Points = (points - points.min(axis=0)) / (np.ptp(points, axis=0).max() or 1)
    return fitted


def _sunflower(count: int) -> Points:
    """Points spread evenly over the unit disc. They break ties, the same way every time."""
    turn = np.arange(count)
    spots = np.sqrt((turn + 0.5) / count) * np.exp(1j * _GOLDEN_ANGLE * turn)
    return np.column_stack([spots.real, spots.imag])


def _settle_among_neighbours(points: Points, missing: NDArray[np.bool_], ends: Pairs) -> None:
    """Move each router without a position to the middle of its neighbours, or close to it."""
    near, far = np.concatenate([ends, ends[:, ::-1]]).T
    degree = np.bincount(near, minlength=len(points))[:, None]
    free = missing & (degree[:, 0] > 0)
    nudge = _sunflower(len(points))
    points[missing] = points[~missing].mean(axis=0) + nudge[missing] / 2
    for _ in range(_ROUNDS):
        total = np.zeros_like(points)
        np.add.at(total, near, points[far])
        points[free] = total[free] / degree[free] + _ELBOW_ROOM * nudge[free]


def _by_hops(numbering: Numbering) -> Points:
    """Points whose distances match the hops between the routers, with the long side level."""
    count = len(numbering.names)
    if count < 3 or not numbering.links:
        return _sunflower(count)
    is_small = count**2 <= _MOST_PAIRS
    pivots = range(0, count, 1 if is_small else count // _PIVOTS)
    hops = np.array([numbering.graph.hops_from(pivot) for pivot in pivots], dtype=float).T
    hops[hops < 0] = hops.max() + 1
    squares = hops[:, :: max(1, len(pivots) // _PIVOTS)] ** 2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1)[:, None] + squares.mean()
    axes, weights, _ = np.linalg.svd(centred, full_matrices=False)
    points = _fitted(axes[:, :2] * np.sqrt(weights[:2])) * hops.max() + _sunflower(count) / 2
    if is_small:
        points = _relaxed(points, hops)
    points -= points.mean(axis=0)
    level: Points = points @ np.linalg.svd(points, full_matrices=False)[2].T
    level *= np.where(level[0] > 0, -1, 1)  # the first router goes towards the top left
    level[:, 0] *= _STRETCH
    return level


def _relaxed(points: Points, hops: Points) -> Points:
    weight = np.divide(1, hops**2, out=np.zeros_like(hops), where=hops > 0).astype(np.float32)
    pull = (weight * hops).astype(np.float32)
    total = weight.sum(axis=1)[:, None]
    for _ in range(_ROUNDS * (5 if len(points) < 200 else 1)):
        push = pull / _distances(points)
        points = ((weight - push) @ points + push.sum(axis=1)[:, None] * points) / total
    return points


def _distances(points: Points) -> NDArray[np.float32]:
    """Between each two points. A point is infinitely far from itself, so it exerts no force."""
    x, y = points.T.astype(np.float32)
    apart: NDArray[np.float32] = np.sqrt((x[:, None] - x) ** 2 + (y[:, None] - y) ** 2) + 1e-6
    np.fill_diagonal(apart, np.inf)
    return apart


def _pushed_apart(points: Points) -> Points:
    """Routers in one city would hide each other, and the links between them."""
    count = len(points)
    room = min(_ELBOW_ROOM, 0.3 / np.sqrt(count))
    if count**2 > _MOST_PAIRS:
        return points
    crowded = _distances(points).min(axis=1) < room / 10
    points[crowded] += _sunflower(count)[crowded] * room / 2
    for _ in range(_ROUNDS // 2):
        push = np.maximum(0, room / _distances(points) - 1) / 4
        points = points + push.sum(axis=1)[:, None] * points - push @ points
    return points
