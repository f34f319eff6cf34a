"""Node-link JSON, as NetworkX, D3, Cytoscape and TopoHub write it."""

import json
import re
from collections.abc import Iterator
from typing import Any

from routerd.errors import InputError
from routerd.reading.nodes import MAX_NESTING, MAX_VALUES
from routerd.topology.attributes import Attributes
from routerd.topology.formats import unread
from routerd.topology.parsed import ParsedFile, number
from routerd.topology.property_graph import GraphItem, PropertyGraph, add_graph

_NODES = re.compile(r'"nodes"\s*:\s*\[')
_END_KEYS = (("source", "target"), ("src", "dst"), ("from", "to"), ("source", "destination"))


def recognises(text: str) -> bool:
    return bool(re.match(r"\s*\{", text) and _NODES.search(text))


def read(text: str, parsed: ParsedFile, length_unit: str = "") -> None:
    """Add the nodes and edges, and the demands that TopoHub keeps with them."""
    document = _parse(text, parsed.file)
    document |= _mapping(document.get("elements"))  # Cytoscape's
    key = "edges" if "edges" in document else "links"
    if "nodes" not in document or key not in document:
        unread.refuse_other_document(text, parsed.file)
    about = _mapping(document.get("graph"))
    graph = PropertyGraph({"distance_unit": length_unit} | _attributes(about))
    nodes = list(_records(parsed, document, "nodes"))
    boxes = {
        str(node["parent"]) for _, node in nodes if "parent" in node and "elements" in document
    }
    for index, node in nodes:
        with parsed.at(None):
            position = dict(zip("xy", map(str, _sequence(node.get("pos"))), strict=False))
            id = _id(node.get("id", index))
            graph.add(GraphItem((id,), position | _attributes(node), is_group=id in boxes))
    for index, edge in _records(parsed, document, key):
        with parsed.at(None):
            graph.add(_edge(index, edge, document.get("directed")))
    _resolve_ends(graph, parsed, may_be_old=key == "links")
    add_graph(parsed, graph)
    for source, row in _mapping(about.get("demands")).items():
        for target, volume in _mapping(row).items():
            with parsed.at(None):
                parsed.add_demand(str(source), str(target), number(str(volume), "a demand"))


def _edge(index: int, edge: dict[str, Any], directed: object) -> GraphItem:
    """Unless the file says otherwise, `src` and `dst` are one direction, as in a table."""
    keys = next((pair for pair in _END_KEYS if edge.keys() >= set(pair)), None)
    if keys is None:
        raise ValueError(f"edge {index + 1} needs both a source and a target")
    ends = tuple(_id(edge.pop(key)) for key in keys)
    directed = edge.pop("directed", directed)
    is_one_way = keys != _END_KEYS[0] if directed is None else directed in (True, "1")
    return GraphItem(ends, _attributes(edge), directed=is_one_way)


def _parse(text: str, file: object) -> Any:
    """Numbers stay text, so that an id such as 1e3 keeps its spelling."""
    if text.count(",") > MAX_VALUES:
        raise InputError(f"the JSON is over the limit of {MAX_VALUES:,} values", file)
    try:
        return json.loads(text, parse_int=str, parse_float=str, object_pairs_hook=_unique_keys)
    except json.JSONDecodeError as error:
        raise InputError(f"this is not valid JSON: {error.msg}", file, error.lineno) from None
    except RecursionError:
        raise InputError(
            f"the JSON is nested past the limit of {MAX_NESTING} levels", file
        ) from None
    except KeyError as repeated:
        raise InputError(f"the key {repeated} is repeated in one object; keep one", file) from None


def _unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    result: dict[str, Any] = {}
    for key, value in pairs:
        if key in result:
            raise KeyError(key)
        result[key] = value
    return result


def _records(parsed: ParsedFile, document: Any, key: str) -> Iterator[tuple[int, dict[str, Any]]]:
    records = document.get(key)
    if not isinstance(records, list) or not all(isinstance(record, dict) for record in records):
        raise InputError(f"node-link JSON needs a list of objects under '{key}'", parsed.file)
    return enumerate(map(_flat, records))


def _flat(record: dict[str, Any]) -> dict[str, Any]:
    """Cytoscape, NetJSON and others keep a record's attributes in an object of their own."""
    for key in ("data", "properties", "attributes", "position"):
        record = _mapping(record.get(key)) | record
    return record


def _resolve_ends(graph: PropertyGraph, parsed: ParsedFile, may_be_old: bool) -> None:
    """D3 and NetworkX 1 name an edge's ends by their positions in the list of nodes."""
    ids = [node.ids[0] for node in graph.nodes]
    ends = {end for edge in graph.edges for end in edge.ids}
    by_position = {str(position): id for position, id in enumerate(ids)}
    by_name = {node.attributes.get("name", ""): node.ids[0] for node in graph.nodes}
    if ends <= set(ids):
        if may_be_old and ends <= by_position.keys() and any(by_position[e] != e for e in ends):
            parsed.notes.append(
                "the ends of links are ambiguous: they were taken as ids, as NetworkX 2 writes "
                "them, but NetworkX 1 and D3 mean positions in the list of nodes"
            )
        return
    if ends <= by_position.keys() and (may_be_old or ends.isdisjoint(ids)):
        meant = by_position
        if not ends.isdisjoint(ids):
            parsed.notes.append("the ends of links taken as positions in the list of nodes")
    elif ends <= by_name.keys() and len(by_name) == len(ids):
        meant = by_name
    else:
        return
    for edge in graph.edges:
        edge.ids = tuple(meant[end] for end in edge.ids)


def _id(value: object) -> str:
    """A list was a tuple, such as a grid's `(0, 1)`, and is spelt as NetworkX's other files do."""
    parts = value if isinstance(value, list) else [value]
    if not all(isinstance(part, str | int | float) for part in parts):
        raise ValueError("a node's id must be text, a number or a list of them")
    text = ", ".join(map(str, parts))
    return f"({text})" if isinstance(value, list) else text


def _attributes(record: dict[str, Any]) -> Attributes:
    return {key: str(value) for key, value in record.items() if not isinstance(value, dict)}


def _mapping(value: object) -> dict[str, Any]:
    return value if isinstance(value, dict) else {}


def _sequence(value: object) -> list[Any]:
    return value if isinstance(value, list) else []
