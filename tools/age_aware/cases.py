"""Other traffic, faults and networks, each against the best of a few strong rivals."""

from collections.abc import Iterator
from itertools import permutations
from random import Random
from statistics import fmean

from routerd.scenario.load import load_scenario
from tools.age_aware.best import least_blocking
from tools.age_aware.runs import Figures, Runs
from tools.age_aware.settings import AGE_AWARE, MCI, RIVALS, SEEDS, SHORT, STALE, Keys
from tools.age_aware.tables import Row, percent, ratio

HEADER = (
    *("Case", "Network", "Best rival", "It blocks", "`age-aware` blocks", "Share of the rival's"),
    *("Longest calls blocked, rival and ours", "Messages a call, rival and ours"),
)
_RIVALS = {
    "`static`": RIVALS["static"],
    "`min-cost-dag`": RIVALS["min-cost-dag, on demand, unchecked"],
    "`widest-shortest`": RIVALS["widest-shortest, trunk reservation"],
}
_NETWORKS = {"4 × 4 torus": ("torus:4x4", 0.85), "MCI": (MCI["topology"], 0.65)}
_SEEDS = SEEDS[:3]
_SURGE = 360  # seconds
_CALL: Keys = {
    "bandwidth": {"uniform": ["1Mbps", "5Mbps"]},
    "hold": {"lognormal": {"mean": "180s", "sigma": 1}},
}
_MIXED = [{"weight": "90%", "exponential": "60s"}, {"weight": "10%", "exponential": "1260s"}]


def _stream(load: float, **keys: object) -> Keys:
    return _CALL | {"load": f"{load:.2%}"} | keys


def _cases(topology: str, load: float) -> dict[str, Keys]:
    """The loads are set against the network's usual one."""
    names = [site.name for site in load_scenario(STALE, {"topology": topology}).topology.routers]
    rng, usual = Random("cases"), {"traffic": [_stream(load)]}
    pairs = [
        {"from": source, "to": target, "volume": rng.lognormvariate(0, 1)}
        for source, target in permutations(names, 2)
    ]
    surges = [
        _stream(0.2 * load, start=start, stop=start + _SURGE, **{"from": group, "to": group})
        for start in range(0, 2700, _SURGE)
        for group in [rng.sample(names, len(names) // 3)]
    ]
    flaps = {"rate": "0.5/min", "kinds": ["flap"], "lasts": {"exponential": "120s"}}
    return {
        "Uneven traffic": {"traffic": [_stream(0.9 * load, pairs=pairs)]},
        "Changing load": {"traffic": [_stream(0.7 * load), *surges]},
        "Failures": usual | {"chaos": flaps},
        "Mixed holding times": {"traffic": [_stream(1.1 * load, hold={"mixture": _MIXED})]},
        "Large calls": {
            "traffic": [_stream(0.7 * load, bandwidth={"uniform": ["5Mbps", "40Mbps"]})]
        },
        "Overload": {"traffic": [_stream(1.3 * load)]},
        "Exact link state": usual | {"flooding.trigger": 0, "flooding.period": "off"},
    }


def compare(runs: Runs) -> Iterator[tuple[str, str, str, list[Figures], list[Figures]]]:
    """Each case and network, with its best rival, that rival's runs, and ours."""
    every = [
        (case, title, {"topology": topology} | keys)
        for title, (topology, load) in _NETWORKS.items()
        for case, keys in _cases(topology, load).items()
    ]
    order = [case for case, _, _ in every]
    every.sort(key=lambda each: order.index(each[0]))
    every.append(("Few routes", "Ring of 10", {"topology": "ring:10", "traffic": [_stream(0.85)]}))
    for case, title, keys in every:
        played = {
            name: [runs.figures(SHORT | keys | setting, seed) for seed in _SEEDS]
            for name, setting in (_RIVALS | {"": AGE_AWARE}).items()
        }
        ours = played.pop("")
        yield case, title, *least_blocking(played), ours


def rows(runs: Runs) -> Iterator[Row]:
    """The table of cases."""
    for case, title, rival, theirs, ours in compare(runs):
        sides = theirs, ours
        longest = (f"{fmean(each.longest_blocking for each in side):.1%}" for side in sides)
        messages = (f"{fmean(each.messages for each in side):.1f}" for side in sides)
        yield (
            *(case, title, rival, percent(theirs), percent(ours), ratio(ours, theirs)),
            *(" and ".join(longest), " and ".join(messages)),
        )


def dropped(runs: Runs) -> Iterator[Row]:
    """The calls that failures have cost, over all seeds."""
    for case, title, rival, theirs, ours in compare(runs):
        if case == "Failures":
            counts = (f"{sum(each.dropped for each in side):,}" for side in (theirs, ours))
            yield title, rival, *counts
