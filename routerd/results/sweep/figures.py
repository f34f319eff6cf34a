"""The figures that a sweep takes from each run's summary. A new one is one entry here."""

from collections.abc import Callable
from typing import Any, cast

from msgspec import Struct

from routerd.results.summary import Summary


class Figure(Struct, frozen=True):
    """`read` gives None where a run has no such figure. A plot shows it × `factor`, in `unit`."""

    name: str
    read: Callable[[Summary], float | None]
    unit: str = ""
    factor: float = 1
    is_timed: bool = False
    """Measured on the host, and so not the same from one sweep to the next."""

    @property
    def label(self) -> str:
        """The name, with the unit."""
        return f"{self.name} ({self.unit})" if self.unit else self.name


def _at(*keys: str) -> Callable[[Summary], float | None]:
    def read(summary: Summary) -> float | None:
        part: Any = summary
        for key in keys:
            part = None if part is None else part.get(key)
        return cast(float | None, part)

    return read


def _given(
    has: Callable[[Summary], object], read: Callable[[Summary], float | None]
) -> Callable[[Summary], float | None]:
    """A summary says 0 for a share or a mean of nothing, which must not be averaged."""
    return lambda summary: read(summary) if has(summary) else None


_CALLS = _at("calls", "requested")
_ACCEPTED = _at("calls", "accepted")


def _has_links_and_time(summary: Summary) -> bool:
    return summary["links"] > 0 and summary["duration"] > summary["warmup"]


def _has_routed_flows(summary: Summary) -> bool:
    flows = summary.get("best_effort")
    return flows is not None and flows["flows"] > flows["unroutable"]


def _ratio(part: float, whole: float) -> float | None:
    return part / whole if whole > 0 else None


def _setup_share(summary: Summary) -> float | None:
    calls = summary["calls"]
    return _ratio(calls["blocked_setup"], calls["blocked_setup"] + calls["blocked_routing"])


def _rate(count: str, places: str, each: int = 1) -> Callable[[Summary], float | None]:
    def read(summary: Summary) -> float | None:
        counted, among = _at(count)(summary), _at(places)(summary)
        if counted is None or among is None:
            return None
        return _ratio(counted, each * among * (summary["duration"] - summary["warmup"]))

    return read


def _time_for_each_call(summary: Summary) -> float | None:
    return _ratio(summary["routing_cpu_time"], summary["calls"]["requested"])


def _operations_for_each_call(summary: Summary) -> float | None:
    operations = summary.get("routing_operations")
    return None if operations is None else _ratio(operations, summary["calls"]["requested"])


def _farthest_blocking(summary: Summary) -> float | None:
    by_hops = summary["blocking_by_hops"]
    farthest = max(filter(str.isdecimal, by_hops), key=int, default=None)
    return None if farthest is None else by_hops[farthest]["blocking"]


LATER_FIGURES = {
    "dropped_calls": Figure("calls lost", _at("dropped_calls")),
    "dropped_bandwidth": Figure("bandwidth lost", _at("dropped_bandwidth"), "Mb/s", 1e-6),
    "never_fit": Figure("calls that could never fit", _at("never_fit")),
    "utilisation_peak": Figure("peak link utilisation", _at("link_utilisation", "peak"), "%", 100),
    "preemptions": Figure("preemptions", _at("preemptions")),
    "moves": Figure("moves", _at("moves")),
    "tunnels_total": Figure("tunnels", _at("tunnels", "total")),
    "tunnels_up": Figure("tunnels up", _at("tunnels", "up")),
    "tunnels_down": Figure("tunnels down", _at("tunnels", "down")),
    "tunnels_unprotected": Figure("tunnels unprotected", _at("tunnels", "unprotected")),
    "down_bandwidth": Figure("bandwidth of tunnels down", _at("down_bandwidth"), "Mb/s", 1e-6),
    "restoration_time_p50": Figure(
        "median restoration time", _at("restoration_time", "p50"), "ms", 1e3
    ),
    "restoration_time_p99": Figure(
        "99th percentile restoration time", _at("restoration_time", "p99"), "ms", 1e3
    ),
    "restoration_time_max": Figure(
        "longest restoration time", _at("restoration_time", "max"), "ms", 1e3
    ),
    "link_state_error": Figure(
        "error of link state", _at("link_state_error"), "% of capacity", 100
    ),
    "link_state_accuracy": Figure("link state within 10%", _at("link_state_accuracy"), "%", 100),
    "routing_operations": Figure("routing operations", _at("routing_operations")),
    "routing_operations_per_call": Figure(
        "routing operations", _operations_for_each_call, "per call"
    ),
    "blocking_farthest": Figure("blocking of the farthest calls", _farthest_blocking, "%", 100),
}
"""Those that release 0.1 lacks. Their columns follow the others, so a new one goes last here."""

