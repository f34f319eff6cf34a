"""Writes the tables of `docs/reference/papers.md`, between `<!-- name -->` and `<!-- end -->`."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from routerd.results.sweep.intervals import estimate
from tools.papers.claims import NOT_REPRODUCED, NOT_TESTABLE, REPRODUCED, Claim
from tools.papers.evidence import Experiment
from tools.papers.extremal import CONNECTIVITIES, SIZES

_PLACE = re.compile(r"(<!-- (\w+) -->\n).*?(<!-- end -->)", re.DOTALL)


def fill(page: str, tables: Mapping[str, str]) -> str:
    """The page, with each table in its place."""
    return _PLACE.sub(lambda found: found[1] + tables[found[2]] + found[3], page)


def claims_table(claims: Iterable[Claim]) -> str:
    """One paper's claims."""
    header = ("The paper says", "Our measure", "Figure", "Needed", "Verdict")
    return _table(header, map(_claim_row, claims))


def verdicts_table(papers: Mapping[str, Sequence[Claim]]) -> str:
    """How many claims have each verdict."""
    header = ("Paper", "Reproduced", "Not reproduced", "Of those, undecided", "Not testable")
    everything = [claim for claims in papers.values() for claim in claims]
    rows = []
    for name, claims in {**papers, "All": everything}.items():
        count = Counter(claim.verdict for claim in claims)
        undecided = sum(claim.is_undecided for claim in claims)
        rows.append(
            (name, count[REPRODUCED], count[NOT_REPRODUCED], undecided, count[NOT_TESTABLE])
        )
    return _table(header, rows)


def extremal_table(experiment: Experiment) -> str:
    """The routes for each destination, and the time for a table, by size and connectivity."""

    def entry(*values: str) -> str:
        routes, time = (experiment.figure(name)(*values).by_seed for name in ("routes", "time"))
        return f"{estimate([*routes.values()])} in {estimate([*time.values()]).mean * 1e3:.2f} ms"

    rows = ((size, *(entry(size, share) for share in CONNECTIVITIES)) for size in SIZES)
    return _table(("Routers", *CONNECTIVITIES), rows)


def _claim_row(claim: Claim) -> tuple[object, ...]:
    verdict = f"**{claim.verdict}**" if claim.verdict == NOT_REPRODUCED else claim.verdict
    figure = f"{claim.estimate} {claim.unit}".strip() if claim.estimate else "none"
    note = " (undecided)" if claim.is_undecided else ""
    return claim.says, claim.measure, figure, claim.wanted or "", verdict + note


def _table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = (header, ["---"] * len(header), *rows)
    return "".join(f"| {' | '.join(map(str, line))} |\n" for line in lines)
