"""`show`: a live router's tables, as on its console."""

from collections.abc import Callable, Iterator
from itertools import groupby
from operator import itemgetter
from typing import Annotated, Any

import typer

from routerd.cli.live import LabArgument
from routerd.cli.output import note, say_json, say_table
from routerd.cli.run import JsonOption
from routerd.units import SECOND, format_bandwidth, format_duration

_TABLES = ("neighbors", "database", "routes", "calls", "counters")
_FORMATS: dict[str, Callable[[Any], str]] = {
    **dict.fromkeys(("capacity", "reserved", "available", "width", "bandwidth"), format_bandwidth),
    "delay": lambda seconds: format_duration(seconds * SECOND),
    "age": lambda seconds: format_duration(seconds * SECOND),
    "last_heard": lambda seconds: f"{format_duration(seconds * SECOND)} ago",
    "metric": "{:g}".format,
    "route": " > ".join,
    "colors": lambda names: ",".join(names) or "-",
    "srlgs": lambda names: ",".join(names) or "-",
    "unreserved": lambda amounts: _by_priority(amounts),
}


def show(
    lab: LabArgument,
    router: Annotated[str, typer.Argument(metavar="ROUTER", help="A router's name.")],
    table: Annotated[str, typer.Argument(metavar="TABLE", help=f"{', '.join(_TABLES)}.")],
    as_json: JsonOption = False,
) -> None:
    """Ask a live router for its neighbors, database, routes, calls or counters."""
    from routerd.live.client import ask_lab
    from routerd.live.messages import Show

    answer = ask_lab(lab, Show(router, table))
    if as_json:
        say_json(answer)
    elif table == "counters":
        say_table(_counter_rows(answer), ("COUNTER", "VALUE"))
    elif answer:
        rows = ([_cell(key, value) for key, value in row.items()] for row in answer)
        say_table(rows, [key.replace("_", " ").upper() for key in answer[0]])
    else:
        note(f"{router} has no {table}.")


def _cell(key: str, value: object) -> str:
    return "-" if value is None else _FORMATS.get(key, str)(value)


def _by_priority(amounts: list[int]) -> str:
    """Such as `0-2: 100Mbps, 3-7: 40Mbps`."""
    spans = []
    for amount, run in groupby(enumerate(amounts), key=itemgetter(1)):
        first, *others = (priority for priority, _ in run)
        span = f"{first}-{others[-1]}" if others else str(first)
        spans.append(f"{span}: {format_bandwidth(amount)}")
    return ", ".join(spans)


def _counter_rows(counters: dict[str, Any]) -> Iterator[tuple[str, str]]:
    for key, value in counters.items():
        name = key.replace("_", " ")
        if isinstance(value, dict):
            yield name, f"{sum(value.values()):,}"
            yield from ((f"  {part}", f"{count:,}") for part, count in sorted(value.items()))
        elif key.endswith("_ns"):
            yield name.removesuffix(" ns"), format_duration(value)
        else:
            yield name, f"{value:,}"
