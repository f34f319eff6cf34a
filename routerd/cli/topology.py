"""`routerd topology`: describes a network, or converts it."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import typer

from routerd.cli.output import note, say_json, say_table
from routerd.errors import InputError
from routerd.text import printable


def topology(
    source: Annotated[
        str,
        typer.Argument(
            metavar="SOURCE",
            help="A file, a bundled name, topohub:sndlib/geant, or a generator such as torus:5x5.",
        ),
    ],
    json: Annotated[
        bool, typer.Option("--json", help="Print every router and link, in bit/s and seconds.")
    ] = False,
    to: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Write a .yaml, .json, .graphml, .csv or .dot file."),
    ] = None,
    seed: Annotated[int, typer.Option(metavar="N", help="The seed of a random generator.")] = 1,
    bandwidth_unit: Annotated[
        str | None, typer.Option(metavar="UNIT", help="The unit of bare bandwidths, such as kbps.")
    ] = None,
    delay_unit: Annotated[
        str | None, typer.Option(metavar="UNIT", help="The unit of bare delays, such as us.")
    ] = None,
    encoding: Annotated[
        str | None,
        typer.Option(
            metavar="NAME", help="The encoding of a file that is not Unicode: cp932, gbk."
        ),
    ] = None,
) -> None:
    """Describe a topology, or convert it."""
    from routerd.reading.sheets import split_sheet
    from routerd.topology import description
    from routerd.topology.load import Units, file_of, load_topology
    from routerd.topology.save import save_topology

    units = Units(bandwidth=bandwidth_unit, delay=delay_unit)
    network = load_topology(source, seed=seed, units=units, encoding=encoding)
    notes = list(network.notes)
    if to is not None:
        file = file_of(source)
        if file and os.path.exists(to) and split_sheet(file)[0].samefile(to):  # noqa: PTH110
            raise InputError("this is the source itself; name another file", to)
        notes += save_topology(network, to)
    if json:
        say_json(description.as_json(network))
    else:
        say_table([("wrote", to)] if to else description.figures(network))
    note_reading(notes)


def note_reading(notes: Sequence[str]) -> None:
    """Say in one line what was assumed or left out of a topology."""
    if notes:
        note("note: " + "; ".join(map(printable, notes)))
