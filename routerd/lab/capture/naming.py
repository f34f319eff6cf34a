"""What a capture says in words: the names of links and addresses, and a comment on each signal."""

from collections.abc import Iterator

from routerd.packets.addresses import link_address, router_id
from routerd.packets.legend import legend_lines
from routerd.packets.pcapng_blocks import interface_block, name_blocks, section_block
from routerd.packets.translation import Translation
from routerd.text import printable
from routerd.topology.numbering import Numbering
from routerd.version import VERSION
from routerd.wire.messages import Broken, Confirm, Crankback, Preempted, Release, Setup, Signal

INSTANT_NOTE = (
    "under flooding.delivery: instant no advertisement is sent,"
    " so the capture holds only hellos and signals"
)
_KINDS = (Setup, Confirm, Crankback, Release, Broken, Preempted)  # a longer kind has the same name
_LONGEST_HOST = 63  # bytes, after which Wireshark cuts a name, even within a character
_LONGEST_COMMENT = 1_000  # characters, which keeps it within an option however it is escaped


def head_blocks(
    numbering: Numbering, translation: Translation, is_instant: bool
) -> Iterator[bytes]:
    """All that precedes the packets. Interface k is link k, in both directions."""
    about = "routerd's own protocol, translated to OSPF-TE and RSVP-TE"
    if is_instant:
        about += f"; {INSTANT_NOTE}"
    lans = sorted(set(numbering.numbers.values()).difference(numbering.ends))
    yield section_block(f"routerd {VERSION}", about, *legend_lines(translation, lans))
    names = [printable(name) for name in numbering.names]
    for port in numbering.links[::2]:
        ends = f"{names[numbering.source[port.link]]}<->{names[port.neighbor]}"
        yield interface_block(ends if port.ordinal == 1 else f"{ends}#{port.ordinal}")
    hosts = [_host(name, router) for router, name in enumerate(names)]
    yield from name_blocks((router_id(router), host) for router, host in enumerate(hosts))
    starts = enumerate(numbering.source)
    yield from name_blocks((link_address(link), hosts[router]) for link, router in starts)


def comment(numbering: Numbering, link: int, signal: Signal) -> str:
    """The signal in our own words, which Wireshark shows even if it resolves no names."""
    kind = next(kind.__name__.lower() for kind in _KINDS if isinstance(signal, kind))
    text = f"{kind} {signal.call} on {numbering.label(link)}"
    if isinstance(signal, Setup | Confirm):
        text += f", route {' > '.join(numbering.routers_on(signal.route))}"
    elif not isinstance(signal, Release):
        text += f", at {numbering.label(signal.link)}"
    return printable(text if len(text) <= _LONGEST_COMMENT else f"{text[:_LONGEST_COMMENT]}…")


def _host(name: str, router: int) -> str:
    """A name that is too long ends in the router's place in the topology, so it stays unique."""
    if len(name.encode()) <= _LONGEST_HOST:
        return name
    end = f"...{router + 1}"
    return name.encode()[: _LONGEST_HOST - len(end)].decode(errors="ignore") + end
