"""Named attributes as text: what a router's mean, and what they share with a link's."""

import re
from collections.abc import Callable, Iterable
from functools import lru_cache
from urllib.parse import unquote

from routerd.reading.headings import Column, Headings, Match
from routerd.topology.parsed import ParsedFile, ParsedNode, number
from routerd.units import parse_number, parse_size

Attributes = dict[str, str]


def optional(name: str, *aliases: str, text: bool = False) -> Column:
    """A column that a file may lack."""
    return Column(name, aliases, required=False, text=text)


NODE_COLUMNS = (
    optional("label", text=True),
    optional("name", text=True),
    optional("escaped", text=True),
    optional("lat", "latitude"),
    optional("lon", "longitude", "long", "lng"),
    optional("x"),
    optional("y"),
    optional("buffer"),
    optional("buffer off"),
    optional("lan"),
)
_NODE_HEADING = lru_cache(1024)(Headings(NODE_COLUMNS).match)
_UNSTATED = {"", "none", "null", "nan", "n/a", "na", "-"}
_DEGREES = re.compile(r"([\d.+-]++(?:e[+-]?\d++)?)[° ]*+([a-z][\w ]*+)?", re.IGNORECASE)
_SOUTH_OR_WEST = re.compile(r"\b(?:s|w|south|west)\b", re.IGNORECASE)


def node_values(attributes: Attributes) -> Attributes:
    """A node's attributes under the names of NODE_COLUMNS."""
    return recognised(attributes, _NODE_HEADING, set())


def describe_node(node: ParsedNode, values: Attributes) -> None:
    """Fill in a node from values under the names of NODE_COLUMNS."""
    if "escaped" in values:  # a name that the format could not hold as it is
        node.name = unquote(values["escaped"])
    node.label = values.get("label", values.get("name", node.label))
    for axis in ("lat", "lon", "x", "y"):
        if axis in values:
            setattr(node, axis, _coordinate(axis, values[axis]))
    node.lan |= values.get("lan", "").lower() == "true"
    if values.get("buffer", "").lower() == "off" or values.get("buffer off", "").lower() == "true":
        node.buffer_off = True
    elif "buffer" in values:
        node.buffer = parse_size(values["buffer"])


def parse_metric(text: str) -> float:
    """A link's additive cost; an int if it is whole, so that it prints as it was written."""
    value = number(str(parse_number(text)), "a metric")
    return int(value) if value.is_integer() else value


def is_stated(value: str) -> bool:
    """False for the ways in which programs write a missing value."""
    return value.lower() not in _UNSTATED


def note_ignored(parsed: ParsedFile, what: str, names: Iterable[str]) -> None:
    if names := [name[:30] for name in names]:
        more = f" and {len(names) - 6} more" if len(names) > 6 else ""
        parsed.notes.append(f"{what} not used: {', '.join(names[:6])}{more}")


def recognised(
    attributes: Attributes, match: Callable[[str], Match | None], ignored: set[str]
) -> Attributes:
    """The stated values, by column and with their headings' units. The rest join `ignored`."""
    values: Attributes = {}
    matches = [(match(heading), heading) for heading in attributes]
    for found, heading in sorted(matches, key=lambda pair: pair[0].rank if pair[0] else 0):
        value = attributes[heading]
        if found is None or found.name in values:
            ignored.add(heading)
        elif found.name in ("label", "name") or is_stated(value := value.strip()):
            values[found.name] = with_unit(value, found.unit)
    return values


def with_unit(value: str, unit: str) -> str:
    """The value, with this unit if it is a bare number."""
    bare = unit and value[-1:].isdigit() and not value[:1].isalpha()
    return f"{value} {unit}" if bare else value


def _coordinate(axis: str, text: str) -> float:
    """A place on a plane, in any unit, or decimal degrees such as `-74.0` or `74.0° W`."""
    if axis in ("x", "y"):
        return number(text.partition(" ")[0], "a coordinate")
    if not (found := _DEGREES.fullmatch(text)):
        raise ValueError(f"'{text[:40]}' is not a coordinate; write decimal degrees, such as -74.5")
    degrees = number(found[1], "a coordinate")
    return -abs(degrees) if _SOUTH_OR_WEST.search(found[2] or "") else degrees
