"""Loads a scenario. One InputError reports all of its mistakes, each with its file and line."""

import os
from collections.abc import Mapping
from os import PathLike
from pathlib import Path

from msgspec import structs

from routerd.bundled import bundled
from routerd.errors import InputError, suggest
from routerd.reading.nodes import Node, from_python
from routerd.reading.reader import Reader, UnreadableError
from routerd.reading.scalars import Number
from routerd.reading.text import read_bytes, text_of
from routerd.reading.yaml_parser import MAX_YAML_BYTES, ItemLimit, parse_yaml
from routerd.scenario.about import opening_comment
from routerd.scenario.assembly import assemble
from routerd.scenario.event_list import MAX_EVENTS
from routerd.scenario.events import EventReader
from routerd.scenario.grammar import FORMAT
from routerd.scenario.overrides import apply_overrides, parse_override
from routerd.scenario.schema import Event, Scenario
from routerd.topology.formats.native import LIMITS

__all__ = ["load_event", "load_scenario", "parse_override", "parse_scenario"]

_EVENT_LIMIT = ItemLimit("at", MAX_EVENTS, "events; many calls belong in a CSV file")


def load_scenario(
    source: str | PathLike[str] | Mapping[str, object], overrides: Mapping[str, object] = {}
) -> Scenario:
    """The scenario in a file, under a bundled name, or in plain Python values."""
    path = None if isinstance(source, Mapping) else _find(source)
    with Reader(path) as reader:
        text = "" if path is None else _text(path, reader)
        document = from_python(source) if path is None else parse_scenario(text, reader)
        _check_kind(document, reader)
        document = _without_preamble(apply_overrides(document, overrides, reader), reader)
        scenario = assemble(path.stem if path else "scenario", document, reader)
        return structs.replace(scenario, about=opening_comment(text))


def load_event(written: str | Mapping[str, object], scenario: Scenario) -> Event:
    """One event with no time, such as `link_down: [A, B]`, as YAML or in plain Python values."""
    with Reader() as reader:
        reader.routers = dict.fromkeys(site.name for site in scenario.topology.routers)
        node = from_python(
            parse_yaml(written, reader).plain() if isinstance(written, str) else written
        )
        if not isinstance(node.value, dict):
            raise reader.refuse(node, "write one event, such as 'link_down: [A, B]'")
        if "at" in node.entries:
            reader.refuse(node.at("at"), "the event is applied now; leave out its time")
        hellos = scenario.adjacency.hello is not None
        events = EventReader(scenario.topology, scenario.routing, hellos)
        event = events.read(node.holding(node.entries | {"at": Node(0)}), reader)
        if event is None:
            raise UnreadableError
        return event


def parse_scenario(text: str, reader: Reader) -> Node:
    """A scenario's text as nodes, within the limits."""
    return parse_yaml(text, reader, (_EVENT_LIMIT, *LIMITS))


def _text(path: Path, reader: Reader) -> str:
    guesses: list[str] = []
    text = text_of(read_bytes(path, MAX_YAML_BYTES), path, None, guesses)
    if guesses:
        reader.notes.append(f"{path.name} was read as Windows-1252; if it is not, save it as UTF-8")
    return text


def _find(source: object) -> Path:
    if not isinstance(source, str | PathLike) or not os.fspath(source):
        raise InputError("name a scenario: a file, a bundled name or a mapping of keys")
    path = Path(source)
    if isinstance(source, str) and not os.path.isfile(path):  # noqa: PTH113 (it never raises)
        names = bundled("scenarios")
        if source in names:
            return names[source]
        if not path.suffix and not os.path.lexists(path):
            hint = suggest(source, names) or "; routerd list shows the bundled ones"
            raise InputError(f"no such file or bundled scenario{hint}", source)
    return path


def _check_kind(document: Node, reader: Reader) -> None:
    if document.is_blank:
        raise reader.refuse(document, "the file is empty; a scenario needs at least a topology")
    keys = document.entries.keys()
    is_containerlab = "name" in keys and "nodes" in document.at("topology").entries
    has_links = keys & {"links", "nodes"} and "topology" not in keys
    is_topology = (has_links or is_containerlab) and not keys & {"tunnels", "traffic", "events"}
    if is_topology or not isinstance(document.value, dict):
        cause = "this is not a scenario; if it is a network, name it in one, after 'topology:'"
        raise reader.refuse(document, cause)


def _without_preamble(document: Node, reader: Reader) -> Node:
    """Drops `format`, an editor's `$schema`, and `x-` keys, which are there to hold anchors."""
    entries = {k: n for k, n in document.entries.items() if not k.startswith(("x-", "$schema"))}
    if (node := entries.pop("format", None)) and Number(True, 1).read(node, reader) > FORMAT:
        cause = f"this routerd reads scenarios up to format {FORMAT}, and this one is newer"
        raise reader.refuse(node, f"{cause}; upgrade routerd")
    return document.holding(entries)
