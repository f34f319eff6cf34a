"""Age-aware routing in running routers: what they tell each other, and what they make of it."""

import asyncio

import pytest

from routerd.lab.run import Run
from routerd.router.console import ShowRoutes
from routerd.units import SECOND
from routerd.wire.messages import MAX_FEEDBACK, InformedConfirm, InformedCrankback
from tests.playing import assert_same_as_in_virtual_time, example, play, scenario_of
from tools.fuzz.bench import Bench

MEGA = 1_000_000
STALE = """
topology:
  links:
    - {between: [S, A]}
    - {between: [A, D]}
    - {between: [S, B]}
    - {between: [B, C]}
    - {between: [C, D]}
    - {between: [A, E]}
    - {between: [T, S]}
link_defaults: {capacity: 100Mbps}
flooding: {period: off, trigger: off}
routing: {algorithm: age-aware}
events:
  - {at: 1s, call: {id: fill, from: A, to: D, bandwidth: 100Mbps}}
  - {at: 2s, call: {id: scout, from: S, to: E, bandwidth: 1Mbps}}
  - {at: 3s, call: {id: first, from: S, to: D, bandwidth: 30Mbps}}
  - {at: 4s, call: {id: second, from: S, to: D, bandwidth: 30Mbps}}
"""


def attempts(run):
    assert run.calls["first"]["route"] == run.calls["second"]["route"] == "S > B > C > D"
    return run.calls["first"]["attempts"], run.calls["second"]["attempts"]


def finished(text, listeners=(), **overrides):
    """The routers of a run, by name, as it left them."""
    run = Run(scenario_of(text, **overrides), listeners=listeners)
    run.measure()
    return {slot.config.name: slot.router for slot in run.lab.runtime.slots}


@pytest.mark.parametrize("way", [{}, {"through_codec": True}, {"flooding__delivery": "instant"}])
@pytest.mark.parametrize(
    ("feedback", "expected"), [("routers", (1, 1)), ("route", (2, 1)), ("off", (2, 2))]
)
def test_a_source_learns_as_much_as_the_answers_tell(feedback, expected, way):
    assert attempts(play(STALE, routing__feedback=feedback, **way)) == expected


@pytest.mark.parametrize("delivery", ["wire", "instant"])
def test_a_router_on_the_way_learns_and_no_other_does(delivery):
    for scout, first, expected in [("T", "S", 1), ("S", "T", 2)]:
        ends = {"events__1__call__from": scout, "events__2__call__from": first}
        run = play(STALE, flooding__delivery=delivery, **ends)
        assert run.calls["first"]["attempts"] == expected


def test_a_restarted_router_has_forgotten_its_feedback():
    events = {"events__4": {"at": 2.1, "kill": "S"}, "events__5": {"at": 2.2, "restart": "S"}}
    assert attempts(play(STALE, **events)) == (2, 1)


def test_feedback_adds_no_message_and_the_log_has_the_usual_words():
    runs = [
        play(STALE, routing=routing, events__3__call__to="E")
        for routing in ({"algorithm": "age-aware", "feedback": "route"}, {"algorithm": "cspf"})
    ]
    ours, theirs = ([(e.router, e.message) for e in run.events("send")] for run in runs)
    assert ours == theirs
    assert ("A", "crankback") in ours


def test_a_capture_shows_answers_with_feedback_as_any_other(tmp_path):
    Run(scenario_of(STALE, routing__feedback="route"), capture=True).complete(tmp_path)
    captured = (tmp_path / "capture.pcapng").read_bytes()
    assert b"crankback first on" in captured
    assert b"informed" not in captured


def test_show_routes_goes_by_what_the_router_has_learnt():
    router = finished(STALE, events__3__call__bandwidth="1Mbps")["S"]
    routes = {row.destination: row.route for row in ShowRoutes().ask(router, 9 * SECOND)}
    assert routes["D"] == ("S", "B", "C", "D")


def test_an_answer_tells_of_the_nearest_links_if_it_cannot_tell_of_all():
    links = [{"between": ["S", "A"]}, {"between": ["A", "H"]}, *[{"between": ["H", "D"]}] * 260]
    sent = []
    routers = finished(
        "{routing: {algorithm: age-aware}, flooding: {delivery: instant}, log: off}",
        [sent.extend],
        topology={"links": links},
        events=[{"at": 0, "call": {"from": "S", "to": "H", "bandwidth": "1Mbps"}}],
    )
    last = [each.message for each in sent if isinstance(each.message, InformedConfirm)][-1]
    assert len(last.links) == len(last.levels) == MAX_FEEDBACK
    assert list(last.links[-2:]) == [port.link for port in routers["A"].config.ports]


