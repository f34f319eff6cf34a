"""SNDlib's networks (Orlowski, Wessäly, Pióro and Tomaszewski), in its native text and in XML.

They are design problems: most links have no capacity installed, only modules that could be
bought. Such a link gets its smallest module. Some networks list each link in both directions.
A demand's volume is its value times its routing unit.
"""

import re
from collections.abc import Sequence

from routerd.topology.attributes import parse_metric
from routerd.topology.formats import markup
from routerd.topology.formats.lines import lines
from routerd.topology.formats.markup import Element
from routerd.topology.parsed import ParsedEdge, ParsedFile, ParsedNode, number
from routerd.units import parse_bandwidth

_SECTION = re.compile(r"([A-Z_]+)\s*\((\s*\))?")
_NODES_START = r"(?m)^NODES\s*\(\s*(?:#.*)?$"
_ENDS = r"[^\s(]++\s*+\(\s*+([^\s)]++)\s++([^\s)]++)\s*+\)"
_ROWS = {
    "NODES": (
        re.compile(
            r"([^\s(]++)(?:\s*+\(\s*+([^\s,)]++)[\s,]++([^\s)]++)\s*+\))?(?:\s*+\(\s*+\))*+"
        ),
        "id ( x y )",
    ),
    "LINKS": (
        re.compile(_ENDS + r"\s*+(\S++)\s++\S++\s++(\S++)\s++[^\s(]++\s*+\(([^)]*+)\)"),
        "id ( source target ) capacity cost routing_cost setup_cost ( modules )",
    ),
    "DEMANDS": (
        re.compile(_ENDS + r"\s*+(\S++)\s++(\S++)\s++\S++"),
        "id ( source target ) routing_unit value max_path_length",
    ),
}


def recognises_text(text: str) -> bool:
    return bool(re.match(r"\s*\?SNDlib", text) or re.search(_NODES_START, text[:5000]))


def recognises_xml(text: str) -> bool:
    return markup.root_tag(text) == "network"


def read_text(text: str, parsed: ParsedFile) -> None:
    network = _Network(parsed)
    section, opened, depth = "", 0, 0
    for line, commented in lines(text):
        row = commented.partition("#")[0].rstrip()
        with parsed.at(line):
            if depth == 0:
                if found := _SECTION.fullmatch(row):
                    section, opened, depth = found[1], line, 0 if found[2] else 1
                elif not row.startswith("?"):
                    raise ValueError("expected a section here, such as 'NODES ('")
            elif depth == 1 and row == ")":
                depth = 0
            elif section in _ROWS:
                _add_row(network, section, row)
            elif section != "META":
                depth = max(0, depth + row.count("(") - row.count(")"))
            elif unit := re.fullmatch(r"unit\s*=\s*(\S+)", row):
                network.set_unit(unit[1])
    if depth:
        with parsed.at(opened):
            raise ValueError(f"the section {section} is never closed; is the file cut short?")
    network.finish()


def read_xml(text: str, parsed: ParsedFile) -> None:
    network = _Network(parsed)

    def take(element: Element) -> None:
        with parsed.at(element.line):
            _add_element(network, element)

    records = ("unit", "nodes", "node", "link", "demand", "admissiblePath")
    markup.parse(text, parsed.file, records, take)
    network.finish()


class _Network:
    def __init__(self, parsed: ParsedFile) -> None:
        self.parsed = parsed
        self.in_pixels = False
        self._unit = parsed.units.bandwidth
        self._bits_per_unit = parse_bandwidth("1", self._unit or "Mbps")

    def set_unit(self, unit: str) -> None:
        if found := re.fullmatch(r"([KMGT]?)BITS?PERSEC", unit.upper()):
            self._unit = f"{found[1]}bps"
            self._bits_per_unit = parse_bandwidth("1", self._unit)
        elif unit:
            self.parsed.notes.append(f"the unit {unit[:30]} is not known")

    def add_node(self, id: str, x: str | None, y: str | None) -> None:
        node = ParsedNode(id)
        self.parsed.add_node(node)
        if x and y:
            node.x, node.y = number(x, "a coordinate"), number(y, "a coordinate")

    def add_link(
        self, source: str, target: str, installed: str, cost: str, modules: Sequence[str]
    ) -> None:
        edge = ParsedEdge(source, target, self._bandwidth(installed) or None, directed=True)
        edge.metric = parse_metric(cost or "0") or None
        if edge.capacity is None and modules:
            edge.capacity = min(map(self._bandwidth, modules))
            edge.remark = "with no installed capacity given the smallest module"
        self.parsed.add_edge(edge)

    def add_demand(self, source: str, target: str, routing_unit: str, value: str) -> None:
        volume = number(value, "a demand") * number(routing_unit or "1", "a routing unit")
        self.parsed.add_demand(source, target, volume * self._bits_per_unit)

    def finish(self) -> None:
        if self._unit is None:
            self.parsed.notes.append("capacities and demands without a unit taken as Mb/s")
        if not self.in_pixels and self.parsed.points_look_like_degrees():
            self.parsed.take_points_as_degrees()

    def _bandwidth(self, text: str) -> int:
        return parse_bandwidth(text or "0", self._unit or "Mbps")


def _add_row(network: _Network, section: str, row: str) -> None:
    pattern, shape = _ROWS[section]
    if not (found := pattern.fullmatch(row)):
        raise ValueError(f"a row of {section} must read: {shape}")
    if section == "NODES":
        network.add_node(*found.groups())
    elif section == "LINKS":
        source, target, installed, cost, modules = found.groups()
        network.add_link(source, target, installed, cost, modules.split()[::2])
    else:
        network.add_demand(*found.groups())


def _add_element(network: _Network, element: Element) -> None:
    text_of = element.text_of
    if element.tag == "unit":
        network.set_unit(element.text)
    elif element.tag == "nodes":
        network.in_pixels = element.attributes.get("coordinatesType") == "pixel"
    elif element.tag == "node":
        network.add_node(element.require("id"), text_of("x"), text_of("y"))
    elif element.tag == "link":
        installed = "".join(m.text_of("capacity") for m in element.all("preInstalledModule"))
        modules = [module.text_of("capacity") for module in element.all("addModule")]
        ends = text_of("source"), text_of("target")
        network.add_link(*ends, installed, text_of("routingCost"), modules)
    elif element.tag == "demand":
        network.add_demand(*map(text_of, ("source", "target", "routingUnit", "demandValue")))
