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


def losses(summary: Summary) -> str | None:
    """The calls that were dropped and the tunnels that are down, with their bandwidth, if any."""
    dropped = summary.get("dropped_calls", summary["calls"]["dropped"])
    down = summary["tunnels"]["down"] if "tunnels" in summary else 0
    parts = [
        f"{plural(count, noun)} {state}" + ("" if rate is None else f" ({format_bandwidth(rate)})")
        for count, noun, state, rate in (
            (dropped, "call", "dropped", summary.get("dropped_bandwidth")),
            (down, "tunnel", "down", summary.get("down_bandwidth")),
        )
        if count
    ]
    return ", ".join(parts) or None


def tunnel_states(summary: Summary) -> str | None:
    """How the tunnels stand at the end, if there are any."""
    if "tunnels" not in summary or not (tunnels := summary["tunnels"])["total"]:
        return None
    unusual = {key: tunnels.get(key) for key in ("down", "unprotected")}
    extra = "".join(f", {count:,} {key}" for key, count in unusual.items() if count)
    return f"{tunnels['up']:,} of {tunnels['total']:,} up{extra}"


def never_fitting(summary: Summary) -> str | None:
    """A note, if load was not the cause of all the blocking."""
    if not (count := summary.get("never_fit")):
        return None
    what = (
        "blocked calls" if not tunnel_states(summary) else "calls and tunnels that found no route"
    )
    return (
        f"{count:,} of the {what} could not fit even the empty network: no route can reserve that"
        " much, within the call's bounds and colors, or none joins the two routers"
    )


def figures(summary: Summary) -> Iterator[tuple[str, str]]:
    """Each figure's name and value."""
    calls, messages, use = summary["calls"], summary["messages"], summary["link_utilisation"]
    unusual = {key: calls.get(key) for key in ("rerouted", "dropped", "abandoned")}
    extra = "".join(f", {count:,} {key}" for key, count in unusual.items() if count)
    if tunnels := tunnel_states(summary):
        yield "tunnels", tunnels
    if calls["requested"] or not tunnels:
        yield "calls", f"{calls['requested']:,} requested, {calls['accepted']:,} accepted{extra}"
        yield "blocking", _blocking(summary)
    if len(by_priority := summary.get("blocking_by_priority", {})) > 1:
        yield (
            "by priority",
            ", ".join(f"{p}: {row['blocking']:.2%}" for p, row in by_priority.items()),
        )
    if lost := losses(summary):
        yield "lost", lost
    yield from _recovery(summary)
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


def _blocking(summary: Summary) -> str:
    calls = summary["calls"]
    if not calls["requested"]:
        return "unknown: no call was offered"
    return (
        f"{summary['blocking']:.2%} of calls ({calls['blocked_routing']:,} in routing,"
        f" {calls['blocked_setup']:,} in set-up), {summary['bandwidth_blocking']:.2%} of bandwidth"
    )


def _recovery(summary: Summary) -> Iterator[tuple[str, str]]:
    times = summary.get("restoration_time")
    if times and times["p50"] is not None and times["max"] is not None:
        yield "restoration time", f"median {seconds(times['p50'])}, longest {seconds(times['max'])}"
    if preemptions := summary.get("preemptions"):
        yield "preemptions", f"{preemptions:,}"
    if (resizes := summary.get("resizes")) and any(resizes.values()):
        yield "resizes", f"{resizes['done']:,} done, {resizes['failed']:,} failed"
    if moves := summary.get("moves"):
        yield "moves", f"{moves:,}"
