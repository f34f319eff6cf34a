"""The claims of Shaikh, Rexford and Shin, section 3."""

from collections.abc import Iterator
from pathlib import Path

from tools.papers.claims import LITTLE_WORSE, POSITIVE, SIMILAR, Claim, Range, about, over
from tools.papers.evidence import read_close, read_sweep, saving

NETWORKS = {"cube": "Cube", "mci": "MCI"}

BLIND, ONE, ALL = "one route", "one route, checked", "all routes, checked"
HELD, RETRIED = "with hold-down", "one route, with retries"


def claims(folder: Path) -> Iterator[Claim]:
    """Each claim, with our figure."""
    for network in NETWORKS:
        yield from _with_accurate_state(folder, network)
    yield from _of_policies(folder)
    yield from _with_periodic_updates(folder)
    for network in NETWORKS:
        yield from _with_triggers(folder, network)
    yield from _with_hold_down(folder)


def _with_accurate_state(folder: Path, network: str) -> Iterator[Claim]:
    sweep, name = read_sweep(folder / f"shaikh-{network}-recomputation"), NETWORKS[network]
    blocking, computations = sweep.figure("blocking"), sweep.figure("computation_rate")
    yield Claim(
        f"{name}: the feasibility check lowers blocking",
        "blocking of one route, unchecked − checked, recomputed every 30 s",
        blocking(BLIND, "30s") - blocking(ONE, "30s"),
        "points",
        POSITIVE,
    )
    ratio = blocking(ALL, "5s") / blocking("on demand")
    if network == "cube":
        close = read_close(folder / sweep.name).figure("blocking")
        ratio = close(ALL) / close("on demand")
    yield Claim(
        f"{name}: with the check, precomputed routes block little more than on-demand ones",
        "blocking, all routes every 5 s ÷ on demand",
        ratio,
        "×",
        LITTLE_WORSE,
    )
    yield Claim(
        f"{name}: precomputation takes a tenth of the computations",
        "computations, on demand ÷ all routes every 30 s",
        computations("on demand") / computations(ALL, "30s"),
        "×",
        about(10),
    )
    if network == "mci":
        yield Claim(
            "MCI: several routes bring little",
            "blocking, one checked route ÷ all routes",
            blocking(ONE) / blocking(ALL),
            "×",
            SIMILAR,
        )
        return
    yield Claim(
        "Cube: several routes lower blocking",
        "blocking, one checked route − all routes",
        blocking(ONE) - blocking(ALL),
        "points",
        POSITIVE,
    )
    yield Claim(
        "Cube: exact link costs beat five levels",
        "blocking on demand, five levels − exact",
        blocking("on demand") - blocking("on demand, exact costs"),
        "points",
        POSITIVE,
    )
    yield Claim(
        "Cube: with accurate state and the check, no set-up fails",
        "calls blocked in set-up, all routes",
        sweep.figure("blocked_setup")(ALL),
        "calls",
        Range(0, 0),
    )


def _of_policies(folder: Path) -> Iterator[Claim]:
    sweep = read_sweep(folder / "shaikh-cube-policies")
    blocking, computations = sweep.figure("blocking"), sweep.figure("computation_rate")
    yield Claim(
        "Cube: without the check, retries gain as much as the check does",
        "blocking of one route, three unchecked attempts ÷ one checked",
        blocking(RETRIED) / blocking(ONE),
        "×",
        LITTLE_WORSE,
    )
    for what, cost in (("signalling", sweep.figure("signalling_messages")), ("work", computations)):
        yield Claim(
            f"Cube: those retries take more {what}",
            f"{'messages' if what == 'signalling' else 'computations'}, the same ratio",
            cost(RETRIED) / cost(ONE),
            "×",
            over(1),
        )
    for rerank in ("sticky", "round-robin"):
        yield Claim(
            f"Cube: {rerank} reranking makes no great difference",
            f"blocking, {rerank} ÷ none",
            blocking(rerank) / blocking(ALL),
            "×",
            SIMILAR,
        )
    yield Claim(
        "Cube: recomputing on the timer alone raises blocking substantially",
        "blocking every 30 s, timer only ÷ also on failure",
        blocking("timer only") / blocking(ALL),
        "×",
        over(SIMILAR.high),
    )


def _with_periodic_updates(folder: Path) -> Iterator[Claim]:
    sweep = read_sweep(folder / "shaikh-cube-periodic")
    blocking = sweep.figure("blocking")
    yield Claim(
        "Cube: with very stale state, it is better not to check",
        "blocking, all routes checked − one unchecked, updates every 20 s",
        blocking(ALL, "20s") - blocking(BLIND, "20s"),
        "points",
        POSITIVE,
    )
    yield Claim("Cube: static routing blocks 16%", "blocking", blocking("static"), "%", about(16))
    yield Claim(
        "Cube: under periodic updates, the check stops 30–40% of the blocked calls at the source",
        "share of blocking that is in routing",
        sweep.figure("setup_share")(ALL).map(lambda share: 1 - share),
        "%",
        Range(30, 40),
    )


def _with_triggers(folder: Path, network: str) -> Iterator[Claim]:
    name = NETWORKS[network]
    blocking = read_sweep(folder / f"shaikh-{network}-triggered").figure("blocking")
    periodic = read_sweep(folder / f"shaikh-{network}-periodic").figure("blocking")
    yield Claim(
        f"{name}: blocking hardly depends on the trigger",
        "blocking, trigger 50% ÷ 0%",
        blocking(ALL, "50%") / blocking(ALL, "0%"),
        "×",
        LITTLE_WORSE,
    )
    yield Claim(
        f"{name}: under triggers, checking still lowers blocking",
        "blocking, one route unchecked − all routes checked",
        blocking(BLIND) - blocking(ALL),
        "points",
        POSITIVE,
    )
    yield Claim(
        f"{name}: even a coarse trigger does better than periodic updates",
        "blocking, updates every 5 s − trigger 50%",
        periodic(ALL, "5s") - blocking(ALL, "50%"),
        "points",
        POSITIVE,
    )


def _with_hold_down(folder: Path) -> Iterator[Claim]:
    sweep = read_sweep(folder / "shaikh-cube-triggered")
    blocking = read_close(folder / sweep.name).figure("blocking")
    updates = sweep.figure("advertisement_rate")
    yield Claim(
        "Cube: at a 50% trigger, 30% of the blocking is in set-up",
        "share of blocking that is in set-up",
        sweep.figure("setup_share")(ALL, "50%"),
        "%",
        about(30),
    )
    farthest = sweep.figure("blocking_farthest")
    yield Claim(
        "Cube: the check helps the calls between distant routers",
        "blocking at six hops, one route unchecked − all routes checked",
        farthest(BLIND) - farthest(ALL),
        "points",
        POSITIVE,
    )
    for trigger in ("0%", "10%"):
        yield Claim(
            f"Cube: a 1 s hold-down saves over 35% of the updates, at a {trigger} trigger",
            "advertisements saved",
            saving(updates(HELD, trigger), updates(ALL, trigger)),
            "%",
            over(35),
        )
    yield Claim(
        "Cube: that hold-down raises blocking only slightly",
        "blocking, with ÷ without",
        blocking(HELD) / blocking(ALL),
        "×",
        LITTLE_WORSE,
    )
