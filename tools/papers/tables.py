"""Writes the tables of the papers' pages, each between `<!-- name -->` and `<!-- end -->`."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from routerd.results.sweep.intervals import estimate
from tools.papers.claims import NOT_REPRODUCED, VERDICTS, Claim
from tools.papers.evidence import Series

KEEP = "(as the page has it)"
"""Stands for a cell whose experiment was not played."""

_PLACE = re.compile(r"(<!-- (\w+) -->\n)(.*?)(<!-- end -->)", re.DOTALL)


def fill(page: str, tables: Mapping[str, str]) -> str:
    """The page, with each of these tables in its place."""
    return _PLACE.sub(
        lambda at: at[1] + _merged(tables.get(at[2], at[3]), at[3]) + at[4],
        page,
    )


def tables_of(page: str) -> dict[str, str]:
    """By name."""
    return {at[2]: at[3] for at in _PLACE.finditer(page)}


def claims_table(claims: Iterable[Claim]) -> str:
    """One paper's claims."""
    header = ("The paper says", "Our measure", "Figure", "Seeds", "Needed", "Verdict")
    return table(header, map(_claim_row, claims))


def verdicts_table(papers: Mapping[str, str]) -> str:
    """How many claims have each verdict, from each paper's table of claims."""
    header = ("Paper", *(verdict.capitalize() for verdict in VERDICTS))
    counts = {
        name: Counter(row[-1].strip("*") for row in _rows(claims))
        for name, claims in papers.items()
    }
    counts["All"] = sum(counts.values(), Counter())
    return table(
        header, ((name, *(own[each] for each in VERDICTS)) for name, own in counts.items())
    )


def cell(series: Series, text: object) -> str:
    """A cell that tells of a series."""
    return str(text) if series.is_played else KEEP


def percent(series: Series) -> str:
    """A share, with its interval."""
    amounts = [100 * amount for amount in series.by_seed.values()]
    return cell(series, f"{estimate(amounts)} %" if amounts else "none")


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """A table in Markdown."""
    lines = (header, ["---"] * len(header), *rows)
    return "".join(map(_line, lines))


def _claim_row(claim: Claim) -> tuple[object, ...]:
    verdict = f"**{claim.verdict}**" if claim.verdict == NOT_REPRODUCED else claim.verdict
    figure = f"{claim.estimate} {claim.unit}".strip() if claim.estimate else "none"
    judged = figure, len(claim.amounts), claim.wanted or "", verdict
    return claim.says, claim.measure, *(cell(claim.found, each) for each in judged)


def _merged(new: str, old: str) -> str:
    """The new table, with the old cell wherever it says `KEEP`. Rows pair by their place."""
    if KEEP not in new:
        return new
    lines = []
    for row, before in zip(_rows(new), _rows(old), strict=True):
        if KEEP in row and row[0] != before[0]:
            raise ValueError(f"the page has no figure for '{row[0]}': play its sweep")
        lines.append(_line([b if a == KEEP else a for a, b in zip(row, before, strict=True)]))
    return "".join(lines)


def _line(cells: Sequence[object]) -> str:
    return f"| {' | '.join(map(str, cells))} |\n"


def _rows(text: str) -> list[list[str]]:
    return [line[2:-2].split(" | ") for line in text.splitlines()]
