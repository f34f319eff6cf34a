"""Writes a topology as CSV: a row for each link, then one for each lone router."""

import csv
import io

from routerd.text import cell
from routerd.topology.formats.columns import link_columns, plain_names, site_columns
from routerd.topology.model import Topology

_ENDS = ("from", "to")
_ALWAYS = ("capacity", "capacity_back", "delay", "metric", "reservable")
_UNITS = {"capacity": " (Mbps)", "delay": " (ms)"}
_COMMENT_MARKS = ("#", "%", "//")


def write(topology: Topology) -> str:
    """Demands have no place in it."""
    names = plain_names(topology)
    sites = {site.name: site_columns(site, names[site.name]) for site in topology.routers}
    linked = dict.fromkeys(end for link in topology.links for end in link.between)
    lone = [name for name in names if name not in linked]
    # The order decides ties between routes, and a number tells a lone router from a remark.
    if lone or list(linked) != list(names):
        for index, site in enumerate(sites.values()):
            site["number"] = str(index)
    rows = [(link.between, link_columns(link, bits_per_unit=10**6)) for link in topology.links]
    about = dict.fromkeys(key for site in sites.values() for key in site)
    figures = dict.fromkeys((*_ALWAYS, *(key for _, values in rows for key in values)))
    headings = [key + _UNITS.get(key.removesuffix("_back"), "") for key in figures]
    output = io.StringIO()
    plain = csv.writer(output, lineterminator="\n")
    quoting = csv.writer(output, lineterminator="\n", quoting=csv.QUOTE_ALL)
    plain.writerow([*_ENDS, *headings, *(f"{end}_{k}" for end in _ENDS for k in about)])
    for ends, values in [*rows, *(((name, ""), {}) for name in lone)]:
        row = [cell(names.get(end, "")) for end in ends] + [values.get(k, "") for k in figures]
        row += [sites.get(end, {}).get(key, "") for end in ends for key in about]
        (quoting if row[0].startswith(_COMMENT_MARKS) else plain).writerow(row)
    return output.getvalue()
