"""What a sweep says beside its tables, a line each."""

from collections.abc import Mapping

from routerd.results.sweep.index import Index, Miss
from routerd.text import plural
from routerd.units import format_share


def point_name(labels: Mapping[str, str], *seeds: int) -> str:
    """Such as `flooding.trigger=5% seed=1,2`."""
    parts = [f"{key}={text}" for key, text in labels.items()]
    return " ".join([*parts, f"seed={','.join(map(str, seeds))}"] if seeds else parts)


def failures(index: Index) -> list[str]:
    """What went wrong at each point."""
    return [f"failed: {point_name(f.point, *f.seeds)}: {f.error}" for f in index.failures]


def precision_remarks(index: Index) -> list[str]:
    """Whether the precision that was asked for was reached, and then each point that missed it."""
    if (precision := index.precision) is None or index.interrupted:
        return []
    aim = f"95% interval of blocking within ±{format_share(precision.target)} of its mean"
    limit = f"the limit is {plural(precision.max_seeds, 'seed')} (sweep.max_seeds)"
    if not precision.missed:
        return [f"Every point has the {aim}; {limit}."]
    heading = f"{plural(len(precision.missed), 'point')} did not get the {aim}; {limit}."
    return [
        heading,
        *(f"{point_name(m.point) or index.scenario}: {_why(m)}" for m in precision.missed),
    ]


def _why(miss: Miss) -> str:
    runs = plural(miss.runs, "run")
    if miss.reached is not None:
        return f"±{miss.reached:.1%} after {runs}"
    if not miss.runs:
        return "no run has a figure for blocking"
    return f"{runs} gives no interval" if miss.mean else f"no call was blocked in {runs}"
