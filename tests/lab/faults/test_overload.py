import gc
import sys
import time
from types import SimpleNamespace

import pytest

from routerd.lab.run import Run
from routerd.units import SECOND
from tests.playing import scenario_of

FLOOD = """
    topology: grid:2x3
    link_defaults: {capacity: 10Gbps}
    traffic: [{rate: 1/s, bandwidth: 1Mbps, hold: 10ms}]
"""


@pytest.mark.parametrize(("speed", "duration"), [(1, 0.005), (100, 0.5)])
async def test_far_more_calls_than_the_host_can_serve_wait_outside_the_routers(
    speed, duration, monkeypatch
):
    monkeypatch.setattr("routerd.lab.timeline._MOST_IN_FLIGHT", 50)
    rate = 200_000 / speed
    scenario = scenario_of(FLOOD, runtime="tasks", duration=duration, traffic__0__rate=rate)
    run = Run(scenario, speed=speed)
    in_flight, placing = [], run.lab.placing

    def noting(offer):
        if not in_flight:
            time.sleep(0.3)  # so that even the fastest host is behind
        in_flight.append(run.lab.calls.in_flight)
        placing.place(offer)

    watched = SimpleNamespace(place=noting, place_in_a_row=placing.place_in_a_row)
    monkeypatch.setattr(run.lab, "placing", watched)
    summary = (await run.play()).summary
    assert summary["fell_behind"]
    assert summary["ok"]
    assert summary["adjacencies_lost"] == 0
    assert summary["calls"]["accepted"] == len(in_flight) > 800
    assert max(in_flight) <= 50


@pytest.mark.soak
async def test_memory_does_not_grow_with_the_calls(tmp_path, monkeypatch):
    monkeypatch.setattr("routerd.lab.measures.row_order._ROWS_IN_MEMORY", 100)
    monkeypatch.setattr("routerd.runtime.logs._BUFFER_BYTES", 10_000)
    chaos = {"kinds": "flap", "lasts": "100ms"}
    run = Run(scenario_of(FLOOD, duration="100s", traffic__0__rate="100/s", chaos=chaos))
    blocks = []

    async def count_blocks():
        gc.collect()
        blocks.append(sys.getallocatedblocks())

    run.timeline.at(20 * SECOND, count_blocks)
    run.timeline.at(99 * SECOND, count_blocks)
    calls = (await run.play(tmp_path)).summary["calls"]["requested"]
    assert blocks[1] - blocks[0] < calls / 10
