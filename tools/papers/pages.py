"""Brings the tables and the plots of the papers' pages up to date."""

import re
import shutil
from pathlib import Path

from msgspec import Struct

from tools.papers import caching, delay, delay_tables, extremal, jia, shaikh
from tools.papers.claims import Claim
from tools.papers.evidence import Experiment, read_sweep
from tools.papers.tables import claims_table, fill, tables_of, verdicts_table

DOCS = Path(__file__).parents[2] / "docs" / "reference"

_PLOT = re.compile(r"plots/papers/([\w-]+)/([\w-]+\.png)")  # a sweep, and a file in its folder


class Measured(Struct, frozen=True):
    """The folder of the sweeps, and the two experiments that are no sweeps."""

    folder: Path
    routes: Experiment
    model: Experiment

    def claims(self) -> dict[str, list[Claim]]:
        """By paper."""
        return {
            "Shaikh": list(shaikh.claims(self.folder)),
            "Jia": list(jia.claims(self.folder)),
            "Caching": list(caching.claims(self.folder)),
            "Delay": list(delay.claims(self.folder, self.model)),
            "Le Boudec": list(extremal.claims(self.routes)),
        }


def all_pages() -> list[Path]:
    """The findings, and a page for each paper."""
    return [DOCS / "papers.md", *sorted((DOCS / "papers").glob("*.md"))]


def write(measured: Measured) -> str:
    """Fill each page's tables, copy the plots that it shows, and return the count of verdicts.

    What rests on a sweep that was not played stays as the page has it.
    """
    papers = measured.claims()
    tables = {_key(name): claims_table(claims) for name, claims in papers.items()}
    tables |= extremal.tables(measured.routes) | delay_tables.tables(measured.folder)
    tables["model"] = delay.model_table(measured.folder, measured.model)
    texts = {page: fill(page.read_text("utf-8"), tables) for page in all_pages()}
    filled = tables_of("".join(texts.values()))
    verdicts = verdicts_table({name: filled[_key(name)] for name in papers})
    for page, text in texts.items():
        page.write_text(fill(text, {"verdicts": verdicts}), "utf-8")
        for sweep, name in _PLOT.findall(text):
            if read_sweep(measured.folder / sweep).points:
                copy = DOCS / "plots" / "papers" / sweep / name
                copy.parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(measured.folder / sweep / name, copy)
    return verdicts


def _key(paper: str) -> str:
    return paper.replace(" ", "")
