"""What a run ends with: a short table of figures, the verdicts, and where to look next."""

import shlex
from collections.abc import Iterator

from routerd.cli.output import note, say, say_table
from routerd.report.wording import (
    caveats,
    extent,
    figures,
    lateness,
    never_fitting,
    seconds,
    verdict,
)
from routerd.results.result import Result
from routerd.results.summary import Summary


def say_result(result: Result) -> None:
    """Print a run's outcome."""
    summary = result.summary
    say(f"{summary['scenario']}: {extent(summary)}")
    say()
    say_table(("", *row) for row in figures(summary))
    if verdicts := list(_verdicts(summary)):
        say()
        say_table(("", *row) for row in verdicts)
    say()
    but = f" ({'; '.join(points)})" if (points := list(caveats(summary))) else ""
    say(f"{verdict(summary)}{but}. Read the logs with: routerd logs {shlex.quote(str(result.out))}")


def warn_if_behind(summary: Summary) -> None:
    """Say so if the host could not keep time, or if calls could never have fitted."""
    if warning := lateness(summary):
        note(f"warning: {warning}")
    if cause := never_fitting(summary):
        note(f"note: {cause}")


def _verdicts(summary: Summary) -> Iterator[tuple[str, str, str]]:
    for check in summary["expectations"]:
        yield "ok" if check["ok"] else "FAIL", seconds(check["at"]), check["expect"]
        if not check["ok"] or "excused" in check:
            yield "", "", f"found: {check['found']}"
    for left in summary.get("unjudged", ()):
        yield "not judged", seconds(left["at"]), left["expect"]
    for finding in summary["audit_findings"]:
        yield "FAIL", "audit", finding
