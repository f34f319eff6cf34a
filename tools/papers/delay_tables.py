"""Tables 1 and 2 of the paper on delay guarantees, which give blocking at stated loads."""

from collections.abc import Iterator
from pathlib import Path

from msgspec import Struct

from tools.papers.claims import POSITIVE, ROOM, Claim, about, under
from tools.papers.evidence import Series, most, read_sweep
from tools.papers.tables import cell, percent, table

WORST = "min-bandwidth"
CRITERIA = (WORST, "shortest-widest", "shortest-delay", "widest-shortest")
EVEN, UNEVEN = (133, 152, 171, 190, 209), (209, 228, 247, 266, 285)

_GUARANTEED = 0.4
_MEGABYTES_A_CALL = 3 * 180 / 8


class Stated(Struct, frozen=True):
    """One table, and the sweep's variant that repeats it. Loads are MB/s."""

    name: str
    sweep: str
    variant: str
    loads: tuple[int, ...]
    blocking: tuple[tuple[float, ...], ...]
    """The paper's percentages, by criterion and then by load."""
    closer: str = ""
    """A sweep of the heaviest load alone, with more seeds, if there is one."""

    def ours(self, folder: Path, criterion: str, load: int, variant: str = "") -> Series:
        """Our blocking at one of its entries."""
        rate = f"{load * _GUARANTEED / _MEGABYTES_A_CALL:.3f}/s"
        sweep = self.closer if self.closer and load == self.loads[-1] else self.sweep
        blocking = read_sweep(folder / sweep).figure("blocking")
        return blocking(variant or self.variant, criterion, rate)


TABLES = (
    Stated(
        "Table 1a",
        "delay-table-even",
        "tight bounds",
        EVEN,
        (
            (0.06, 0.13, 0.08, 1.44, 3.68),
            (0, 0, 0, 0.01, 0.07),
            (0, 0, 0, 0.01, 0.22),
            (0.02, 0.03, 0.03, 0.04, 0.13),
        ),
    ),
    Stated(
        "Table 1b",
        "delay-table-even",
        "loose bounds",
        EVEN,
        ((0, 0, 0.01, 0.08, 0.78), (0, 0, 0, 0, 0.01), (0, 0, 0, 0, 0.01), (0, 0, 0, 0, 0.04)),
        "delay-table-heaviest",
    ),
    Stated(
        "Table 2",
        "delay-table-uneven",
        "whole coasts",
        UNEVEN,
        ((0, 0, 0.07, 0.23, 1.17), (0, 0, 0, 0, 0), (0, 0, 0, 0, 0), (0, 0, 0.06, 0.10, 0.19)),
    ),
)


def claims(folder: Path) -> Iterator[Claim]:
    """What each table says at its heaviest load, where its figures are not next to 0."""
    for stated in TABLES:
        load, (highest, *rest) = stated.loads[-1], (row[-1] for row in stated.blocking)
        worst, *others = (stated.ours(folder, criterion, load) for criterion in CRITERIA)
        where = f"{stated.name}, {load} MB/s"
        yield Claim(f"{where}: {WORST} blocks {highest}%", "blocking", worst, "%", about(highest))
        yield Claim(
            f"{where}: the others block at most {max(rest)}%",
            "blocking, the worst of them",
            most(others),
            "%",
            under(max(rest) * (1 + ROOM)),
        )
        yield Claim(
            f"{where}: {WORST} blocks most",
            f"blocking, {WORST} − the worst of the others",
            worst - most(others),
            "points",
            POSITIVE,
        )


def tables(folder: Path) -> dict[str, str]:
    """Each table with our percentages beside the paper's, and the last with narrower coasts."""
    made = {}
    for stated in TABLES:
        rows = [
            [criterion]
            + [
                _entry(stated.ours(folder, criterion, load), theirs)
                for load, theirs in zip(stated.loads, row, strict=True)
            ]
            for criterion, row in zip(CRITERIA, stated.blocking, strict=True)
        ]
        header = ("Criterion", *(f"{load} MB/s" for load in stated.loads))
        made[stated.name.replace(" ", "")] = table(header, rows)
    hubs = (
        (each, percent(TABLES[-1].ours(folder, each, UNEVEN[-1], "hubs only"))) for each in CRITERIA
    )
    return made | {"hubs": table(("Criterion", "Blocking"), hubs)}


def _entry(ours: Series, theirs: float) -> str:
    return cell(ours, f"{100 * ours.mean:.2f} ({theirs:.2f})")