def test_a_router_estimates_the_mean_call_and_hold_from_the_calls_that_pass():
    calls = [("2Mbps", "10s"), ("6Mbps", "30s"), ("999Mbps", "1s")]
    routers = finished(
        "{topology: 'line:3', routing: {algorithm: age-aware}, duration: 40s, log: off}",
        events=[
            {"at": 0, "call": {"from": "r0", "to": "r2", "bandwidth": rate, "hold": hold}}
            for rate, hold in calls
        ],
        tunnels=[{"id": "t", "from": "r0", "to": "r2", "bandwidth": "1Mbps"}],
    )
    for name in ("r0", "r1"):
        algorithm = routers[name].planner.algorithm
        assert algorithm.mean_call == pytest.approx(3 * MEGA)
        assert algorithm.beliefs.holding == pytest.approx((2 * 10 + 6 * 30) / 8 * SECOND, rel=1e-3)


@pytest.mark.parametrize("delivery", ["wire", "instant"])
def test_each_advertisement_is_noted_once_as_it_was_installed(delivery):
    routers = finished(
        "{topology: 'line:3', routing: {algorithm: age-aware}, duration: 20s, log: off}",
        flooding={"delivery": delivery, "period": "1s", "trigger": "off"},
        events=[{"at": 0, "call": {"from": "r0", "to": "r1", "bandwidth": "1Mbps", "hold": 1}}],
    )
    beliefs, idle = routers["r0"].planner.algorithm.beliefs, routers["r1"].config.ports[1]
    assert beliefs.holding > 0
    assert beliefs.estimate(999 * SECOND, idle.link) == idle.capacity


@pytest.mark.parametrize(
    ("flooding", "change", "expected"),
    [
        ({"trigger": "10%"}, {}, 0),
        ({"trigger": "10%", "scope": "dfr", "coefficient": 1}, {}, 1),
        ({"trigger": "10%", "hold_down": "1min"}, {}, 1),
        ({"trigger": "10%"}, {"flooding.hold_down": "1min"}, 1),
        ({"trigger": "10%"}, {"flooding.trigger": "off"}, 1),
        ({"trigger": "off"}, {"flooding.trigger": "10%"}, 0),
    ],
)
def test_a_full_link_is_tried_unless_its_silence_says_that_it_is_still_full(
    flooding, change, expected
):
    run = play(
        "{topology: 'line:3', routing: {algorithm: age-aware}}",
        flooding=flooding,
        events=[
            {"at": 0, "call": {"from": "r1", "to": "r2", "bandwidth": "155Mbps"}},
            *([{"at": 2, "set": change}] if change else []),
            {"at": 5, "call": {"id": "c", "from": "r0", "to": "r2", "bandwidth": "1Mbps"}},
        ],
    )
    assert (run.calls["c"]["state"], run.calls["c"]["attempts"]) == ("blocked", expected)


@pytest.mark.parametrize("kind", [InformedConfirm, InformedCrankback])
@pytest.mark.parametrize(
    ("algorithm", "links", "levels", "verdict"),
    [
        ("age-aware", (7,), b"\xff", None),
        ("age-aware", (8,), b"\xff", "range"),
        ("age-aware", (7, 0), b"\xff", "range"),
        ("age-aware", (7,), b"\xff\xff", "range"),
        ("age-aware", (7,) * 257, bytes(257), "malformed"),
        ("cspf", (7,), b"\xff", "range"),
    ],
)
def test_feedback_that_is_out_of_range_is_dropped(kind, algorithm, links, levels, verdict):
    bench = Bench(algorithm)
    own = ((1, 7), None) if kind is InformedConfirm else (7, (7,))
    assert bench.say(0, bench.segment(0, kind("own", 1, *own, links, levels))) == verdict


@pytest.mark.parametrize("runtime", ["tasks", pytest.param("processes", marks=pytest.mark.soak)])
def test_routers_on_the_real_clock_learn_the_same(runtime, tmp_path):
    (tmp_path / "stale.yaml").write_text(STALE)
    asyncio.run(assert_same_as_in_virtual_time(tmp_path / "stale.yaml", runtime))


@pytest.mark.soak
def test_it_blocks_far_less_than_static_routes_on_stale_link_state():
    text, short = (
        example("stale").read_text(),
        {"topology": "torus:4x4", "duration": "1500s", "warmup": "720s"},
    )
    ours, static = (
        Run(scenario_of(text, routing={"algorithm": name}, **short)).measure()
        for name in ("age-aware", "static")
    )
    assert ours["calls"]["requested"] == static["calls"]["requested"]
    assert ours["bandwidth_blocking"] < static["bandwidth_blocking"] / 2
