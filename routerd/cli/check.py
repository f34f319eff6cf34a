"""`routerd check` and `routerd schema`: help with writing a scenario."""

from typing import TYPE_CHECKING, Annotated

import typer

from routerd.cli.output import note, say, say_json
from routerd.cli.plugins import PluginOption
from routerd.errors import InputError
from routerd.text import plural

if TYPE_CHECKING:
    from routerd.scenario.schema import Scenario


def check(
    file: Annotated[str, typer.Argument(help="A scenario file, or a bundled name.")],
    settings: Annotated[
        list[str] | None, typer.Option("--set", metavar="KEY=VALUE", help="Override a key.")
    ] = None,
    plugins: PluginOption = None,
) -> None:
    """Validate a scenario without running it."""
    from routerd.routing.catalog import name_of
    from routerd.scenario.load import load_scenario, parse_override

    overrides = dict(map(parse_override, settings or ()))
    try:
        scenario = load_scenario(file, overrides)
    except InputError as error:
        scenario = _only_for_sweeping(file, overrides, error)
    if scenario.sweep is not None:
        from routerd.sweep.plan import check_points

        check_points(file, overrides)
    for text in scenario.notes:
        note(f"note: {text}")
    counts = {
        "router": len(scenario.topology.routers),
        "link": len(scenario.topology.links),
        **({"tunnel": len(scenario.tunnels)} if scenario.tunnels else {}),
        "stream": len(scenario.traffic),
        "event": len(scenario.events),
    }
    parts = ", ".join(plural(n, noun) for noun, n in counts.items())
    say(f"{file} is valid: {parts}; {name_of(scenario.routing)} on {scenario.runtime}")


def _only_for_sweeping(file: str, overrides: dict[str, object], error: InputError) -> "Scenario":
    """A scenario that `run` refuses is still valid if it states a sweep, and `sweep` takes it."""
    from msgspec.structs import replace

    try:
        from routerd.sweep.plan import load_as_swept

        scenario = load_as_swept(file, overrides)
    except (InputError, ImportError, MemoryError, SystemError):
        # The first reading may have used memory up, and an import then fails in any of these ways.
        raise error from None
    if scenario.sweep is None:
        raise error
    caveat = f"this is valid for `routerd sweep`, but `routerd run` would say: {error}"
    return replace(scenario, notes=(*scenario.notes, caveat))


def schema(plugins: PluginOption = None) -> None:
    """Print the JSON Schema of scenarios, for an editor."""
    from routerd.scenario.json_schema import json_schema

    say_json(json_schema())
