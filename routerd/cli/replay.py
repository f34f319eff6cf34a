"""`replay`, of a run or of a sweep."""

import shlex
from pathlib import Path

import typer

from routerd.cli.logs import RunArgument, find_run
from routerd.cli.output import note, say, say_json
from routerd.cli.plugins import PluginOption, ask_for_plugins
from routerd.cli.run import (
    FAILED,
    INTERRUPTED,
    JsonOption,
    OutOption,
    play_run,
    read_scenario,
    status_of,
)
from routerd.cli.sweep import JobsOption, SchedulerOption, play_sweep, say_sweep
from routerd.errors import InputError
from routerd.text import plural
from routerd.version import VERSION

_MOST_CHANGES = 10


def replay(
    run: RunArgument,
    out: OutOption = None,
    as_json: JsonOption = False,
    jobs: JobsOption = None,
    scheduler: SchedulerOption = None,
    plugins: PluginOption = None,
) -> None:
    """Repeat a run or a sweep from its folder. Virtual runs must give the same fingerprints."""
    from routerd.live.registry import LabFolder
    from routerd.results.folder import is_sweep

    if LabFolder(run).info() is None and is_sweep(Path(run)):
        _refuse_same(Path(run), out, "sweep")
        raise typer.Exit(_replay_sweep(Path(run), out, as_json, jobs, scheduler))
    folder = find_run(run)
    _refuse_same(folder, out, "run")
    if jobs is not None or scheduler is not None:
        raise InputError("this is one run, and --jobs and --scheduler are for a sweep", folder)
    raise typer.Exit(_replay_run(folder, out, as_json))


def _refuse_same(folder: Path, out: Path | None, kind: str) -> None:
    if out is not None and out.resolve() == folder.resolve():
        cause = f"a replay would replace the {kind} that it replays; choose another --out"
        raise InputError(cause, out)


def _replay_run(folder: Path, out: Path | None, as_json: bool) -> int:
    from msgspec.structs import replace

    from routerd.results.summary import read_summary

    before = read_summary(folder)
    ask_for_plugins(folder)
    scenario = read_scenario(str(folder / "scenario.yaml"), None)
    scenario = replace(scenario, name=before["scenario"])
    result = play_run(scenario, out, before["speed"], as_json)
    if scenario.runtime != "virtual":
        return status_of(result, result.summary["ok"])
    was, now = before["fingerprint"], result.summary["fingerprint"]
    tell = note if as_json else say
    tell(
        f"The fingerprint is the same: {now}"
        if was == now
        else f"The fingerprint differs: {was} then, {now} now"
    )
    if was != now and before["version"] != VERSION:
        tell(_versions(before["version"]))
    return status_of(result, was == now)


def _replay_sweep(
    folder: Path, out: Path | None, as_json: bool, jobs: int | None, scheduler: str | None
) -> int:
    from routerd.results.sweep.remarks import point_name
    from routerd.sweep.replay import Replay

    before = Replay(folder)
    ask_for_plugins(folder)
    run = play_sweep(before.index.scenario, before.plan, jobs, scheduler, out, afresh=True)
    tell = note if as_json else say
    if (index := run.index()).interrupted:
        tell("INTERRUPTED, so the fingerprints were not compared.")
        return INTERRUPTED
    changes, count = before.changes(run.rows()), len(before.fingerprints)
    if as_json:
        say_json({"same": not changes, "runs": count, "changes": changes, "out": str(run.folder)})
    else:
        say_sweep(index, run.folder)
    tell(f"The tables and plots are in {shlex.quote(str(run.folder))}")
    if not changes:
        tell(f"The fingerprints are the same: {plural(count, 'run')} compared")
        return 0
    tell(f"The fingerprints differ in {len(changes):,} of {plural(count, 'run')}:")
    for change in changes[:_MOST_CHANGES]:
        place = point_name(change.point, change.seed)
        tell(f"  {place}: {change.then} then, {change.now or 'no result'} now")
    if len(changes) > _MOST_CHANGES:
        tell("  The two runs.csv files show the others.")
    if before.index.version != VERSION:
        tell(_versions(before.index.version))
    return FAILED


def _versions(then: str) -> str:
    return (
        f"The versions differ too: routerd {then} then, {VERSION} now. The"
        ' manual\'s "Upgrading" names the results that each release corrects.'
    )
