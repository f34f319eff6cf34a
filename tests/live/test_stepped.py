import asyncio
import json
import os
import signal

import pytest

import routerd
from routerd.results.folder import is_running

SQUARE = {
    "topology": {
        "links": [
            {"between": list(ends), "capacity": "10Mbps", "delay": "5ms"}
            for ends in ("AB", "BD", "AC", "CD")
        ]
    }
}
CALL = {"id": "x", "from": "A", "to": "D", "bandwidth": "6Mbps"}
BUSY = SQUARE | {
    "duration": "30s",
    "traffic": [{"rate": "20/s", "bandwidth": "1Mbps", "hold": "1s"}],
}


def route_of(lab, call="x"):
    return next(row["route"] for row in lab.show("A", "calls") if row["call"] == call)


def test_the_documented_example():
    with routerd.Lab("demo", overrides={"duration": "60s"}, seed=1) as lab:
        lab.advance("5s")
        lab.do({"link_down": ["Denver", "West Orange"]})
        assert lab.do({"expect": {"converged": True, "within": "5s"}}) is True
        rows = lab.show("Seattle", "database")
        assert lab.now == 5
    down = [row["link"] for row in rows if row["state"] != "up"]
    assert len(down) == 2
    assert all("Denver" in link and "West Orange" in link for link in down)
    assert lab.result.summary["runtime"] == "virtual"
    assert lab.result.summary["duration"] == lab.now
    assert not any(lab.result.summary["audit"].values())


@pytest.mark.parametrize("steps", [1, 7, 300])
def test_stepping_to_the_end_and_looking_on_the_way_is_the_same_as_running(steps):
    with routerd.Lab(BUSY, seed=3) as lab:
        for step in range(1, steps + 1):
            lab.advance(30 * step / steps - lab.now)
            lab.show("A", "routes")
    ran = routerd.run(BUSY, "virtual", seed=3)
    assert lab.result.calls == ran.calls != []
    assert lab.result.summary["fingerprint"] == ran.summary["fingerprint"]


def test_a_call_is_placed_rerouted_resized_and_released():
    with routerd.Lab(SQUARE) as lab:
        assert lab.do({"call": CALL})
        assert not lab.do({"expect": {"call": "x", "state": "up"}})
        assert lab.do({"expect": {"call": "x", "state": "up", "within": "1s"}})
        assert lab.now == pytest.approx(0.020, abs=0.001)
        first = route_of(lab)
        lab.do({"link_down": first[:2]})
        lab.do("resize: {call: x, bandwidth: 2Mbps}")
        lab.advance(1)
        assert route_of(lab)[1] != first[1]
        assert sum(row["reserved"] for row in lab.show("A", "neighbors")) == 2_000_000
        lab.do({"release": "x"})
    assert [call["state"] for call in lab.result.calls] == ["released"]
    assert lab.result.summary["ok"]


def test_an_expectation_that_fails_uses_up_its_window_and_fails_no_run():
    with routerd.Lab(SQUARE) as lab:
        assert lab.do({"expect": {"converged": False, "within": "2s"}}) is False
        assert lab.now == 2
    assert lab.result.summary["ok"]


def test_the_scenarios_own_events_happen_on_the_way_and_later_ones_are_not_judged():
    events = [
        {"at": "0s", "call": CALL},
        {"at": "1s", "expect": {"call": "x", "state": "blocked"}},
        {"at": "9s", "expect": {"call": "x", "state": "up"}},
    ]
    with routerd.Lab(SQUARE | {"events": events}) as lab:
        lab.advance("2s")
    summary = lab.result.summary
    assert [check["ok"] for check in summary["expectations"]] == [False]
    assert len(summary["unjudged"]) == 1
    assert not summary["ok"]


@pytest.mark.parametrize("seed", range(6))
def test_any_link_can_be_impaired_while_messages_cross_it(seed):
    with routerd.Lab(BUSY, {"traffic.0.rate": "300/s", "duration": "3s"}, seed=seed) as lab:
        lab.advance(0.5)
        lab.do({"kill": "C"})
        for link in ("AB", "BD", "AC"):
            lab.do({"impair": {"link": list(link), "loss": "10%", "jitter": "5ms"}})
        lab.advance(0.5)
        lab.do({"restart": "C"})
        lab.advance(2)
        assert lab.show("A", "counters")["retransmissions"] > 0
        # A line's first datagram makes any that it has overtaken count as replayed.
        assert all(set(lab.show(r, "counters")["rejected"]) <= {"replayed"} for r in "ABCD")
    assert lab.result.summary["ok"]
    assert lab.result.summary["calls"]["accepted"] > 100


