"""Nodes and edges with named attributes, as GML, GraphML and node-link JSON hold them."""

import msgspec
from msgspec import Struct, field

from routerd.topology.attributes import Attributes, describe_node, node_values, note_ignored
from routerd.topology.limits import check_size
from routerd.topology.link_attributes import add_link, link_values
from routerd.topology.parsed import ParsedFile, ParsedNode

_BOOKKEEPING = {"id", "key", "source", "target", "LinkNote"}


class GraphItem(Struct, gc=False):
    """A node with its id, or an edge with its two, and their attributes as text."""

    ids: tuple[str, ...]
    attributes: Attributes
    line: int | None = None
    directed: bool = False
    is_group: bool = False
    """Whether a node is a box that is drawn round others."""


class PropertyGraph(Struct):
    """A whole file. Its own attributes may give units, as FNSS's do, and demands."""

    attributes: Attributes = field(default_factory=dict)
    nodes: list[GraphItem] = field(default_factory=list)
    edges: list[GraphItem] = field(default_factory=list)

    def add(self, item: GraphItem) -> None:
        (self.nodes if len(item.ids) == 1 else self.edges).append(item)
        check_size(len(self.nodes), len(self.edges) // 2)


def add_graph(parsed: ParsedFile, graph: PropertyGraph) -> None:
    """Add every node, edge and demand."""
    ends = {end for edge in graph.edges for end in edge.ids}
    for item in graph.nodes:
        if item.is_group:
            if item.ids[0] not in ends:
                parsed.count("group", "of nodes taken as a box, and not as a router")
                continue
            parsed.count("group", "at which a link ends taken as a router")
        with parsed.at(item.line, record=" to ".join(item.ids)):
            node = ParsedNode(item.ids[0])
            parsed.add_node(node)
            describe_node(node, node_values(item.attributes))
    units = {
        "capacity": graph.attributes.get("capacity_unit", ""),
        "delay": graph.attributes.get("delay_unit", ""),
        "length": graph.attributes.get("distance_unit", ""),
    }
    if "Topology Zoo" in graph.attributes.get("Creator", ""):
        # Its GML and its GraphML list the edges in different orders, and order breaks ties.
        position = {id: index for index, id in enumerate(parsed.nodes)}
        graph.edges.sort(key=lambda edge: [position.get(end, 0) for end in edge.ids])
    ignored: set[str] = set()
    for item in graph.edges:
        with parsed.at(item.line, record=" to ".join(item.ids)):
            values = link_values(item.attributes, ignored, units)
            add_link(parsed, *item.ids, values=values, directed=item.directed)
            parsed.one_way_edges |= item.directed
    note_ignored(parsed, "link attributes", sorted(ignored - _BOOKKEEPING))
    if "routerd_demands" in graph.attributes:
        with parsed.at(None):
            _add_demands(parsed, graph.attributes["routerd_demands"])


def _add_demands(parsed: ParsedFile, text: str) -> None:
    try:
        demands = msgspec.json.decode(text, type=list[tuple[str, str, float]])
    except msgspec.DecodeError:
        raise ValueError("routerd_demands must be a JSON list of [from, to, volume]") from None
    for demand in demands:
        parsed.add_demand(*demand)
