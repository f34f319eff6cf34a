"""Node-link JSON, as NetworkX, D3 and TopoHub write it."""

import json
import re
from collections.abc import Iterator
from typing import Any

from routerd.errors import InputError
from routerd.reading.nodes import MAX_NESTING, MAX_VALUES
from routerd.topology.attributes import Attributes
from routerd.topology.parsed import ParsedFile, number
from routerd.topology.property_graph import GraphItem, PropertyGraph, add_graph

_NODES = re.compile(r'"nodes"\s*:\s*\[')


def recognises(text: str) -> bool:
    return bool(re.match(r"\s*\{", text) and _NODES.search(text))


def read(text: str, parsed: ParsedFile, length_unit: str = "") -> None:
    """Add the nodes and edges, and the demands that TopoHub keeps with them."""
    document = _parse(text, parsed.file)
    about = _mapping(document.get("graph"))
    graph = PropertyGraph({"distance_unit": length_unit} | _attributes(about))
    for index, node in _records(parsed, document, "nodes"):
        with parsed.at(None):
            position = dict(zip("xy", map(str, _sequence(node.get("pos"))), strict=False))
            graph.add(GraphItem((_id(node.get("id", index)),), position | _attributes(node)))
    for index, edge in _records(parsed, document, "edges" if "edges" in document else "links"):
        with parsed.at(None):
            if "source" not in edge or "target" not in edge:
                raise ValueError(f"edge {index + 1} needs both a source and a target")
            ends = (_id(edge["source"]), _id(edge["target"]))
            graph.add(GraphItem(ends, _attributes(edge), directed=document.get("directed") is True))
    _resolve_positions(graph)
    add_graph(parsed, graph)
    for source, row in _mapping(about.get("demands")).items():
        for target, volume in _mapping(row).items():
            with parsed.at(None):
                parsed.add_demand(str(source), str(target), number(str(volume), "a demand"))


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
    return enumerate(records)


def _resolve_positions(graph: PropertyGraph) -> None:
    """D3 and NetworkX 1 name an edge's ends by their positions in the list of nodes."""
    ids = [node.ids[0] for node in graph.nodes]
    at_position = {str(position): id for position, id in enumerate(ids)}
    ends = {end for edge in graph.edges for end in edge.ids}
    if ends.isdisjoint(ids) and ends <= at_position.keys():
        for edge in graph.edges:
            edge.ids = tuple(at_position[end] for end in edge.ids)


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
