"""A run's summary in words, the same on the terminal and in the report."""

from collections.abc import Iterator

from routerd.results.summary import Summary
from routerd.text import plural
from routerd.units import SECOND, format_bandwidth, format_duration


def seconds(time: float) -> str:
    """A time from a result file, with its unit."""
    return format_duration(time * SECOND)


def verdict(summary: Summary) -> str:
    """The outcome, in one word."""
    return "INTERRUPTED" if summary["interrupted"] else "PASSED" if summary["ok"] else "FAILED"


def extent(summary: Summary) -> str:
    """What was run, and for how long."""
    return (
        f"{plural(summary['routers'], 'router')}, {plural(summary['links'], 'link')},"
        f" {seconds(summary['duration'])} on {summary['runtime']}, seed {summary['seed']}"
    )


def lateness(summary: Summary) -> str | None:
    """A warning, if the host could not keep time."""
    if not summary["fell_behind"]:
        return None
    lag = summary["timer_lag"]
    return (
        f"the host fell behind: timers fired up to {seconds(lag['max'])} late, and"
        f" {seconds(lag['mean'])} on average, so the figures may be off. Lower --speed or the"
        " load, or use --runtime virtual."
    )


def figures(summary: Summary) -> Iterator[tuple[str, str]]:
    """Each figure's name and value."""
    calls, messages, use = summary["calls"], summary["messages"], summary["link_utilisation"]
    unusual = {key: calls.get(key) for key in ("rerouted", "dropped", "abandoned")}
    extra = "".join(f", {count:,} {key}" for key, count in unusual.items() if count)
    yield "calls", f"{calls['requested']:,} requested, {calls['accepted']:,} accepted{extra}"
    yield (
        "blocking",
        (
            f"{summary['blocking']:.2%} of calls ({calls['blocked_routing']:,} in routing,"
            f" {calls['blocked_setup']:,} in set-up),"
            f" {summary['bandwidth_blocking']:.2%} of bandwidth"
        ),
    )
    repairs = f", and {summary['local_repairs']:,} local repairs" * bool(summary["local_repairs"])
    yield "crankbacks", f"{summary['crankbacks']:,}{repairs}"
    if calls["accepted"]:
        times = summary["setup_time"]
        yield (
            "set-up time",
            f"median {seconds(times['p50'])}, 99th percentile {seconds(times['p99'])}",
        )
    yield "link utilisation", f"mean {use['mean']:.1%}, highest {use['max']:.1%}"
    if "best_effort" in summary:
        flows = summary["best_effort"]
        yield "best effort", f"{flows['flows']:,} flows at {format_bandwidth(flows['throughput'])}"
    hits = f", and {summary['cache_hits']:,} cache hits" * bool(summary["cache_hits"])
    yield "route computations", f"{summary['route_computations']:,}{hits}"
    yield (
        "advertisements",
        (f"{summary['advertisements_originated']:,}, in {messages['advertisements']:,} messages"),
    )
    audit = summary["audit"]
    faults = ", ".join(f"{count} {kind}" for kind, count in (audit or {}).items() if count)
    yield "audit", "not taken" if audit is None else faults or "clean"
