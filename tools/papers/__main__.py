"""`python -m tools.papers`, which `make papers` runs. A second time, it reuses finished runs."""

import subprocess
import sys
from pathlib import Path
from typing import Annotated

import typer

from routerd.bundled import bundled
from tools.papers import extremal, pages, pilot, relaxations
from tools.papers.pages import Measured

SWEEPS = [name.removeprefix("papers/") for name in bundled("scenarios") if "papers/" in name]
CLOSE = [name for name in SWEEPS if name.endswith("-close")]
CLOSE += ["delay-table-heaviest", "jia-sparse-alternatives"]
"""The sweeps of the claims that need many seeds."""
LONG = {
    "jia-torus-savings": {},
    "jia": {"duration": "12h"},
    "caching-mesh": {"duration": "9000s", "warmup": "2700s"},
    "caching-isp": {"duration": "5000s", "warmup": "1500s"},
}
"""The lengths that the papers state, by the first of these that a sweep's name starts with."""


def reproduce(
    out: Annotated[Path, typer.Option(help="Where the sweeps' folders go.")] = Path("runs/papers"),
    seeds: Annotated[int | None, typer.Option(help="Replaces each sweep's seeds.")] = None,
    close: Annotated[bool, typer.Option("--close", help="Play the close claims too.")] = False,
    long: Annotated[bool, typer.Option("--long", help="Run as long as the papers do.")] = False,
    is_pilot: Annotated[
        bool, typer.Option("--pilot", help="Only say how many seeds the claims need.")
    ] = False,
    scheduler: Annotated[str | None, typer.Option(help="A Dask scheduler's address.")] = None,
) -> None:
    """Run every paper's sweeps, judge the claims, and bring the manual's pages up to date."""
    given: dict[str, object] = {"seeds": seeds, "scheduler": scheduler}
    if is_pilot:
        out /= "pilot"
        given |= {"seeds": None, "vary": f"seed={','.join(map(str, pilot.SEEDS))}"}
    options = [f"--{name}={value}" for name, value in given.items() if value is not None]
    names = [name for name in SWEEPS if close or is_pilot or name not in CLOSE]
    for number, name in enumerate(names, start=1):
        print(f"\n{name} ({number} of {len(names)})\n", flush=True)
        sweep = ["sweep", f"papers/{name}", f"--out={out / name}", *options]
        sweep += [f"--set={key}={value}" for key, value in lengths(name).items() if long]
        if status := subprocess.call([sys.executable, "-m", "routerd", *sweep]):
            raise typer.Exit(status)
    print("\nThe model, and the extremal routes\n", flush=True)
    networks = pilot.SEEDS if is_pilot else range(1, extremal.NETWORKS + 1)
    plays = pilot.SEEDS if is_pilot else range(1, relaxations.SEEDS + 1)
    measured = Measured(out, extremal.measure(networks), relaxations.measure(plays))
    if is_pilot:
        print(pilot.seeds_table(claim for own in measured.claims().values() for claim in own))
    else:
        print(f"{pages.write(measured)}\nThe findings are in {pages.DOCS / 'papers.md'}")
        if not close:
            print("The close claims were not played again. To play them: make papers CLOSE=1")


def lengths(sweep: str) -> dict[str, str]:
    """The keys that make a sweep as long as its paper's runs."""
    return next((keys for start, keys in LONG.items() if sweep.startswith(start)), {})


if __name__ == "__main__":
    typer.run(reproduce)
