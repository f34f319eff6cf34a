"""Writes a topology in the format that a file's ending names."""

import json
import os
from collections.abc import Callable
from pathlib import Path

from routerd.errors import InputError
from routerd.reading.yaml_writer import dump_yaml
from routerd.text import plural
from routerd.topology.formats import csv_writer, dot, graphml, native
from routerd.topology.model import Topology


def _yaml(topology: Topology) -> str:
    return dump_yaml(native.to_document(topology))


def _json(topology: Topology) -> str:
    return json.dumps(native.to_document(topology), indent=2) + "\n"


_WRITERS: dict[str, Callable[[Topology], str]] = {
    ".yaml": _yaml,
    ".yml": _yaml,
    ".json": _json,
    ".graphml": graphml.write,
    ".csv": csv_writer.write,
    ".dot": dot.write,
    ".gv": dot.write,
}


def save_topology(topology: Topology, path: Path) -> list[str]:
    """Write the file whole or not at all. Return notes on what its format cannot hold."""
    write = _WRITERS.get(path.suffix.lower())
    if write is None:
        raise InputError(f"the ending must name a format: {', '.join(_WRITERS)}", path)
    _replace(path, write(topology))
    if write is dot.write:
        return ["DOT is for drawing: it keeps only names, positions, capacities and delays"]
    if write is csv_writer.write and topology.demands:
        return [f"{plural(len(topology.demands), 'demand')} left out of the CSV; YAML keeps them"]
    return []


def _replace(path: Path, text: str) -> None:
    target = Path(os.path.realpath(path))
    partial = target.with_name(f".routerd-{os.getpid()}.partial")
    try:
        if target.exists() and not target.is_file():
            raise InputError("this is a folder or a device; name a file", path)
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            partial.write_text(text, encoding="utf-8", newline="")
            partial.replace(target)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write the file: {error.strerror}", path) from None
