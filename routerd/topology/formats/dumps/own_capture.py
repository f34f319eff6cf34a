"""What a capture of one of our runs says besides its packets.

It names every router and link of the run, which shows what was never flooded. Its legend has the
names of colors and shared-risk groups, and says which routers are LANs.
"""

from collections.abc import Iterable

from routerd.packets import addresses
from routerd.packets.ipv4 import dotted
from routerd.packets.legend import read_legend
from routerd.packets.translation import link_key
from routerd.text import plural
from routerd.topology.formats.dumps.flooding import Listener
from routerd.topology.formats.dumps.ospf_database import TeLsa
from routerd.topology.parsed import ParsedFile


def named_routers(named: Iterable[int]) -> list[TeLsa]:
    """An empty LSA for each router among the addresses, since one without links floods none."""
    ids = [dotted(id) for id in named if addresses.router_number(id) is not None]
    return [TeLsa(id, "", None, []) for id in ids]


def check_links(named: Iterable[int], listener: Listener, parsed: ParsedFile) -> bool:
    """Note the links among the addresses that were never flooded. False if there are no links."""
    links = [link for link in map(addresses.link_number, named) if link is not None]
    flooded = {key.id for _, key in listener.lsas}
    if silent := sum(link_key(0, link).id not in flooded for link in links):
        never = f"{plural(silent, 'direction')} of the run's links never advertised in it"
        parsed.notes.append(f"the capture is partial, with {never}")
    return bool(links)


def apply_legend(comments: Iterable[str], parsed: ParsedFile) -> None:
    """Give the groups their names back, and mark the LANs."""
    legend = read_legend(comments)
    for id in legend.lans & parsed.nodes.keys():
        parsed.nodes[id].lan = True
    for way in (way for edge in parsed.edges for way in (edge, edge.back) if way):
        way.colors = tuple(legend.colors.get(color, color) for color in way.colors)
        way.srlgs = tuple(legend.srlgs.get(group, group) for group in way.srlgs)
