"""A large torus on real sockets and default timers, with `--jobs 2`, beside the last release.

It starts cold, and then stays up for longer than a period of refreshes, while a call crosses it
every few seconds. For another size: python -m tools.benchmarks.large SIDE
"""

import csv
import json
import os
import subprocess
import sys
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from tools.benchmarks.measure import PeerMissingError, Row, family_cpu, family_pss, run_command
from tools.benchmarks.release import built_release

_DURATION = 40  # seconds
_CALL_EVERY = 5
_LOOK_EVERY = 0.05
_LOOKS_A_WEIGHING = 20


@dataclass(frozen=True)
class _Watched:
    """One run, with all its processes counted. Times are seconds, and memory is MiB."""

    summary: Any
    cpu_to_converge: float
    memory: float
    slowest_call: float | None
    """None unless every call was set up."""

    @property
    def pace(self) -> str:
        verdict = "falls behind" if self.summary["fell_behind"] else "keeps up"
        worst, flaps = self.summary["timer_lag"]["max"], self.summary["adjacencies_lost"]
        return f"{verdict}, {worst:.2f} s late at worst, {flaps} flaps"

    @property
    def figures(self) -> dict[str, tuple[str, float | None]]:
        """Each row's text, and its figure if less is better."""
        cpu, wall, call = self.cpu_to_converge, self.summary["ready_at"], self.slowest_call
        return {
            "CPU time to converge": (f"{cpu:.1f} s, in {wall:.1f} s", cpu),
            "memory": (f"{self.memory:.0f} MiB", self.memory),
            f"the next {_DURATION} s": (self.pace, None),
            "slowest set-up of a call": (
                "some were never set up" if call is None else f"{call * 1e3:,.0f} ms",
                call,
            ),
        }


def rows(side: int = 32) -> Iterator[Row]:
    """The release has no `--jobs`, and so runs in one process."""
    ours = _watch(side, Path.cwd(), "--jobs=2").figures
    theirs: dict[str, tuple[str, float | None]]
    try:
        with built_release() as release:
            theirs = _watch(side, release).figures
    except (PeerMissingError, subprocess.CalledProcessError) as why:
        cause = why if isinstance(why, PeerMissingError) else f"failed with status {why.returncode}"
        theirs = dict.fromkeys(ours, (str(cause), None))
    for what, (text, figure) in ours.items():
        peer, peers_figure = theirs[what]
        ratio = peers_figure / figure if figure and peers_figure else None
        yield Row(f"{side}×{side} torus, `--jobs 2`: {what}", text, f"release: {peer}", ratio)


def _scenario(side: int) -> dict[str, object]:
    """The calls go to the farthest router."""
    ends = {"from": "r0", "to": f"r{side // 2 * (side + 1)}"}
    call = {**ends, "bandwidth": "1Mbps", "hold": "1s"}
    events = [{"at": at, "call": call} for at in range(0, _DURATION, _CALL_EVERY)]
    return {"topology": f"torus:{side}x{side}", "duration": _DURATION, "events": events}


def _watch(side: int, source: Path, *flags: str) -> _Watched:
    """Run the routerd in a folder. Its first sample is written as soon as it has converged."""
    environment = os.environ | {"PYTHONPATH": str(source)}
    cpu, memory, looks = None, 0.0, 0
    with (
        run_command(_scenario(side)) as (words, out),
        subprocess.Popen(
            [*words, *flags], cwd=source, env=environment, stdout=subprocess.DEVNULL
        ) as run,
    ):
        samples = out / "samples.jsonl"
        while run.poll() is None:
            if cpu is None and samples.exists() and samples.stat().st_size:
                cpu = family_cpu(run.pid)
            if (looks := looks + 1) % _LOOKS_A_WEIGHING == 0:
                memory = max(memory, family_pss(run.pid))
            time.sleep(_LOOK_EVERY)
        if run.returncode or cpu is None:
            raise subprocess.CalledProcessError(run.returncode, words)
        with (out / "calls.csv").open() as file:
            times = [row["setup_time"] for row in csv.DictReader(file)]
        slowest = max(map(float, times)) if all(times) else None
        return _Watched(json.loads((out / "summary.json").read_text()), cpu, memory, slowest)


if __name__ == "__main__":
    for row in rows(int(sys.argv[1])):
        print(
            row.work, row.ours, row.peer, "" if row.ratio is None else f"{row.ratio:.2g}", sep=" | "
        )
