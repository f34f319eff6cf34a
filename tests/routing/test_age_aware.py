"""The estimates and the search, against the manual's formulas and brute force."""

from math import exp, sqrt

import pytest
from msgspec.structs import replace

from routerd.routing.algorithm import Route
from routerd.routing.kernels.beliefs import Advertised, Beliefs, level_of
from routerd.units import SECOND, UNLIMITED
from routerd.wire.request import Request
from tests.routing.networks import MBPS, NONE, all_routes, network, random_cases, start

H = 100 * SECOND
C = 100 * MBPS


def beliefs_of(graph, hold_down=0):
    """Every link has advertised its present state at time 0, under no trigger."""
    advertised = Advertised(graph.link_count, hold_down)
    beliefs = Beliefs(advertised, graph.capacity)
    advertised.holding = beliefs.holding = H
    for link, available in enumerate(graph.available):
        advertised.note(0, link, available)
        advertised.set_band(link, 0, UNLIMITED)
    return beliefs


def informed(graph, source=0):
    algorithm = start("age-aware", graph, source)
    algorithm.beliefs, algorithm.mean_call = beliefs_of(graph), 2 * MBPS
    return algorithm


def test_an_advertisement_fades_to_the_long_run_mean():
    beliefs = beliefs_of(network((0, 1, C)))
    beliefs.advertised.note(H, 0, 20 * MBPS)
    mean = C + (20 * MBPS - C) * (1 - exp(-1 / 5))
    for age in (0, 0.25, 1, 1e6):
        expected = mean + (20 * MBPS - mean) * exp(-age / 0.25)
        assert beliefs.estimate(H + int(age * H), 0) == pytest.approx(expected)


def test_nothing_ages_while_the_mean_hold_is_unknown():
    beliefs = beliefs_of(network((0, 1, C)))
    beliefs.advertised.holding = beliefs.holding = 0
    beliefs.advertised.note(H, 0, 20 * MBPS)
    assert beliefs.estimate(99 * H, 0) == 20 * MBPS


def test_feedback_moves_one_routers_mean_until_the_next_advertisement():
    graph = network((0, 1, C))
    beliefs = beliefs_of(graph)
    other = Beliefs(beliefs.advertised, graph.capacity)
    beliefs.learn(5 * H, (0,), bytes([0]))
    assert (beliefs.estimate(5 * H, 0), other.estimate(5 * H, 0)) == (0, C)
    assert beliefs.estimate(9 * H, 0) == pytest.approx(C / exp(1))
    beliefs.advertised.note(9 * H, 0, C)
    assert beliefs.estimate(9 * H, 0) == C


def test_a_link_that_was_full_long_ago_is_worth_trying_again():
    beliefs = beliefs_of(network((0, 1, C)))
    beliefs.learn(99 * H, (0,), bytes([0]))
    assert beliefs.estimate(104 * H, 0) < MBPS
    assert beliefs.estimate(104 * H + 1, 0) == C


def test_links_that_share_a_slot_do_not_share_their_feedback():
    beliefs = beliefs_of(network(*[(0, 1, C)] * 2_049))
    beliefs.learn(1, (1, 4_097), bytes([0, 51]))
    assert [beliefs.estimate(1, link) for link in (1, 4_097)] == pytest.approx([C, C / 25])


def test_silence_keeps_the_estimate_in_the_band_once_the_hold_down_has_passed():
    beliefs = beliefs_of(network((0, 1, C)), hold_down=H)
    beliefs.advertised.note(H, 0, 20 * MBPS)
    beliefs.advertised.set_band(0, 18 * MBPS, 22 * MBPS)
    assert beliefs.estimate(2 * H - 1, 0) > 80 * MBPS
    assert beliefs.estimate(2 * H, 0) == beliefs.most(2 * H, 0) == 22 * MBPS


