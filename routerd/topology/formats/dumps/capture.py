"""A pcap or pcapng file of OSPF-TE flooding, as the network stands at its end.

1. A router is called by the hostname that it floods, or else by the file's name for its id.
2. Router and network LSAs add IGP metrics and the routers on each LAN. They also show links and
   routers that have no TE LSA in the capture.
3. A file that is cut short or damaged is read up to that place.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path

from routerd.errors import InputError
from routerd.packets import lsa_bodies, ospf, te
from routerd.packets.capture_reading import START_BYTES, CaptureReader, is_capture
from routerd.packets.decoding import DecodeError
from routerd.packets.fragments import Reassembly
from routerd.packets.ipv4 import OSPF, decode_datagram, dotted
from routerd.packets.link_layers import ipv4_in
from routerd.packets.lsa import LsaHeader
from routerd.packets.lsa_bodies import InformationBody, LsaBody, NetworkBody, RouterBody
from routerd.reading.text import first_bytes
from routerd.text import plural
from routerd.topology.formats.dumps import own_capture
from routerd.topology.formats.dumps.database import Direction, TeDatabase, address_or_none
from routerd.topology.formats.dumps.flooding import Listener
from routerd.topology.formats.dumps.network import add_network
from routerd.topology.formats.dumps.ospf_database import TeLsa, te_database
from routerd.topology.limits import MAX_NUMBER
from routerd.topology.parsed import ParsedFile

_PROTOCOL_AT = 9
_HELLO = b"\2\1"

_Bodies = list[tuple[str, LsaHeader, LsaBody]]  # each with its area


def recognises(file: Path) -> bool:
    return is_capture(first_bytes(file, START_BYTES))


def read(source: Callable[[int], bytes], parsed: ParsedFile) -> None:
    """Add the network. `source(n)` gives the file's next n bytes."""
    reader, listener = CaptureReader(source), Listener()
    packets = 0
    with parsed.at(None):
        for packet, time in _packets(reader, parsed):
            packets += 1
            listener.hear(packet, time)
    bodies = list(_bodies(listener, parsed))
    te_lsas = [
        _te_lsa(area, head, body) for area, head, body in bodies if isinstance(body, te.TeBody)
    ]
    if not te_lsas:
        raise InputError(_nothing_found(packets, parsed), parsed.file)
    database = te_database(
        [*te_lsas, *own_capture.named_routers(reader.names)], _names(reader, bodies)
    )
    headers = (lsa.header for lsa in listener.lsas.values())
    database.withdrawing = {dotted(header.router) for header in headers if header.is_withdrawn}
    is_checked = _add_plain_lsas(bodies, database, parsed)
    is_checked |= own_capture.check_links(reader.names, listener, parsed)
    if missed := listener.missed():
        named = f"it names {plural(missed, 'TE LSA')} without carrying the newest version"
        parsed.notes.append(f"the capture is partial: {named}")
    elif not is_checked:
        why = "it shows only the links that were flooded while it ran"
        parsed.notes.append(f"the capture may be partial: {why}")
    add_network(database, parsed)
    own_capture.apply_legend(reader.comments, parsed)


def _packets(reader: CaptureReader, parsed: ParsedFile) -> Iterator[tuple[ospf.Packet, float]]:
    """The OSPF packets other than hellos, each with its time."""
    reassembly, frames = Reassembly(), 0
    faults: Counter[str] = Counter()
    try:
        for frame in reader.frames():
            frames += 1
            try:
                data = ipv4_in(frame.link_type, frame.data)
            except DecodeError:
                faults[f"of link type {frame.link_type}, which routerd does not read,"] += 1
                continue
            if data is None or data[_PROTOCOL_AT : _PROTOCOL_AT + 1] != bytes([OSPF]):
                continue
            try:  # a sender's own capture may lack checksums, but never that of an LSA
                datagram = reassembly.add(decode_datagram(data, verify=False), frame.time)
                if datagram and not datagram.payload.startswith(_HELLO):
                    yield ospf.decode_packet(datagram.payload, verify=False), frame.time
            except DecodeError as error:
                faults["of OSPF cut short" if error.reason == "truncated" else "of bad OSPF"] += 1
    except DecodeError as error:  # rule 3
        fault = "is cut short" if error.reason == "truncated" else f"is damaged ({error})"
        parsed.notes.append(f"the capture {fault} after {plural(frames, 'packet')}")
    faults["of OSPF with fragments missing"] = reassembly.unfinished
    for fault, count in faults.items():
        parsed.count("packet", f"{fault} left out", count)


