"""Turns a SOURCE into a topology: a generator, a TopoHub name, a file or a bundled name."""

import os
from pathlib import Path

from msgspec.structs import replace

from routerd.bundled import bundled
from routerd.errors import InputError, suggest
from routerd.reading.text import checked_encoding
from routerd.topology import measures
from routerd.topology.generators import GENERATORS, generate
from routerd.topology.model import LinkDefaults, Topology, Units
from routerd.topology.networkx_type import NetworkXGraph, is_graph
from routerd.units import parse_bandwidth, parse_duration

__all__ = ["Units", "file_of", "load_topology"]

_DEFAULTS = LinkDefaults()
_UNSTATED = Units()


def load_topology(
    source: str | os.PathLike[str] | NetworkXGraph,
    defaults: LinkDefaults = _DEFAULTS,
    *,
    seed: int = 1,
    folder: Path | None = None,
    units: Units = _UNSTATED,
    encoding: str | None = None,
) -> Topology:
    """The topology of a NetworkX graph, or that a source names. A path is relative to `folder`.

    `encoding` is that of a file which is not Unicode, such as `cp932`.
    """
    _check_units(units)
    if is_graph(source):
        from routerd.topology.sources import read_graph

        return _noting_parts(read_graph(source, defaults, units))
    if not isinstance(source, str | os.PathLike):
        cause = f"a {type(source).__name__} is not a topology's source"
        raise InputError(f"{cause}; give a NetworkX graph, a file, or a name such as ring:8")
    if encoding is not None:
        checked_encoding(encoding)
    try:
        file = file_of(source, folder)
        if file is None and str(source).partition(":")[0].lower() in GENERATORS:
            return generate(str(source), defaults, seed)
        from routerd.topology.sources import read_file, read_topohub

        if file is None:
            return _noting_parts(read_topohub(str(source), defaults, units))
        return _noting_parts(read_file(file, defaults, units, encoding, load_topology))
    except MemoryError:
        pass  # leaving the handler frees what was read, and so makes room for the message
    raise InputError("reading this passed the limit on memory", source)


def file_of(source: str | os.PathLike[str], folder: Path | None = None) -> Path | None:
    """The file that a source stands for; None for a generator or a TopoHub name."""
    path = (folder or Path()) / os.path.expanduser(source)  # noqa: PTH111 (Path's own may raise)
    if not isinstance(source, str):
        return path
    kind, colon, _ = source.partition(":")
    kinds = [*GENERATORS, "topohub"]
    if colon and kind.lower() in kinds:
        return None
    if os.path.isfile(path):  # noqa: PTH113 (likewise)
        return path
    names = bundled("scenarios") | bundled("topologies")
    if source in names:
        return names[source]
    if source and os.path.lexists(path):
        return path
    if colon and kind.isalpha() and len(kind) > 1:
        hint = suggest(kind, kinds) or f"; the kinds are {', '.join(kinds)}"
        raise InputError(f"no such file, and no such kind of source as '{kind}'{hint}", source)
    if path.suffix or os.sep in source:
        return path
    hint = suggest(source, names) or "; `routerd list` names the bundled ones"
    if source.lower() in GENERATORS:
        hint = f"; write {GENERATORS[source.lower()].usage}"
    raise InputError(f"no such file or bundled topology{hint}", source or "''")


def _check_units(units: Units) -> None:
    try:
        parse_bandwidth("1", units.bandwidth or "Mbps")
        parse_duration("1", units.delay or "ms")
    except ValueError as error:
        raise InputError(str(error)) from None


def _noting_parts(topology: Topology) -> Topology:
    parts = len(measures.components(measures.neighbors(topology)))
    if parts <= 1:
        return topology
    note = f"{parts:,} disconnected parts, between which calls are blocked"
    return replace(topology, notes=(*topology.notes, note))
