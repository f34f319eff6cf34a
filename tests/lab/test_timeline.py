import pytest

from routerd.lab.run import Run
from tests.playing import play, scenario_of

ONE_CALL = "{at: 0s, call: {id: c, from: r0, to: r2, bandwidth: 5Mbps}}"


def verdict(expect):
    text = f"{{topology: 'line:3', events: [{ONE_CALL}, {{at: 1s, expect: {expect}}}]}}"
    summary = Run(scenario_of(text)).complete().summary
    [found] = summary["expectations"]
    assert summary["ok"] == found["ok"]
    return found["ok"], found["found"]


@pytest.mark.parametrize(
    ("expect", "found"),
    [
        ("{call: c, state: blocked}", "up, route r0 > r1 > r2, 1 attempt"),
        ("{call: c, attempts: 2, within: 1s}", "up, route r0 > r1 > r2, 1 attempt"),
        ("{link: [r0, r1], reserved: 0}", "5Mbps reserved, 150Mbps available"),
        ("{link: [r0, r1], seen_by: r2, available: 150Mbps}", "0bps reserved, 155Mbps available"),
        ("{converged: false}", "converged"),
    ],
)
def test_failed_expectation_says_what_was_found(expect, found):
    assert verdict(expect) == (False, found)


def test_timeline_goes_on_while_an_expectation_waits():
    run = play(f"""
        topology: line:3
        events:
          - {ONE_CALL}
          - {{at: 0s, expect: {{call: c, state: released, within: 5s}}}}
          - {{at: 2s, release: c}}
    """)
    assert 2 <= run.summary["duration"] < 2.2


def test_link_expectation_sums_parallel_links_unless_it_names_one():
    play("""
        topology:
          links: [{between: [A, B], capacity: 10Mbps}, {between: [A, B], capacity: 30Mbps}]
        events:
          - {at: 0s, call: {from: A, to: B, bandwidth: 20Mbps}}
          - {at: 1s, expect: {link: [A, B], reserved: 20Mbps, available: 20Mbps}}
          - {at: 1s, expect: {link: [A, B, 1], reserved: 0}}
          - {at: 1s, expect: {link: [B, A], available: 40Mbps}}
    """)


def test_at_the_end_set_ups_settle_and_no_call_is_released():
    run = play("""
        topology: line:3
        link_defaults: {delay: 300ms}
        duration: 2s
        events:
          - {at: 0s, call: {id: held, from: r0, to: r2, bandwidth: 1Mbps, hold: 1s}}
          - {at: 2s, call: {id: late, from: r0, to: r2, bandwidth: 1Mbps, hold: 1ms}}
    """)
    assert [call["state"] for call in run.calls.values()] == ["up", "up"]


def test_warm_up_is_in_the_calls_but_not_in_the_figures():
    run = play("""
        topology: line:2
        link_defaults: {capacity: 100Mbps}
        duration: 20s
        warmup: 10s
        flooding: {period: off}
        events:
          - {at: 1s, call: {from: r0, to: r1, bandwidth: 50Mbps}}
          - {at: 2s, call: {from: r0, to: r1, bandwidth: 1Gbps}}
          - {at: 10s, call: {from: r1, to: r0, bandwidth: 25Mbps}}
    """)
    assert len(run.calls) == 3
    assert (run.summary["calls"]["requested"], run.summary["blocking"]) == (1, 0)
    assert run.summary["advertisements_originated"] == 1
    assert run.summary["link_utilisation"] == pytest.approx(
        {"mean": 0.375, "max": 0.5, "cv": 1 / 3, "peak": 0.5}
    )


def test_counts_of_a_killed_router_are_kept():
    events = f"[{ONE_CALL}, {{at: 1s, release: c}}, {{at: 2s, kill: r0}}, {{at: 3s, restart: r0}}]"
    assert play(f"{{topology: 'line:3', events: {events}}}").summary["messages"]["signalling"] == 6


def test_network_in_parts_converges_and_blocks_calls_across_them():
    summary = play("""
        topology: {routers: [A, B, C, D, Lone], links: [{between: [A, B]}, {between: [C, D]}]}
        events:
          - {at: 0s, call: {from: A, to: B, bandwidth: 1Mbps}}
          - {at: 0s, call: {from: A, to: C, bandwidth: 1Mbps}}
          - {at: 0s, call: {from: Lone, to: C, bandwidth: 2Mbps}}
    """).summary
    assert summary["blocking_by_hops"] == {
        "unreachable": {"requested": 2, "blocked": 2, "blocking": 1},
        "1": {"requested": 1, "blocked": 0, "blocking": 0},
    }
    assert summary["bandwidth_blocking"] == 0.75
