"""What plots and pages call a varied key or a figure: `traffic.0.load` is "Offered load".

1. The user's label goes first. The unit is added, unless the label ends in brackets of its own.
2. A key that is not listed here is named by its words: `routing.my_weight` is "Routing my weight".
3. Where two varied keys would share a name, each is followed by its key.
"""

from collections import Counter

from routerd.results.sweep.figures import FIGURES
from routerd.results.sweep.index import Index

_KEYS = {
    "adjacency.dead": "Dead interval",
    "adjacency.hello": "Hello interval",
    "chaos": "Random faults",
    "chaos.kinds": "Kinds of fault",
    "chaos.lasts": "Length of a fault",
    "chaos.rate": "Fault rate",
    "flooding.coefficient": "Forwarding coefficient",
    "flooding.delivery": "Delivery of advertisements",
    "flooding.hold_down": "Hold-down time",
    "flooding.hop_threshold": "Hop threshold",
    "flooding.news": "News that is advertised",
    "flooding.on_refusal": "Advertising on refusal",
    "flooding.period": "Update period",
    "flooding.phase": "Phase of the updates",
    "flooding.thresholds": "Update thresholds",
    "flooding.trigger": "Update trigger",
    "flooding.trigger_base": "Base of the trigger",
    "flooding.trigger_floor": "Floor of the trigger",
    "link_defaults.capacity": "Link capacity",
    "link_defaults.delay": "Link delay",
    "link_defaults.metric": "Link metric",
    "link_defaults.reservable": "Reservable share",
    "processing.release": "Processing time of a release",
    "processing.routing": "Processing time of routing",
    "processing.setup": "Processing time of a set-up",
    "router_defaults.buffer": "Router buffer",
    "routing.algorithm": "Algorithm",
    "routing.cost": "Link cost",
    "routing.exponent": "Cost exponent",
    "routing.feasibility": "Feasibility check",
    "routing.feedback": "Feedback",
    "routing.k": "Number of routes, k",
    "routing.levels": "Number of levels",
    "routing.max_hops": "Hop limit",
    "routing.max_packet": "Largest packet",
    "routing.min_bandwidth": "Least link bandwidth",
    "routing.min_gap": "Least time between computations",
    "routing.on_demand": "On-demand routing",
    "routing.on_refusal": "Action on refusal",
    "routing.phase": "Phase of the computations",
    "routing.parents": "Parents kept",
    "routing.period": "Recomputation period",
    "routing.prune_refused": "Pruning of refused links",
    "routing.recompute_on": "Causes of recomputation",
    "routing.rerank": "Reranking",
    "routing.select": "Route selection",
    "routing.size": "Cache size",
    "routing.tie_break": "Tie-break",
    "routing.update": "Cache update",
    "signalling.attempts": "Set-up attempts",
    "signalling.crankback": "Crankback",
    "signalling.reoptimize": "Reoptimisation period",
    "signalling.reroute": "Rerouting",
    "signalling.retry": "Retry interval",
    "signalling.trunk_reservation": "Trunk reservation",
    "traffic.bandwidth": "Call bandwidth",
    "traffic.burst": "Burst size",
    "traffic.calls": "Recorded calls",
    "traffic.from": "Sources",
    "traffic.hold": "Holding time",
    "traffic.load": "Offered load",
    "traffic.max_delay": "Delay bound",
    "traffic.max_jitter": "Jitter bound",
    "traffic.pairs": "Traffic matrix",
    "traffic.priority": "Priority",
    "traffic.rate": "Arrival rate",
    "traffic.return_bandwidth": "Return bandwidth",
    "traffic.size": "Flow size",
    "traffic.to": "Destinations",
    "traffic.uneven.share": "Share of uneven load",
    "warmup": "Warm-up",
}
"""By key, without the numbers of its lists' items."""


def name_of(name: str, index: Index) -> str:
    """The name of a varied key or a figure."""
    if name in index.labels:
        return index.labels[name]
    if name in FIGURES:
        return _capital(FIGURES[name].name)
    usual = _usual(name)
    is_shared = Counter(map(_usual, index.keys))[usual] > 1
    return f"{usual}, {name}" if is_shared else usual


def with_unit(name: str, unit: str | None) -> str:
    """Rule 1."""
    return f"{name} ({unit})" if unit and not name.endswith((")", "]")) else name


def in_sentence(name: str) -> str:
    """The name without its capital, unless it starts with an abbreviation."""
    return name[:1].lower() + name[1:] if name[1:2].islower() else name


def _usual(keys: str) -> str:
    first, *others = dict.fromkeys(_of_key(key.strip()) for key in keys.split("+"))
    return " and ".join([first, *map(in_sentence, others)])


def _of_key(key: str) -> str:
    steps = [step for step in key.split(".") if not step.isdecimal()]
    for length in range(len(steps), 0, -1):
        if name := _KEYS.get(".".join(steps[:length])):
            return _inside(name, steps[length:])
    return _capital(" ".join(steps).replace("_", " ")) or key


def _inside(name: str, steps: list[str]) -> str:
    """The name of a key inside a known one, which is mostly a distribution's parameter."""
    if steps[-1:] in (["exponential"], ["mean"]):
        return f"Mean {in_sentence(name)}"
    if steps in ([], ["constant"]):
        return name
    return f"{name}, {' '.join(steps).replace('_', ' ')}"


def _capital(text: str) -> str:
    return text[:1].upper() + text[1:]
