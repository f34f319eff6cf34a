"""What is compared, and on what. Each setting is a set of overrides of `stale.yaml`."""

from pathlib import Path
from typing import Any

Keys = dict[str, Any]

ROOT = Path(__file__).parents[2]
STALE = ROOT / "tests" / "examples" / "stale.yaml"
SEARCH_SEED = 101
"""Rivals are chosen on this seed, and compared on others."""
SEEDS = (1, 2, 3, 4)
SHORT: Keys = {"warmup": "900s", "duration": "2700s"}

TORUS: Keys = {}
MCI: Keys = {"topology": str(ROOT / "scenarios/papers/mci-pairs.csv"), "traffic.0.load": "65%"}
NETWORKS = {"Torus": TORUS, "MCI": MCI}


def routing(algorithm: str, **keys: object) -> Keys:
    """The override that chooses an algorithm."""
    return {"routing": {"algorithm": algorithm, **keys}}


AGE_AWARE = routing("age-aware")
TRUNK: Keys = {"signalling.trunk_reservation": ["2%", "5%", "5%", "5%", "10%"]}
_UNCHECKED = {"on_demand": True, "feasibility": False}

PLOTTED: dict[str, Keys] = {
    "static": routing("static"),
    "min-cost-dag, on demand, unchecked": routing("min-cost-dag", **_UNCHECKED),
    "widest-shortest, trunk reservation": routing("widest-shortest") | TRUNK,
    **{
        name: routing(name)
        for name in (
            *("widest-shortest", "shortest-widest", "qos-table", "dynamic-alternative"),
            *("path-cache", "min-cost-dag", "k-paths", "extremal", "ibf", "cspf"),
        )
    },
}
RIVALS: dict[str, Keys] = PLOTTED | {
    "widest-shortest, trunk reservation, no periodic updates": PLOTTED[
        "widest-shortest, trunk reservation"
    ]
    | {"flooding.period": "off"},
    "min-cost-dag, unchecked, round-robin": routing(
        "min-cost-dag", feasibility=False, rerank="round-robin"
    ),
    "min-cost-dag, one level, unchecked, round-robin": routing(
        "min-cost-dag", feasibility=False, rerank="round-robin", levels=1, on_refusal="reextract"
    ),
    "min-cost-dag, on demand, unchecked, unlimited levels": routing(
        "min-cost-dag", levels="unlimited", **_UNCHECKED
    ),
    "k-paths, trunk reservation": routing("k-paths") | TRUNK,
    "qos-table, longest, trunk reservation": routing("qos-table", fallback="longest") | TRUNK,
}
ADDITIONS: dict[str, Keys] = {
    "trunk reservation": TRUNK,
    "6 attempts": {"signalling.attempts": 6},
    "6 attempts, trunk reservation": {"signalling.attempts": 6} | TRUNK,
    "local crankback, trunk reservation": {"signalling.crankback": "local"} | TRUNK,
    "a trigger in place of the period": {
        "flooding.period": "off",
        "flooding.trigger": "30%",
        "flooding.hold_down": "180s",
    },
}
"""Each is tried on the two best rivals."""
