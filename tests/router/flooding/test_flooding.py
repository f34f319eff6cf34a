from collections import Counter

import pytest

from tests.playing import play

PERIODIC = """
    log: debug
    link_defaults: {delay: 1ms}
    adjacency: {hello: off}
    flooding: {period: 1s, trigger: off}
"""
SCOPES = ["flood", "dfr", "pfr", "hdt"]


def shares_installed(run, link):
    made = len(run.events("advertise", link=link, cause="period"))
    since_start = (e for e in run.events("install", link=link) if e.t > run.summary["ready_at"])
    installs = Counter(event.router for event in since_start)
    return {router: count / made for router, count in installs.items()}


def test_flood_crosses_every_link_but_those_that_it_came_by():
    summary = play(PERIODIC, topology="torus:3x4", duration="5s").summary
    assert summary["advertisements_originated"] == 5 * 48
    assert summary["messages"]["advertisements"] == 5 * 48 * (48 - 11)


@pytest.mark.parametrize("spokes", [31, 33, 62, 63, 70])
def test_hub_floods_by_every_port_that_is_up_however_many_it_has(spokes):
    links = [{"between": ["hub", f"r{i}"]} for i in range(spokes)]
    events = [{"at": 0, "link_down": ["hub", f"r{spokes - 2}"]}]
    run = play(PERIODIC, topology={"links": links}, duration="3s", events=events)
    reached = {f"r{i}" for i in range(spokes - 2)} | {"hub"}
    assert shares_installed(run, f"r{spokes - 1}->hub") == dict.fromkeys(reached, 1)


@pytest.mark.parametrize("through_codec", [False, True])
@pytest.mark.parametrize(("scope", "error"), [("dfr", 0.01), ("pfr", 0.06)])
def test_router_h_hops_away_installs_a_to_the_h_of_the_updates(scope, error, through_codec):
    # Under PFR a share of 600 has a standard error of at most 0.02.
    run = play(PERIODIC, through_codec, topology="line:5", duration="600s", flooding__scope=scope)
    shares = shares_installed(run, "r0->r1")
    assert shares == pytest.approx({f"r{h}": 0.8**h for h in range(1, 5)}, abs=error)


def test_hdt_halves_the_updates_from_the_threshold_on():
    run = play(PERIODIC, topology="line:6", duration="100s", flooding__scope="hdt")
    assert shares_installed(run, "r0->r1") == {"r1": 1, "r2": 1, "r3": 0.5, "r4": 0.5, "r5": 0.5}


def test_hdt_counts_hops_not_the_way_that_the_first_copy_took():
    links = [{"between": [f"r{i}", f"r{i + 1}"]} for i in range(5)]
    links.append({"between": ["r0", "r4"], "delay": "100ms"})
    run = play(PERIODIC, topology={"links": links}, duration="100s", flooding__scope="hdt")
    assert shares_installed(run, "r0->r1")["r5"] == 1


@pytest.mark.soak
def test_dfr_saves_about_four_fifths_of_the_messages_on_a_16_by_16_torus():
    # One link's updates show it, since the torus looks the same from every link.
    call = {"from": "r0", "to": "r1", "bandwidth": "1kbps"}
    summary = play(
        "{topology: 'torus:16x16', log: off, adjacency: {hello: off}}",
        flooding={"period": "off", "trigger": "0%", "hold_down": 0, "scope": "dfr"},
        events=[{"at": second, "call": call} for second in range(200)],
    ).summary
    flooded = summary["advertisements_originated"] * (1024 - 255)
    assert 1 - summary["messages"]["advertisements"] / flooded == pytest.approx(0.8, abs=0.04)


@pytest.mark.parametrize("scope", SCOPES)
def test_link_failure_reaches_every_router_at_once(scope):
    run = play(
        PERIODIC,
        topology="line:8",
        flooding__scope=scope,
        flooding__coefficient=0.1,
        flooding__hop_threshold=1,
        events=[{"at": 5, "link_down": ["r0", "r1"]}],
    )
    assert run.times("install", link="r1->r0", up=False) == [
        5.001,
        5.002,
        5.003,
        5.004,
        5.005,
        5.006,
    ]


@pytest.mark.parametrize(
    ("scope", "delivery"), [*((scope, "wire") for scope in SCOPES), ("flood", "instant")]
)
def test_restarted_router_jumps_past_its_old_advertisements(scope, delivery):
    play(
        """
        topology: line:3
        link_defaults: {capacity: 100Mbps}
        flooding: {period: off, trigger: 0%, hold_down: 0s}
        traffic: [{rate: 20/s, from: [r0], to: [r1], bandwidth: 1Mbps, hold: 1h, stop: 3s}]
        events:
          - {at: 3s, kill: r0}
          - {at: 3.5s, restart: r0}
          - {at: 4s, expect: {link: [r0, r1], seen_by: r2, available: 100Mbps}}
        """,
        flooding__scope=scope,
        flooding__delivery=delivery,
    )


def test_instant_delivery_counts_and_blocks_as_the_wire_does_with_no_delay():
    text = """
        topology: torus:3x3
        link_defaults: {capacity: 100Mbps, delay: 0}
        duration: 100s
        log: off
        flooding: {period: 10s, trigger: 20%}
        routing: {algorithm: widest-shortest}
        traffic: [{load: 80%, bandwidth: {uniform: [1Mbps, 20Mbps]}, hold: {exponential: 10s}}]
        events: [{at: 40s, link_down: [r0, r1]}]
    """
    wire, instant = (play(text, flooding__delivery=way).summary for way in ("wire", "instant"))
    assert wire["blocking"] > 0.02
    assert instant["blocking"] == pytest.approx(wire["blocking"], abs=0.015)
    for figure in (
        lambda s: s["advertisements_originated"],
        lambda s: s["messages"]["advertisements"],
    ):
        assert figure(instant) == pytest.approx(figure(wire), rel=0.05)


def test_instant_delivery_counts_exactly_the_messages_of_a_flood():
    text = "{topology: mci, duration: 60s, log: off}"
    wire, instant = (play(text, flooding__delivery=way).summary for way in ("wire", "instant"))
    assert instant["messages"] == wire["messages"] == {"advertisements": 180 * 72, "signalling": 0}
