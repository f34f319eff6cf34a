"""Virtual time: advertisements delivered a CPU-second, against a SimPy script and bare C."""

import shutil
import subprocess
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from tools.benchmarks.measure import PeerMissingError, Row, measure, run_peer, run_scenario

_SIDE, _SECONDS = 16, 5
_RATE = "deliveries_per_cpu_second"


def rows() -> Iterator[Row]:
    """Each link is advertised once a second. Ours is the whole process; theirs is the loop."""
    run, _ = run_scenario(
        {
            "runtime": "virtual",
            "topology": f"torus:{_SIDE}x{_SIDE}",
            "duration": _SECONDS,
            "log": "off",
            "adjacency": {"hello": "off"},
            "flooding": {"period": "1s", "trigger": "off"},
        }
    )
    ours = run.output["messages"]["advertisements"] / run.cpu
    work = f"Advertisements delivered a CPU-second, {_SIDE**2} routers"
    for name, peer in (("SimPy", _with_simpy), ("C", _in_c)):
        try:
            theirs = peer()
        except PeerMissingError as why:
            yield Row(work, f"{ours:,.0f}", str(why))
        else:
            yield Row(work, f"{ours:,.0f}", f"{name}: {theirs:,}", ours / theirs)


def _with_simpy() -> int:
    return int(run_peer("simpy_flood", _SIDE, _SECONDS)[_RATE])


def _in_c() -> int:
    if not shutil.which("cc"):
        raise PeerMissingError("there is no C compiler")
    with TemporaryDirectory() as folder:
        source, program = Path(__file__).parent / "peers" / "flood_limit.c", Path(folder, "flood")
        subprocess.run(["cc", "-O2", source, "-o", program], check=True)
        return int(measure([program, _SIDE, _SECONDS]).output[_RATE])
