"""`links.csv`: a row for each directed link."""

from collections.abc import Sequence
from pathlib import Path

from routerd.results.table import write_table
from routerd.topology.numbering import Numbering

LINKS = "links.csv"


def write_links(folder: Path, numbering: Numbering, utilisation: Sequence[float]) -> None:
    """`utilisation` is by directed link."""
    rows = (
        (numbering.label(k), *numbering.routers_on((k,)), link.capacity, f"{utilisation[k]:.6f}")
        for k, link in enumerate(numbering.links)
    )
    write_table(folder / LINKS, ("link", "from", "to", "capacity", "utilisation"), rows)
