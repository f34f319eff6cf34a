"""What a run ends with: a short table of figures, the verdicts, and where to look next."""

import shlex
from collections.abc import Iterator

from routerd.cli.output import note, say, say_table
from routerd.lab.run import Result
from routerd.lab.summary import Summary
from routerd.units import SECOND, format_bandwidth, format_duration


def say_result(result: Result) -> None:
    """Print a run's outcome."""
    summary = result.summary
    say(
        f"{summary['scenario']}: {summary['routers']:,} routers, {summary['links']:,} links,"
        f" {_time(summary['duration'])} on {summary['runtime']}, seed {summary['seed']}"
    )
    say()
    say_table(("", *row) for row in _figures(summary))
    if summary["expectations"] or summary["audit_findings"]:
        say()
        say_table(("", *row) for row in _verdicts(summary))
    say()
    verdict = "INTERRUPTED" if summary["interrupted"] else "PASSED" if summary["ok"] else "FAILED"
    say(f"{verdict}. Read the logs with: routerd logs {shlex.quote(str(result.out))}")


def warn_if_behind(summary: Summary) -> None:
    """Say so if the host could not keep time."""
    if summary["fell_behind"]:
        lag = summary["timer_lag"]
        note(
            f"warning: the host fell behind: timers fired up to {_time(lag['max'])} late, and"
            f" {_time(lag['mean'])} on average, so the figures may be off. Lower --speed or the"
            " load, or use --runtime virtual."
        )


def _time(seconds: float) -> str:
    return format_duration(seconds * SECOND)


def _figures(summary: Summary) -> Iterator[tuple[str, str]]:
    calls, messages, use = summary["calls"], summary["messages"], summary["link_utilisation"]
    extra = "".join(f", {calls[k]:,} {k}" for k in ("rerouted", "dropped", "abandoned") if calls[k])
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
        yield "set-up time", f"median {_time(times['p50'])}, 99th percentile {_time(times['p99'])}"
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


def _verdicts(summary: Summary) -> Iterator[tuple[str, str, str]]:
    for verdict in summary["expectations"]:
        yield "ok" if verdict["ok"] else "FAIL", _time(verdict["at"]), verdict["expect"]
        if not verdict["ok"]:
            yield "", "", f"found: {verdict['found']}"
    for finding in summary["audit_findings"]:
        yield "FAIL", "audit", finding
