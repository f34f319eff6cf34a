"""Routers and links as flat, exact text, for the writers of GraphML, CSV and DOT."""

from decimal import Decimal
from unicodedata import normalize
from urllib.parse import quote

from routerd.text import printable
from routerd.topology.attributes import is_stated
from routerd.topology.formats.row_names import MISSING, WHOLE_DECIMAL
from routerd.topology.groups import groups_cell
from routerd.topology.model import Link, Site, Topology
from routerd.units import MILLISECOND

_NOT_IN_XML = {0xFFFE: "\ufffd", 0xFFFF: "\ufffd"}


def plain_names(topology: Topology) -> dict[str, str]:
    """For each name, a unique one with no control character and no space at its ends."""
    taken = {site.name for site in topology.routers}
    result = {}
    for number, site in enumerate(topology.routers):
        plain = normalize("NFC", printable(site.name).translate(_NOT_IN_XML)).strip()
        whole = WHOLE_DECIMAL.fullmatch(plain)
        if MISSING.fullmatch(plain) or (whole and whole[1] in taken):  # a table would misread it
            plain += "_"
        if plain != site.name:
            while not plain or plain in taken:
                plain += f"_{number}"
            taken.add(plain)
        result[site.name] = plain
    return result


def site_columns(site: Site, plain_name: str) -> dict[str, str]:
    """What is known of a router. `escaped` is its true name, if that is not the plain one."""
    known = {name: getattr(site, name) for name in ("lat", "lon", "x", "y", "buffer")}
    values = {name: str(value) for name, value in known.items() if value is not None}
    if site.buffer_off:
        values["buffer_off"] = "true"
    if site.lan:
        values["lan"] = "true"
    if plain_name != site.name:
        escaped = quote(site.name, safe="").replace("-", "%2D")
        values["escaped"] = escaped if is_stated(escaped) else f"%{ord(escaped[0]):X}{escaped[1:]}"
    return values


def link_columns(link: Link, bits_per_unit: int) -> dict[str, str]:
    """A link's values, with its delay in ms, and those of the way back that differ."""
    out, back = _direction(link), _direction(link.reversed())
    return {
        "capacity": _quotient(link.capacity[0], bits_per_unit),
        "capacity_back": _quotient(link.capacity[1], bits_per_unit),
        **{name: value for name, value in out.items() if value != "[]"},
        **{f"{name}_back": value for name, value in back.items() if value != out[name]},
    }


def _direction(link: Link) -> dict[str, str]:
    return {
        "delay": _quotient(link.delay_ns, MILLISECOND),
        "metric": str(link.metric),
        "reservable": str(link.reservable),
        "colors": groups_cell(link.colors),
        "srlgs": groups_cell(link.srlgs),
    }


def _quotient(amount: int, unit: int) -> str:
    return f"{Decimal(amount) / unit:f}"
