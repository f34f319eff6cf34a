"""Tunnels from a file: a table as engineers keep it, or the LSPs of a pyNTM model."""

from collections import Counter
from collections.abc import Iterator, Mapping
from functools import partial
from pathlib import Path
from typing import Any

from routerd.reading.nodes import Node
from routerd.reading.reader import Reader
from routerd.reading.sheets import Sheet, header_fit, open_sheet
from routerd.reading.table import SOURCE_NAMES, TARGET_NAMES, Column, Table
from routerd.scenario.calls import CallChecker
from routerd.scenario.grammar import ROUTER
from routerd.scenario.schema import ScriptedCall
from routerd.scenario.tables.call_cells import AMOUNT_COLUMNS, CallCells
from routerd.scenario.tables.cells import Cells
from routerd.scenario.tables.term_columns import TUNNEL_TERM_COLUMNS, refuse_unread_terms
from routerd.text import plural
from routerd.topology.formats import pyntm
from routerd.topology.model import Units

_NAMES = ("lsp name", "tunnel name", "name", "lsp", "tunnel", "tunnel id", "lsp id")


def _end(name: str, names: tuple[str, ...], *words: str) -> Column:
    weaker = [word + noun for word in words for noun in ("", " router", " node", " lsr")]
    return Column(name, text=True, weaker=(*names, *weaker))


_COLUMNS = (
    Column("id", required=False, text=True, weaker=_NAMES),
    _end("from", SOURCE_NAMES, "head", "head end", "ingress", "a end", "node a"),
    _end("to", TARGET_NAMES, "tail", "tail end", "egress", "z end", "b end", "node z"),
    *AMOUNT_COLUMNS,
    *TUNNEL_TERM_COLUMNS,
)

Found = Iterator[tuple[ScriptedCall, Node]]
"""Each tunnel, with the place to blame for it."""


def read_tunnels(
    path: Path, defaults: Mapping[str, Any], units: Units, checker: CallChecker, reader: Reader
) -> Found:
    """`defaults` are the terms of a tunnel that states none of its own."""
    sheet = open_sheet(path, partial(header_fit, _COLUMNS), reader, ("tunnel", "lsp"))
    if pyntm.recognises(sheet.text):
        found = _lsps(sheet, defaults, units, reader)
    else:
        found = _rows(sheet, defaults, units, checker, reader)
    idle = 0
    for tunnel, place in found:
        if tunnel.bandwidth:
            yield tunnel, place
        else:
            idle += 1
    if idle:
        left_out = f"{plural(idle, 'tunnel')} with a bandwidth of 0 left out"
        reader.notes.append(f"{path.name}: {left_out}, since such a one reserves nothing")


def _rows(
    sheet: Sheet, defaults: Mapping[str, Any], units: Units, checker: CallChecker, reader: Reader
) -> Found:
    cells = Cells(Table(sheet.text, sheet.file, _COLUMNS), _COLUMNS, reader, "tunnel")
    refuse_unread_terms(cells.table)
    cells.refuse_misspelt_columns([column.name for column in _COLUMNS[3:]])
    calls = CallCells(cells, units, checker, defaults)
    for line, row in cells.rows():
        if tunnel := calls.read(row, line):
            yield tunnel, cells.node("", "", line)
    cells.note()


def _lsps(sheet: Sheet, defaults: Mapping[str, Any], units: Units, reader: Reader) -> Found:
    """pyNTM tells LSPs apart by their ends too, so a name that is used twice gets them."""
    model = pyntm.read_model(sheet.text, sheet.file, units)
    if not model.lsps:
        mend = "for a tunnel for each demand, write {mesh: demands, total: BANDWIDTH}"
        reader.notes.append(f"{sheet.file.name}: this model has no LSPs, so no tunnels; {mend}")
    uses = Counter(lsp.name for lsp in model.lsps)
    for lsp in model.lsps:
        place = Node("", "", sheet.file, lsp.line)
        source, target = (
            ROUTER.read(place.holding(n), reader) for n in (lsp.source, lsp.destination)
        )
        name = lsp.name if uses[lsp.name] == 1 else f"{lsp.name} {source}>{target}".strip()
        tunnel = ScriptedCall(
            id=name, source=source, destination=target, bandwidth=lsp.bandwidth, **defaults
        )
        yield tunnel, place
    reader.notes += [f"{sheet.file.name}: {note}" for note in model.notes]