def test_calls_without_an_id_are_numbered_past_those_of_the_scenario():
    call = {"from": "A", "to": "D", "bandwidth": "1Mbps"}
    with routerd.Lab(SQUARE | {"events": [{"at": "1s", "call": call}]}) as lab:
        lab.do({"call": call})
        lab.advance("2s")
    assert [row["id"] for row in lab.result.calls] == ["call-2", "call-1"]


@pytest.mark.parametrize(
    ("act", "message"),
    [
        (lambda lab: lab.advance("-1s"), "negative"),
        (lambda lab: lab.advance("soon"), "not a time"),
        (lambda lab: lab.advance(float("nan")), "not a time"),
        (lambda lab: lab.do({"link_down": ["A", "D"]}), "no link"),
        (lambda lab: lab.do({"link_dwon": ["A", "B"]}), "link_down"),
        (lambda lab: lab.do({"at": "1s", "kill": "A"}), "leave out its time"),
        (lambda lab: lab.do({"restart": "A"}), "not dead"),
        (lambda lab: lab.do({"release": "y"}), "unknown call"),
        (lambda lab: lab.do({"call": CALL}), "is taken"),
        (lambda lab: lab.do(["kill"]), "write one event"),
        (lambda lab: lab.show("E", "calls"), "no router 'E'"),
        (lambda lab: lab.show("A", "neighbours"), "did you mean 'neighbors'"),
        (lambda lab: lab.result, "still up"),
    ],
)
def test_bad_input_is_refused_and_the_lab_goes_on(act, message):
    with routerd.Lab(SQUARE) as lab:
        lab.do({"call": CALL})
        with pytest.raises(routerd.InputError, match=message):
            act(lab)
        assert lab.do({"expect": {"call": "x", "state": "up", "within": "1s"}})
    with pytest.raises(routerd.InputError, match="closed"):
        lab.advance(1)


def test_an_error_in_the_block_still_leaves_a_result(tmp_path):
    with pytest.raises(ZeroDivisionError), routerd.Lab(BUSY, out=tmp_path) as lab:  # noqa: PT012
        lab.advance("3s")
        assert is_running(tmp_path)
        raise ZeroDivisionError
    assert not is_running(tmp_path)
    assert routerd.load_result(tmp_path).calls == lab.close().calls != []


def test_ctrl_c_stops_a_step_and_the_lab_can_go_on():
    lab = routerd.Lab(BUSY, seed=3)
    up = []

    def interrupt(record):
        up.append(record)
        if len(up) == 100:
            os.kill(os.getpid(), signal.SIGINT)

    lab._run.lab.calls.on_up = interrupt
    with pytest.raises(KeyboardInterrupt):
        lab.advance("30s")
    assert 0 < lab.now < 30
    lab.advance(30 - lab.now)
    assert lab.close().calls == routerd.run(BUSY, "virtual", seed=3).calls


def test_labs_step_side_by_side_inside_an_event_loop():
    async def cell():
        with routerd.Lab(BUSY) as one, routerd.Lab(BUSY) as other:
            for lab in (one, other, other, one):
                lab.advance("2s")
            tables = one.show("B", "database"), other.show("B", "database")
        assert tables[0] == tables[1] == json.loads(json.dumps(tables[0]))
        return one.result, other.result

    one, other = asyncio.run(cell())
    assert one.calls == other.calls != []


def test_a_mistake_in_a_plugin_ends_the_lab_and_frees_its_folder(tmp_path):
    class Fussy(routerd.Algorithm):
        name = "fussy"

        def route(self, view, call):
            return ["A", "C", "D"] if call.id == "x" else 1 / 0

    lab = routerd.Lab(SQUARE, {"routing.algorithm": "fussy"}, plugins=[Fussy], out=tmp_path)
    lab.do({"call": CALL})
    lab.advance(1)
    assert route_of(lab) == ["A", "C", "D"]
    with pytest.raises(routerd.InputError, match="ZeroDivisionError"), lab:
        lab.do({"call": CALL | {"id": "y"}})
    assert not is_running(tmp_path)
    with pytest.raises(routerd.InputError, match="ended in an error"):
        _ = lab.result