@pytest.mark.parametrize("capacity", [1, 155 * MBPS, 10**15])
def test_a_level_understates_by_less_than_one_step(capacity):
    for available in (capacity * share // 997 for share in range(998)):
        level = level_of(available, capacity)
        assert level**2 * capacity <= available * 255**2 < (level + 1) ** 2 * capacity


def cost(graph, links, request):
    def charge(link, rate):
        free, size = graph.available[link], graph.capacity[link]
        price = 1.5 * exp((rate - free) / (0.5 * sqrt(size * 2 * MBPS)))
        return price + 0.001 * (1 - free / size)

    back = request.return_bandwidth
    return sum(1 + charge(k, request.bandwidth) + (back and charge(k ^ 1, back)) for k in links)


@pytest.mark.parametrize("back", [0, 3 * MBPS])
def test_a_new_call_takes_the_cheapest_route_even_if_it_looks_too_full(back):
    too_full = 0
    for graph, request, _ in random_cases(200):
        request = replace(request, bandwidth=4 * MBPS, return_bandwidth=back)
        if route := informed(graph).select(request, NONE):
            routes = all_routes(graph, request.destination)
            possible = [links for links in routes if graph.available[links[0]] >= request.bandwidth]
            least = min(cost(graph, links, request) for links in possible)
            assert cost(graph, route.links, request) == pytest.approx(least)
            too_full += graph.network.width(route.links) < request.bandwidth
    assert too_full > 5


def triangle(free, direct=C):
    """From 0 to 1: one link that is full, or three that each have this much available."""
    graph = network((0, 1, direct), (0, 2, C), (2, 3, C), (3, 1, C))
    graph.available[0] = 0
    graph.available[2] = graph.available[4] = graph.available[6] = free
    return graph


@pytest.mark.parametrize(("free", "is_taken"), [(5 * MBPS, True), (4_800_000, False)])
def test_a_detour_is_taken_up_to_a_toll_of_three(free, is_taken):
    assert (4.5 * exp((2 * MBPS - free) / (0.5 * sqrt(C * 2 * MBPS))) <= 3) == is_taken
    assert (informed(triangle(free)).select(Request(1, 2 * MBPS), NONE) is not None) == is_taken


def test_an_empty_detour_has_no_toll_however_large_the_call():
    assert informed(triangle(C)).select(Request(1, C), NONE).links == (2, 4, 6)


def test_a_route_is_no_detour_if_the_call_could_never_take_a_shorter_one():
    request = Request(1, 2 * MBPS)
    assert informed(triangle(2 * MBPS, direct=MBPS)).select(request, NONE).links == (2, 4, 6)
    algorithm = informed(triangle(2 * MBPS))
    assert algorithm.select(request, {0}).links == (2, 4, 6)  # as if barred by its color
    algorithm.refused = {0}
    assert algorithm.select(request, {0}) is None


def test_only_a_new_call_is_turned_away_for_the_sake_of_others():
    algorithm, request = informed(triangle(2 * MBPS)), Request(1, 2 * MBPS)
    assert algorithm.search(request, NONE).links == (2, 4, 6)
    algorithm.is_new = True
    assert algorithm.search(request, NONE) is None


def test_a_tunnel_tries_a_route_that_looks_too_full_only_if_there_is_no_other():
    graph = network((0, 1, C), (1, 2, C), *[(k, k + 1, C) for k in range(2, 7)], (7, 1, C))
    graph.available[2] = MBPS
    algorithm, request = informed(graph), Request(2, 2 * MBPS)
    assert algorithm.select(request, NONE).links == (0, 2)
    assert len(algorithm.search(request, NONE).links) == 7
    assert algorithm.search(request, {15}).links == (0, 2)


@pytest.mark.parametrize(("free", "repaired"), [(C, (2, 4, 6)), (2 * MBPS, None)])
def test_a_repair_with_too_high_a_toll_is_left_to_the_source(free, repaired):
    route = informed(triangle(free)).repair(Request(1, 2 * MBPS), Route((0,), 2 * MBPS), 0, {0})
    assert (route and route.links) == repaired
