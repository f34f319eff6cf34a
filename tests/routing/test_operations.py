"""The counts of elementary operations, worked out by hand on a line of four routers."""

import pytest

from routerd.results.sweep.figures import FIGURES
from routerd.routing import snapshots
from routerd.units import SECOND
from routerd.wire.request import Request
from tests.playing import play
from tests.routing.networks import NONE, network, start

LINE = (0, 1, 9), (1, 2, 9), (2, 3, 9)
SEARCH = {"initialisations": 1, "links_read": 1 + 2 + 2, "labels": 4 + 1}
TWO_CALLS = """
    topology: line:4
    log: off
    events:
      - {at: 1s, call: {from: r0, to: r3, bandwidth: 1Mbps}}
      - {at: 3s, call: {from: r0, to: r3, bandwidth: 1Mbps}}
      - {at: 4s, call: {from: r0, to: r3, bandwidth: 1Mbps}}
    warmup: 2s
"""


def counts(name, times, **options):
    algorithm = start(name, network(*LINE), **options)
    for time in times:
        algorithm.tick(time * SECOND)
        algorithm.select(Request(3, 1), NONE)
    return algorithm.operations.table()


def test_a_search_reads_the_links_of_the_routers_that_it_passes():
    assert counts("widest-shortest", [0, 1]) == {kind: 2 * n for kind, n in SEARCH.items()}


@pytest.mark.parametrize("name", ["static", "qos-table", "dynamic-alternative"])
def test_a_table_is_built_once_and_each_call_selects_from_it(name):
    table = {"initialisations": 1, "links_read": 6, "labels": 4}
    assert counts(name, [0, 1]) == table | {"selections": 2}


def test_a_cache_pays_for_each_refresh_that_fell_due_between_two_calls():
    cached = {"cache_additions": 1, "cache_lookups": 1, "cache_updates": 4}
    assert counts("path-cache", [0, 20], period=5 * SECOND) == SEARCH | cached


@pytest.mark.parametrize("update", ["flush", "expire"])
def test_a_route_is_dropped_only_once(update):
    found = counts("path-cache", [0, 20], period=5 * SECOND, update=update)
    assert (found["cache_updates"], found["initialisations"]) == (1, 2)


def test_the_summary_adds_them_up_from_the_warm_up():
    summary = play(TWO_CALLS, routing__algorithm="widest-shortest").summary
    by_kind = summary["routing_operations_by_kind"]
    assert {kind: n / 2 for kind, n in by_kind.items() if n} == SEARCH
    assert summary["routing_operations"] == 22
    assert FIGURES["routing_operations_per_call"].read(summary) == 11


def test_they_are_unknown_where_they_are_not_all_counted(monkeypatch):
    assert play(TWO_CALLS, routing__algorithm="k-paths").summary["routing_operations"] is None
    monkeypatch.setattr(snapshots, "_ROOM", 0)
    assert play(TWO_CALLS, routing__algorithm="qos-table").summary["routing_operations"] is None
