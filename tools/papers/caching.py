"""The claims of the paper on path caching, sections 4 to 6."""

from collections.abc import Iterator
from pathlib import Path

from tools.papers.claims import POSITIVE, Claim, Range, over, under
from tools.papers.evidence import most, read_close, read_sweep

NETWORKS = {"mesh": "Mesh", "isp": "ISP"}

REFRESH, FLUSH, EXPIRE = (f"cache, {update}" for update in ("refresh", "flush", "expire"))
THE_SAME = Range(-1, 1)
"""Points of acceptance. A quarter of the acceptance itself would let anything pass."""


def claims(folder: Path) -> Iterator[Claim]:
    """Each claim, with our figure. Acceptance is of bandwidth."""
    for network in NETWORKS:
        yield from _of_acceptance(folder, network)
        yield from _of_cost(folder, network)
        yield from _of_selection(folder, network)


def _of_acceptance(folder: Path, network: str) -> Iterator[Claim]:
    name = NETWORKS[network]
    sweep = folder / f"caching-{network}-cost"
    acceptance = read_sweep(sweep).figure("bandwidth_acceptance")
    for way, variant in (("a refreshed cache", REFRESH), ("precomputation", "precomputed")):
        gain = acceptance(variant, "5s") - acceptance("on demand")
        if (network, variant) == ("isp", "precomputed"):
            close = read_close(sweep).figure("bandwidth_acceptance")
            gain = close(variant) - close("on demand")
        yield Claim(
            f"{name}: at a short period, {way} accepts as much as on-demand routing",
            "acceptance, every 5 s − on demand",
            gain,
            "points",
            THE_SAME,
        )
    yield Claim(
        f"{name}: a refreshed cache does better than precomputation",
        "acceptance, refreshed cache − precomputed",
        acceptance(REFRESH) - acceptance("precomputed"),
        "points",
        POSITIVE,
    )
    if network == "mesh":
        says = "at a long period, precomputation falls below static routing"
        measure = "acceptance, static − precomputed every 280 s"
        found = acceptance("static") - acceptance("precomputed", "280s")
    else:
        says = "caching does better than static routing"
        measure = "acceptance, refreshed cache − static"
        found = acceptance(REFRESH) - acceptance("static")
    yield Claim(f"{name}: {says}", measure, found, "points", POSITIVE)


def _of_cost(folder: Path, network: str) -> Iterator[Claim]:
    sweep, name = read_sweep(folder / f"caching-{network}-cost"), NETWORKS[network]
    computations, cost = map(sweep.figure, ("route_computations", "routing_operations"))
    yield Claim(
        f"{name}: at a long period, every cache spares most searches",
        "computations, the dearest cache every 280 s ÷ on demand",
        most(computations(cache, "280s") for cache in (REFRESH, FLUSH, EXPIRE))
        / computations("on demand"),
        "×",
        under(0.5),
    )
    yield Claim(
        f"{name}: flushing a cache saves less than refreshing it",
        "operations every 280 s, flushed ÷ refreshed",
        cost(FLUSH, "280s") / cost(REFRESH, "280s"),
        "×",
        over(1),
    )
    yield Claim(
        f"{name}: a cache that drops its routes never costs more than on-demand routing",
        "operations, the dearer of flushing and expiring every 5 s ÷ on demand",
        most(cost(cache, "5s") for cache in (FLUSH, EXPIRE)) / cost("on demand"),
        "×",
        under(1),
    )
    for way, variant in (("a refreshed cache", REFRESH), ("precomputation", "precomputed")):
        yield Claim(
            f"{name}: at a long period, {way} costs less than on-demand routing",
            "operations, every 280 s ÷ on demand",
            cost(variant, "280s") / cost("on demand"),
            "×",
            under(1),
        )


def _of_selection(folder: Path, network: str) -> Iterator[Claim]:
    name = NETWORKS[network]
    acceptance = read_sweep(folder / f"caching-{network}-selection").figure("bandwidth_acceptance")
    for rule in ("tightest", "round-robin"):
        yield Claim(
            f"{name}: taking the widest cached route beats {rule}",
            f"acceptance, widest − {rule}, with 4 routes",
            acceptance("widest", "4") - acceptance(rule, "4"),
            "points",
            POSITIVE,
        )
    yield Claim(
        f"{name}: several cached routes {'beat' if network == 'mesh' else 'do no better than'} one",
        "acceptance, 4 routes − 1",
        acceptance("widest", "4") - acceptance("widest", "1"),
        "points",
        POSITIVE if network == "mesh" else THE_SAME,
    )
    yield Claim(
        f"{name}: four routes are enough",
        "acceptance, 8 routes − 4",
        acceptance("widest", "8") - acceptance("widest", "4"),
        "points",
        THE_SAME,
    )
