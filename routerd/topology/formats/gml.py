"""GML, as the Topology Zoo, NetworkX and yEd write it: `key value` pairs, and lists in brackets.

The Zoo's files break the rules that stricter readers rely on. They repeat labels, have parallel
edges with no `multigraph` flag, and leave `&` and quotes unescaped.
"""

import re
from collections.abc import Iterator

from routerd.errors import InputError
from routerd.reading.nodes import MAX_NESTING
from routerd.topology.attributes import Attributes
from routerd.topology.limits import MAX_RECORD_PARTS
from routerd.topology.link_attributes import is_link_column
from routerd.topology.parsed import ParsedFile
from routerd.topology.property_graph import GraphItem, PropertyGraph, add_graph

_GRAPH = re.compile(r'(?:\s++|#.*+|[A-Za-z]\w*+[ \t]++(?:"[^"]*+"|[\d.]++))*+graph\s*+\[', re.I)
_YED = re.compile(r'Creator\s+"yFiles"')
_ARROWS = ("sourceArrow", "targetArrow", "arrow")
_LONGEST_LIST = 100_000  # far past the limit on groups
_ITEM = re.compile(
    r"""(?:\s++|\#.*+)*+
    (?: (?P<key>[^\W\d][\w.-]*+) \s*+
        (?: (?P<open>\[)
          | "(?P<text>[^"]*+)" (?= \s*+ (?:[\]\#]|\Z) | \s++ [\w.-]++ [\s\["] )
          | "(?P<quoting>.*)"
          | (?P<word>[^\s\[\]"]++) )
      | (?P<close>\])
      | (?P<end>\Z)
      | (?P<stray>\S{1,20}) )""",
    re.VERBOSE,
)


def recognises(text: str) -> bool:
    return bool(_GRAPH.match(text))


def read(text: str, parsed: ParsedFile) -> None:
    parsed.expect(text.count("node ["), text.count("edge ["))
    graph = PropertyGraph()
    graphs = 0
    for path, attributes, line in _lists(text, parsed.file):
        with parsed.at(line):
            if path == ["graph", "node"]:
                is_group = attributes.get("isGroup") == "1"
                graph.add(
                    GraphItem(_ids(attributes, "node", "id"), attributes, line, False, is_group)
                )
            elif path == ["graph", "edge"]:
                graph.add(GraphItem(_ids(attributes, "edge", "source", "target"), attributes, line))
            elif path == ["graph"]:
                graph.attributes = attributes
                if (graphs := graphs + 1) > 1:
                    raise ValueError("this is a second graph; keep one in a file")
    is_yed = bool(_YED.search(text, 0, 500))
    for edge in graph.edges:
        _describe_edge(edge, graph.attributes.get("directed", "0"), is_yed)
    add_graph(parsed, graph)


def _describe_edge(edge: GraphItem, directed: str, is_yed: bool) -> None:
    """Gephi gives each edge its own direction, and calls its weight `value`. yEd draws arrows."""
    attributes = edge.attributes
    edge.directed = attributes.pop("directed", directed) == "1"
    arrows = [attributes.pop(key, "none") not in ("none", "both") for key in _ARROWS]
    if is_yed:
        edge.directed &= sum(arrows) == 1
    is_figure = re.fullmatch(r"[\d.]+(?:[eE]-?\d+)?", attributes.get("value", ""))
    if is_figure and not any(key.lower() in ("weight", "cost", "metric") for key in attributes):
        attributes["weight"] = attributes.pop("value")


def _ids(attributes: Attributes, kind: str, *keys: str) -> tuple[str, ...]:
    if missing := [key for key in keys if key not in attributes]:
        raise ValueError(f"this {kind} has no {missing[0]}")
    return tuple(attributes.pop(key) for key in keys)


def _lists(text: str, file: object) -> Iterator[tuple[list[str], Attributes, int]]:
    """Each list as it closes: the keys that lead to it, its plain values, and its first line."""
    path: list[str] = []
    open_lists: list[tuple[Attributes, int]] = [({}, 1)]
    line, counted = 1, 0
    for item in _ITEM.finditer(text):
        kind = item.lastgroup or ""
        if kind in ("text", "quoting", "word"):
            attributes = open_lists[-1][0]
            _set(attributes, item["key"], item[kind])
            if len(attributes) <= MAX_RECORD_PARTS:
                continue
        line, counted = line + text.count("\n", counted, item.start(kind)), item.start(kind)
        if kind == "open" and len(path) < MAX_NESTING:
            path.append(item["key"].lower())
            open_lists.append(({}, line))
        elif kind == "close" and path:
            attributes, first_line = open_lists.pop()
            yield path, attributes, first_line
            _lift_drawing(path.pop(), attributes, open_lists[-1][0], path[-1:] == ["edge"])
        elif kind == "end":
            if path:
                cause = f"this '{path[-1]} [' is never closed; is the file cut short?"
                raise InputError(cause, file, open_lists[-1][1])
        else:
            raise InputError(_complaint(kind, item[kind]), file, line)


def _lift_drawing(key: str, inner: Attributes, outer: Attributes, of_edge: bool) -> None:
    """Give a node or an edge the place, the arrows and the labels among its graphics."""
    if key == "graphics":
        outer.update({name: inner[name] for name in ("x", "y", *_ARROWS) if name in inner})
    elif key == "labelgraphics" and of_edge and inner.get("text") not in (None, outer.get("label")):
        outer["label"] = "; ".join(filter(None, (outer.get("label"), inner["text"])))


def _set(attributes: Attributes, key: str, value: str) -> None:
    """Keep a key's first value. NetworkX writes a list, such as `pos`, by repeating its key."""
    if value == "_networkx_list_start":
        return
    if attributes.get(key, value) != value and is_link_column(key):
        attributes[key] = f"{attributes[key][:_LONGEST_LIST]};{value}"
    if key == "pos":
        key = "y" if "x" in attributes else "x"
        if not re.fullmatch(r"[\d.eE+-]+", value):
            return
    attributes.setdefault(key, value)


def _complaint(kind: str, token: str) -> str:
    if kind == "open":
        return f"the lists are nested past the limit of {MAX_NESTING} levels"
    if kind in ("close", "stray"):
        return f"'{token}' is out of place; GML has a key and then its value here"
    return f"a list is over the limit of {MAX_RECORD_PARTS:,} keys"
