"""What a run's page says of `summary.json`: the verdict, the checks and the figures."""

from collections.abc import Iterator
from pathlib import Path

from routerd.errors import InputError
from routerd.results.summary import Summary
from routerd.results.wording import (
    caveats,
    extent,
    figures,
    lateness,
    lost,
    mean_utilisation,
    never_fitting,
    seconds,
    verdict,
)
from routerd.text import plural
from routerd.units import format_bandwidth


class Headline:
    """All of it is put into words at once, so that a damaged summary is found here."""

    def __init__(self, summary: Summary, folder: Path) -> None:
        try:
            self.name = summary["scenario"]
            self.duration = summary["duration"]
            self.warmup = summary["warmup"]
            self.ready_at = summary["ready_at"]
            self.verdict = verdict(summary).capitalize()
            self.extent = extent(summary)
            self.caveats = list(caveats(summary))
            self.never_fitting = never_fitting(summary)
            self.account = " ".join(_account(summary))
            self.tiles = list(_tiles(summary))
            self.figures = list(figures(summary))
            checks = sorted(
                summary["expectations"], key=lambda check: (check["ok"], "excused" not in check)
            )
            self.expectations = [(seconds(check["at"]), check) for check in checks]
            self.failed = sum(not check["ok"] for check in checks)
            self.unjudged = [(seconds(e["at"]), e["expect"]) for e in summary.get("unjudged", ())]
            self.findings = summary["audit_findings"]
            self.lateness = lateness(summary)
            self.by_hops = [
                (hops, f"{row['requested']:,}", f"{row['blocked']:,}", f"{row['blocking']:.2%}")
                for hops, row in summary["blocking_by_hops"].items()
            ]
        except (ValueError, ArithmeticError) as error:
            raise InputError(f"this file is damaged: {error}", folder / "summary.json") from None


def _account(summary: Summary) -> Iterator[str]:
    """The run in a few sentences."""
    calls, tunnels = summary["calls"], summary.get("tunnels")
    if summary["warmup"]:
        yield f"These counts leave out a warm-up of {seconds(summary['warmup'])}."
    if calls["requested"]:
        blocked = calls["blocked_routing"] + calls["blocked_setup"]
        fates = f"{_were(calls['accepted'])} accepted and {_were(blocked)} blocked"
        yield f"Of {plural(calls['requested'], 'call')}, {fates}."
        later = {"rerouted": calls.get("rerouted"), "dropped": calls["dropped"]}
        if after := [f"{_were(count)} {fate}" for fate, count in later.items() if count]:
            yield f"Later, {' and '.join(after)}."
    if tunnels is not None and tunnels["total"]:
        yield f"Of {plural(tunnels['total'], 'tunnel')}, {_were(tunnels['up'])} up at the end."
    elif not calls["requested"]:
        yield "No call was offered."
    if crankbacks := summary["crankbacks"]:
        yield f"{plural(crankbacks, 'set-up')} met a link that refused, and cranked back."
    if not summary["advertisements_originated"] and not summary["died_unasked"]:
        yield "No router advertised a change."


def _were(count: int) -> str:
    return {0: "none was", 1: "1 was"}.get(count, f"{count:,} were")


def _tiles(summary: Summary) -> Iterator[tuple[str, str]]:
    """A run of tunnels alone has no figures of calls."""
    calls, tunnels = summary["calls"], summary.get("tunnels")
    has_tunnels = tunnels is not None and tunnels["total"] > 0
    if tunnels is not None and has_tunnels:
        yield "tunnels up", f"{tunnels['up']:,} of {tunnels['total']:,}"
    if has_calls := calls["requested"] or not has_tunnels:
        yield "calls", f"{calls['requested']:,}"
        yield "blocked", f"{summary['blocking']:.2%}" if calls["requested"] else "–"
    yield from _losses(summary)
    yield "crankbacks", f"{summary['crankbacks']:,}"
    if preemptions := summary.get("preemptions"):
        yield "preemptions", f"{preemptions:,}"
    if has_calls:
        yield "median set-up", seconds(summary["setup_time"]["p50"]) if calls["accepted"] else "–"
    elif (times := summary.get("restoration_time")) and times["max"] is not None:
        yield "longest restoration", seconds(times["max"])
    yield "mean utilisation", _percent(mean_utilisation(summary))
    yield "link peak", _percent(summary["link_utilisation"].get("peak"))
    yield "advertisements", f"{summary['advertisements_originated']:,}"


def _losses(summary: Summary) -> Iterator[tuple[str, str]]:
    for count, noun, state, rate in lost(summary):
        amount = "" if rate is None else f" ({format_bandwidth(rate)})"
        yield f"{noun}s {state}", f"{count:,}{amount}"


def _percent(share: float | None) -> str:
    return "unknown" if share is None else f"{share:.1%}"
