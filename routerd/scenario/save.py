"""Writes a scenario with everything filled in: enough to run it again anywhere.

A long list of calls, tunnels or resizes goes into a CSV file beside it, if that can hold it. Few
runs have one, so the code for tables is imported only then.
"""

from os import PathLike
from pathlib import Path

from msgspec import structs

from routerd.reading.yaml_writer import dump_yaml
from routerd.scenario.about import as_comment
from routerd.scenario.grammar import FORMAT, SCENARIO
from routerd.scenario.schema import Recording, Resizes, Scenario, Traffic, TunnelFile
from routerd.scenario.traffic import usable
from routerd.topology.formats.native import to_document
from routerd.topology.model import Topology

MAX_INLINE_CALLS = 10_000

_TUNNELS = "tunnels.csv"


def save_scenario(scenario: Scenario, folder: str | PathLike[str]) -> None:
    """Write `scenario.yaml`, and beside it the files that `saved_files` names."""
    folder = Path(folder)
    traffic = tuple(
        _shortened(stream, scenario.topology, folder / f"recorded-{index}.csv")
        for index, stream in enumerate(scenario.traffic)
    )
    outline = structs.replace(scenario, traffic=traffic)
    if len(scenario.tunnels) > MAX_INLINE_CALLS:
        from routerd.scenario.tables.writing import write_tunnels

        if write_tunnels(folder / _TUNNELS, scenario.tunnels):
            outline = structs.replace(outline, tunnels=(TunnelFile(file=_TUNNELS),))
    (folder / "scenario.yaml").write_text(scenario_text(outline), encoding="utf-8", newline="\n")


def scenario_text(scenario: Scenario) -> str:
    """The scenario as one YAML file, however long its lists."""
    outline = structs.replace(scenario, topology=Topology((), ()), sweep=None)
    document = {"format": FORMAT} | SCENARIO.write(outline)
    del document["topology"]  # it goes last, being the longest
    document["topology"] = to_document(scenario.topology, scenario.link_defaults)
    text = dump_yaml({key: value for key, value in document.items() if value not in ({}, [])})
    return as_comment(scenario.about) + text


def saved_files(scenario: Scenario) -> list[str]:
    """The files that `save_scenario` may write."""
    long = (f"recorded-{k}.csv" for k, stream in enumerate(scenario.traffic) if _is_long(stream))
    return ["scenario.yaml", *long, *[_TUNNELS] * (len(scenario.tunnels) > MAX_INLINE_CALLS)]


def _is_long(stream: Traffic) -> bool:
    if isinstance(stream, Recording):
        return len(stream.calls) > MAX_INLINE_CALLS
    return isinstance(stream, Resizes) and len(stream.resizes) > MAX_INLINE_CALLS


def _shortened(stream: Traffic, topology: Topology, path: Path) -> Traffic:
    """The stream with a name in place of a long list, as a user would write it."""
    if isinstance(stream, Recording | Resizes):
        return _in_file(stream, path) if _is_long(stream) else stream
    if stream.pairs is not None and stream.pairs == usable(topology.demands):
        return structs.replace(stream, pairs="demands")
    return stream


def _in_file(stream: Recording | Resizes, path: Path) -> Traffic:
    from routerd.scenario.tables.writing import write_calls, write_resizes

    if isinstance(stream, Recording):
        return structs.replace(stream, calls=path.name) if write_calls(path, stream) else stream
    return structs.replace(stream, resizes=path.name) if write_resizes(path, stream) else stream
