"""FRR's `show ip ospf mpls-te database json` and `show isis mpls-te database json`.

FRR keeps one edge for each address, and no node for a LAN. OSPF's form loses a LAN, and IS-IS's
joins each router on it to some other one. Where the subnets show three routers or more together,
the LAN is put back.
"""

import json
import re
from collections import defaultdict
from collections.abc import Iterator
from ipaddress import IPv4Interface, IPv4Network
from typing import Annotated

import msgspec
from msgspec import Meta, Struct

from routerd.errors import InputError
from routerd.reading.nodes import MAX_NESTING, MAX_VALUES
from routerd.topology.formats.dumps import bandwidth, isis_text, ospf_text, terminal
from routerd.topology.formats.dumps.database import Direction, TeDatabase, address_or_none, mask_of
from routerd.topology.formats.dumps.link_lines import whole
from routerd.topology.parsed import ParsedFile

COMMAND = "mpls-te database json"

_START = re.compile(r'\{\s*"ted"\s*:')
_Word = Annotated[int, Meta(ge=0, lt=2**32)]


class _Vertex(Struct, rename="kebab"):
    vertex_id: int
    status: str = ""
    name: str | None = None
    router_id: str | None = None
    vertex_type: str = ""


class _Words(Struct):
    words: list[str] = []


class _Attributes(Struct, rename="kebab"):
    te_metric: _Word | None = None
    admin_group: _Word | None = None
    more_groups: _Words | None = msgspec.field(default=None, name="extAdminGroup")
    local_address: str | None = None
    remote_address: str | None = None
    local_address_v6: str | None = None
    local_identifier: int | None = None
    remote_identifier: int | None = None
    max_link_bandwidth: float | None = None
    max_resv_link_bandwidth: float | None = None
    unreserved_bandwidth: list[dict[str, float]] = []
    delay: _Word | None = None
    srlgs: list[dict[str, _Word]] | None = None


class _Edge(Struct, rename="kebab"):
    status: str = ""
    local_vertex_id: int | None = None
    remote_vertex_id: int | None = None
    metric: _Word | None = None
    edge_attributes: _Attributes = msgspec.field(default_factory=_Attributes)


class _Subnet(Struct, rename="kebab"):
    subnet_id: str = ""
    vertex_id: int | None = None


class _Ted(Struct, rename="camel"):
    name: str = ""
    vertices_count: int = 0
    edges_count: int = 0
    vertices: list[_Vertex] = []
    edges: list[_Edge] = []
    subnets: list[_Subnet] = []


def read(text: str, parsed: ParsedFile) -> TeDatabase:
    """The database of each area in the text."""
    database = TeDatabase()
    for number, ted in enumerate(_documents(text, parsed)):
        if len(ted.vertices) < ted.vertices_count or len(ted.edges) < ted.edges_count:
            parsed.notes.append(
                f"the dump is partial: it counts {ted.vertices_count:,} vertices and "
                f"{ted.edges_count:,} edges, but shows {len(ted.vertices):,} and {len(ted.edges):,}"
            )
        better = ospf_text.COMMAND if ted.name.upper() == "OSPF" else isis_text.COMMAND
        parsed.notes.append(
            f"FRR's JSON loses or misstates LANs and unnumbered links, which `{better}` keeps"
        )
        with parsed.at(None):
            _add(ted, str(number), database, parsed)
    return database


def _documents(text: str, parsed: ParsedFile) -> Iterator[_Ted]:
    if text.count(",") > MAX_VALUES:
        raise InputError(f"the JSON is over the limit of {MAX_VALUES:,} values", parsed.file)
    plain = "\n".join(line for _, line in terminal.lines(text))
    end = 0
    while start := _START.search(plain, end):
        try:
            document, end = json.JSONDecoder().raw_decode(plain, start.start())
            yield msgspec.convert(document["ted"], _Ted)
        except RecursionError:
            cause = f"the JSON is nested past the limit of {MAX_NESTING} levels"
            raise InputError(cause, parsed.file) from None
        except msgspec.ValidationError as error:
            raise InputError(f"this is not FRR's TE database: {error}", parsed.file) from None
        except ValueError as error:
            cause = f"FRR's JSON is cut short or damaged: {getattr(error, 'msg', error)}"
            raise InputError(cause, parsed.file) from None


def _add(ted: _Ted, area: str, database: TeDatabase, parsed: ParsedFile) -> None:
    for vertex in ted.vertices:
        id, name = str(vertex.vertex_id), vertex.name or vertex.router_id
        if name and vertex.status != "Delete" and vertex.vertex_type != "Remote ASBR":
            database.routers[id] = name
        elif name:
            database.names[id] = name
    edges = [edge for edge in ted.edges if edge.status != "Delete"]
    is_ipv4 = any(edge.edge_attributes.local_address for edge in edges)
    directions = []
    for edge in edges:
        values = edge.edge_attributes
        if is_ipv4 and values.local_address_v6 and not values.local_address:
            parsed.count("edge", "for IPv6 alone left out")
        elif str(edge.local_vertex_id) not in database.routers:
            parsed.count("edge", "of an unknown router left out")
        else:
            directions.append(_direction(edge, area))
            remark = "with SRLGs, of which FRR's JSON may omit the first"
            parsed.count("direction", remark, values.srlgs is not None)
    owners = {direction.local: direction.source for direction in directions if direction.local}
    lans = _lans(ted.subnets)
    for direction in directions:
        if lan := lans.get(direction.local or ""):
            direction.target, direction.to_lan = lan, True
        elif not direction.target:
            direction.target = owners.get(direction.remote or "", "")
    database.directions += directions


def _lans(subnets: list[_Subnet]) -> dict[str, str]:
    """For each address on a subnet that three routers or more share, the subnet's own."""
    sharing: defaultdict[IPv4Network, dict[str, int | None]] = defaultdict(dict)
    for subnet in subnets:
        if ":" not in subnet.subnet_id:
            interface = IPv4Interface(subnet.subnet_id)
            sharing[interface.network][str(interface.ip)] = subnet.vertex_id
    return {
        address: str(network.network_address)
        for network, routers in sharing.items()
        if len(set(routers.values())) > 2
        for address in routers
    }


def _direction(edge: _Edge, area: str) -> Direction:
    values = edge.edge_attributes
    unreserved = {key: rate for each in values.unreserved_bandwidth for key, rate in each.items()}
    rates = (
        values.max_link_bandwidth,
        values.max_resv_link_bandwidth,
        unreserved.get("class-type-7"),
    )
    capacity, reservable, left = (None if r is None else bandwidth.from_float(r) for r in rates)
    mask = values.admin_group
    if values.more_groups:
        mask = (mask or 0) | mask_of(map(whole, values.more_groups.words))
    return Direction(
        source=str(edge.local_vertex_id),
        target=str(edge.remote_vertex_id or ""),
        area=area,
        local=address_or_none(values.local_address),
        remote=address_or_none(values.remote_address),
        local_index=values.local_identifier,
        remote_index=values.remote_identifier,
        metric=values.te_metric,
        igp_metric=edge.metric or None,  # FRR writes 0 until it has the router's own LSA
        capacity=capacity,
        reservable=reservable,
        unreserved=left,
        delay_us=None if values.delay is None else values.delay & 0xFFFFFF,
        mask=mask,
        srlgs=tuple(str(number) for each in values.srlgs or () for number in each.values()),
    )
