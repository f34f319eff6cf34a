"""What a run ends with: a short table of figures, the verdicts, and where to look next."""

import shlex

from routerd.cli.output import note, say, say_table
from routerd.results.folder import CAPTURE, written
from routerd.results.result import Result
from routerd.results.summary import Summary
from routerd.results.wording import (
    checks,
    extent,
    figures,
    lateness,
    never_fitting,
    outcome,
)


def say_result(result: Result) -> None:
    """Print a run's outcome."""
    summary = result.summary
    say(f"{summary['scenario']}: {extent(summary)}")
    say()
    say_table(("", *row) for row in figures(summary))
    if rows := list(checks(summary)):
        say()
        say_table(("", *row) for row in rows)
    say()
    if result.out is not None and CAPTURE in written(result.out):
        say(f"Open the capture with: wireshark -N n -r {shlex.quote(str(result.out / CAPTURE))}")
    say(f"{outcome(summary)}. Read the logs with: routerd logs {shlex.quote(str(result.out))}")


def warn_if_behind(summary: Summary) -> None:
    """Say so if the host could not keep time, or if calls could never have fitted."""
    if warning := lateness(summary):
        note(f"warning: {warning}")
    if cause := never_fitting(summary):
        note(f"note: {cause}")
