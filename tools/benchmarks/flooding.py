"""Virtual time: advertisements delivered a CPU-second, against a SimPy script and bare C."""

import shutil
import subprocess
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from tools.benchmarks.measure import PeerMissingError, Row, measure, run_peer, run_scenario

_SIDE, _SECONDS = 16, 5
_ROUNDS = 3
_RATE = "deliveries_per_cpu_second"


def rows() -> Iterator[Row]:
    """Ours is the whole process, and theirs the loop. Of a few turns, each one's best counts."""
    for delays in ("equal", "unequal"):
        work = f"Advertisements delivered a CPU-second, {_SIDE**2} routers, {delays} delays"
        ours, theirs, missing = 0.0, {"SimPy": 0, "C": 0}, {}
        for _ in range(_ROUNDS):
            ours = max(ours, _with_routerd(delays))
            for name, peer in (("SimPy", _with_simpy), ("C", _in_c)):
                try:
                    theirs[name] = max(theirs[name], peer(delays))
                except PeerMissingError as why:
                    missing[name] = str(why)
        for name, rate in theirs.items():
            if name in missing:
                yield Row(work, f"{ours:,.0f}", missing[name])
            else:
                yield Row(work, f"{ours:,.0f}", f"{name}: {rate:,}", ours / rate)


def _with_routerd(delays: str) -> float:
    """Each link is advertised once a second."""
    run, _ = run_scenario(
        {
            "runtime": "virtual",
            "topology": f"torus:{_SIDE}x{_SIDE}" if delays == "equal" else _unequal_torus(),
            "duration": _SECONDS,
            "log": "off",
            "adjacency": {"hello": "off"},
            "flooding": {"period": "1s", "trigger": "off"},
        }
    )
    return float(run.output["messages"]["advertisements"] / run.cpu)


def _unequal_torus() -> dict[str, object]:
    """Its links take from 0.5 to 5.5 ms, by the same rule as in the peers."""
    pairs = [
        sorted((y * _SIDE + x, other))
        for y in range(_SIDE)
        for x in range(_SIDE)
        for other in (y * _SIDE + (x + 1) % _SIDE, (y + 1) % _SIDE * _SIDE + x)
    ]
    return {
        "links": [
            {"between": [f"r{a}", f"r{b}"], "delay": f"{500 + (a * 7919 + b * 4409) % 5000}us"}
            for a, b in pairs
        ]
    }


def _with_simpy(delays: str) -> int:
    return int(run_peer("simpy_flood", _SIDE, _SECONDS, delays)[_RATE])


def _in_c(delays: str) -> int:
    if not shutil.which("cc"):
        raise PeerMissingError("there is no C compiler")
    with TemporaryDirectory() as folder:
        source, program = Path(__file__).parent / "peers" / "flood_limit.c", Path(folder, "flood")
        subprocess.run(["cc", "-O2", source, "-o", program], check=True)
        return int(measure([program, _SIDE, _SECONDS, delays]).output[_RATE])
