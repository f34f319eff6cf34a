"""`routerd paths`: the routes that an algorithm offers on the empty network."""

from typing import TYPE_CHECKING, Annotated

import typer

from routerd.cli.output import note, say_json, say_table
from routerd.cli.plugins import PluginOption
from routerd.cli.topology import note_reading

if TYPE_CHECKING:
    from routerd.finder import FoundRoute


def paths(
    source: Annotated[str, typer.Argument(help="A topology, a generator or a scenario.")],
    start: Annotated[str, typer.Argument(metavar="FROM", help="The first router.")],
    end: Annotated[str, typer.Argument(metavar="TO", help="The last router.")],
    bandwidth: Annotated[str | None, typer.Option(help="The call's rate, such as 5Mbps.")] = None,
    algorithm: Annotated[
        str | None, typer.Option(help="By default a scenario's own, or else qos-table.")
    ] = None,
    settings: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="KEY=VALUE", help="Set a key of the algorithm, such as k=3."),
    ] = None,
    return_bandwidth: Annotated[str | None, typer.Option(help="The rate on the way back.")] = None,
    burst: Annotated[str | None, typer.Option(help="The call's burst, such as 8KB.")] = None,
    max_delay: Annotated[str | None, typer.Option(help="A bound on delay, such as 80ms.")] = None,
    max_jitter: Annotated[str | None, typer.Option(help="A bound on jitter.")] = None,
    exclude: Annotated[
        list[str] | None, typer.Option(metavar="COLOR", help="Use no link of this color.")
    ] = None,
    include_any: Annotated[
        list[str] | None, typer.Option(metavar="COLOR", help="Each link needs one of these.")
    ] = None,
    include_all: Annotated[
        list[str] | None, typer.Option(metavar="COLOR", help="Each link needs all of these.")
    ] = None,
    protect: Annotated[
        str | None,
        typer.Option(metavar="standby", help="List the working route, then its standby."),
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print a list of routes.")] = False,
    plugins: PluginOption = None,
) -> None:
    """List the routes that an algorithm offers on the empty network, in the order of trying."""
    from routerd.finder import RouteFinder
    from routerd.scenario.overrides import parse_override
    from routerd.scenario.source_routing import routing_of
    from routerd.topology.load import load_topology

    changes = {} if algorithm is None else {"algorithm": algorithm}
    overrides = {k.removeprefix("routing."): v for k, v in map(parse_override, settings or ())}
    options = routing_of(source if algorithm is None else None, changes | overrides)
    topology = load_topology(source)
    routes = RouteFinder(topology, options).routes(
        start,
        end,
        bandwidth,
        return_bandwidth=return_bandwidth,
        burst=burst,
        max_delay=max_delay,
        max_jitter=max_jitter,
        exclude=exclude or (),
        include_any=include_any or (),
        include_all=include_all or (),
        protect=protect,
    )
    note_reading(topology.notes)
    if protect == "standby" and len(routes) == 1:
        note("note: no second route avoids the first one's links and groups; it is unprotected")
    if as_json:
        say_json(routes)
    elif routes:
        _say_routes(routes)
    else:
        note(f"no route from {start} to {end} fits")


def _say_routes(routes: "list[FoundRoute]") -> None:
    """A table, without the columns that would say nothing."""
    from routerd.units import SECOND, format_bandwidth, format_duration

    rows = []
    for route in routes:
        row = {
            "hops": str(len(route.routers) - 1),
            "cost": f"{route.cost:.10g}",
            "width": format_bandwidth(route.width),
        }
        if route.reserve:
            row["reserve"] = format_bandwidth(route.reserve)
        if route.delay_bound is not None:
            row["delay bound"] = format_duration(route.delay_bound * SECOND)
        rows.append(row | {"route": " > ".join(route.routers)})
    say_table([list(row.values()) for row in rows], header=list(rows[0]))
