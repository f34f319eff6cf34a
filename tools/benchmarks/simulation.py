"""Virtual time: calls a CPU-second against a SimPy script, and how cost grows with size."""

from collections.abc import Iterator

from tools.benchmarks.measure import PeerMissingError, Row, run_peer, run_scenario


def cube(shape: str, duration: float) -> dict[str, object]:
    """Shaikh, Rexford and Shin's experiment with accurate link state, on a torus of this shape."""
    hold = {"pareto": {"mean": "46.8s", "shape": 2.5}}
    return {
        "runtime": "virtual",
        "topology": f"torus:{shape}",
        "link_defaults": {"capacity": "1Gbps", "delay": 0},
        "duration": duration,
        "warmup": round(duration / 3, 3),
        "log": "off",
        "adjacency": {"hello": "off"},
        "flooding": {"delivery": "instant", "period": "off", "trigger": "0%", "hold_down": 0},
        "routing": {"algorithm": "min-cost-dag", "period": "5s", "levels": 5},
        "signalling": {"attempts": 1},
        "traffic": [{"load": "85%", "bandwidth": {"uniform": ["1kbps", "60Mbps"]}, "hold": hold}],
    }


def rows() -> Iterator[Row]:
    """Ours is the whole process, signalling included. The script leaves out both its imports and
    signalling.
    """
    for side, duration, rounds in ((5, 600, 3), (10, 40, 1)):
        work, ours, theirs = f"Calls a CPU-second, {side**3:,} routers", 0.0, 0
        try:
            for _ in range(rounds):  # they take turns, and the best of each counts
                run, calls = run_scenario(cube(f"{side}x{side}x{side}", duration))
                ours = max(ours, calls / run.cpu)
                theirs = max(theirs, run_peer("simpy_cube", side, duration)["calls_per_cpu_second"])
        except PeerMissingError as why:
            yield Row(work, f"{ours:,.0f}", str(why))
        else:
            yield Row(work, f"{ours:,.0f}", f"SimPy: {theirs:,}", ours / theirs)


def growth() -> Iterator[Row]:
    """Ten times the routers at about 20,000 calls, then ten times the calls."""
    sizes = [
        ("5x5x4", 180),
        ("10x10x10", 40),
        ("25x20x20", 9),
        ("5x5x4", 1800),
    ]
    for shape, duration in sizes:
        run, calls = run_scenario(cube(shape, duration))
        work = f"{run.output['routers']:,} routers, {calls:,} calls"
        yield Row(work, f"{run.cpu:.1f} s, {run.peak:.0f} MiB")
