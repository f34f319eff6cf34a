"""The rules that every algorithm keeps."""

from random import Random

import msgspec
import pytest
from msgspec.structs import replace

from routerd.routing import precomputed, snapshots
from routerd.routing.catalog import DESCRIPTIONS, OPTIONS, create
from routerd.routing.min_cost_dag import BandwidthClass
from routerd.wire.request import Request
from tests.routing.networks import (
    MBPS,
    NONE,
    all_routes,
    cut,
    fitting_routes,
    network,
    random_cases,
    recompute,
    start,
    torus,
)

every_algorithm = pytest.mark.parametrize("name", OPTIONS)
every_table = pytest.mark.parametrize(
    "name", [name for name in OPTIONS if issubclass(OPTIONS[name], precomputed.PrecomputedOptions)]
)


def choices(algorithm, avoid=NONE):
    return [algorithm.select(Request(far, 10), avoid) for far in range(1, 36)]


@every_algorithm
def test_options_survive_the_trip_to_a_daemon(name):
    options = OPTIONS[name]()
    for codec in (msgspec.json, msgspec.msgpack):
        assert codec.decode(codec.encode(options), type=OPTIONS[name]) == options
    assert DESCRIPTIONS[name]


def test_bandwidth_classes_survive_the_trip_to_a_daemon():
    options = OPTIONS["min-cost-dag"](classes=(BandwidthClass(up_to=5, levels="unlimited"),))
    assert msgspec.json.decode(msgspec.json.encode(options), type=type(options)) == options


@pytest.mark.parametrize(
    ("name", "options", "cause"),
    [
        ("qos-table", {"period": 0}, "period must be longer"),
        ("path-cache", {"period": 0}, "period must be longer"),
        ("min-cost-dag", {"period": 0}, "period must be longer"),
        ("min-cost-dag", {"exponent": 0}, "exponent must be above 0"),
        (
            "min-cost-dag",
            {"classes": (BandwidthClass(up_to=2), BandwidthClass(up_to=1))},
            "smallest",
        ),
        ("k-paths", {"k": 10**9}, "k must be"),
        ("ibf", {"max_packet": 0}, "max_packet"),
        ("ibf", {"levels": (0,)}, "a level"),
    ],
)
def test_options_out_of_range_are_refused(name, options, cause):
    with pytest.raises(ValueError, match=cause):
        OPTIONS[name](**options)


@every_algorithm
def test_an_old_table_never_gives_a_loop_a_dead_link_or_an_avoided_one(name):
    found = 0
    for graph, request, rng in random_cases(150):
        algorithm = start(name, graph)
        algorithm.select(request, NONE)
        cut(graph, rng.randrange(graph.link_count))
        avoid = {rng.randrange(graph.link_count)}
        if route := algorithm.select(request, avoid):
            found += 1
            assert route.links in all_routes(graph, request.destination, avoid=avoid)
            assert route.reserve == request.bandwidth
    assert found > 50


@every_algorithm
def test_an_old_table_is_safe_when_a_link_comes_up(name):
    for graph, request, rng in random_cases(100):
        link = rng.randrange(graph.link_count)
        cut(graph, link)
        algorithm = start(name, graph)
        graph.usable[link] = graph.usable[link ^ 1] = 1
        graph.version += 1
        route = algorithm.select(request, NONE)
        assert route is None or route.links in all_routes(graph, request.destination)


@pytest.mark.parametrize("name", [n for n in OPTIONS if n not in ("static", "k-paths")])
def test_a_route_that_is_checked_fits_both_ways(name):
    for graph, request, _ in random_cases(150):
        request = replace(request, return_bandwidth=3 * MBPS)
        route = start(name, graph).select(request, NONE)
        assert route is None or route.links in fitting_routes(graph, request)


@every_algorithm
def test_a_retry_goes_around_the_refusal_even_on_a_narrower_route(name):
    graph = network((0, 1, 9), (1, 3, 9), (0, 2, 5), (2, 3, 5))
    algorithm = start(name, graph)
    if algorithm.schedule and algorithm.schedule.on_setup_failure:
        recompute(algorithm, {2})
    assert algorithm.select(Request(3, 1), {2}).links == (4, 6)


@pytest.mark.parametrize("name", ["qos-table", "dynamic-alternative", "extremal", "k-paths"])
def test_a_refusal_does_not_hide_the_link_from_other_calls(name):
    algorithm = start(name, network((0, 1, 9), (1, 3, 9), (0, 2, 5), (2, 3, 5)))
    recompute(algorithm, {2})
    assert algorithm.select(Request(3, 1), NONE).links == (0, 2)


@every_table
def test_there_is_no_route_before_the_first_table(name):
    algorithm = create(OPTIONS[name](), network((0, 1, 9)), 0, Random(1))
    assert algorithm.select(Request(1, 1), NONE) is None


@every_table
def test_a_small_network_is_computed_without_a_pause(name):
    assert recompute(start(name, torus(10, Random(1)))) == 0


@every_table
def test_slices_work_from_the_state_at_the_first_and_the_old_table_serves_meanwhile(
    name, monkeypatch
):
    graph = torus(6, Random(1))
    old, whole, sliced = (start(name, graph) for _ in range(3))
    graph.available[:] = before = torus(6, Random(2)).available
    recompute(whole)
    monkeypatch.setattr(precomputed, "SLICE", 20)
    slices = sliced.precompute(NONE)
    next(slices)
    assert choices(sliced) == choices(old)
    graph.available[:] = torus(6, Random(3)).available
    assert len(list(slices)) > 2
    graph.available[:] = before
    sliced.rng.setstate(whole.rng.getstate())
    assert choices(sliced) == choices(whole)


@every_table
def test_a_router_with_no_room_for_a_table_chooses_the_same_routes(name, monkeypatch):
    roomy = start(name, torus(6, Random(1)))
    monkeypatch.setattr(snapshots, "_ROOM", 0)
    crowded = start(name, torus(6, Random(1)))
    for algorithm in (roomy, crowded):
        recompute(algorithm, {0})
        algorithm.graph.available[:] = torus(6, Random(2)).available
    assert choices(crowded) == choices(roomy)
    assert choices(crowded, {0}) == choices(roomy, {0})


def test_snapshots_share_the_pages_that_did_not_change():
    graph = torus(20)
    first = graph.snapshots.take(graph.available)
    graph.available[0] = 1
    second = graph.snapshots.take(graph.available)
    assert sum(old is not new for old, new in zip(first, second, strict=True)) == 1
    assert snapshots.restore(second) == graph.available


def test_hop_counts_agree_with_brute_force():
    for graph, _, _ in random_cases(50):
        assert graph.hops_from(0).tolist() == [
            min(map(len, all_routes(graph, far)), default=-1) for far in range(graph.router_count)
        ]
