"""`routerd check` and `routerd schema`: help with writing a scenario."""

from typing import Annotated

import typer

from routerd.cli.output import note, say, say_json
from routerd.text import plural


def check(
    file: Annotated[str, typer.Argument(help="A scenario file, or a bundled name.")],
    settings: Annotated[
        list[str] | None, typer.Option("--set", metavar="KEY=VALUE", help="Override a key.")
    ] = None,
) -> None:
    """Validate a scenario without running it."""
    from routerd.routing.catalog import name_of
    from routerd.scenario.load import load_scenario, parse_override

    overrides = dict(map(parse_override, settings or ()))
    scenario = load_scenario(file, overrides)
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


def schema() -> None:
    """Print the JSON Schema of scenarios, for an editor."""
    from routerd.scenario.json_schema import json_schema

    say_json(json_schema())
