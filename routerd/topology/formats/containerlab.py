"""containerlab's `.clab.yml` files. Every node is a router; they give no capacity or delay."""

import re

from routerd.errors import InputError
from routerd.reading import nodes as document
from routerd.reading.reader import Reader
from routerd.reading.yaml_parser import parse_yaml
from routerd.topology.parsed import ParsedEdge, ParsedFile, ParsedNode, number

_TOPOLOGY = re.compile(r"^topology:[ \t]*+(?:#.*+)?\n(?:[ \t]*+(?:#.*+)?\n)*+( ++)", re.MULTILINE)
_OUTSIDE = ("host", "mgmt-net", "macvlan")


def recognises(text: str) -> bool:
    """Our scenarios have a `topology:` too, but with `routers:` where this has `nodes:`."""
    found = _TOPOLOGY.search(text)
    if not found or not re.search(rf"^{found[1]}nodes:", text, re.MULTILINE):
        return False
    return "between:" not in text


def read(text: str, parsed: ParsedFile) -> None:
    topology = _parse(text, parsed).entries.get("topology")
    if topology is None or "nodes" not in topology.entries:
        raise InputError("a containerlab file needs 'nodes' under 'topology'", parsed.file)
    for name, node in topology.entries["nodes"].entries.items():
        with parsed.at(node.line):
            parsed.add_node(_router(name, node))
    links = topology.entries.get("links")
    if links and not links.is_blank and not isinstance(links.value, list):
        raise InputError("'links' must be a list; start each with '- '", parsed.file, links.line)
    for link in links.items if links else ():
        with parsed.at(link.line):
            _add_link(parsed, link)


def _parse(text: str, parsed: ParsedFile) -> document.Node:
    try:
        with Reader(parsed.file) as reader:
            return parse_yaml(text, reader)
    except InputError:
        if "{{" not in text:
            raise
        cause = "this is a Go template, not yet YAML; give the file that it renders"
        raise InputError(cause, parsed.file, text.count("\n", 0, text.index("{{")) + 1) from None


def _router(name: str, node: document.Node) -> ParsedNode:
    """The router, placed by the labels that containerlab's graph tools use."""
    labels = node.entries["labels"].entries if "labels" in node.entries else {}
    lat, lon, x, y = (
        number(str(labels[key].value), "a coordinate") if key in labels else None
        for key in ("graph-geoCoordinateLat", "graph-geoCoordinateLng", "graph-posX", "graph-posY")
    )
    return ParsedNode(name, None, lat, lon, x, y)


def _add_link(parsed: ParsedFile, link: document.Node) -> None:
    if "endpoint" in link.entries:  # the host, a tunnel or a dummy interface
        parsed.count("link", "to outside the lab left out")
        return
    endpoints = link.entries["endpoints"].items if "endpoints" in link.entries else []
    if len(endpoints) != 2:
        raise ValueError('a link needs two endpoints, such as ["a:eth1", "b:eth1"]')
    ends = [_node_of(endpoint) for endpoint in endpoints]
    if any(end in _OUTSIDE and end not in parsed.nodes for end in ends):
        parsed.count("link", "to outside the lab left out")
    else:
        parsed.add_edge(ParsedEdge(ends[0], ends[1]))


def _node_of(endpoint: document.Node) -> str:
    if isinstance(endpoint.value, str):
        return re.split(r":(?![=-])", endpoint.value)[0].strip()  # not the colon of ${A:=b}
    if "node" not in endpoint.entries:
        raise ValueError("an endpoint must be 'node:interface', or have the key 'node'")
    return str(endpoint.entries["node"].value)
