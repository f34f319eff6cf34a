"""`ibf`, and local repair, against the formulas in exact arithmetic."""

from fractions import Fraction
from functools import partial
from math import ceil, inf

import pytest
from msgspec.structs import replace

from routerd.routing.algorithm import Route
from routerd.units import MILLISECOND, SECOND, UNLIMITED
from routerd.wire.request import Request
from tests.routing.networks import (
    MBPS,
    NONE,
    assert_best,
    fitting_routes,
    network,
    random_cases,
    start,
    width,
)

PACKET = 1500


def jitter(request, links, rate):
    return Fraction(8 * (request.burst + len(links) * PACKET) * SECOND, rate)


def fixed_delay(graph, links):
    return sum(Fraction(8 * PACKET * SECOND, graph.capacity[k]) + graph.delay[k] for k in links)


def delay(graph, request, links, rate):
    return jitter(request, links, rate) + fixed_delay(graph, links)


def least_rate(graph, request, links):
    rates = [request.bandwidth]
    if request.max_jitter is not None:
        rates.append(ceil(jitter(request, links, 1) / request.max_jitter))
    if request.max_delay is not None:
        slack = request.max_delay - fixed_delay(graph, links)
        rates.append(ceil(jitter(request, links, 1) / slack) if slack > 0 else inf)
    return max(rates)


def has_buffer(graph, request, links):
    return all(graph.buffer[k] >= request.burst + hop * PACKET for hop, k in enumerate(links, 1))


def bounded_cases(count):
    for graph, request, rng in random_cases(count):
        for link in range(graph.link_count):
            graph.buffer[link] = rng.choice([UNLIMITED, UNLIMITED, 5500, 7000, 8500])
        yield (
            graph,
            Request(
                request.destination,
                bandwidth=rng.randint(1, 20) * 100_000,
                return_bandwidth=rng.choice([0, 0, MBPS]),
                burst=rng.choice([1000, 4000]),
                max_delay=rng.choice([None, rng.randint(15, 60) * MILLISECOND]),
                max_jitter=rng.choice([None, rng.randint(10, 40) * MILLISECOND]),
            ),
        )


def rounded_width(graph, levels, links):
    exact = width(graph, links)
    return max((level for level in levels if level <= exact), default=0) if levels else exact


def rank(graph, request, criterion, levels, links):
    widest = rounded_width(graph, levels, links)
    return {
        "widest-shortest": (len(links), -widest),
        "shortest-widest": (-widest, len(links)),
        "shortest-delay": (delay(graph, request, links, widest), len(links)),
        "min-bandwidth": (least_rate(graph, request, links), len(links)),
    }[criterion]


@pytest.mark.parametrize("levels", [(), (2 * MBPS, 6 * MBPS, 3_500_000)])
@pytest.mark.parametrize(
    "criterion", ["widest-shortest", "shortest-widest", "shortest-delay", "min-bandwidth"]
)
def test_each_criterion_agrees_with_brute_force(criterion, levels):
    admitted = 0
    for graph, request in bounded_cases(400):
        feasible = [
            links
            for links in fitting_routes(graph, request)
            if has_buffer(graph, request, links)
            and least_rate(graph, request, links) <= rounded_width(graph, levels, links)
        ]
        route = start("ibf", graph, criterion=criterion, levels=levels).select(request, NONE)
        assert_best(route, feasible, partial(rank, graph, request, criterion, levels))
        if route:
            admitted += 1
            assert route.reserve == least_rate(graph, request, route.links)
            assert route.delay_bound == ceil(delay(graph, request, route.links, route.reserve))
            assert route.delay_bound <= (request.max_delay or inf)
    assert 100 < admitted < 400


def test_min_bandwidth_does_not_prefer_the_wider_of_two_routes():
    graph = network((0, 1, 9 * MBPS), (1, 3, 9 * MBPS), (0, 2, 2 * MBPS), (2, 3, 2 * MBPS))
    graph.delay[0] = 50 * MILLISECOND
    request = Request(3, MBPS, max_delay=SECOND)
    assert start("ibf", graph, criterion="widest-shortest").select(request, NONE).links == (0, 2)
    assert start("ibf", graph, criterion="min-bandwidth").select(request, NONE).links == (4, 6)


def test_a_plain_call_reserves_its_bandwidth_and_no_buffer():
    graph = network((0, 1, MBPS))
    graph.buffer[0] = 0
    assert start("ibf", graph).select(Request(1, 5), NONE) == Route((0,), 5)


@pytest.mark.parametrize(
    ("bound", "reserve"), [(24 * MILLISECOND, MBPS), (24 * MILLISECOND - 1, None)]
)
def test_a_bound_that_is_just_met_is_met(bound, reserve):
    route = start("ibf", network((0, 1, MBPS))).select(Request(1, 1, max_delay=bound), NONE)
    assert (route and route.reserve) == reserve


def test_a_longer_route_serves_when_the_shortest_misses_by_less_than_rounding():
    graph = network((0, 1, 12_000), (0, 2, 100 * MBPS), (2, 1, 100 * MBPS))
    graph.delay[0] = 10**15
    request = Request(1, 1, max_delay=10**15 + 2 * SECOND - 1)
    assert start("ibf", graph).select(request, NONE).links == (2, 4)


def test_a_repaired_route_keeps_the_rate_and_the_bounds():
    repaired = 0
    for graph, request in bounded_cases(600):
        route = start("ibf", graph).select(request, NONE)
        if route is None:
            continue
        route = replace(route, reserve=width(graph, route.links))
        hop = len(route.links) - 1
        here = start("ibf", graph, source=graph.source[route.links[hop]])
        if new := here.repair(request, route, hop, {route.links[hop]}):
            repaired += 1
            assert new.links in fitting_routes(graph, replace(request, bandwidth=route.reserve))
            assert least_rate(graph, request, new.links) <= new.reserve == route.reserve
            assert new.delay_bound == ceil(delay(graph, request, new.links, new.reserve))
            assert has_buffer(graph, request, new.links)
    assert repaired > 30
