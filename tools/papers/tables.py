"""Writes the tables of the papers' pages, each between `<!-- name -->` and `<!-- end -->`."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from routerd.results.sweep.intervals import estimate
from tools.papers.claims import NOT_REPRODUCED, VERDICTS, Claim
from tools.papers.evidence import Series

_PLACE = re.compile(r"(<!-- (\w+) -->\n).*?(<!-- end -->)", re.DOTALL)


def fill(page: str, tables: Mapping[str, str]) -> str:
    """The page, with each table in its place."""
    return _PLACE.sub(lambda found: found[1] + tables[found[2]] + found[3], page)


def claims_table(claims: Iterable[Claim]) -> str:
    """One paper's claims."""
    header = ("The paper says", "Our measure", "Figure", "Seeds", "Needed", "Verdict")
    return table(header, map(_claim_row, claims))


def verdicts_table(papers: Mapping[str, Sequence[Claim]]) -> str:
    """How many claims have each verdict."""
    header = ("Paper", *(verdict.capitalize() for verdict in VERDICTS))
    everything = [claim for claims in papers.values() for claim in claims]
    rows = []
    for name, claims in {**papers, "All": everything}.items():
        count = Counter(claim.verdict for claim in claims)
        rows.append((name, *(count[verdict] for verdict in VERDICTS)))
    return table(header, rows)


def percent(series: Series) -> str:
    """A share, with its interval."""
    amounts = [100 * amount for amount in series.by_seed.values()]
    return f"{estimate(amounts)} %" if amounts else "none"


def _claim_row(claim: Claim) -> tuple[object, ...]:
    verdict = f"**{claim.verdict}**" if claim.verdict == NOT_REPRODUCED else claim.verdict
    figure = f"{claim.estimate} {claim.unit}".strip() if claim.estimate else "none"
    return claim.says, claim.measure, figure, len(claim.amounts), claim.wanted or "", verdict


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """A table in Markdown."""
    lines = (header, ["---"] * len(header), *rows)
    return "".join(f"| {' | '.join(map(str, line))} |\n" for line in lines)
