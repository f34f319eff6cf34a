"""`python -m tools.age_aware` remakes the figures of docs/reference/age-aware.md."""

from pathlib import Path
from typing import Annotated

import typer

from tools.age_aware import best, cases, cuts, plot
from tools.age_aware.runs import Runs
from tools.age_aware.settings import ROOT
from tools.age_aware.tables import markdown
from tools.papers.tables import fill

PAGE = ROOT / "docs" / "reference" / "age-aware.md"


def compare(
    journal: Annotated[Path, typer.Option(help="Where each run's figures are kept.")] = Path(
        "runs/age-aware.jsonl"
    ),
    resume: Annotated[bool, typer.Option(help="Reuse the runs that the journal has.")] = False,
) -> None:
    """Play every run, one at a time, and bring the page's tables and its plot up to date."""
    journal.parent.mkdir(parents=True, exist_ok=True)
    if not resume:
        journal.unlink(missing_ok=True)
    runs = Runs(journal)
    plot.draw(runs, PAGE.parent / "plots" / "age-aware.png")
    tables = {
        "best": markdown(best.HEADER, best.rows(runs)),
        "cuts": cuts.table(),
        "cases": markdown(cases.HEADER, cases.rows(runs)),
        "dropped": markdown(
            ("Network", "Rival", "It drops", "`age-aware` drops"), cases.dropped(runs)
        ),
    }
    PAGE.write_text(fill(PAGE.read_text("utf-8"), tables), "utf-8")
    print(*tables.values(), sep="\n")


if __name__ == "__main__":
    typer.run(compare)
