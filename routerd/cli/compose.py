"""`compose`, and the command that a project's `lab` container runs."""

import shlex
from pathlib import Path
from typing import Annotated

import typer

from routerd.cli.output import say
from routerd.cli.plugins import PluginOption
from routerd.cli.run import (
    CaptureOption,
    ScenarioArgument,
    SeedOption,
    SetOption,
    SpeedOption,
    read_scenario,
    run,
)


def compose(
    scenario: ScenarioArgument,
    out: Annotated[Path, typer.Option(metavar="DIR", help="The project's folder.")],
    seed: SeedOption = None,
    speed: SpeedOption = 1.0,
    settings: SetOption = None,
    plugins: PluginOption = None,
    capture: CaptureOption = False,
) -> None:
    """Write a Compose project that plays a scenario, with a container for each router."""
    from routerd.lab.compose_project import write_project
    from routerd.lab.run import check_speed

    check_speed(speed)
    loaded = read_scenario(scenario, settings, runtime="compose", seed=seed)
    write_project(loaded, out, speed, capture)
    say(f"Wrote a project of {len(loaded.topology.routers):,} routers. Run it with:")
    folder = f"./{out}" if str(out).startswith("-") else str(out)  # or `cd` sees an option
    say(f"  cd {shlex.quote(folder)} && docker compose up --build lab")


def compose_lab(
    scenario: Path,
    speed: SpeedOption = 1.0,
    plugins: PluginOption = None,
    capture: CaptureOption = False,
) -> None:
    """Play a project's scenario from inside its `lab` container."""
    from routerd.lab.compose_project import dismissing_routers, folder_for_owner
    from routerd.results.folder import writing_to

    with (
        dismissing_routers(),
        writing_to(None),
        folder_for_owner(scenario.stem, of=scenario.parent) as out,
    ):
        run(str(scenario), runtime="compose", speed=speed, out=out, capture=capture)
