"""What a user's algorithm sees, when it is called, and what the router makes of its answers."""

import networkx as nx
import pytest

import routerd
from tests.playing import example
from tests.plugins.samples import MINE, MINE_SCENARIO, ONE_CALL, Own, call, run

BUSY = {
    "topology": "mci",
    "duration": "6s",
    "link_defaults": {"reservable": "80%"},
    "flooding": {"hold_down": "300ms"},
    "traffic": [{"load": "90%", "bandwidth": {"uniform": ["5Mbps", "25Mbps"]}, "hold": "2s"}],
    "chaos": {"rate": "2/s", "kinds": ["flap", "restart"], "lasts": "500ms"},
    "log": "off",
}
ENGINEERED = {
    "signalling.reoptimize": "1s",
    "traffic": [
        {"load": "50%", "bandwidth": "15Mbps", "hold": "3s", "return_bandwidth": "4Mbps"},
        {"load": "20%", "bandwidth": "20Mbps", "hold": "2s", "priority": 2, "protect": "standby"},
    ],
}


def spying(look):
    """An algorithm, and the list of what `look` finds each time that it routes."""
    seen = []

    class Spy(Own):
        def route(self, view, call):
            seen.append(look(view, call))
            return super().route(view, call)

    return Spy, seen


def learning():
    results = []

    class Learner(Own):
        def on_result(self, call, route, refused):
            names = [link.name for link in route]
            results.append((call.id, call.attempt, names, refused and refused.name))

    return Learner, results


def test_reference_example_runs_as_it_stands():
    result = run(MINE_SCENARIO, MINE, duration="1s")
    assert result.summary["ok"]
    assert len(result.calls) > 20


@pytest.mark.parametrize(
    "keys", [{}, {"signalling.crankback": "local"}, ENGINEERED], ids=["plain", "local", "te"]
)
def test_plugin_that_computes_what_cspf_does_gives_the_same_calls(keys):
    ours, theirs = (
        routerd.run(BUSY, "virtual", keys | {"routing.algorithm": name}, plugins=[Own]).calls
        for name in ("cspf", "own")
    )
    assert max(row["attempts"] for row in ours) > 1
    assert theirs == ours


@pytest.mark.parametrize("name", ["make-before-break", "preemption", "standby"])
def test_plugin_serves_moves_priorities_and_standbys(name):
    assert run(example(f"te/{name}"), Own, routing={"algorithm": "own"}).summary["ok"]


def test_decimal_costs_tie_and_the_fewest_hops_win():
    links = [["A", "B", 0.1], ["B", "D", 0.7], ["A", "D", 0.8]]
    assert 0.1 + 0.7 < 0.8
    topology = {"links": [{"between": ends, "metric": metric} for *ends, metric in links]}
    assert run(ONE_CALL, Own, topology=topology).calls[0]["route"] == "A > D"


def test_objects_have_exactly_the_listed_attributes_in_seconds_and_bits():
    def public(thing):
        return {name: getattr(thing, name) for name in dir(thing) if name[0] != "_"}

    spy, seen = spying(lambda v, c: (public(v), public(c), public(v.links_from("A")[1])))
    link = {"between": ["A", "D"], "capacity": "10Mbps", "delay": "2ms"}
    second = link | {"metric": 3, "colors": ["red"], "srlgs": ["duct"], "reservable": "80%"}
    run(ONE_CALL, spy, topology={"links": [link, second]})
    ((view, asked, parallel),) = seen
    assert set(view) == {
        *("source", "now", "routers", "links", "links_from"),
        *("random", "to_networkx", "shortest_route"),
    }
    assert (view["source"], view["now"], view["routers"]) == ("A", 1.0, ("A", "D"))
    assert [link.name for link in view["links"]] == ["A->D", "D->A", "A->D#2", "D->A#2"]
    ends = {"source": "A", "destination": "D"}
    assert asked == {"id": "c", **ends, "bandwidth": 5_000_000, "priority": 7, "attempt": 1}
    assert parallel == {
        **{"name": "A->D#2", "source": "A", "target": "D", "age": 0, "delay": 0.002},
        **{"capacity": 10_000_000, "available": 8_000_000, "metric": 3},
        **{"colors": ("red",), "srlgs": ("duct",)},
    }


@pytest.mark.parametrize(("delivery", "on_the_way"), [("wire", 0.1), ("instant", 0)])
def test_age_counts_from_when_this_router_heard(delivery, on_the_way):
    spy, seen = spying(lambda view, _: {link.name: link.age for link in view.links})
    events = [call("2s", "b", "B", "D", "20Mbps"), call("5s", "a", "A", "D", "1Mbps")]
    flooding = {"period": "off", "delivery": delivery}
    run(ONE_CALL, spy, events=events, flooding=flooding, link_defaults={"delay": "100ms"})
    ages = seen[-1]
    assert ages["B->D"] == pytest.approx(3 - on_the_way)
    assert ages["A->B"] == 0
    assert 5 <= ages["B->A"] < 7


