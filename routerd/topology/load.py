"""Turns a SOURCE into a topology: a generator, a bundled name or a file."""

from os import PathLike
from pathlib import Path

from routerd.bundled import bundled
from routerd.errors import InputError, suggest
from routerd.reading.text import read_text
from routerd.topology.generators import GENERATORS, generate
from routerd.topology.model import LinkDefaults, Topology, Units

__all__ = ["Units", "load_topology"]


def load_topology(
    source: str | PathLike[str],
    defaults: LinkDefaults = LinkDefaults(),
    *,
    seed: int = 1,
    folder: Path | None = None,
    units: Units = Units(),
) -> Topology:
    """The topology that a source names. A relative path is relative to `folder`."""
    if isinstance(source, str) and source.partition(":")[0].lower() in GENERATORS and ":" in source:
        return generate(source, defaults, seed)
    path = (folder or Path()) / source
    if isinstance(source, str) and not path.is_file():
        names = bundled("scenarios") | bundled("topologies")
        if source in names:
            path = names[source]
        elif not path.suffix and not path.exists():
            raise InputError(f"no such file or bundled topology{suggest(source, names)}", source)
    from routerd.topology.formats import native

    return native.read(read_text(path), path, defaults)
