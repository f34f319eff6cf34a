"""`links.csv`: a row for each directed link."""

import csv
from collections.abc import Sequence
from math import isfinite
from pathlib import Path

from msgspec import Struct

from routerd.errors import InputError
from routerd.results.table import write_table
from routerd.topology.numbering import Numbering

LINKS = "links.csv"
_HEADER = ("link", "from", "to", "capacity", "utilisation", "peak")


class LinkUse(Struct, frozen=True):
    """The share of a link's capacity that was reserved, on average and at most. None is unknown."""

    mean: float | None
    peak: float | None


def write_links(folder: Path, numbering: Numbering, uses: Sequence[LinkUse]) -> None:
    """`uses` is by directed link."""
    rows = (
        (numbering.label(k), *numbering.routers_on((k,)), link.capacity, *_cells(uses[k]))
        for k, link in enumerate(numbering.links)
    )
    write_table(folder / LINKS, _HEADER, rows)


def read_links(folder: Path, numbering: Numbering) -> list[LinkUse]:
    """By directed link. A file of release 0.1 has no peaks."""
    path = folder / LINKS
    try:
        with path.open(encoding="utf-8", newline="") as file:
            rows = csv.DictReader(file)
            uses = [LinkUse(_share(r["utilisation"]), _share(r.get("peak", ""))) for r in rows]
    except (KeyError, ValueError, csv.Error) as error:
        raise InputError(f"this file is damaged: {error!r}", path) from None
    if len(uses) != len(numbering.links):
        raise InputError("these are not the links of the network in scenario.yaml", path)
    return uses


def _cells(use: LinkUse) -> list[str | None]:
    return [None if share is None else f"{share:.6f}" for share in (use.mean, use.peak)]


def _share(text: str | None) -> float | None:
    if text is None:
        raise ValueError("a row is too short")
    if text and not (isfinite(float(text)) and float(text) >= 0):
        raise ValueError(f"{text} is no share of a link")
    return float(text) if text else None
