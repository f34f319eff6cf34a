from routerd.routing.qos_table import QosTable
from tests.playing import play

BUSY = """
    topology: ring:4
    duration: 20s
    traffic: [{rate: 20/s, from: [r0], bandwidth: 1Mbps, hold: 1s}]
"""
TOO_WIDE = """
    topology: ring:4
    routing: {period: off}
    events:
      - {at: 1s, call: {from: r0, to: r2, bandwidth: 1Gbps}}
      - {at: 2s, call: {from: r0, to: r2, bandwidth: 1Gbps}}
      - {at: 7s, call: {from: r0, to: r2, bandwidth: 1Gbps}}
"""


def causes(run):
    return {cause: n for cause, n in run.summary["route_computations_by_cause"].items() if n}


def test_only_routers_that_place_calls_precompute_and_they_do_so_each_period():
    assert causes(play(BUSY, routing__period="2s")) == {"period": 10}


def test_on_demand_routing_computes_once_for_each_call():
    run = play(BUSY, routing__algorithm="widest-shortest")
    assert causes(run) == {"on_demand": run.summary["calls"]["requested"]}


def test_topology_change_recomputes_once_even_with_no_period():
    run = play(BUSY, routing__period="off", traffic__0__stop=1, events=[{"at": 5, "kill": "r2"}])
    assert causes(run).keys() == {"topology"}


def test_route_failure_recomputes_but_not_within_the_least_gap():
    assert causes(play(TOO_WIDE)) == {"route_failure": 3}
    assert causes(play(TOO_WIDE, routing__min_gap="5s")) == {"route_failure": 2}
    assert causes(play(TOO_WIDE, routing__recompute_on=[])) == {}


def test_calls_are_served_from_the_old_table_between_the_slices_of_a_new_one(monkeypatch):
    whole = QosTable.precompute

    def slowly(self, refused):
        yield from [None] * 5_000  # a nanosecond each
        yield from whole(self, refused)

    monkeypatch.setattr(QosTable, "precompute", slowly)
    run = play("""
        topology: ring:4
        link_defaults: {delay: 0}
        routing: {period: off}
        events:
          - {at: 1s, call: {id: waits, from: r0, to: r2, bandwidth: 1Gbps}}
          - {at: 1.000001s, call: {id: passes, from: r0, to: r2, bandwidth: 1Mbps}}
    """)
    assert run.times("call_up", call="passes") == [1.000001]
    assert run.times("call_blocked", call="waits") == [1.000005]


JIA = """
    topology: ring:4
    duration: 9s
    log: debug
    flooding: {period: 2s, phase: together, trigger: off, delivery: instant}
    routing: {period: 2s, phase: together, recompute_on: []}
    traffic: [{rate: 5/s, bandwidth: 1Mbps, hold: 1s}]
"""


def test_routers_in_phase_advertise_and_then_compute_together_also_after_a_restart():
    run = play(JIA, events=[{"at": 2.3, "kill": "r1"}, {"at": 2.7, "restart": "r1"}])
    for kind, lag in [("advertise", 0), ("precompute", 1)]:
        times = {(e.router, round(e.t * 1e9)) for e in run.events(kind, cause="period")}
        assert times == {(f"r{k}", t * 10**9 + lag) for k in range(4) for t in (2, 4, 6, 8)}


def test_each_phase_is_set_on_its_own_and_outlasts_a_new_period():
    run = play(JIA, routing__phase="random", events=[{"at": 2.5, "set": {"flooding.period": 3}}])
    assert {event.t for event in run.events("advertise", cause="period")} == {2, 3, 6, 9}
    assert len({event.t % 2 for event in run.events("precompute", cause="period")}) >= 4
