"""Figures that can be worked out by hand."""

import pytest

from tests.failing import DIAMOND, study

COUNTS = ("hit", "restored", "lost", "lost_bandwidth", "unreachable", "preempted")
TUNNELS = """
tunnels:
  - {id: gold, from: S, to: D, bandwidth: 60Mbps, priority: 0}
  - {id: bronze, from: B, to: D, bandwidth: 70Mbps, route: [B, D]}
  - {id: stub, from: E, to: D, bandwidth: 5Mbps}
  - {id: huge, from: D, to: S, bandwidth: 1Gbps}
"""


@pytest.fixture(scope="module")
def diamond(tmp_path_factory):
    return study(tmp_path_factory.mktemp("diamond"), DIAMOND + TUNNELS)


def test_every_link_group_and_router_fails_once_and_the_worst_is_first(diamond):
    assert sorted((row["kind"], name) for name, row in diamond.rows.items()) == [
        *(("link", name) for name in ("A->D", "B->D", "D->E", "S->A", "S->B")),
        *(("router", name) for name in "ABDES"),
        ("srlg", "duct"),
    ]
    lost = [int(row["lost_bandwidth"]) for row in diamond.rows.values()]
    assert lost == sorted(lost, reverse=True)
    assert (diamond.index["ok"], diamond.index["settle"]) == (True, 60)


def test_tunnel_that_a_rerouted_one_preempts_is_lost_but_not_hit(diamond):
    assert diamond.figures("A->D", *COUNTS) == ["1", "1", "1", "70000000", "0", "1"]
    gold, bronze = (diamond.changes["A->D"][name] for name in ("gold", "bronze"))
    assert (bronze["state"], bronze["route"], bronze["outage"]) == ("down", "", "")
    # The news takes one link to reach S, and the set-up two links there and two back.
    assert (gold["state"], gold["route"], gold["outage"]) == ("up", "S > B > D", "0.005")
    figures = diamond.figures("A->D", "restoration_time", "peak_link", "peak_share")
    assert figures == ["0.005", "S->B", "0.6"]


def test_group_fails_all_of_its_links(diamond):
    assert diamond.figures("duct", *COUNTS) == ["2", "1", "2", "75000000", "1", "1"]


def test_tunnel_whose_own_end_dies_is_lost_and_unreachable(diamond):
    assert diamond.figures("S", *COUNTS) == ["1", "0", "1", "60000000", "1", "0"]
    assert diamond.figures("D", *COUNTS) == ["3", "0", "3", "135000000", "3", "0"]


def test_outage_of_a_dead_router_includes_the_time_to_miss_it(diamond):
    assert 3 < float(diamond.rows["A"]["restoration_time"]) < 4.1


def test_what_is_unknown_is_an_empty_cell(diamond):
    assert diamond.figures("S->B", "hit", "restoration_time") == ["0", ""]
    assert diamond.figures("D", "restoration_time", "peak_link") == ["", ""]
    assert diamond.changes["S->B"] == {}


def test_tunnel_that_was_down_already_is_lost_to_no_failure(diamond):
    assert not any("huge" in changes for changes in diamond.changes.values())
    intact = diamond.index["intact"]
    assert (intact["tunnels"], intact["down"], intact["down_bandwidth"]) == (4, 1, 10**9)


def test_tunnel_that_a_failure_makes_room_for_is_a_change_with_no_outage(tmp_path):
    tunnels = """
tunnels:
  - {id: strong, from: S, to: E, bandwidth: 60Mbps, priority: 0}
  - {id: weak, from: D, to: E, bandwidth: 60Mbps}
"""
    found = study(tmp_path, DIAMOND + tunnels, "routers")
    weak = found.changes["S"]["weak"]
    assert (weak["state"], weak["route"], weak["outage"]) == ("up", "D > E", "")
    assert found.figures("S", "hit", "restored", "lost") == ["1", "0", "1"]


def test_losing_only_a_standby_is_no_hit(tmp_path):
    tunnels = "tunnels: [{id: safe, from: S, to: D, bandwidth: 1Mbps, protect: standby}]"
    found = study(tmp_path, DIAMOND + tunnels, "links")
    assert (found.figures("B->D", "hit", "lost"), found.changes["B->D"]) == (["0", "0"], {})
    assert [found.details[name]["unprotected"] for name in ("B->D", "D->E")] == [1, 0]
    assert found.figures("A->D", "restored", "restoration_time") == ["1", "0.001"]


def test_tunnel_across_a_failure_that_nobody_has_noticed_is_not_restored(tmp_path):
    found = study(tmp_path, DIAMOND + TUNNELS, "routers", settle="1s")
    assert found.figures("A", *COUNTS) == ["1", "0", "1", "60000000", "0", "0"]
    assert found.changes["A"]["gold"]["state"] == "down"
    assert (found.details["A"]["settled"], found.index["ok"]) == (False, True)


def test_tunnel_is_lost_when_it_is_preempted_and_not_when_its_source_hears(tmp_path):
    text = DIAMOND.replace("[D, E], srlgs: [duct]", "[E, B], delay: 100ms")
    tunnels = TUNNELS.replace("from: B", "from: E").replace("[B, D]", "[E, B, D]")
    found = study(tmp_path, text + tunnels, "links", settle="50ms")
    assert found.changes["A->D"]["bronze"]["state"] == "down"
    assert found.details["A->D"]["settled"] is False


def test_parallel_links_fail_one_at_a_time(tmp_path):
    text = """
    topology:
      links:
        - {between: [A, B], metric: 2, reservable: 50%}
        - {between: [A, B]}
    link_defaults: {capacity: 100Mbps}
    routing: {algorithm: cspf}
    tunnels: [{id: t, from: A, to: B, bandwidth: 40Mbps}]
    """
    found = study(tmp_path, text, "links")
    columns = ("hit", "restored", "peak_link", "peak_share")
    assert found.figures("A->B#2", *columns) == ["1", "1", "A->B", "0.8"]
    assert found.figures("A->B", *columns) == ["0", "0", "A->B#2", "0.4"]
