"""Reads a topology from a file, a NetworkX graph or TopoHub.

The readers take a tenth of a short run to import, so only these sources import this.
"""

from collections.abc import Callable
from pathlib import Path

from msgspec.structs import replace

from routerd.errors import InputError
from routerd.reading.sheets import read_sheet
from routerd.reading.text import streaming
from routerd.topology.assembly import assemble
from routerd.topology.formats import link_table, native, networkx_graph, pyntm, topohub
from routerd.topology.formats.dumps import capture
from routerd.topology.formats.registry import reader_of
from routerd.topology.model import LinkDefaults, Topology, Units
from routerd.topology.networkx_type import NetworkXGraph
from routerd.topology.parsed import ParsedFile

_SHEET_TITLES = ("link", "circuit", "edge", "topolog")


def read_graph(graph: NetworkXGraph, defaults: LinkDefaults, units: Units) -> Topology:
    """A graph in memory."""
    parsed = ParsedFile(Path("the graph"), units)
    networkx_graph.read(graph, parsed)
    return assemble(parsed, defaults)


def read_topohub(source: str, defaults: LinkDefaults, units: Units) -> Topology:
    """A network such as `topohub:sndlib/abilene`."""
    parsed = ParsedFile(Path(source), units)
    topohub.read(source.partition(":")[2], parsed)
    return assemble(parsed, defaults)


def read_file(
    file: Path,
    defaults: LinkDefaults,
    units: Units,
    encoding: str | None,
    load: Callable[..., Topology],
) -> Topology:
    """A file in any format. One in our own may name another source, which `load` then reads."""
    if capture.recognises(file):
        parsed = ParsedFile(file, units)
        with streaming(file) as stream:
            capture.read(stream.read, parsed)
        return assemble(parsed, defaults)
    sheet = read_sheet(file, link_table.fit, _SHEET_TITLES, encoding)
    if not sheet.text.strip():
        raise InputError("the file is empty", file)
    read: Callable[[str, ParsedFile], None]
    if sheet.in_workbook:
        read = pyntm.read if pyntm.recognises(sheet.text) else link_table.read
    elif foreign := reader_of(sheet.text, file):
        read = foreign
    else:
        topology = native.read(sheet.text, file, defaults, load, encoding)
        return replace(topology, notes=(*sheet.notes, *topology.notes))
    parsed = ParsedFile(sheet.file, units, encoding)
    parsed.notes += sheet.notes
    read(sheet.text, parsed)
    return assemble(parsed, defaults)
