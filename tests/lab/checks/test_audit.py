from routerd.lab.run import Run
from routerd.router.books.hop import HERE, new_hop
from routerd.units import SECOND
from tests.playing import scenario_of

ONE_CALL = """
    topology:
      routers: {A: {}, B: {buffer: 10KB}, C: {}}
      links: [{between: [A, B]}, {between: [B, C]}]
    duration: 2s
    events: [{at: 0s, call: {id: real, from: A, to: C, bandwidth: 100Mbps}}]
"""
TO_C = 1  # B's port


def audited(plant):
    """The summary of a run in which `plant` has tampered with router B."""
    run = Run(scenario_of(ONE_CALL))

    async def tamper():
        plant(run.lab.runtime.slots[1].router)

    run.timeline.at(SECOND, tamper)
    return run.complete().summary


def ghost(bandwidth, buffer=0):
    def plant(router):
        router.signalling.reservations.first.add(
            new_hop("ghost", 1, 0, TO_C, bandwidth, 0, buffer, 7)
        )
        router.admission.links[TO_C].available -= bandwidth
        router.admission.free_buffer -= buffer

    return plant


def test_sound_run_has_a_clean_audit():
    summary = audited(lambda router: None)
    assert summary["audit"] == {"overbooked": 0, "leaked": 0, "diverged": 0}
    assert summary["ok"]


def test_reservation_that_no_call_owns_is_a_leak():
    summary = audited(ghost(5_000_000))
    assert summary["audit"] == {"overbooked": 0, "leaked": 1, "diverged": 0}
    assert summary["audit_findings"] == ["B->C holds 5Mbps for call ghost, which is not due"]
    assert not summary["ok"]


def test_leaks_are_listed_in_one_order_whatever_the_hashes_of_their_ids():
    def plant(router):
        for call in "fbdaec":
            router.signalling.reservations.first.add(new_hop(call, 1, 0, TO_C, 1, 0, 0, 7))
            router.signalling.reservations.first.add(new_hop(call * 2, 1, 0, HERE, 0, 0, 0, 7))
        router.admission.links[TO_C].available -= 6

    assert audited(plant)["audit_findings"] == [
        *(f"B->C holds 1bps for call {call}, which is not due" for call in "abcdef"),
        *(f"B still keeps call {call * 2}, which has ended" for call in "abcdef"),
    ]


def test_link_booked_past_its_limit_is_overbooked():
    summary = audited(ghost(60_000_000))
    assert summary["audit"]["overbooked"] == 1
    assert "B->C has booked 160Mbps of 155Mbps" in summary["audit_findings"]


def test_buffer_booked_past_its_size_is_overbooked():
    assert "B has booked 11KB of 10KB of buffer" in audited(ghost(1, 11_000))["audit_findings"]


def test_call_whose_route_lacks_a_reservation_is_reported():
    findings = audited(lambda router: router.signalling.reservations.first.remove("real"))[
        "audit_findings"
    ]
    assert findings == [
        "B->C has booked 100000000 bit/s; its calls hold 0",
        "call real is up, but B->C holds nothing for it",
    ]


def test_state_left_at_a_destination_is_a_leak():
    def plant(router):
        router.signalling.reservations.first.add(new_hop("ghost", 1, 0, HERE, 0, 0, 0, 7))

    assert audited(plant)["audit_findings"] == ["B still keeps call ghost, which has ended"]


def test_router_that_is_wrong_about_a_link_has_diverged():
    def plant(router):
        router.database.graph.usable[0] = 0
        router.database.graph.version += 1

    assert audited(plant)["audit"] == {"overbooked": 0, "leaked": 0, "diverged": 1}
