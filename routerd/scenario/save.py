"""Writes a scenario with everything filled in: enough to run it again anywhere.

A long list of calls, tunnels or resizes goes into a CSV file beside it, if that can hold it.
"""

import csv
import re
from collections.abc import Iterable, Sequence
from os import PathLike
from pathlib import Path

from msgspec import structs

from routerd.reading.yaml_writer import dump_yaml
from routerd.scenario.about import as_comment
from routerd.scenario.grammar import FORMAT, SCENARIO
from routerd.scenario.schema import Recording, Resizes, Scenario, ScriptedCall, Traffic, TunnelFile
from routerd.scenario.tables.term_columns import fits_cells, term_cells, term_columns
from routerd.scenario.terms import has_terms
from routerd.scenario.traffic import usable
from routerd.text import cell
from routerd.topology.formats.native import to_document
from routerd.topology.model import Topology

MAX_INLINE_CALLS = 10_000

_TUNNELS = "tunnels.csv"
_CALL_HEADER = (
    *("id", "from", "to", "bandwidth (bps)", "return_bandwidth (bps)", "burst (B)"),
    *("max_delay (ns)", "max_jitter (ns)", *(column.name for column in term_columns())),
)


def save_scenario(scenario: Scenario, folder: str | PathLike[str]) -> None:
    """Write `scenario.yaml`, and beside it the files that `saved_files` names."""
    folder = Path(folder)
    traffic = tuple(
        _shortened(stream, scenario.topology, folder / f"recorded-{index}.csv")
        for index, stream in enumerate(scenario.traffic)
    )
    outline = structs.replace(scenario, traffic=traffic)
    if len(scenario.tunnels) > MAX_INLINE_CALLS and all(map(_fits_csv, scenario.tunnels)):
        _write_csv(folder / _TUNNELS, _CALL_HEADER, map(_cells, scenario.tunnels))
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
    if isinstance(stream, Recording):
        if _is_long(stream) and all(_fits_csv(call) for _, call in stream.calls):
            rows = ((at, call.hold, *_cells(call)) for at, call in stream.calls)
            _write_csv(path, ("at (ns)", "hold (ns)", *_CALL_HEADER), rows)
            return structs.replace(stream, calls=path.name)
    elif isinstance(stream, Resizes):
        if _is_long(stream) and all(_fits_cell(resize.call) for _, resize in stream.resizes):
            resizes = ((at, resize.call, resize.bandwidth) for at, resize in stream.resizes)
            _write_csv(path, ("at (ns)", "id", "bandwidth (bps)"), resizes)
            return structs.replace(stream, resizes=path.name)
    elif stream.pairs is not None and stream.pairs == usable(topology.demands):
        return structs.replace(stream, pairs="demands")
    return stream


def _fits_csv(call: ScriptedCall) -> bool:
    return all(map(_fits_cell, (call.id, call.source, call.destination))) and fits_cells(call)


def _fits_cell(name: str) -> bool:
    """Cells are trimmed when they are read, line ends changed, and comments left out."""
    return name == name.strip() and not re.search(r"[\r\0]|^ *#+(?:\s|$)", name, re.MULTILINE)


def _cells(call: ScriptedCall) -> tuple[object, ...]:
    ends = call.id, call.source, call.destination
    amounts = call.bandwidth, call.return_bandwidth, call.burst, call.max_delay, call.max_jitter
    return *ends, *amounts, *(term_cells(call) if has_terms(call) else ())


def _write_csv(path: Path, header: Sequence[str], rows: Iterable[Iterable[object]]) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(header)
        writer.writerows([cell(x) if isinstance(x, str) else x for x in row] for row in rows)
