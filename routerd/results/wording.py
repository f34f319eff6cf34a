"""A run's summary in words, the same on the terminal and in the report."""

from collections.abc import Iterator

from routerd.results.summary import Summary
from routerd.text import plural, some_of
from routerd.units import SECOND, format_bandwidth, format_duration


def seconds(time: float) -> str:
    """A time from a result file, with its unit."""
    return format_duration(time * SECOND)


def verdict(summary: Summary) -> str:
    """The outcome, in one word."""
    return "INTERRUPTED" if summary["interrupted"] else "PASSED" if summary["ok"] else "FAILED"


def caveats(summary: Summary) -> Iterator[str]:
    """What a reader must know before trusting the outcome."""
    if died := list(dict.fromkeys(summary["died_unasked"])):
        whose = "its" if len(died) == 1 else "their"
        yield f"{some_of(died)} died unasked, so {whose} figures are incomplete"
    if excused := [check["excused"] for check in summary["expectations"] if "excused" in check]:
        yield f"a late host was excused up to {seconds(max(excused))}"
    if left := summary.get("unjudged"):
        yield f"{plural(len(left), 'expectation')} not judged"


def outcome(summary: Summary) -> str:
    """The verdict, with its caveats."""
    points = list(caveats(summary))
    return verdict(summary) + (f" ({'; '.join(points)})" if points else "")


def mean_utilisation(summary: Summary) -> float | None:
    """None if no link's is known."""
    is_known = summary.get("unknown_links", 0) < 2 * summary["links"]
    return summary["link_utilisation"]["mean"] if is_known else None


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


def lost(summary: Summary) -> list[tuple[int, str, str, int | None]]:
    """Any dropped calls, and tunnels that are down: their count, noun, state and bandwidth."""
    dropped = summary.get("dropped_calls", summary["calls"]["dropped"])
    down = summary["tunnels"]["down"] if "tunnels" in summary else 0
    kinds = (
        (dropped, "call", "dropped", summary.get("dropped_bandwidth")),
        (down, "tunnel", "down", summary.get("down_bandwidth")),
    )
    return [kind for kind in kinds if kind[0]]


def losses(summary: Summary) -> str | None:
    """The same in words."""
    parts = [
        f"{plural(count, noun)} {state}" + ("" if rate is None else f" ({format_bandwidth(rate)})")
        for count, noun, state, rate in lost(summary)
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
    calls, messages = summary["calls"], summary["messages"]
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
    if words := losses(summary):
        yield "lost", words
    yield from _recovery(summary)
    repairs = f", and {summary['local_repairs']:,} local repairs" * bool(summary["local_repairs"])
    yield "crankbacks", f"{summary['crankbacks']:,}{repairs}"
    if calls["accepted"]:
        times = summary["setup_time"]
        yield (
            "set-up time",
            f"median {seconds(times['p50'])}, 99th percentile {seconds(times['p99'])}",
        )
    yield "link utilisation", _utilisation(summary)
    yield "link peak", _peak(summary)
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


def _utilisation(summary: Summary) -> str:
    if (mean := mean_utilisation(summary)) is None:
        return "unknown"
    unknown = summary.get("unknown_links")
    left_out = f"; unknown on {plural(unknown, 'one-way link')}" if unknown else ""
    return f"mean {mean:.1%}, highest mean {summary['link_utilisation']['max']:.1%}{left_out}"


def _peak(summary: Summary) -> str:
    if (peak := summary["link_utilisation"].get("peak")) is None:
        return "unknown"
    return f"{peak:.1%}" + (f" on {link}" if (link := summary.get("peak_link")) else "")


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


def checks(summary: Summary) -> Iterator[tuple[str, str, str]]:
    """A row for each expectation and each finding of the audit: how it went, when, and what."""
    for check in summary["expectations"]:
        yield "ok" if check["ok"] else "FAIL", seconds(check["at"]), check["expect"]
        if not check["ok"] or "excused" in check:
            yield "", "", f"found: {check['found']}"
    for left in summary.get("unjudged", ()):
        yield "not judged", seconds(left["at"]), left["expect"]
    for finding in summary["audit_findings"]:
        yield "FAIL", "audit", finding
