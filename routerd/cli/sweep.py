"""`sweep`."""

import shlex
from collections.abc import Callable
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from routerd.cli.output import note, say, say_table
from routerd.cli.plugins import PluginOption
from routerd.cli.run import FAILED, INTERRUPTED, ScenarioArgument, SetOption
from routerd.errors import InputError

if TYPE_CHECKING:
    from routerd.results.sweep.index import Index
    from routerd.results.sweep.shown import Row
    from routerd.sweep.plan import SweepPlan
    from routerd.sweep.run import SweepRun

JobsOption = Annotated[
    int | None, typer.Option(metavar="N", help="Runs at a time. Default: one for each core.")
]
SchedulerOption = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask scheduler's workers.")
]


def sweep(
    scenario: ScenarioArgument,
    vary: Annotated[
        list[str] | None,
        typer.Option(metavar="KEY=V1,V2", help="Try each value, as in flooding.trigger=10%,20%."),
    ] = None,
    seeds: Annotated[
        int | None, typer.Option(metavar="N", help="Runs for each point. Default: 3.")
    ] = None,
    precision: Annotated[
        str | None,
        typer.Option(
            metavar="5%",
            help="Add seeds until blocking is known to within this share of its mean, up to"
            " sweep.max_seeds, which is 100 unless set.",
        ),
    ] = None,
    baseline: Annotated[
        str | None,
        typer.Option(metavar="VARIANT", help="Give differences from this variant or varied value."),
    ] = None,
    label: Annotated[
        list[str] | None,
        typer.Option(metavar="KEY=TEXT", help="What plots call a varied key or a figure."),
    ] = None,
    jobs: JobsOption = None,
    scheduler: SchedulerOption = None,
    settings: SetOption = None,
    out: Annotated[
        Path | None,
        typer.Option(
            metavar="DIR", help="The result folder; name it again to resume. Default: under runs/."
        ),
    ] = None,
    plugins: PluginOption = None,
) -> None:
    """Run every combination of values in virtual time, and plot the figures."""
    from routerd.results.sweep.index import Options
    from routerd.scenario.load import parse_override
    from routerd.sweep.axes import parse_axis
    from routerd.sweep.plan import SweepPlan
    from routerd.sweep.precision import parse_precision

    axes = [parse_axis(flag) for flag in vary or ()]
    fixed = dict(map(parse_override, settings or ()))
    options = Options(
        seeds=seeds,
        precision=None if precision is None else parse_precision(precision),
        baseline=baseline,
        labels=dict(map(_parse_label, label or ())),
    )
    run = play_sweep(
        scenario, partial(SweepPlan, scenario, axes, fixed, options), jobs, scheduler, out
    )
    index = run.index()
    say_sweep(index, run.folder)
    raise typer.Exit(_conclude(index, shlex.quote(str(run.folder))))


def play_sweep(
    name: str,
    make_plan: "Callable[[Callable[[int, int], None]], SweepPlan]",
    jobs: int | None,
    scheduler: str | None,
    out: Path | None,
    *,
    afresh: bool = False,
) -> "SweepRun":
    """Plan a sweep and play it, with its progress and its notes on standard error."""
    from routerd.cli.progress import Display
    from routerd.results.folder import new_folder
    from routerd.sweep.run import sweeping
    from routerd.sweep.workers import open_workers

    with ExitStack() as stack:
        display = Display(stack)

        def show(verb: str, done: int, total: int) -> None:
            display.show(f"{name}: {done:,} of {total:,} runs {verb}", done, total)

        plan = make_plan(partial(show, "checked"))
        for text in plan.notes:
            note(f"note: {text}")
        workers = stack.enter_context(open_workers(jobs, scheduler, note))
        run = stack.enter_context(sweeping(plan, out or new_folder(plan.name), afresh=afresh))
        if reused := len(plan.tasks) - len(run.waiting):
            note(f"Resuming: {reused:,} of {len(plan.tasks):,} runs are already done.")
        run.play(workers, partial(show, "done"))
        run.draw_plots()
    return run


def say_sweep(index: "Index", folder: Path) -> None:
    """Print the means, the differences, the precision and the failures."""
    from routerd.results.sweep.figures import FIGURES
    from routerd.results.sweep.remarks import failures, precision_remarks
    from routerd.results.sweep.shown import read_shown

    shown = read_shown(folder, index)
    _say_rows(shown.points, index.keys, shown.chief)
    if shown.differences:
        say(f"Differences from {index.baseline}, paired by seed:")
        compared = [name for name in shown.chief if not FIGURES[name].is_timed]
        _say_rows(shown.differences, index.keys, compared or ["blocking"])
    for number, remark in enumerate(precision_remarks(index)):
        say("  " * bool(number) + remark)
    for failure in failures(index):
        note(failure)


def _parse_label(flag: str) -> tuple[str, str]:
    from routerd.reading.reader import quoted

    key, _, text = (part.strip() for part in flag.partition("="))
    if not key or not text:
        raise InputError(f"--label {quoted(flag)}: write KEY=TEXT, such as traffic.0.load=Load")
    return key, text


def _say_rows(rows: "list[Row]", keys: list[str], names: list[str]) -> None:
    from routerd.results.sweep.figures import FIGURES

    has_baselines = len({row.baseline for row in rows}) > 1
    say_table(
        (
            (
                *(row.labels.get(key, "-") for key in keys),
                *[row.baseline] * has_baselines,
                row.runs,
                *("".join(row.parts(name)) or "-" for name in names),
            )
            for row in rows
        ),
        (*keys, *["baseline"] * has_baselines, "runs", *(FIGURES[name].label for name in names)),
    )
    say()


def _conclude(index: "Index", folder: str) -> int:
    if index.interrupted:
        say(f"INTERRUPTED. To resume, repeat the command with --out {folder}")
        return INTERRUPTED
    if failed := sum(len(failure.seeds) for failure in index.failures):
        say(f"FAILED in {failed:,} of its runs. The results are in {folder}")
        return FAILED
    say(f"The tables and plots are in {folder}")
    return 0
