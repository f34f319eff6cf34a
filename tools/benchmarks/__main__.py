"""Prints the table of `docs/reference/performance.md`.

Run as: python -m tools.benchmarks [NAME...]
"""

import os
import platform
import sys
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pkgutil import resolve_name

from routerd.routing.build import BUILD
from tools.benchmarks.measure import Row

BENCHMARKS = {
    "route": "route:rows",
    "simulation": "simulation:rows",
    "plugins": "plugins:rows",
    "flooding": "flooding:rows",
    "emulation": "emulation:rows",
    "large": "large:rows",
    "signalling": "signalling:rows",
    "levels": "levels:rows",
    "startup": "startup:rows",
    "growth": "simulation:growth",
    "failures": "failures:rows",
    "tunnels": "failures:growth",
}


def _rows(name: str) -> list[Row]:
    return list(resolve_name(f"tools.benchmarks.{BENCHMARKS[name]}")())


def _times(ratio: float | None) -> str:
    if ratio is None:
        return ""
    return f"{ratio:.2g}" if ratio < 10 else str(round(ratio))


def main(names: list[str]) -> None:
    """Run the benchmarks with these names, or all."""
    if unknown := set(names) - BENCHMARKS.keys():
        sys.exit(f"no benchmark is named {unknown.pop()}; there are: {', '.join(BENCHMARKS)}")
    python = platform.python_version()
    print(f"{BUILD}, Python {python}, {os.cpu_count()} CPUs, load {os.getloadavg()[0]:.1f}\n")
    print("| Work | routerd | Peer | Times better |\n|---|---|---|---|", flush=True)
    for name in names or BENCHMARKS:
        # A child's peak memory starts from its parent's, so no benchmark may leave this one large.
        with ProcessPoolExecutor(1, get_context("fork")) as pool:
            rows = pool.submit(_rows, name).result()
        for row in rows:
            print(f"| {row.work} | {row.ours} | {row.peer} | {_times(row.ratio)} |", flush=True)


main(sys.argv[1:])
