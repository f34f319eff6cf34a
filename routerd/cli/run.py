"""`run` and `replay`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from routerd.cli.logs import RunArgument, find_run
from routerd.cli.output import note, say, say_json
from routerd.version import VERSION

if TYPE_CHECKING:
    from routerd.results.result import Result
    from routerd.scenario.schema import Scenario

FAILED = 1
INTERRUPTED = 130

ScenarioArgument = Annotated[
    str, typer.Argument(metavar="SCENARIO", help="A file, or a name from `routerd list`.")
]
RuntimeOption = Annotated[
    str | None, typer.Option(metavar="NAME", help="tasks, processes, compose or virtual.")
]
SeedOption = Annotated[int | None, typer.Option(metavar="N", help="Replaces the scenario's seed.")]
SpeedOption = Annotated[float, typer.Option(metavar="X", help="Play real time X times as fast.")]
SetOption = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="Override a key, as in flooding.trigger=20%."),
]
OutOption = Annotated[
    Path | None, typer.Option(metavar="DIR", help="The result folder. Default: new, under runs/.")
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print JSON alone.")]


def read_scenario(source: str, settings: list[str] | None, **flags: object) -> "Scenario":
    """Load a scenario under the command line's overrides, and pass on its notes."""
    from routerd.scenario.load import load_scenario, parse_override

    overrides: dict[str, object] = dict(map(parse_override, settings or ()))
    overrides.update((key, value) for key, value in flags.items() if value is not None)
    scenario = load_scenario(source, overrides)
    for text in scenario.notes:
        note(f"note: {text}")
    return scenario


def run(
    scenario: ScenarioArgument,
    runtime: RuntimeOption = None,
    seed: SeedOption = None,
    speed: SpeedOption = 1.0,
    settings: SetOption = None,
    out: OutOption = None,
    as_json: JsonOption = False,
) -> None:
    """Run a scenario, and write its result folder."""
    loaded = read_scenario(scenario, settings, runtime=runtime, seed=seed)
    result = _play(loaded, out, speed, as_json)
    raise typer.Exit(_status(result, result.summary["ok"]))


def replay(run: RunArgument, out: OutOption = None, as_json: JsonOption = False) -> None:
    """Run a result folder's scenario again. A virtual run must give the same fingerprint."""
    from msgspec.structs import replace

    from routerd.errors import InputError
    from routerd.results.summary import read_summary

    folder = find_run(run)
    if out is not None and out.resolve() == folder.resolve():
        raise InputError(
            "a replay would replace the run that it replays; choose another --out", out
        )
    before = read_summary(folder)
    scenario = read_scenario(str(folder / "scenario.yaml"), None)
    scenario = replace(scenario, name=before["scenario"])
    result = _play(scenario, out, before["speed"], as_json)
    if scenario.runtime != "virtual":
        raise typer.Exit(_status(result, result.summary["ok"]))
    was, now = before["fingerprint"], result.summary["fingerprint"]
    tell = note if as_json else say
    tell(
        f"The fingerprint is the same: {now}"
        if was == now
        else f"The fingerprint differs: {was} then, {now} now"
    )
    if was != now and before["version"] != VERSION:
        tell(
            f"The versions differ too: routerd {before['version']} then, {VERSION} now. The"
            ' manual\'s "Upgrading" names the results that each release corrects.'
        )
    raise typer.Exit(_status(result, was == now))


def _play(scenario: "Scenario", out: Path | None, speed: float, as_json: bool) -> "Result":
    from routerd.cli.figures import say_result, warn_if_behind
    from routerd.cli.progress import showing_progress
    from routerd.lab.run import Run
    from routerd.results.folder import new_folder

    with showing_progress(scenario.name) as control:
        prepared = Run(scenario, speed=speed, control=control)
        result = prepared.complete(out or new_folder(scenario.name))
    warn_if_behind(result.summary)
    if as_json:
        say_json(result.summary)
    else:
        say_result(result)
    return result


def _status(result: "Result", passed: bool) -> int:
    if result.summary["interrupted"]:
        return INTERRUPTED
    return 0 if passed else FAILED
