"""Writes a scenario with everything filled in: enough to run it again anywhere."""

import csv
from os import PathLike
from pathlib import Path

from msgspec import structs

from routerd.reading.yaml_writer import dump_yaml
from routerd.scenario.grammar import FORMAT, SCENARIO
from routerd.scenario.schema import Recording, Scenario
from routerd.scenario.traffic import Traffic, usable
from routerd.text import cell
from routerd.topology.formats.native import to_document
from routerd.topology.model import Topology

MAX_INLINE_CALLS = 10_000

_HEADER = (
    "id",
    "at (ns)",
    "from",
    "to",
    "bandwidth (bps)",
    "hold (ns)",
    "return_bandwidth (bps)",
    "burst (B)",
    "max_delay (ns)",
    "max_jitter (ns)",
)


def save_scenario(scenario: Scenario, folder: str | PathLike[str]) -> None:
    """Write `scenario.yaml`, and beside it `recorded-N.csv` for each long recording."""
    folder = Path(folder)
    traffic = tuple(
        _shortened(stream, scenario.topology, folder / f"recorded-{index}.csv")
        for index, stream in enumerate(scenario.traffic)
    )
    outline = structs.replace(scenario, topology=Topology((), ()), traffic=traffic, sweep=None)
    document = {"format": FORMAT} | SCENARIO.write(outline)
    del document["topology"]  # it goes last, being the longest
    document["topology"] = to_document(scenario.topology, scenario.link_defaults)
    text = dump_yaml({key: value for key, value in document.items() if value not in ({}, [])})
    (folder / "scenario.yaml").write_text(text, encoding="utf-8", newline="\n")


def saved_files(scenario: Scenario) -> list[str]:
    """The files that `save_scenario` may write."""
    long = (
        f"recorded-{index}.csv"
        for index, stream in enumerate(scenario.traffic)
        if isinstance(stream, Recording) and len(stream.calls) > MAX_INLINE_CALLS
    )
    return ["scenario.yaml", *long]


def _shortened(stream: Traffic, topology: Topology, path: Path) -> Traffic:
    """The stream with a name in place of a long list, as a user would write it."""
    if not isinstance(stream, Recording):
        is_demands = stream.pairs is not None and stream.pairs == usable(topology.demands)
        return structs.replace(stream, pairs="demands") if is_demands else stream
    if len(stream.calls) <= MAX_INLINE_CALLS or not _fits_csv(stream):
        return stream
    _write_csv(stream, path)
    return structs.replace(stream, calls=path.name)


def _fits_csv(recording: Recording) -> bool:
    """Cells are trimmed when they are read, and line ends changed."""
    names = (name for _, c in recording.calls for name in (c.id, c.source, c.destination))
    return all(name == name.strip() and "\r" not in name and "\0" not in name for name in names)


def _write_csv(recording: Recording, path: Path) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(_HEADER)
        for at, call in recording.calls:
            name, source, destination, *amounts = structs.astuple(call)
            writer.writerow((cell(name), at, cell(source), cell(destination), *amounts))
