from itertools import combinations
from math import dist

import pytest

from routerd import load_topology
from routerd.report.page.layout import MapLayout
from routerd.topology.model import Link, Site, Topology
from routerd.topology.numbering import Numbering


def laid_out(topology):
    return MapLayout(topology, Numbering(topology))


def places(sites, pairs=()):
    links = tuple(Link(tuple(pair), (1, 1), 0) for pair in pairs)
    points = laid_out(Topology(tuple(sites), links)).points.tolist()
    return {site.name: point for site, point in zip(sites, points, strict=True)}


def test_north_is_up_and_a_map_may_span_the_date_line():
    at = places([Site("Tokyo", 36, 140), Site("Sydney", -34, 151), Site("Seattle", 48, -122)])
    assert sorted(at, key=lambda name: at[name][0]) == ["Tokyo", "Sydney", "Seattle"]
    assert sorted(at, key=lambda name: at[name][1]) == ["Seattle", "Tokyo", "Sydney"]


def test_a_router_without_a_position_goes_between_its_neighbours():
    at = places([Site("A", 0, 0), Site("B"), Site("C", 0, 10), Site("D", 10, 0)], ["AB", "BC"])
    assert dist(at["B"], [0.5, at["A"][1]]) < 0.05


@pytest.mark.parametrize("position", [(), (50, 8)])
@pytest.mark.parametrize("pairs", [[], ["AB"], ["AB", "AC", "AD", "AE"], ["AB", "CD", "DE"]])
def test_no_router_hides_another(position, pairs):
    at = places([Site(name, *position) for name in "ABCDE"], pairs)
    assert all(dist(a, b) > 0.03 for a, b in combinations(at.values(), 2))
    assert all(0 <= part <= 1 for point in at.values() for part in point)


@pytest.mark.parametrize("side", [6, 40])
def test_a_grid_without_positions_is_unfolded(side):
    grid = load_topology(f"grid:{side}x{side}")
    at = places([Site(site.name) for site in grid.routers], [link.between for link in grid.links])
    assert max(dist(*(at[name] for name in link.between)) for link in grid.links) < 3 / side


def test_the_links_that_wrap_round_a_torus_are_the_ones_that_bow():
    torus = load_topology("torus:4x4")
    ends = [[int(name[1:]) for name in link.between] for link in torus.links]
    assert laid_out(torus).obstructed() == [k for k, (a, b) in enumerate(ends) if a > b]
