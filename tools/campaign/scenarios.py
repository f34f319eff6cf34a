"""The scenario of a seed: a small, crowded network, any policies, and a storm followed by calm.

Bare numbers are bit/s, bytes and seconds.
"""

from collections.abc import Sequence
from random import Random

from routerd.routing.catalog import ALGORITHMS
from tools.campaign.engineering import MEGA, engineer
from tools.campaign.facts import Document
from tools.campaign.survival import make_lone

STORM = 1.5
"""Calls arrive and faults strike until this time."""
CALM = 1.0

_IN_TURN = [name for name in ALGORITHMS if name != "age-aware"]
_PRECOMPUTED: Document = {
    "period": [0.7, 5, "off"],
    "recompute_on": [[], ["route_failure"], ["route_failure", "setup_failure"]],
    "min_gap": [0, 0.2],
}
_ROUTING: dict[str, Document] = {
    "qos-table": _PRECOMPUTED | {"fallback": ["none", "longest"]},
    "dynamic-alternative": _PRECOMPUTED,
    "path-cache": {
        "size": [1, 4],
        "select": ["widest", "tightest", "round-robin"],
        "update": ["refresh", "flush", "expire"],
        "period": [0.7, 5],
    },
    "min-cost-dag": _PRECOMPUTED
    | {
        "on_demand": [False, False, True],
        "parents": ["all", 1],
        "feasibility": [True, False],
        "rerank": ["none", "sticky", "round-robin"],
        "on_refusal": ["recompute", "reextract"],
        "prune_refused": [True, False],
    },
    "k-paths": _PRECOMPUTED | {"k": [1, 3], "select": ["wks", "bks", "skw", "bkw", "rkw"]},
    "extremal": _PRECOMPUTED
    | {"cost": ["metric", "hops", "delay"], "bidirectional": [False, True]},
    "cspf": {"cost": ["metric", "delay"], "tie_break": ["least-fill", "most-fill", "random"]},
    "ibf": {
        "criterion": ["widest-shortest", "shortest-widest", "shortest-delay", "min-bandwidth"],
        "levels": [[], [8 * MEGA, 4 * MEGA, 2 * MEGA, MEGA]],
    },
}
_FLOODING: Document = {
    "period": [1.5, 30, "off"],
    "trigger": [0, 0.1, 0.5, "off"],
    "trigger_base": ["last", "last", "capacity"],
    "trigger_floor": [0, 0, 0.1],
    "thresholds": [[], [], [0.5, 0.8]],
    "on_refusal": [False, True],
    "news": ["both", "both", "good", "bad"],
    "hold_down": [0, 0.2, 0.2, 2],
    "scope": ["flood", "flood", "dfr", "pfr", "hdt"],
    "coefficient": [0.3, 0.8],
    "hop_threshold": [1, 2],
}
_SIGNALLING: Document = {
    "attempts": [1, 3, 5],
    "crankback": ["source", "local"],
    "reroute": [True, True, False],
    "trunk_reservation": [[], [], [0.05, 0.2]],
}
_PROCESSING: Document = {"routing": [0, 0.005], "setup": [0, 0.01], "release": [0, 0.02]}
_ADJACENCIES: list[Document] = [
    *[{"hello": 0.3, "dead": 0.7}] * 3,
    {"hello": 0.25, "dead": 0.4},
    {"hello": "off"},
]
_DIAMONDS = [(0, 1), (0, 2), (1, 3), (2, 3), (3, 4), (3, 5), (4, 6), (5, 6)]
"""From r0 to r6, two attempts of one call can meet half way and part again."""
_LOUD_KINDS = ["flap", "loss", "duplicate", "reorder", "partition"]


