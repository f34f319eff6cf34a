"""`failures`."""

import shlex
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from routerd.cli.output import note, say, say_json, say_table
from routerd.cli.plugins import PluginOption
from routerd.cli.run import (
    FAILED,
    INTERRUPTED,
    JsonOption,
    OutOption,
    ScenarioArgument,
    SetOption,
    read_scenario,
)

if TYPE_CHECKING:
    from routerd.results.failures import FailureIndex, FailureRow

_WORST = 10
_HEADER = (
    *("failure", "hit", "restored", "lost", "lost bandwidth", "unreachable", "preempted"),
    *("restoration", "fullest link"),
)


def failures(
    scenario: ScenarioArgument,
    fail: Annotated[
        str | None,
        typer.Option(metavar="KINDS", help="Any of links,srlgs,routers. Default: all three."),
    ] = None,
    settle: Annotated[
        str | None,
        typer.Option(metavar="TIME", help="How long each failure runs. Default: two retries."),
    ] = None,
    settings: SetOption = None,
    jobs: Annotated[
        int | None, typer.Option(metavar="N", help="Failures at a time. Default: one a core.")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask scheduler's workers.")
    ] = None,
    out: OutOption = None,
    as_json: JsonOption = False,
    plugins: PluginOption = None,
) -> None:
    """Fail each link, shared-risk group and router in turn, and rank what the tunnels suffer."""
    from routerd.cli.progress import Display
    from routerd.failures.study import Study
    from routerd.lab.pace import Control, Progress, StoppedError
    from routerd.lab.run import stopping_on_signals
    from routerd.report.page.write import REPORT, write_report
    from routerd.results.folder import new_folder
    from routerd.sweep.workers import open_workers
    from routerd.units import SECOND

    loaded = read_scenario(scenario, settings, runtime="virtual")
    study = Study(loaded, fail, settle)
    if out is not None:
        study.check_folder(out, REPORT)
    with ExitStack() as stack:
        display = Display(stack)

        def show_intact(progress: Progress) -> None:
            display.show(f"{loaded.name}: settling, {progress.now / SECOND:,.1f}s", 0, 0)

        def show_failures(done: int, total: int) -> None:
            display.show(f"{loaded.name}: {done:,} of {total:,} failures", done, total)

        workers = stack.enter_context(open_workers(jobs, scheduler, note))
        control = Control(show_intact)
        stack.enter_context(stopping_on_signals(control))
        try:
            study.settle(control)
        except StoppedError:
            note("INTERRUPTED before the intact network had settled. Nothing was written.")
            raise typer.Exit(INTERRUPTED) from None
        folder = out or new_folder(f"{loaded.name}-failures")
        index = study.play(folder, workers, scheduler is not None, control, show_failures)
        report = write_report(folder)
    _note_faults(index)
    if as_json:
        say_json(index)
    else:
        _say_worst(index, folder)
    if index.interrupted or not as_json:
        (note if as_json else say)(f"{_conclusion(index)} The page is {shlex.quote(str(report))}")
    raise typer.Exit(INTERRUPTED if index.interrupted else 0 if index.ok else FAILED)


def _note_faults(index: "FailureIndex") -> None:
    from routerd.report.failures import faults, remarks

    for text in remarks(index):
        note(f"note: {text}")
    for row in [row for row in index.failures if not row.ok][:_WORST]:
        note(f"failed: {row.kind} {row.name}: {faults(row)[0]}")


def _say_worst(index: "FailureIndex", folder: Path) -> None:
    from routerd.report.failures import command, extent, intact_state
    from routerd.results.plugins import read_plugins

    say(f"{index.scenario}: {extent(index)}")
    say(f"Intact: {intact_state(index)}")
    say()
    if worst := index.failures[:_WORST]:
        say_table(map(_cells, worst), _HEADER)
        say()
        going_on = " (a run goes on until the network is at rest)" * (worst[0].settled is False)
        say(f"To run the worst with logs{going_on}:")
        say(f"  {command(worst[0], folder, read_plugins(folder))}")
        say()


def _cells(row: "FailureRow") -> list[str]:
    from routerd.report.failures import fullest
    from routerd.results.wording import seconds
    from routerd.units import format_bandwidth

    def count(number: int | None) -> str:
        return "-" if number is None else f"{number:,}"

    return [
        f"{row.kind} {row.name}",
        *map(count, (row.hit, row.restored, row.lost)),
        "-" if row.lost_bandwidth is None else format_bandwidth(row.lost_bandwidth),
        *map(count, (row.unreachable, row.preempted)),
        "-" if row.restoration_time is None else seconds(row.restoration_time),
        fullest(row.peak_link, row.peak_share),
    ]


def _conclusion(index: "FailureIndex") -> str:
    rows = index.failures
    if index.interrupted:
        return f"INTERRUPTED. The {len(rows):,} of {index.planned:,} that had finished are kept."
    if failed := sum(not row.ok for row in rows):
        return f"FAILED: {failed:,} of {len(rows):,} failed their audit, or could not be played."
    losing = sum(bool(row.lost) for row in rows)
    return f"Tunnels are lost in {losing:,} of {len(rows):,} failures. Every audit is clean."
