"""`run`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from routerd.cli.output import note, say_json
from routerd.cli.plugins import PluginOption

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
CaptureOption = Annotated[
    bool, typer.Option("--capture", help="Also write capture.pcapng, for Wireshark.")
]
JobsOption = Annotated[
    int | None, typer.Option(metavar="N", help="Spread the tasks runtime over N processes.")
]
SchedulerOption = Annotated[
    str | None,
    typer.Option(metavar="ADDRESS", help="Spread the tasks runtime over a Dask cluster's workers."),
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
    jobs: JobsOption = None,
    scheduler: SchedulerOption = None,
    seed: SeedOption = None,
    speed: SpeedOption = 1.0,
    settings: SetOption = None,
    out: OutOption = None,
    as_json: JsonOption = False,
    plugins: PluginOption = None,
    capture: CaptureOption = False,
) -> None:
    """Run a scenario, and write its result folder."""
    loaded = read_scenario(scenario, settings, runtime=runtime, seed=seed)
    result = play_run(loaded, out, speed, as_json, capture, jobs, scheduler)
    raise typer.Exit(status_of(result, result.summary["ok"]))


def play_run(
    scenario: "Scenario",
    out: Path | None,
    speed: float,
    as_json: bool,
    capture: bool = False,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> "Result":
    """Run a scenario, and print what it found."""
    from routerd.cli.figures import say_result, warn_if_behind
    from routerd.cli.progress import showing_progress
    from routerd.lab.run import Run
    from routerd.results.folder import new_folder
    from routerd.runtime.interface import Spread

    with showing_progress(scenario.name) as control:
        prepared = Run(
            scenario, speed=speed, control=control, capture=capture, spread=Spread(jobs, scheduler)
        )
        result = prepared.complete(out or new_folder(scenario.name))
    warn_if_behind(result.summary)
    if as_json:
        say_json(result.summary)
    else:
        say_result(result)
    return result


def status_of(result: "Result", passed: bool) -> int:
    """The command's exit status."""
    if result.summary["interrupted"]:
        return INTERRUPTED
    return 0 if passed else FAILED
