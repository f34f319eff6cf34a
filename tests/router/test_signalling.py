import pytest

from routerd.routing.catalog import ALGORITHMS
from tests.playing import play

STALE = """
    topology: diamond
    flooding: {period: off, trigger: off}
    events:
      - {at: 0s, call: {id: first, from: B, to: D, bandwidth: 40Mbps}}
      - {at: 1s, call: {id: second, from: A, to: D, bandwidth: 20Mbps}}
"""


def outcome(call):
    return call["state"], call["reason"], call["attempts"], call["route"]


def test_crankback_unreserves_and_the_retry_avoids_the_link():
    run = play(STALE)
    assert outcome(run.calls["second"]) == ("up", "", 2, "A > C > E > D")
    assert [(e.router, e.link) for e in run.events("crankback")] == [("B", "B->D"), ("A", "B->D")]
    assert [event.link for event in run.events("unreserve")] == ["A->B"]
    assert run.summary["crankbacks"] == 1


def test_one_attempt_means_no_retry():
    assert outcome(play(STALE, signalling__attempts=1).calls["second"]) == (
        "blocked",
        "setup",
        1,
        "",
    )


@pytest.mark.parametrize("algorithm", sorted(set(ALGORITHMS) - {"static", "k-paths"}))
def test_source_sees_its_own_links_exactly(algorithm):
    run = play(
        """
        topology: line:2
        flooding: {period: off, trigger: off}
        events:
          - {at: 0s, call: {id: first, from: r0, to: r1, bandwidth: 100Mbps}}
          - {at: 1s, call: {id: second, from: r0, to: r1, bandwidth: 100Mbps}}
        """,
        routing__algorithm=algorithm,
    )
    assert outcome(run.calls["second"]) == ("blocked", "routing", 0, "")


def test_retry_avoids_every_link_that_has_refused():
    middles = ["M1", "M2", "M3"]
    links = [{"between": pair} for m in middles for pair in (["A", m], [m, "Z"])]
    fill = [{"at": 0, "call": {"from": m, "to": "Z", "bandwidth": "155Mbps"}} for m in middles]
    run = play(
        "{flooding: {period: off, trigger: off}, signalling: {attempts: 9}}",
        topology={"links": links},
        events=[
            *fill,
            {"at": 1, "call": {"id": "c", "from": "A", "to": "Z", "bandwidth": "1Mbps"}},
        ],
    )
    assert outcome(run.calls["c"]) == ("blocked", "setup", 3, "")
    assert sorted(e.link for e in run.events("crankback", router="A")) == [
        f"{m}->Z" for m in middles
    ]


def test_local_repair_never_turns_back_through_routers_passed():
    run = play(STALE, signalling__crankback="local")
    assert outcome(run.calls["second"]) == ("up", "", 2, "A > C > E > D")
    assert run.summary["local_repairs"] == 0


@pytest.mark.parametrize("moment", ["0.5ms", "2.5ms", "3.5ms", "5.5ms"])
def test_release_during_set_up_leaves_nothing_reserved(moment):
    run = play(f"""
        topology: line:4
        events:
          - {{at: 0s, call: {{id: c, from: r0, to: r3, bandwidth: 1Mbps}}}}
          - {{at: {moment}, release: c}}
    """)
    assert run.calls["c"]["state"] == "released"
    assert len(run.events("reserve")) == len(run.events("unreserve")) == 3


def test_hold_counts_from_the_confirmation():
    run = play("""
        topology: line:3
        link_defaults: {delay: 100ms}
        events: [{at: 0s, call: {id: c, from: r0, to: r2, bandwidth: 1Mbps, hold: 10ms}}]
    """)
    assert run.times("call_up") == [0.4]
    assert run.times("call_released") == [0.41]


FAILURE = """
    topology: ring:5
    events:
      - {at: 0s, call: {id: c, from: r0, to: r2, bandwidth: 1Mbps}}
      - {at: 1s, link_down: [r1, r2]}
"""


def test_failure_reroutes_the_call():
    run = play(FAILURE)
    assert outcome(run.calls["c"]) == ("up", "", 2, "r0 > r4 > r3 > r2")
    assert run.summary["calls"]["rerouted"] == 1


def test_rerouted_call_has_a_full_set_of_attempts():
    assert play(FAILURE, signalling__attempts=1).calls["c"]["state"] == "up"


def test_failure_drops_the_call_if_rerouting_is_off():
    run = play(FAILURE, signalling__reroute=False)
    assert run.calls["c"]["state"] == "dropped"
    assert run.summary["calls"]["dropped"] == run.summary["calls"]["accepted"] == 1


def test_new_attempt_takes_over_the_reservation_of_the_old():
    # The release of the old attempt is still crawling towards D when the new one gets there.
    run = play("""
        topology:
          links:
            - {between: [A, B]}
            - {between: [B, D], delay: 200ms}
            - {between: [A, C]}
            - {between: [C, E]}
            - {between: [E, D]}
            - {between: [D, Z], capacity: 10Mbps}
        flooding: {period: off, trigger: off}
        events:
          - {at: 0s, call: {id: c, from: A, to: Z, bandwidth: 10Mbps}}
          - {at: 1s, link_down: [A, B]}
    """)
    assert outcome(run.calls["c"]) == ("up", "", 2, "A > C > E > D > Z")


