"""Graphviz's DOT, for drawing. It is written, never read."""

from routerd.topology.formats.columns import plain_names
from routerd.topology.model import Link, Site, Topology
from routerd.units import format_bandwidth, format_duration


def write(topology: Topology) -> str:
    names = plain_names(topology)
    lines = ["graph topology {", "  overlap=false;"]
    lines += [f"  {_quoted(names[site.name])}{_position(site)};" for site in topology.routers]
    for link in topology.links:
        first, second = (_quoted(names[end]) for end in link.between)
        lines.append(f'  {first} -- {second} [label="{_label(link)}"];')
    return "\n".join([*lines, "}\n"])


def _quoted(name: str) -> str:
    """In a quoted id, Graphviz expands backslash escapes and character entities."""
    escaped = name.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")
    return f'"{escaped}"'


def _position(site: Site) -> str:
    x, y = (site.x, site.y) if site.lat is None else (site.lon, site.lat)
    return "" if x is None else f' [pos="{x},{y}"]'


def _label(link: Link) -> str:
    capacity = " / ".join(map(format_bandwidth, dict.fromkeys(link.capacity)))
    delays = dict.fromkeys((link.delay_ns, link.reversed().delay_ns))
    return f"{capacity}\\n{' / '.join(map(format_duration, delays))}"
