"""How many seeds each experiment needs, from a pilot on seeds that the real runs do not use."""

from collections.abc import Iterable
from math import isfinite, sqrt
from statistics import stdev

from routerd.results.sweep.intervals import critical_t
from tools.papers.claims import Claim
from tools.papers.tables import table

SEEDS = range(1001, 1004)
FEWEST, MOST = 3, 100


def seeds_needed(claim: Claim) -> int:
    """Enough for the interval to reach two thirds of the way to the range's nearest edge."""
    if claim.wanted is None or claim.estimate is None or len(claim.amounts) < 2:
        return FEWEST
    edges = (edge for edge in (claim.wanted.low, claim.wanted.high) if isfinite(edge))
    reach = min(abs(claim.estimate.mean - edge) for edge in edges) * 2 / 3
    spread = stdev(claim.amounts)
    enough = (n for n in range(FEWEST, MOST) if critical_t(n - 1) * spread / sqrt(n) <= reach)
    return next(enough, MOST)


def seeds_table(claims: Iterable[Claim]) -> str:
    """For each experiment, the seeds that each of its claims needs, most first."""
    needs: dict[str, list[int]] = {}
    for claim in claims:
        for source in claim.found.sources:
            needs.setdefault(source, []).append(seeds_needed(claim))
    rows = (
        (name, ", ".join(map(str, sorted(each, reverse=True))))
        for name, each in sorted(needs.items())
    )
    return table(("Experiment", f"Seeds that its claims need, up to {MOST}"), rows)
