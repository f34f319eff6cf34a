"""Prints the table of `docs/performance.md`. Run as: python -m benchmarks [NAME...]"""

import os
import platform
import sys
from pkgutil import resolve_name

from routerd.routing.build import BUILD

BENCHMARKS = {
    "route": "route:rows",
    "simulation": "simulation:rows",
    "emulation": "emulation:rows",
    "large": "emulation:large",
    "signalling": "signalling:rows",
    "levels": "levels:rows",
    "startup": "startup:rows",
    "growth": "simulation:growth",
}


def main(names: list[str]) -> None:
    """Run the benchmarks with these names, or all."""
    if unknown := set(names) - BENCHMARKS.keys():
        sys.exit(f"no benchmark is named {unknown.pop()}; there are: {', '.join(BENCHMARKS)}")
    python = platform.python_version()
    print(f"{BUILD}, Python {python}, {os.cpu_count()} CPUs, load {os.getloadavg()[0]:.1f}\n")
    print("| Work | routerd | Peer | Times better |\n|---|---|---|---|")
    for name in names or BENCHMARKS:
        for row in resolve_name(f"benchmarks.{BENCHMARKS[name]}")():
            ratio = (
                ""
                if row.ratio is None
                else f"{row.ratio:.2g}"
                if row.ratio < 10
                else round(row.ratio)
            )
            print(f"| {row.work} | {row.ours} | {row.peer} | {ratio} |", flush=True)


main(sys.argv[1:])
