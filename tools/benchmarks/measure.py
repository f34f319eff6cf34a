"""Runs a command, and measures it as the system sees it."""

import json
import os
import re
import subprocess
import sys
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

MIB = 2**20


@dataclass(frozen=True)
class Row:
    """One line of the table. `ratio` is how many times better we are than the peer."""

    work: str
    ours: str
    peer: str = ""
    ratio: float | None = None


@dataclass(frozen=True)
class Measured:
    """A finished process. Times are seconds, and memory is MiB."""

    output: Any
    cpu: float
    wall: float
    peak: float


class PeerMissingError(Exception):
    """A peer cannot run on this machine."""


def measure(words: Sequence[object]) -> Measured:
    """Run a command that prints JSON, to its end."""
    began = time.monotonic()
    with subprocess.Popen(list(map(str, words)), stdout=subprocess.PIPE) as process:
        assert process.stdout is not None
        printed = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, process.args, printed)
    cpu, wall = usage.ru_utime + usage.ru_stime, time.monotonic() - began
    return Measured(json.loads(printed), cpu, wall, usage.ru_maxrss * 1024 / MIB)


@contextmanager
def run_command(scenario: Mapping[str, object]) -> Iterator[tuple[list[str], Path]]:
    """The `routerd run` that a user would type for a scenario, and its result folder."""
    with TemporaryDirectory() as folder:
        file, out = Path(folder, "benchmark.json"), Path(folder, "out")
        file.write_text(json.dumps(scenario))
        yield [sys.executable, "-m", "routerd", "run", str(file), "--json", "--out", str(out)], out


def run_scenario(scenario: Mapping[str, object]) -> tuple[Measured, int]:
    """Run a scenario, whole process. Also gives the calls offered, warm-up included."""
    with run_command(scenario) as (words, out):
        measured = measure(words)
        with (out / "calls.csv").open() as rows:
            return measured, sum(1 for _ in rows) - 1


def run_peer(name: str, *arguments: object) -> Any:
    """What one of the programs in `peers/` prints."""
    try:
        return measure([sys.executable, "-m", f"tools.benchmarks.peers.{name}", *arguments]).output
    except subprocess.CalledProcessError as error:
        raise PeerMissingError(f"{name} failed with status {error.returncode}") from None


def family_pss(pid: int) -> float:
    """The MiB that a process and all its descendants take, with shared pages divided up."""
    found = (re.search(r"^Pss:\s+(\d+)", text, re.M) for text in _of_family(pid, "smaps_rollup"))
    return sum(int(each[1]) for each in found if each) * 1024 / MIB


def family_cpu(pid: int) -> float:
    """The CPU seconds that a running process and all its descendants have used so far."""
    own_and_reaped = (text.rpartition(")")[2].split()[11:15] for text in _of_family(pid, "stat"))
    return sum(int(ticks) for each in own_and_reaped for ticks in each) / os.sysconf("SC_CLK_TCK")


def _of_family(pid: int, file: str) -> Iterator[str]:
    """One of the files in /proc of a process, and of each of its descendants."""
    with suppress(OSError):  # it has just ended
        yield Path(f"/proc/{pid}/{file}").read_text()
        for children in Path(f"/proc/{pid}/task").glob("*/children"):
            for child in children.read_text().split():
                yield from _of_family(int(child), file)
