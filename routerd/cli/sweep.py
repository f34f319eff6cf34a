"""`sweep`."""

import shlex
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from routerd.cli.output import note, say, say_table
from routerd.cli.run import FAILED, INTERRUPTED, ScenarioArgument, SetOption

if TYPE_CHECKING:
    from routerd.results.sweep.index import Index
    from routerd.results.sweep.tables import PointRuns

_MOST_FIGURES = 3


def sweep(
    scenario: ScenarioArgument,
    vary: Annotated[
        list[str] | None,
        typer.Option(metavar="KEY=V1,V2", help="Try each value, as in flooding.trigger=10%,20%."),
    ] = None,
    seeds: Annotated[
        int | None, typer.Option(metavar="N", help="Runs for each point. Default: 3.")
    ] = None,
    jobs: Annotated[
        int | None, typer.Option(metavar="N", help="Runs at a time. Default: one for each core.")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask scheduler's workers.")
    ] = None,
    settings: SetOption = None,
    out: Annotated[
        Path | None,
        typer.Option(
            metavar="DIR", help="The result folder; name it again to resume. Default: under runs/."
        ),
    ] = None,
) -> None:
    """Run every combination of values in virtual time, and plot the figures."""
    from routerd.cli.progress import Display
    from routerd.results.folder import new_folder
    from routerd.scenario.load import parse_override
    from routerd.sweep.axes import parse_axis
    from routerd.sweep.plan import SweepPlan
    from routerd.sweep.run import sweeping
    from routerd.sweep.workers import open_workers

    with ExitStack() as stack:
        display = Display(stack)

        def show(verb: str, done: int, total: int) -> None:
            display.show(f"{scenario}: {done:,} of {total:,} runs {verb}", done, total)

        axes = [parse_axis(flag) for flag in vary or ()]
        fixed = dict(map(parse_override, settings or ()))
        plan = SweepPlan(scenario, axes, fixed, seeds, partial(show, "checked"))
        for text in plan.notes:
            note(f"note: {text}")
        workers = stack.enter_context(open_workers(jobs, scheduler, note))
        run = stack.enter_context(sweeping(plan, out or new_folder(plan.name)))
        if reused := len(plan.tasks) - len(run.waiting):
            note(f"Resuming: {reused:,} of {len(plan.tasks):,} runs are already done.")
        run.play(workers, partial(show, "done"))
        if (index := run.index()).plots:
            from routerd.report.plots import draw_plots

            draw_plots(run.folder)
    _say_table(index, run.rows())
    raise typer.Exit(_conclude(index, shlex.quote(str(run.folder))))


def _say_table(index: "Index", rows: "list[PointRuns]") -> None:
    from routerd.results.sweep.figures import FIGURES

    plotted = dict.fromkeys(plot.y for plot in index.plots) or ["blocking"]
    names = list(plotted)[:_MOST_FIGURES]
    header = [FIGURES[name].label for name in names]
    say_table(
        (
            (
                *(row.labels.get(key, "-") for key in index.keys),
                len(row.runs),
                *(_estimate(row.samples(name), FIGURES[name].factor) for name in names),
            )
            for row in rows
        ),
        (*index.keys, "runs", *header),
    )
    say()


def _estimate(samples: list[float], factor: float) -> str:
    from routerd.results.sweep.intervals import estimate

    return str(estimate([sample * factor for sample in samples])) if samples else "-"


def _conclude(index: "Index", folder: str) -> int:
    for failure in index.failures:
        point = [f"{key}={text}" for key, text in failure.point.items()]
        seeds = f"seed={','.join(map(str, failure.seeds))}"
        note(f"failed: {' '.join([*point, seeds])}: {failure.error}")
    if index.interrupted:
        say(f"INTERRUPTED. To resume, repeat the command with --out {folder}")
        return INTERRUPTED
    if failed := sum(len(failure.seeds) for failure in index.failures):
        say(f"FAILED in {failed:,} of its runs. The results are in {folder}")
        return FAILED
    say(f"The tables and plots are in {folder}")
    return 0