def test_time_is_the_scenarios_also_after_a_restart():
    spy, seen = spying(lambda view, _: view.now)
    events = [{"at": 1, "kill": "A"}, {"at": 2, "restart": "A"}, call("7s", "a", "A", "D", "1Mbps")]
    run(ONE_CALL, spy, events=events)
    assert seen == [7.0]


def test_view_lacks_what_is_down_barred_or_has_refused():
    spy, seen = spying(lambda view, _: {link.name for link in view.links})
    run(example("crankback"), spy, routing={"algorithm": "own"})
    assert seen[1] - seen[2] == {"B->D"}
    seen.clear()
    run(example("te/standby"), spy, routing={"algorithm": "own"})
    assert any(links >= {"S->A", "B->D"} and "A->D" not in links for links in seen)
    assert "S->A" not in seen[-1]


def test_available_is_what_is_left_at_the_calls_priority():
    spy, seen = spying(lambda view, call: (call.priority, view.links_from("B")[1].available))
    events = [
        call("1s", "weak", "B", "D", "40Mbps"),
        call("3s", "strong", "A", "D", "1Mbps", priority=0),
        call("3s", "plain", "A", "D", "1Mbps"),
    ]
    run(ONE_CALL, spy, events=events)
    assert seen[1:] == [(0, 45_000_000), (7, 5_000_000)]


def test_names_from_networkx_take_the_parallel_link_that_fits():
    class ByNames(routerd.Algorithm):
        name = "own"

        def route(self, view, call):
            graph = view.to_networkx()
            assert graph["A"]["D"]["A->D"]["link"] is view.links[0]
            return nx.shortest_path(graph, call.source, call.destination, weight="metric")

    links = [{"between": ["A", "D"], "capacity": rate} for rate in ("1Mbps", "9Mbps")]
    events = [
        *ONE_CALL["events"],
        {"at": 2, "expect": {"link": ["A", "D", 2], "reserved": "5Mbps"}},
    ]
    assert run(ONE_CALL, ByNames, topology={"links": links}, events=events).summary["ok"]


def test_cost_may_itself_ask_for_a_route():
    class Nested(Own):
        def route(self, view, call):
            def cost(link):
                return 9 if link in view.shortest_route(call, lambda _: 1) else 1

            return view.shortest_route(call, cost)

    assert run(ONE_CALL, Nested).calls[0]["route"] == "A > C > E > D"


def test_random_follows_from_the_seed():
    spy, seen = spying(lambda view, _: view.random.random())
    for seed in (1, 1, 2):
        run(ONE_CALL, spy, seed=seed)
    assert seen[0] == seen[1] != seen[2]


def test_each_attempt_is_routed_once_and_ends_once():
    learner, results = learning()
    run(example("crankback"), learner, routing={"algorithm": "own"})
    assert results == [
        ("backup", 1, ["B->D"], None),
        ("video", 1, ["A->B", "B->D"], "B->D"),
        ("video", 2, ["A->C", "C->E", "E->D"], None),
    ]
    spy, seen = spying(lambda _, call: call.attempt)
    events = [call(1, "c", "A", "D", "40Mbps"), {"at": 2, "link_down": ["B", "D"]}]
    run(ONE_CALL, spy, events=events)
    assert seen == [1, 2]


def test_every_attempt_of_moves_standbys_and_broken_set_ups_has_a_result():
    learner, results = learning()
    keys = ENGINEERED | {"routing.algorithm": "own", "chaos.kinds": ["flap"]}
    calls = routerd.run(BUSY, "virtual", keys, plugins=[learner]).calls
    made = [(row["id"], number + 1) for row in calls for number in range(row["attempts"])]
    assert sorted(result[:2] for result in results) == sorted(made)


def test_attempt_that_is_released_on_its_way_ends_unrefused():
    learner, results = learning()
    events = [*ONE_CALL["events"], {"at": "1.05s", "release": "c"}]
    run(ONE_CALL, learner, events=events, link_defaults={"delay": "100ms"})
    assert results == [("c", 1, ["A->B", "B->D"], None)]


def test_precompute_runs_first_then_each_period_and_after_a_topology_change():
    times = []

    class Table(routerd.Algorithm):
        name = "own"

        def precompute(self, view):
            times.append((view.now, len(view.links)))
            self.paths = nx.shortest_path(view.to_networkx(), view.source)

        def route(self, view, call):
            return self.paths[call.destination]

    events = [call(0, "c", "A", "D", "1Mbps", priority=1), {"at": 3, "link_down": ["A", "B"]}]
    result = run(ONE_CALL, Table, events=events, routing__period="off", duration="9s")
    assert (times[0], times[1][1], len(times)) == ((0, 10), 8, 2)
    assert result.calls[0]["route"] == "A > C > E > D"
    times.clear()
    run(ONE_CALL, Table, routing__period="2s", duration="8s")
    assert len(times) == 5
    assert times[3][0] - times[2][0] == pytest.approx(2)


def test_route_finder_offers_the_plugins_route():
    finder = routerd.RouteFinder("diamond", "least-loaded", exponent=3, plugins=[MINE])
    assert [route.routers for route in finder.routes("A", "D", "50Mbps")] == [["A", "C", "E", "D"]]
