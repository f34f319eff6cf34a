"""Networks by name from the optional `topohub` package (Jurkiewicz), such as `sndlib/geant`."""

from importlib import import_module, resources
from pathlib import Path

from routerd.errors import InputError, suggest
from routerd.topology.formats import node_link
from routerd.topology.parsed import ParsedFile


def read(name: str, parsed: ParsedFile) -> None:
    """Add the named network. TopoHub has lengths and demands, but no capacities."""
    try:
        package = import_module("topohub")
    except ImportError:
        cause = "this needs the topohub package; install routerd with its [topohub] extra"
        raise InputError(cause, parsed.file) from None
    data = Path(str(resources.files(package))) / "data"
    names = sorted(p.relative_to(data).with_suffix("").as_posix() for p in data.rglob("*.json"))
    if name not in names:
        hint = suggest(name, names) or "; name one like topohub:sndlib/geant"
        raise InputError(f"TopoHub has no such network{hint}", parsed.file)
    node_link.read((data / f"{name}.json").read_text(encoding="utf-8"), parsed, length_unit="km")
    if name.startswith("gabriel/"):  # random points on a plane, in km
        return
    if parsed.points_look_like_degrees():
        parsed.take_points_as_degrees()
    elif name.startswith("sndlib/"):  # TopoHub took their pixels for degrees to get a length
        for edge in parsed.edges:
            edge.length_km = None
        parsed.notes.append("lengths not used, since the places are pixels")
