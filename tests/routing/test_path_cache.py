import pytest

from routerd.units import SECOND
from routerd.wire.request import Request
from tests.routing.networks import NONE, cut, network, start


def call(algorithm, bandwidth=1, avoid=NONE, at=0):
    """The first link of the route that a call to router 1 gets."""
    algorithm.tick(at * SECOND)
    return algorithm.select(Request(1, bandwidth), avoid).links[0]


def parallel(**options):
    """A cache that holds three parallel links, 0, 2 and 4, of widths 3, 5 and 7."""
    algorithm = start("path-cache", network(*[(0, 1, width) for width in (3, 5, 7, 1)]), **options)
    for link in (0, 2, 4):
        assert call(algorithm, avoid={0, 2, 4} - {link}) == link
    return algorithm


def test_a_second_call_needs_no_search():
    algorithm = start("path-cache", network((0, 1, 5)))
    assert [call(algorithm), call(algorithm)] == [0, 0]
    assert (algorithm.searches, algorithm.cache_hits) == (1, 1)


def test_the_shortest_cached_route_wins_over_a_wider_one():
    algorithm = start("path-cache", network((0, 1, 2), (0, 2, 9), (2, 1, 9)))
    assert [call(algorithm, 1), call(algorithm, 5), call(algorithm, 1)] == [0, 2, 0]


@pytest.mark.parametrize(
    ("select", "links"), [("widest", {4}), ("tightest", {2}), ("round-robin", {2, 4})]
)
def test_select_chooses_among_the_routes_that_fit(select, links):
    algorithm = parallel(select=select)
    assert {call(algorithm, 4), call(algorithm, 4)} == links


@pytest.mark.parametrize(("select", "lost"), [("widest", 0), ("tightest", 4), ("round-robin", 2)])
def test_a_full_cache_gives_up_the_route_that_select_wants_last(select, lost):
    algorithm = parallel(select=select, size=3)
    call(algorithm, avoid={0, 4})
    assert call(algorithm, avoid={0, 2, 4}) == 6
    searches = algorithm.searches
    for link in sorted({0, 2, 4} - {lost}):
        call(algorithm, avoid={0, 2, 4, 6} - {link})
    assert algorithm.searches == searches


def test_a_full_cache_gives_up_a_longer_route_first():
    algorithm = start("path-cache", network((0, 1, 3), (0, 1, 2), (0, 2, 9), (2, 1, 9)), size=2)
    assert [call(algorithm), call(algorithm, 5), call(algorithm, avoid={0, 4})] == [0, 4, 2]
    call(algorithm)
    assert algorithm.searches == 3
    call(algorithm, 5)
    assert algorithm.searches == 4


@pytest.mark.parametrize(("update", "searches"), [("refresh", 3), ("flush", 4), ("expire", 4)])
def test_widths_are_stale_until_the_update(update, searches):
    algorithm = parallel(update=update)
    algorithm.graph.available[4] = 2
    assert call(algorithm) == 4
    assert call(algorithm, at=5) == 2
    assert algorithm.searches == searches


def test_each_route_expires_at_its_own_time():
    algorithm = start("path-cache", network((0, 1, 3), (0, 1, 5)), update="expire")
    assert [call(algorithm), call(algorithm, avoid={2}, at=3)] == [2, 0]
    assert [call(algorithm, at=4), call(algorithm, at=6), call(algorithm, at=8)] == [2, 0, 2]


def test_a_cached_route_is_passed_over_if_its_own_link_or_its_way_back_is_full():
    algorithm = parallel()
    algorithm.graph.available[4] = algorithm.graph.available[3] = 0
    assert call(algorithm) == 2
    assert algorithm.select(Request(1, 1, return_bandwidth=1), NONE).links == (0,)
    assert algorithm.cache_hits == 2


def test_a_topology_change_empties_the_cache():
    algorithm = parallel()
    cut(algorithm.graph, 6)
    call(algorithm)
    assert algorithm.cache_hits == 0
