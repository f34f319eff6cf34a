"""Calls set up a second over real sockets, and their latency, against a bare relay."""

import sys
from collections.abc import Iterator

from tools.benchmarks.measure import Measured, Row, measure, run_scenario

_HOPS = 4
_CALLS = 100_000


def rows() -> Iterator[Row]:
    """Each call is set up over four hops, confirmed and released: twelve messages.

    The relay sends a datagram for each. Flat out, a router batches them and sends far fewer.
    """
    flat_out, calls = _offer(rate=1_000_000, duration=_CALLS / 1_000_000)
    idle, _ = _offer(rate=1, duration=0.001)
    ours = calls / (flat_out.wall - idle.wall)
    theirs = _relay(_CALLS, in_flight=32)["rate"]
    yield Row(
        "Calls set up a second, flat out", f"{ours:,.0f}", f"relay: {theirs:,.0f}", ours / theirs
    )
    ours = _offer(rate=200, duration=10)[0].output["setup_time"]["p50"] * 1e6
    for peer, pause_ms in (("relay", 0), ("relay that pauses as long", 5)):
        theirs = _relay(2_000, in_flight=1, pause_ms=pause_ms)["latency"] * 1e6
        figures = f"{ours:.0f} µs", f"{peer}: {theirs:.0f} µs"
        yield Row("Median set-up time, alone", *figures, theirs / ours)


def _offer(rate: float, duration: float) -> tuple[Measured, int]:
    stream = {"from": ["r0"], "to": [f"r{_HOPS}"], "bandwidth": "64kbps", "hold": "1ms"}
    return run_scenario(
        {
            "topology": f"line:{_HOPS + 1}",
            "link_defaults": {"capacity": "100Gbps", "delay": 0},
            "duration": duration,
            "log": "off",
            "traffic": [{"rate": f"{rate}/s", **stream}],
        }
    )


def _relay(calls: int, in_flight: int, pause_ms: int = 0) -> dict[str, float]:
    module = "tools.benchmarks.peers.relay"
    words = [sys.executable, "-m", module, _HOPS, calls, in_flight, pause_ms]
    figures: dict[str, float] = measure(words).output
    return figures
