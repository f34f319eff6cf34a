"""`ibf` with bandwidth levels against the exact method, on the MCI backbone under load.

Ma and Steenkiste report that the approximation is about 8 times as fast.
"""

from collections.abc import Iterator

import routerd
from tools.benchmarks.measure import Row

_LEVELS = [f"{rate}Mbps" for rate in (24, 20, 16, 14, 12, 10, 8, 7, 6, 5, 4, 3, 2, 1)]
_STREAM = {
    "load": "35%",
    "bandwidth": {"uniform": ["1Mbps", "5Mbps"]},
    "burst": {"uniform": ["4KB", "8KB"]},
    "max_delay": {"uniform": ["80ms", "120ms"]},
    "hold": {"exponential": "60s"},
}


def rows() -> Iterator[Row]:
    """Routing CPU time for each computation, and blocking, on the same calls."""
    for criterion in ("widest-shortest", "shortest-widest", "shortest-delay", "min-bandwidth"):
        exact, exact_text = _run({"criterion": criterion})
        levels, levels_text = _run({"criterion": criterion, "levels": _LEVELS})
        yield Row(
            f"ibf with levels, {criterion}", levels_text, f"exact: {exact_text}", exact / levels
        )


def _run(options: dict[str, object]) -> tuple[float, str]:
    scenario = {
        "topology": "mci",
        "duration": "1h",
        "warmup": "5min",
        "log": "off",
        "adjacency": {"hello": "off"},
        "flooding": {"delivery": "instant"},
        "routing": {"algorithm": "ibf", **options},
        "traffic": [_STREAM],
    }
    summary = routerd.run(scenario, "virtual").summary
    each = summary["routing_cpu_time"] / summary["route_computations"] * 1e6
    return each, f"{each:.0f} µs, blocks {summary['blocking']:.2%}"
