"""What each emulated router costs, against OSPF daemons in network namespaces.

BIRD and FRR run plain OSPF and install kernel routes. So this compares what a user pays for a
router, and not equal work. They need root, and Debian's bird2, frr and iproute2.
"""

import subprocess
import time
from collections.abc import Iterator
from functools import cache
from typing import Any

from tools.benchmarks.measure import (
    PeerMissingError,
    Row,
    family_pss,
    run_command,
    run_peer,
    run_scenario,
)

_ROUTERS = 100


def rows() -> Iterator[Row]:
    """A 10×10 torus on default timers. Our figures include the lab's own process."""
    memory = _memory("tasks")
    cpu = run_scenario({"topology": "torus:10x10"})[0].cpu
    yield _beside("Memory for each router, tasks", memory, "MiB", "bird", "pss_mib_per_router")
    for daemon in ("bird", "frr"):
        yield _beside("CPU from a cold start, tasks", cpu, "s", daemon, "startup_cpu_s")
    memory = _memory("processes")
    yield _beside("Memory for each router, processes", memory, "MiB", "frr", "pss_mib_per_router")


def _memory(runtime: str) -> float:
    """The most PSS seen while each router holds a call, so that each has its routes."""
    calls = [
        {"at": 0, "call": {"from": f"r{n}", "to": f"r{(n + 55) % _ROUTERS}", "bandwidth": "1Mbps"}}
        for n in range(_ROUTERS)
    ]
    scenario = {"topology": "torus:10x10", "runtime": runtime, "duration": "8s", "events": calls}
    most = 0.0
    with (
        run_command(scenario) as (words, _),
        subprocess.Popen(words, stdout=subprocess.PIPE) as run,
    ):
        while run.poll() is None:
            most = max(most, family_pss(run.pid))
            time.sleep(1)
    if run.returncode:
        raise subprocess.CalledProcessError(run.returncode, words)
    return most / _ROUTERS


@cache
def _ospf(daemon: str) -> Any:
    return run_peer("ospf_torus", daemon, 10)


def _beside(work: str, ours: float, unit: str, daemon: str, key: str) -> Row:
    try:
        theirs = _ospf(daemon)[key]
    except PeerMissingError as why:
        return Row(work, f"{ours:.2f} {unit}", str(why))
    return Row(work, f"{ours:.2f} {unit}", f"{daemon.upper()}: {theirs:.2f} {unit}", theirs / ours)
