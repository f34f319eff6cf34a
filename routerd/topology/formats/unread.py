"""Formats that routerd does not read, and the marks by which a refusal can name them."""

import re
from pathlib import Path

from routerd.errors import InputError

_SEEN = 20_000
_MEND = "give one link a row, under the header 'from,to'"

_MARKS = {
    "a Kathará or Netkit lab.conf": r"^LAB_[A-Z]+=|^[\w.-]+\[\w+\] ?=",
    "a Pajek network": r"(?i:^\*(?:vertices|edges|arcs|network)\b)",
    "a Matrix Market file": r"\A%%MatrixMarket",
    "a DIMACS graph": r"^p [a-z]+ \d+ \d+ *$",
    "a LEDA graph": r"^LEDA\.GRAPH",
    "a UCINET DL file": r"(?i:\Adl[\s,]+n ?=)",
    "a GUESS GDF file": r"^nodedef>",
    "a Tulip graph": r"\A\(tlp\b",
    "a graph6 or sparse6 file": r"\A>>(?:graph|sparse|digraph)6<<",
    "a SteinLib file": r"(?i:^section graph\b)",
    "a TSPLIB file": r"^(?:NODE_COORD|EDGE_WEIGHT)_SECTION",
    "a TNTP road network": r"^<NUMBER OF (?:NODES|LINKS)>",
    "a GT-ITM graph": r"^GRAPH \(#nodes",
    "a Trivial Graph Format file": r"\A(?:\d+ [^\W\d].*\n)++#[ \t]*\n\d+ \d",
    "CAIDA's AS relationships": r"^\d+\|\d+\|-1(?:\|\w+)?$",
    "a Mermaid diagram": r"^[ \t]*(?:graph|flowchart) (?:T[BD]|BT|LR|RL)\b",
    "a PlantUML diagram": r"^@start[a-z]+\b",
    "an OMNeT++ NED file": r"^[ \t]*(?:submodules|connections(?: \w+)?):[ \t]*\n.*[:;]",
    "an ns-2 script": r"^set \w+ \[new Simulator\]|^\$ns_? (?:du|sim)plex-link ",
    "a Mininet script": r"^(?:from|import) mininet\b|\.addLink\(",
    "a CORE or IMUNES file": r"^node n\d+ \{",
    "a GNS3 or Dynagen .net file": r"^[ \t]*\[\[ROUTER ",
    "a router's list of neighbours": r"^Device[ -]ID +Local Int|^Local Interface +Parent Int",
    "the output of traceroute": r"\A(?:traceroute to|Tracing route to) ",
    "a router's configuration": (
        r"^(?:interface [A-Za-z-]+ ?\d[\w/.:]*|router (?:ospf|isis|bgp)(?: \w+)?|hostname \S+\n!)$"
        r"|^set (?:interfaces|protocols|system) [a-z]|^(?:interfaces|protocols|system) \{$"
    ),
    "a program": r"\A#!/|^#include [<\"]|^(?:import [a-z_][\w.]*|from [\w.]+ import .+)$",
    "an INI or TOML file": r"^\[\[?[\w. -]+\]\]?[ \t]*\n+[\w.-]+ ?[=:]",
}
_DOCUMENT_MARKS = {
    "a Cisco Modeling Labs file": r"^lab:|^ +node_definition:",
    "a GNS3 project": r'"project_id"\s*:',
    "a Docker Compose file": r"^services:",
    "a Kubernetes manifest": r"^apiVersion:",
    "a netlab topology": r"^nodes:",
    "NetworkX's adjacency JSON": r'"adjacency"\s*:\s*\[',
    "GeoJSON": r'"type"\s*:\s*"FeatureCollection"',
    "a Jupyter notebook": r'"nbformat"\s*:|"cell_type"\s*:',
}
_OUR_WORDS = re.compile(r"""\b(?:between|routers|topology)["']?\s*:""")


def refusal(kind: str, file: object, line: int | None = None) -> InputError:
    """The error for a file that is of this kind, and so no list of links."""
    return InputError(f"this looks like {kind}, which routerd does not read; {_MEND}", file, line)


def refuse_other_text(text: str, file: Path) -> None:
    """Refuse a text that has the marks of another program's file."""
    _refuse_marked(text[:_SEEN], _MARKS, file)


def refuse_other_document(text: str, file: Path) -> None:
    """Refuse YAML or JSON that another program wrote. Ours may have mistakes, and still pass."""
    if "between" not in text and (not _OUR_WORDS.search(text) or '"project_id"' in text):
        _refuse_marked(text, _DOCUMENT_MARKS, file)


def refuse_unknown_document(text: str, file: Path) -> None:
    """Refuse YAML or JSON that has none of our keys, where a list of its mistakes helps nobody."""
    if not _OUR_WORDS.search(text):
        refuse_other_text(text, file)
        kind = "JSON" if re.match(r"\s*[\[{]", text) else "YAML"
        shape = "a topology has links: [{between: [A, B]}], or is NetworkX's node-link JSON"
        raise InputError(f"this looks like another program's {kind}; {shape}", file)


def _refuse_marked(text: str, marks: dict[str, str], file: Path) -> None:
    for kind, mark in marks.items():
        if re.search(mark, text, re.MULTILINE):
            raise refusal(kind, file)
