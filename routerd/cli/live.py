"""`up`, `down`, `labs` and `do`."""

import shlex
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from routerd.cli.output import note, say, say_json, say_table
from routerd.cli.plugins import PluginOption
from routerd.cli.run import (
    FAILED,
    CaptureOption,
    JobsOption,
    JsonOption,
    OutOption,
    ScenarioArgument,
    SchedulerOption,
    SeedOption,
    SetOption,
    SpeedOption,
    read_scenario,
)
from routerd.errors import InputError

if TYPE_CHECKING:
    from routerd.live.registry import LabInfo

LabArgument = Annotated[str, typer.Argument(metavar="LAB", help="A name from `routerd labs`.")]

NoOpenOption = Annotated[
    bool, typer.Option("--no-open", help="Only print the page's address, and start no browser.")
]

_LISTING_PATIENCE = 10.0  # seconds


def up(
    scenario: ScenarioArgument,
    name: Annotated[str, typer.Option("--name", metavar="LAB", help="What to call the lab.")],
    runtime: Annotated[
        str | None,
        typer.Option(
            metavar="NAME",
            help="tasks, processes, compose or virtual. Default: processes, or tasks if spread.",
        ),
    ] = None,
    jobs: JobsOption = None,
    scheduler: SchedulerOption = None,
    seed: SeedOption = None,
    speed: SpeedOption = 1.0,
    paused: Annotated[
        bool, typer.Option("--paused", help="Start a virtual lab with its time stopped.")
    ] = False,
    with_view: Annotated[
        bool, typer.Option("--view", help="Then show it in the browser, as routerd view does.")
    ] = False,
    no_open: NoOpenOption = False,
    settings: SetOption = None,
    out: OutOption = None,
    plugins: PluginOption = None,
    capture: CaptureOption = False,
) -> None:
    """Start a lab that plays a scenario, and stays up until `routerd down`."""
    from routerd.live.lifecycle import bring_up
    from routerd.live.registry import LabFolder
    from routerd.live.run import LiveRun
    from routerd.runtime.interface import NOT_SPREAD, Spread

    spread = Spread(jobs, scheduler)
    if runtime is None:
        runtime = "processes" if spread == NOT_SPREAD else "tasks"
    loaded = read_scenario(scenario, settings, runtime=runtime, seed=seed)
    info = bring_up(LiveRun(loaded, LabFolder(name), speed, capture, spread, paused), out, note)
    if with_view:
        view(name, no_open)
    lab, router = shlex.quote(name), shlex.quote(info.routers[0])
    say(f"{name} is up: {len(info.routers):,} routers on {runtime}. Try:")
    if not with_view:
        say(f"  routerd view {lab}")
    say(f"  routerd show {lab} {router} neighbors")
    if runtime == "virtual":
        say(f"  routerd step {lab}")
    say(f"  routerd logs {lab} --follow")
    say(f"  routerd down {lab}")


def view(lab: LabArgument, no_open: NoOpenOption = False) -> None:
    """Watch and steer a live lab in the browser. The page is served until the lab is down."""
    import webbrowser

    from routerd.live.registry import LabFolder
    from routerd.view.lifecycle import address_of_page

    address = address_of_page(LabFolder(lab))
    print(address, flush=True)
    if not no_open and not webbrowser.open(address):
        note("note: there is no browser to start here; open that address in one on this machine")


def down(lab: LabArgument, as_json: JsonOption = False) -> None:
    """Let a lab settle, take its audit, write its result folder, and remove the lab."""
    from routerd.cli.figures import say_result, warn_if_behind
    from routerd.live.lifecycle import take_down
    from routerd.live.registry import LabFolder
    from routerd.results.result import Result
    from routerd.results.summary import read_summary

    entry = LabFolder(lab)
    info, said = take_down(entry)
    if said:
        note(said)
    if info is None:
        note(f"note: {entry.absence()}")
        return
    out = Path(info.out)
    if not info.is_up or not (out / "summary.json").is_file():
        note(
            "note: the lab is removed. It ended early, so there is no verdict, and"
            f" {out} has no results but its logs."
        )
        return
    summary = read_summary(out)
    warn_if_behind(summary)
    if as_json:
        say_json(summary)
    else:
        say_result(Result(summary, out, ""))
    raise typer.Exit(0 if summary["ok"] else FAILED)


def labs(as_json: JsonOption = False) -> None:
    """List the live labs, and their routers."""
    from routerd.live.registry import all_labs

    found = [_describe(info) for info in all_labs()]
    if as_json:
        say_json(found)
    elif found:
        header = ("LAB", "STATE", "RUNTIME", "ROUTERS", "RESULTS")
        rows = (
            (b["name"], b["state"], b["runtime"], _census(b["routers"]), b["out"]) for b in found
        )
        say_table(rows, header)
    else:
        note("No lab is up. Start one with: routerd up SCENARIO --name LAB")


def do(
    lab: LabArgument,
    event: Annotated[
        list[str],
        typer.Argument(metavar="EVENT", help="Words, as in link_down A B, or 'link_down: [A, B]'."),
    ],
) -> None:
    """Apply one timeline event to a live lab now. An expectation sets the exit status."""
    from routerd.live.client import ask_lab
    from routerd.live.messages import Do
    from routerd.live.words import event_text

    holds, text = ask_lab(lab, Do(event_text(event)))
    if text:
        say(text)
    raise typer.Exit(0 if holds else FAILED)


def _describe(info: "LabInfo") -> dict[str, Any]:
    from routerd.live.client import ask_lab
    from routerd.live.messages import ListRouters
    from routerd.live.registry import LabFolder

    state = "up" if info.is_up else "starting"
    try:
        routers = ask_lab(info.name, ListRouters(), _LISTING_PATIENCE)
    except InputError:
        is_alive = LabFolder(info.name).is_alive()
        state, theirs = (state, "unknown") if is_alive else ("dead", "dead")
        routers = [{"name": name, "pid": None, "state": theirs} for name in info.routers]
    pid = None if state == "dead" else info.pid
    facts = {"name": info.name, "out": info.out, "runtime": info.runtime}
    return facts | {"state": state, "pid": pid, "routers": routers}


def _census(routers: list[dict[str, Any]]) -> str:
    dead = [router["name"] for router in routers if router["state"] == "dead"]
    some = f" (dead: {', '.join(dead)})" if 0 < len(dead) <= 3 else ""
    return f"{sum(router['state'] == 'running' for router in routers)} of {len(routers)}{some}"
