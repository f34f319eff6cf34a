"""GraphML, as the Topology Zoo, NetworkX, Gephi and yEd write it."""

from collections import defaultdict
from collections.abc import Iterator
from html import escape

import msgspec

from routerd.topology.attributes import Attributes
from routerd.topology.formats import markup
from routerd.topology.formats.columns import link_columns, plain_names, site_columns
from routerd.topology.formats.markup import Element
from routerd.topology.model import Topology
from routerd.topology.parsed import ParsedFile
from routerd.topology.property_graph import GraphItem, PropertyGraph, add_graph

_TYPES = {
    **dict.fromkeys(("escaped", "colors", "colors_back", "srlgs", "srlgs_back"), "string"),
    **dict.fromkeys(("capacity", "capacity_back", "buffer"), "long"),
    **dict.fromkeys(("buffer_off", "lan"), "boolean"),
}


def recognises(text: str) -> bool:
    return markup.root_tag(text) == "graphml"


def read(text: str, parsed: ParsedFile) -> None:
    parsed.expect(text.count("<node "), text.count("<edge "))
    reader = _Reader(parsed)
    markup.parse(text, parsed.file, ("key", "node", "edge", "hyperedge", "graph"), reader.take)
    add_graph(parsed, reader.graph)


class _Reader:
    def __init__(self, parsed: ParsedFile) -> None:
        self.graph = PropertyGraph()
        self._parsed = parsed
        self._names: dict[str, str] = {}
        self._defaults: defaultdict[str, Attributes] = defaultdict(dict)
        self._graphs = 0
        self._holding_graphs: set[str] = set()

    def take(self, element: Element) -> None:
        with self._parsed.at(element.line):
            if element.tag == "key":
                self._declare(element)
            elif element.tag == "node":
                node = GraphItem((element.require("id"),), self._data(element), element.line)
                node.is_group = "yfiles.foldertype" in element.attributes
                node.is_group |= node.ids[0] in self._holding_graphs
                self.graph.add(node)
            elif element.tag == "edge":
                ends = (element.require("source"), element.require("target"))
                self.graph.add(
                    GraphItem(ends, self._data(element), element.line, _directed(element))
                )
            elif element.tag == "hyperedge":
                self._parsed.count("hyperedge", "left out")
            elif element.parent and element.parent.tag == "graphml":
                self._finish(element)
            elif element.parent:
                self._holding_graphs.add(element.parent.attributes.get("id", ""))

    def _declare(self, key: Element) -> None:
        id = key.require("id")
        self._names[id] = key.attributes.get("attr.name", id)
        if default := key.text_of("default"):
            scope = key.attributes.get("for", "all")
            for tag in ("node", "edge", "graph") if scope == "all" else (scope,):
                self._defaults[tag][self._names[id]] = default

    def _finish(self, graph: Element) -> None:
        self._graphs += 1
        if self._graphs > 1:
            raise ValueError("this is a second graph; keep one in a file")
        self.graph.attributes = self._data(graph)

    def _data(self, element: Element) -> Attributes:
        attributes = self._defaults[element.tag].copy()
        for data in element.children:
            if data.children:
                attributes = _drawing(data) | attributes
            elif data.tag == "data":
                key = data.require("key")
                attributes[self._names.get(key, key)] = data.text
        return attributes


def _directed(edge: Element) -> bool:
    for arrows in edge.all("Arrows"):  # yEd calls every graph directed; its arrows tell the truth
        if len({arrows.attributes.get(end, "none") == "none" for end in ("source", "target")}) == 1:
            return False
    if "directed" in edge.attributes:
        return edge.attributes["directed"].lower() in ("true", "1")
    return edge.parent is not None and edge.parent.attributes.get("edgedefault") == "directed"


def _drawing(data: Element) -> Attributes:
    """The label and the place that yEd keeps among its graphics."""
    attributes = {}
    names = [label.text for label in data.all("NodeLabel") if label.text]
    of_edge = [label.text for label in data.all("EdgeLabel") if label.text]
    if label := names[0] if names else "; ".join(of_edge):
        attributes["label"] = label
    for geometry in data.all("Geometry"):
        attributes |= {axis: geometry.attributes.get(axis, "") for axis in "xy"}
    return attributes


def write(topology: Topology) -> str:
    """Nodes have their routers' names as ids. The graph's own attributes give the units."""
    return "".join(f"{line}\n" for line in _lines(topology))


def _lines(topology: Topology) -> Iterator[str]:
    ids = plain_names(topology)
    sites = [site_columns(site, ids[site.name]) for site in topology.routers]
    links = [link_columns(link, bits_per_unit=1) for link in topology.links]
    about = {"capacity_unit": "bps", "delay_unit": "ms"}
    if topology.demands:
        demands = [(ids[d.source], ids[d.destination], d.volume) for d in topology.demands]
        about["routerd_demands"] = msgspec.json.encode(demands).decode()
    yield '<?xml version="1.0" encoding="UTF-8"?>'
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">'
    for scope, records in (("graph", [about]), ("node", sites), ("edge", links)):
        for name in dict.fromkeys(name for record in records for name in record):
            kind = "string" if scope == "graph" else _TYPES.get(name, "double")
            yield f'  <key id="{name}" for="{scope}" attr.name="{name}" attr.type="{kind}"/>'
    yield '  <graph edgedefault="undirected">'
    yield f"    {_data(about)}"
    for id, values in zip(ids.values(), sites, strict=True):
        yield f'    <node id="{escape(id)}">{_data(values)}</node>'
    for link, values in zip(topology.links, links, strict=True):
        source, target = (escape(ids[end]) for end in link.between)
        yield f'    <edge source="{source}" target="{target}">{_data(values)}</edge>'
    yield "  </graph>"
    yield "</graphml>"


def _data(values: Attributes) -> str:
    return "".join(f'<data key="{name}">{escape(value)}</data>' for name, value in values.items())
