"""`python -m tools.papers`, which `make papers` runs. A second time, it reuses finished runs."""

import shutil
import subprocess
import sys
from pathlib import Path
from typing import Annotated

import typer

from routerd.bundled import bundled
from tools.papers import caching, delay, extremal, jia, page, shaikh
from tools.papers.evidence import Experiment

DOCS = Path(__file__).parents[2] / "docs" / "reference"
SWEEPS = [name.removeprefix("papers/") for name in bundled("scenarios") if "papers/" in name]
PICTURES = {
    "shaikh-cube-recomputation": "blocking-with-accurate-state-on-the-cube.png",
    "jia-torus-selection": "selection-rules-on-a-torus.png",
    "caching-mesh-cost": "acceptance-against-the-period-on-a-mesh.png",
    "delay-even": "four-criteria-under-even-load.png",
}
"""The plot of each sweep that the page shows."""


def reproduce(
    out: Annotated[Path, typer.Option(help="Where the sweeps' folders go.")] = Path("runs/papers"),
    seeds: Annotated[int | None, typer.Option(help="Replaces each sweep's seeds.")] = None,
    scheduler: Annotated[str | None, typer.Option(help="A Dask scheduler's address.")] = None,
) -> None:
    """Run every paper's sweeps, judge the claims, and bring docs/reference/papers.md up to date."""
    given = {"seeds": seeds, "scheduler": scheduler}
    options = [f"--{name}={value}" for name, value in given.items() if value is not None]
    for number, name in enumerate(SWEEPS, start=1):
        print(f"\n{name} ({number} of {len(SWEEPS)})\n", flush=True)
        sweep = ["sweep", f"papers/{name}", f"--out={out / name}", *options]
        if status := subprocess.call([sys.executable, "-m", "routerd", *sweep]):
            raise typer.Exit(status)
    print(f"\n{write_page(out, extremal.measure())}\nThe claims are in {DOCS / 'papers.md'}")


def write_page(out: Path, routes: Experiment) -> str:
    """Judge the claims from the sweeps' folders, and return the count of verdicts."""
    papers = {
        "Shaikh": list(shaikh.claims(out)),
        "Jia": list(jia.claims(out)),
        "Caching": list(caching.claims(out)),
        "Delay": list(delay.claims(out)),
        "Le Boudec": list(extremal.claims(routes)),
    }
    tables = {name.replace(" ", ""): page.claims_table(claims) for name, claims in papers.items()}
    tables |= {"verdicts": page.verdicts_table(papers), "routes": page.extremal_table(routes)}
    path = DOCS / "papers.md"
    path.write_text(page.fill(path.read_text("utf-8"), tables), "utf-8")
    for sweep, picture in PICTURES.items():
        shutil.copyfile(out / sweep / picture, DOCS / "plots" / f"{sweep}.png")
    return tables["verdicts"]


if __name__ == "__main__":
    typer.run(reproduce)