def test_calls_of_a_dead_source_are_dropped_and_new_ones_blocked():
    run = play("""
        topology: line:3
        events:
          - {at: 0s, call: {id: old, from: r0, to: r2, bandwidth: 1Mbps}}
          - {at: 1s, kill: r0}
          - {at: 2s, call: {id: new, from: r0, to: r2, bandwidth: 1Mbps}}
          - {at: 2s, expect: {link: [r1, r2], reserved: 0, within: 4s}}
    """)
    assert run.calls["old"]["state"] == "dropped"
    assert outcome(run.calls["new"]) == ("blocked", "routing", 0, "")


def test_return_bandwidth_is_reserved_and_refused_on_the_way_back():
    run = play("""
        topology: line:3
        flooding: {period: off, trigger: off}
        events:
          - {at: 0s, call: {id: a, from: r0, to: r2, bandwidth: 1Mbps, return_bandwidth: 100Mbps}}
          - {at: 1s, expect: {link: [r2, r1], reserved: 100Mbps}}
          - {at: 1s, expect: {link: [r1, r0], reserved: 100Mbps}}
          - {at: 1s, call: {id: b, from: r0, to: r2, bandwidth: 1Mbps, return_bandwidth: 100Mbps}}
    """)
    assert outcome(run.calls["b"]) == ("blocked", "setup", 1, "")
    assert {event.link for event in run.events("crankback")} == {"r1->r0"}


@pytest.mark.parametrize(("floors", "state"), [(["19%"], "up"), (["20%"], "blocked")])
def test_detour_must_leave_more_than_the_floor(floors, state):
    run = play(
        """
        topology: full:3
        link_defaults: {capacity: 100Mbps}
        events:
          - {at: 0s, call: {id: direct, from: r0, to: r1, bandwidth: 100Mbps}}
          - {at: 1s, call: {id: detour, from: r0, to: r1, bandwidth: 80Mbps}}
        """,
        signalling__trunk_reservation=floors,
    )
    assert (run.calls["direct"]["state"], run.calls["detour"]["state"]) == ("up", state)


def test_only_the_reservable_share_is_admitted():
    run = play("""
        topology: line:2
        link_defaults: {capacity: 100Mbps, reservable: 90%}
        events:
          - {at: 0s, call: {id: fits, from: r0, to: r1, bandwidth: 90Mbps}}
          - {at: 1s, call: {id: over, from: r0, to: r1, bandwidth: 1bps}}
    """)
    assert [call["state"] for call in run.calls.values()] == ["up", "blocked"]


def test_processing_times_add_to_set_up_and_release():
    run = play("""
        topology: line:4
        processing: {routing: 10ms, setup: 3ms, release: 1ms}
        events:
          - {at: 0s, call: {id: c, from: r0, to: r3, bandwidth: 1Mbps}}
          - {at: 1s, release: c}
    """)
    assert run.calls["c"]["setup_time"] == pytest.approx(0.010 + 3 * 0.003 + 6 * 0.001)
    assert run.times("unreserve") == [1, 1.002, 1.004]


BUFFERS = """
    topology:
      routers: {A: {}, B: {buffer: 20KB}, C: {}, D: {}, E: {}}
      links:
        - {between: [A, B]}
        - {between: [B, D]}
        - {between: [A, C]}
        - {between: [C, E]}
        - {between: [E, D]}
    routing: {algorithm: ibf}
    events:
      - {at: 0s, call: {id: one, from: A, to: D, bandwidth: 1Mbps, burst: 10KB, max_delay: 50ms}}
      - {at: 2s, call: {id: two, from: A, to: D, bandwidth: 1Mbps, burst: 10KB, max_delay: 50ms}}
      - {at: 3s, release: one}
      - {at: 4s, call: {id: three, from: A, to: D, bandwidth: 1Mbps, burst: 10KB, max_delay: 50ms}}
"""


@pytest.mark.parametrize(("trigger", "attempts"), [("off", 2), ("10%", 1)])
def test_buffer_is_reserved_advertised_and_released(trigger, attempts):
    run = play(BUFFERS, flooding={"period": "off", "trigger": trigger})
    assert run.events("reserve", router="B")[0].buffer == 10_000 + 2 * 1500
    assert outcome(run.calls["two"]) == ("up", "", attempts, "A > C > E > D")
    assert len(run.events("crankback", cause="buffer")) == attempts - 1
    assert run.calls["three"]["route"] == "A > B > D"


def test_call_reserves_the_least_rate_that_meets_its_bound():
    call = play(BUFFERS).calls["one"]
    fixed = 2 * (12_000 / 155e6 + 0.001)
    assert call["reserved"] == pytest.approx((80_000 + 2 * 12_000) / (0.05 - fixed), rel=1e-6)
    assert 0.0499 < call["delay_bound"] <= 0.05