def draw_scenario(seed: int) -> Document:
    """Consecutive seeds take the algorithms in turn, and some then give way to `age-aware`.

    All else is random. Half of the scenarios use traffic engineering, and some others have only
    a lone call.
    """
    rng = Random(f"scenario {seed}")
    algorithm = _IN_TURN[seed % len(_IN_TURN)]
    flooding = _pick(rng, _FLOODING)
    if flooding["scope"] == "flood" and rng.random() < 0.15:
        flooding["delivery"] = "instant"
    adjacency = rng.choice(_ADJACENCIES)
    chaos: Document = {
        "rate": rng.choice([2, 4, 8]),
        "lasts": {"exponential": rng.choice([0.1, 0.6])},
        "stop": STORM,
    }
    if rng.random() < 0.25:
        chaos |= {"heal": False, "lasts": {"exponential": 1.5}}
    if adjacency["hello"] == "off":
        chaos["kinds"] = _LOUD_KINDS
    pairs = _DIAMONDS if rng.random() < 0.15 else _random_pairs(rng)
    ends = {"from": ["r0"], "to": ["r6"]} if pairs is _DIAMONDS else {}
    document = {
        "runtime": "virtual",
        "seed": seed,
        "duration": STORM + CALM,
        "log": "debug" if rng.random() < 0.05 else "off",
        "topology": _topology(rng, pairs),
        "adjacency": adjacency,
        "flooding": flooding,
        "routing": {"algorithm": algorithm} | _pick(rng, _ROUTING.get(algorithm, {})),
        "signalling": _pick(rng, _SIGNALLING),
        "processing": _pick(rng, _PROCESSING) if rng.random() < 0.3 else {},
        "traffic": _traffic(rng, ends, bounded=ALGORITHMS[algorithm][1].honours_bounds),
        "chaos": chaos,
    }
    if (kind := rng.random()) < 0.5:
        engineer(rng, document, STORM)
    elif kind < 0.65:
        make_lone(rng, document)
    if not ALGORITHMS[algorithm][1].honours_bounds and rng.random() < 0.1:
        feedback = rng.choice(["routers", "routers", "route", "off"])
        document["routing"] = {"algorithm": "age-aware", "feedback": feedback}
    return document


def _pick(rng: Random, choices: Document) -> Document:
    return {key: rng.choice(values) for key, values in choices.items()}


def _random_pairs(rng: Random) -> list[tuple[int, ...]]:
    """A tree and a few more links, which may run beside others."""
    count = rng.choice([3, 4, 4, 5, 5, 7])
    tree = [(rng.randrange(router), router) for router in range(1, count)]
    return [*tree, *(tuple(rng.sample(range(count), 2)) for _ in range(rng.randint(1, 3)))]


def _topology(rng: Random, pairs: Sequence[tuple[int, ...]]) -> Document:
    names = [f"r{router}" for router in range(max(map(max, pairs)) + 1)]
    sites = [{"buffer": 12_000}, {"buffer": 30_000}, {}] if rng.random() < 0.5 else [{}]
    return {
        "routers": {name: rng.choice(sites) for name in names},
        "links": [
            {
                "between": [names[router] for router in pair],
                "capacity": [rng.choice([5, 8, 8, 20]) * MEGA for _ in pair],
                "delay": rng.choice([0, 0.001, 0.005, 0.02]),
                "metric": rng.randint(0, 3),
                "reservable": rng.choice([1, 1, 0.5]),
            }
            for pair in pairs
        ],
    }


def _traffic(rng: Random, ends: Document, bounded: bool) -> list[Document]:
    """Short calls, and a few that stay, so that the calm finds some up."""
    common = ends | {"bandwidth": {"uniform": [MEGA, 4 * MEGA]}, "stop": STORM}
    if rng.random() < 0.4:
        common["return_bandwidth"] = {"uniform": [MEGA, 3 * MEGA]}
    if bounded:
        common["burst"] = {"uniform": [500, 6_000]}
        common[rng.choice(["max_delay", "max_jitter"])] = {"uniform": [0.02, 0.15]}
    return [common | {"rate": 9, "hold": {"uniform": [0, 0.7]}}, common | {"rate": 3}]