LOSSES = ("dropped_calls", "dropped_bandwidth", "tunnels_down", "down_bandwidth")
"""Every table shows these, unless they are 0 throughout."""

FIGURES = {
    "blocking": Figure("blocking", _given(_CALLS, _at("blocking")), "% of calls", 100),
    "bandwidth_blocking": Figure(
        "bandwidth blocking", _given(_CALLS, _at("bandwidth_blocking")), "%", 100
    ),
    "bandwidth_acceptance": Figure(
        "bandwidth acceptance", _given(_CALLS, lambda s: 1 - s["bandwidth_blocking"]), "%", 100
    ),
    "setup_share": Figure("blocking in set-up", _setup_share, "% of blocked calls", 100),
    "requested": Figure("calls requested", _CALLS),
    "accepted": Figure("calls accepted", _ACCEPTED),
    "blocked_routing": Figure("calls blocked in routing", _at("calls", "blocked_routing")),
    "blocked_setup": Figure("calls blocked in set-up", _at("calls", "blocked_setup")),
    "rerouted": Figure("calls rerouted", _at("calls", "rerouted")),
    "dropped": Figure("calls dropped", _at("calls", "dropped")),
    "crankbacks": Figure("crankbacks", _at("crankbacks")),
    "local_repairs": Figure("local repairs", _at("local_repairs")),
    "route_computations": Figure("route computations", _at("route_computations")),
    "computation_rate": Figure(
        "route computations", _rate("route_computations", "routers"), "per router per second"
    ),
    "cache_hits": Figure("cache hits", _at("cache_hits")),
    "advertisements_originated": Figure("advertisements", _at("advertisements_originated")),
    "advertisement_rate": Figure(
        "advertisements", _rate("advertisements_originated", "links", 2), "per link per second"
    ),
    "advertisement_messages": Figure("advertisement messages", _at("messages", "advertisements")),
    "signalling_messages": Figure("signalling messages", _at("messages", "signalling")),
    "setup_time_mean": Figure(
        "mean set-up time", _given(_ACCEPTED, _at("setup_time", "mean")), "ms", 1e3
    ),
    "setup_time_p99": Figure(
        "99th percentile set-up time", _given(_ACCEPTED, _at("setup_time", "p99")), "ms", 1e3
    ),
    "utilisation": Figure(
        "mean link utilisation",
        _given(_has_links_and_time, _at("link_utilisation", "mean")),
        "%",
        100,
    ),
    "utilisation_cv": Figure(
        "link utilisation",
        _given(_at("link_utilisation", "mean"), _at("link_utilisation", "cv")),
        "coefficient of variation",
    ),
    "best_effort_throughput": Figure(
        "best-effort throughput",
        _given(_has_routed_flows, _at("best_effort", "throughput")),
        "Mb/s",
        1e-6,
    ),
    "routing_cpu_time": Figure("routing time", _at("routing_cpu_time"), "CPU s", is_timed=True),
    "routing_time_per_call": Figure(
        "routing time", _time_for_each_call, "CPU µs per call", 1e6, is_timed=True
    ),
    **LATER_FIGURES,
}
