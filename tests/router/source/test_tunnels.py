from itertools import pairwise
from random import Random

import networkx as nx
import pytest

from routerd.routing.catalog import ALGORITHMS
from tests.playing import play

LINE = """
    topology: line:3
    link_defaults: {capacity: 100Mbps}
    routing: {algorithm: cspf}
    duration: 100s
    tunnels: [{id: t, from: r0, to: r2, bandwidth: 60Mbps}]
"""
BLOCKER = {"id": "blocker", "from": "r1", "to": "r2", "bandwidth": "60Mbps", "priority": 0}


def test_source_signals_by_priority_and_the_largest_first():
    asked = {"small": (1, 3), "weak": (9, 7), "large": (5, 3), "strong": (1, 0)}
    tunnels = [
        {"id": name, "from": "r0", "to": "r2", "bandwidth": rate * 10**6, "priority": priority}
        for name, (rate, priority) in asked.items()
    ]
    run = play(LINE, tunnels=tunnels)
    assert [event.call for event in run.events("attempt")] == ["strong", "large", "small", "weak"]


def test_tunnel_that_is_down_tries_again_within_the_retry_interval():
    run = play(LINE, events=[{"at": 1, "call": BLOCKER | {"hold": "5s"}}])
    [down], (_, again) = run.times("call_down"), run.times("call_up", call="t")
    assert 22.5 <= again - down <= 30.1
    assert run.calls["t"]["outage"] == pytest.approx(again - 1)
    assert run.summary["restoration_time"]["max"] is None  # nothing has failed


def test_it_tries_again_when_a_link_comes_up():
    flap = [{"at": 1, "link_down": ["r1", "r2"]}, {"at": 5, "link_up": ["r1", "r2"]}]
    run = play(LINE, events=flap)
    assert 4 < run.calls["t"]["outage"] == run.summary["restoration_time"]["max"] < 4.1


def test_outage_counts_from_a_silent_failure_and_not_from_when_it_is_noticed():
    run = play(LINE, topology="ring:5", events=[{"at": 10, "kill": "r1"}])
    assert run.calls["t"]["outage"] == pytest.approx(run.times("call_up")[-1] - 10)
    assert run.calls["t"]["outage"] > 3


def test_it_returns_when_its_source_restarts_at_the_bandwidth_last_asked_for():
    events = [
        {"at": 1, "kill": "r0"},
        {"at": 2, "expect": {"call": "t", "state": "down"}},
        {"at": 2, "resize": {"call": "t", "bandwidth": "80Mbps"}},
        {"at": 3, "restart": "r0"},
    ]
    row = play(LINE, events=events).calls["t"]
    assert (row["state"], row["reserved"], row["attempts"]) == ("up", 80_000_000, 2)


@pytest.mark.parametrize("at", [0.5, 2])
def test_released_tunnel_does_not_return(at):
    events = [{"at": 1, "kill": "r0"}, {"at": at, "release": "t"}, {"at": 3, "restart": "r0"}]
    run = play(LINE, events=events)
    assert run.calls["t"]["state"] == "released"
    assert run.summary["tunnels"] == {"total": 1, "up": 0, "down": 0, "unprotected": 0}


def test_tunnels_are_counted_apart_from_calls():
    summary = play(LINE, events=[{"at": 1, "call": BLOCKER}]).summary
    assert summary["tunnels"] == {"total": 1, "up": 0, "down": 1, "unprotected": 0}
    assert (summary["calls"]["requested"], summary["blocking"]) == (1, 0)
    assert (summary["down_bandwidth"], summary["never_fit"]) == (60_000_000, 0)


def test_run_without_a_duration_waits_for_a_tunnel_that_would_fit_and_for_no_other():
    fits, cannot = (
        play(LINE, duration="off", events=[{"at": 1, "call": BLOCKER | {"hold": hold}}]).summary
        for hold in ("2s", "off")
    )
    assert (fits["tunnels"]["up"], cannot["tunnels"]["up"]) == (1, 0)
    assert fits["duration"] > 20 > cannot["duration"]


def test_explicit_route_is_followed_or_the_tunnel_is_down():
    long_way = ["r0", "r4", "r3", "r2"]
    events = [
        {"at": 1, "expect": {"call": "t", "route": long_way}},
        {"at": 2, "link_down": ["r3", "r4"]},
    ]
    run = play(LINE, topology="ring:5", tunnels__0__route=long_way, events=events)
    assert run.calls["t"]["state"] == "down"


def congested(seed):
    """A random network with colors, and about twice the tunnels that it can carry."""
    rng = Random(seed)
    graph = nx.connected_watts_strogatz_graph(7, 4, 0.4, seed=seed)
    colors = [[], [], ["red"], ["blue"], ["red", "blue"]]
    links = [
        {"between": [f"r{a}", f"r{b}"], "metric": rng.randint(1, 5), "colors": colors[k % 5]}
        for k, (a, b) in enumerate(graph.edges)
    ]
    wishes = [{}, {}, {"exclude": ["red"]}, {"include_any": ["red", "blue"]}]
    tunnels = [
        dict(zip(("from", "to"), (f"r{n}" for n in rng.sample(range(7), 2)), strict=True))
        | {"id": f"t{k}", "bandwidth": rng.randint(20, 60) * 10**6, "priority": rng.randrange(8)}
        | rng.choice(wishes)
        for k in range(70)
    ]
    return links, tunnels


@pytest.mark.parametrize(("seed", "algorithm"), list(enumerate([*ALGORITHMS, "cspf", "cspf"])))
def test_once_settled_no_tunnel_is_down_that_would_fit_and_colors_are_kept(seed, algorithm):
    links, tunnels = congested(seed)
    cut, *_ = links
    run = play(
        "{link_defaults: {capacity: 100Mbps}, duration: 400s, log: off, adjacency: {hello: off}}",
        routing__algorithm=algorithm,
        topology={"links": links},
        tunnels=tunnels,
        events=[{"at": 50, "link_down": cut["between"]}],
    )
    colors = {
        way: link["colors"]
        for link in links[1:]
        for way in pairwise([*link["between"], link["between"][0]])
    }
    used = {t["id"]: list(pairwise(run.calls[t["id"]]["route"].split(" > "))) for t in tunnels}
    up = [tunnel for tunnel in tunnels if run.calls[tunnel["id"]]["state"] == "up"]
    assert 0 < len(up) < len(tunnels)
    for tunnel in tunnels:
        allowed = {
            way
            for way, own in colors.items()
            if set(own).isdisjoint(tunnel.get("exclude", ()))
            and ("include_any" not in tunnel or set(own) & set(tunnel["include_any"]))
        }
        if tunnel in up:
            assert allowed.issuperset(used[tunnel["id"]])
            continue
        firm = [other for other in up if other["priority"] <= tunnel["priority"]]
        room = nx.DiGraph(
            way
            for way in allowed
            if sum(o["bandwidth"] for o in firm if way in used[o["id"]]) + tunnel["bandwidth"]
            <= 10**8
        )
        room.add_nodes_from([tunnel["from"], tunnel["to"]])
        assert not nx.has_path(room, tunnel["from"], tunnel["to"]), tunnel
