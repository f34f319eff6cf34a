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
