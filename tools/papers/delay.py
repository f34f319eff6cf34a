"""The claims of the paper on delay guarantees, sections 5 to 7."""

from collections.abc import Iterator
from itertools import product
from pathlib import Path

from tools.papers import delay_tables
from tools.papers.claims import LITTLE_WORSE, POSITIVE, SIMILAR, Claim, about, under
from tools.papers.evidence import Experiment, least, most, read_close, read_sweep
from tools.papers.relaxations import RATE
from tools.papers.tables import percent, table

CRITERIA = ("widest-shortest", "shortest-delay", "shortest-widest", "min-bandwidth")
WIDEST_SHORTEST, SHORTEST_DELAY, SHORTEST_WIDEST, MIN_BANDWIDTH = CRITERIA


def claims(folder: Path, model: Experiment) -> Iterator[Claim]:
    """Each claim, with our figure."""
    yield from _of_blocking(folder)
    yield from delay_tables.claims(folder)
    yield from _of_best_effort(folder)
    yield from _of_approximation(folder)
    yield from _of_work(model)


def model_table(folder: Path, model: Experiment) -> str:
    """routerd's blocking beside the model's, and the model's work."""
    ours = read_sweep(folder / "delay-approximation").figure("blocking")
    blocking, work = map(model.figure, ("blocking", "relaxations"))
    rows = (
        (*at, percent(ours(*at, f"{RATE}/s")), percent(blocking(*at)), f"{work(*at).mean:,.0f}")
        for at in product(CRITERIA[:2], ("exact", "14 levels"))
    )
    header = ("Criterion", "Rates", "routerd blocks", "The model blocks", "Relaxations a call")
    return table(header, rows)


def _all_but(criterion: str) -> list[str]:
    return [other for other in CRITERIA if other != criterion]


def _of_blocking(folder: Path) -> Iterator[Claim]:
    even = read_sweep(folder / "delay-even").figure("blocking")
    uneven = read_sweep(folder / "delay-uneven").figure("blocking")
    close = read_close(folder / "delay-even").figure("blocking")
    yield Claim(
        "Even load: widest-shortest blocks least",
        "blocking, the better of shortest-delay and shortest-widest − widest-shortest",
        least(map(close, ("shortest-delay", "shortest-widest"))) - close(WIDEST_SHORTEST),
        "points",
        POSITIVE,
    )
    for name, blocking in (("Even", even), ("Uneven", uneven)):
        yield Claim(
            f"{name} load: min-bandwidth blocks most",
            "blocking, min-bandwidth − the worst of the others",
            blocking(MIN_BANDWIDTH) - most(map(blocking, _all_but(MIN_BANDWIDTH))),
            "points",
            POSITIVE,
        )
    yield Claim(
        "Even load: the criteria differ by up to a factor of two, at loads that are not given",
        "blocking, the worst ÷ the best, at 3 calls a second",
        most(even(each, "3/s") for each in CRITERIA) / least(even(c, "3/s") for c in CRITERIA),
        "×",
        None,
    )
    yield Claim(
        "Light uneven load: shortest-delay beats widest-shortest",
        "blocking, widest-shortest − shortest-delay, at 1.5 calls a second",
        uneven(WIDEST_SHORTEST, "1.5/s") - uneven(SHORTEST_DELAY, "1.5/s"),
        "points",
        POSITIVE,
    )
    yield Claim(
        "Heavy uneven load: widest-shortest beats shortest-delay",
        "blocking, shortest-delay − widest-shortest, at 3 calls a second",
        uneven(SHORTEST_DELAY, "3/s") - uneven(WIDEST_SHORTEST, "3/s"),
        "points",
        POSITIVE,
    )


def _of_best_effort(folder: Path) -> Iterator[Claim]:
    mci = read_sweep(folder / "delay-mci-best-effort").figure("best_effort_throughput")
    clusters = read_sweep(folder / "delay-clusters-best-effort").figure("best_effort_throughput")
    yield Claim(
        "MCI: best-effort traffic fares alike under all four criteria",
        "throughput, the best ÷ the worst",
        most(map(mci, CRITERIA)) / least(map(mci, CRITERIA)),
        "×",
        LITTLE_WORSE,
    )
    yield Claim(
        "Clusters: best-effort traffic fares worst under shortest-widest",
        "throughput, shortest-widest ÷ the worst of the others",
        clusters(SHORTEST_WIDEST) / least(map(clusters, _all_but(SHORTEST_WIDEST))),
        "×",
        under(1),
    )
    uneven = read_sweep(folder / "delay-uneven-best-effort").figure("best_effort_throughput")
    others = _all_but(SHORTEST_WIDEST)
    yield Claim(
        "Uneven load: best-effort traffic fares worst under shortest-widest",
        "throughput, shortest-widest ÷ the worst of the others",
        uneven(SHORTEST_WIDEST) / least(map(uneven, others)),
        "×",
        under(1),
    )
    yield Claim(
        "Uneven load: it fares alike under the other three",
        "throughput, the best of them ÷ the worst",
        most(map(uneven, others)) / least(map(uneven, others)),
        "×",
        LITTLE_WORSE,
    )


def _of_approximation(folder: Path) -> Iterator[Claim]:
    blocking = read_sweep(folder / "delay-approximation").figure("blocking")
    yield Claim(
        "The approximation leaves widest-shortest's blocking as it is",
        "blocking, 14 levels ÷ exact",
        blocking("14 levels", WIDEST_SHORTEST) / blocking("exact", WIDEST_SHORTEST),
        "×",
        SIMILAR,
    )
    yield Claim(
        "The approximation lowers shortest-delay's blocking",
        "blocking, exact − 14 levels",
        blocking("exact", SHORTEST_DELAY) - blocking("14 levels", SHORTEST_DELAY),
        "points",
        POSITIVE,
    )


def _of_work(model: Experiment) -> Iterator[Claim]:
    work = model.figure("relaxations")
    yield Claim(
        "The approximation is up to eight times as fast",
        "relaxations in the model, exact ÷ 14 levels, for the criterion that gains most",
        most(work("exact", each) / work("14 levels", each) for each in CRITERIA[:2]),
        "×",
        about(8),
    )
    yield Claim(
        "Widest-shortest is faster than shortest-delay",
        "relaxations in the model, widest-shortest ÷ shortest-delay",
        work(WIDEST_SHORTEST) / work(SHORTEST_DELAY),
        "×",
        under(1),
    )