def _bodies(listener: Listener, parsed: ParsedFile) -> Iterator[tuple[str, LsaHeader, LsaBody]]:
    """What the LSAs that stand at the end say."""
    parsed.count("LSA", "with a wrong checksum left out", listener.damaged)
    for (area, _), lsa in listener.lsas.items():
        try:
            body = lsa_bodies.decode_body(lsa)
            if isinstance(body, te.TeBody):
                _check_range(body)
        except DecodeError:
            parsed.count("malformed LSA", "left out", not lsa.header.is_withdrawn)
            continue
        if lsa.header.is_withdrawn:
            parsed.count("withdrawn LSA", "left out", isinstance(body, te.TeBody))
        elif body:
            yield dotted(area), lsa.header, body


def _check_range(body: te.TeBody) -> None:
    if any(max(link.capacity or 0, link.reservable or 0) > MAX_NUMBER for link in body.links):
        raise DecodeError("value", "a bandwidth is over the limit")


def _nothing_found(packets: int, parsed: ParsedFile) -> str:
    notes = "".join(f"; {note}" for note in parsed.all_notes())
    if not packets:
        return f"the capture holds no OSPFv2 flooding{notes}"
    advice = "capture an adjacency from its start, with MPLS-TE on"
    return f"no TE LSA stands at the capture's end{notes}; {advice}"


def _te_lsa(area: str, header: LsaHeader, body: te.TeBody) -> TeLsa:
    router = dotted(header.router)
    address = None if body.router_address is None else dotted(body.router_address)
    directions = [_direction(router, area, link) for link in body.links]
    return TeLsa(router, dotted(header.id), address, directions)


def _direction(router: str, area: str, link: te.TeLink) -> Direction:
    local_index, remote_index = link.identifiers or (None, None)
    return Direction(
        source=router,
        target=dotted(link.id),
        to_lan=link.type == te.MULTI_ACCESS,
        area=area,
        local=address_or_none(dotted(link.local[0])) if link.local else None,
        remote=address_or_none(dotted(link.remote[0])) if link.remote else None,
        local_index=local_index,
        remote_index=remote_index,
        metric=link.metric,
        capacity=link.capacity,
        reservable=link.reservable,
        unreserved=link.unreserved[-1] if link.unreserved else None,
        delay_us=link.delay_us,
        mask=link.groups,
        srlgs=tuple(map(str, link.srlgs)),
    )


def _names(reader: CaptureReader, bodies: _Bodies) -> dict[str, str]:
    """Rule 1."""
    flooded = {
        header.router: body.hostname
        for _, header, body in bodies
        if isinstance(body, InformationBody) and body.hostname
    }
    return {dotted(address): name for address, name in (reader.names | flooded).items()}


def _add_plain_lsas(bodies: _Bodies, database: TeDatabase, parsed: ParsedFile) -> bool:
    """Rule 2. Return whether every router has a router LSA to check its links against."""
    costs: dict[tuple[str, str | None], int] = {}
    adjacent: Counter[tuple[str, str]] = Counter()
    described = set()
    for _, header, body in sorted(bodies, key=lambda each: each[1].sequence):
        if isinstance(body, NetworkBody):
            database.members[dotted(header.id)] = set(map(dotted, body.routers))
        elif isinstance(body, RouterBody):
            described.add(router := dotted(header.router))
            for link in body.links:
                if link.type in (lsa_bodies.TO_ROUTER, lsa_bodies.TO_LAN):
                    costs[router, dotted(link.data)] = link.cost
                    adjacent[router, dotted(link.id)] += 1
    for direction in database.directions:
        direction.igp_metric = costs.get((direction.source, direction.local))
    adjacent -= Counter((direction.source, direction.target) for direction in database.directions)
    lacking = "without a TE LSA left out: TE is off there, or the capture is partial"
    parsed.count("direction", lacking, adjacent.total())
    parsed.count("router", lacking, len(described - database.routers.keys()))
    return described >= database.routers.keys()
