"""Reads `tunnels:`. A file or a mesh gives way to its tunnels.

A tunnel with no id gets `SOURCE>DESTINATION`, and `#2` after it if that is taken.
"""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import permutations
from math import fsum
from typing import Any

from msgspec import Struct, structs

from routerd.errors import InputError
from routerd.reading.compounds import Listing
from routerd.reading.nodes import Node
from routerd.reading.reader import Reader, UnreadableError
from routerd.scenario.calls import CallChecker
from routerd.scenario.grammar import CALL_ID, TUNNEL
from routerd.scenario.schema import ScriptedCall, TunnelFile, TunnelMesh
from routerd.scenario.terms import TERM_KEYS
from routerd.text import plural
from routerd.topology.model import Topology, Units

MAX_TUNNELS = 1_000_000

_Found = Iterator[tuple[ScriptedCall, Node]]


class TunnelReader(Struct, frozen=True):
    """A topology that could not be read is None."""

    reader: Reader
    topology: Topology | None
    checker: CallChecker
    units: Units

    def read(self, node: Node) -> tuple[ScriptedCall, ...]:
        """The tunnels that can be read."""
        found: list[tuple[ScriptedCall, Node]] = []
        for item in Listing(TUNNEL).nodes(node, self.reader):
            with suppress(UnreadableError):
                found += self._tunnels(TUNNEL.read(item, self.reader), item)
            if len(found) > MAX_TUNNELS:
                raise self._too_many(item)
        uses: Counter[str] = Counter()
        return tuple(each if each.id else self._named(each, place, uses) for each, place in found)

    def _tunnels(self, entry: ScriptedCall | TunnelFile | TunnelMesh, node: Node) -> _Found:
        if isinstance(entry, ScriptedCall):
            self.reader.refuse_all((node.at(k), why) for k, why in self.checker.mistakes(entry))
            if entry.hold is not None:
                self.reader.refuse(
                    node.at("hold"),
                    "a tunnel has no holding time; for a hold priority, write priority: {hold: N}",
                )
            return iter([(entry, node)])
        if mistakes := list(self.checker.terms.mistakes(entry)):
            self.reader.refuse_all((node.at(key), cause) for key, cause in mistakes)
            raise UnreadableError
        terms = {key: getattr(entry, key) for key in TERM_KEYS}
        if isinstance(entry, TunnelFile):
            return self._from_file(node.at("file"), terms)
        return self._from_mesh(entry, node, terms)

    def _from_file(self, node: Node, terms: dict[str, Any]) -> _Found:
        from routerd.scenario.tables.tunnel_table import read_tunnels

        reader = self.reader
        try:
            for tunnel, row in read_tunnels(
                reader.path(node), terms, self.units, self.checker, reader
            ):
                if tunnel.id:
                    CALL_ID.attempt(Node(tunnel.id, "id", row.file, row.line), reader)
                for key, cause in self.checker.mistakes(tunnel):
                    reader.refuse(Node("", key, row.file, row.line), cause)
                yield tunnel, row
        except InputError as error:
            raise reader.pass_on(node, error) from None

    def _from_mesh(self, mesh: TunnelMesh, node: Node, terms: dict[str, Any]) -> _Found:
        if (mesh.bandwidth is None) == (mesh.total is None):
            cause = "a mesh needs one of bandwidth, for each tunnel, and total, for all together"
            raise self.reader.refuse(node, cause)
        if not (mesh.bandwidth or mesh.total):
            raise self.reader.refuse(node.at("bandwidth", "total"), "must be above 0")
        weights = self._weights(mesh, node.at("mesh"))
        whole, idle = fsum(weights.values()), 0
        for (source, target), weight in weights.items():
            if rate := mesh.bandwidth or round((mesh.total or 0) * weight / whole):
                yield ScriptedCall(source=source, destination=target, bandwidth=rate, **terms), node
            else:
                idle += 1
        if idle:
            self.reader.notes.append(f"mesh: {plural(idle, 'tunnel')} of under 1 bit/s left out")

    def _weights(self, mesh: TunnelMesh, node: Node) -> dict[tuple[str, ...], float]:
        """The pairs of a mesh, each with its weight in the total."""
        if self.topology is None:
            raise UnreadableError
        weights: dict[tuple[str, ...], float] = {}
        if mesh.mesh == "demands":
            for demand in self.topology.demands:
                if demand.volume > 0 and demand.source != demand.destination:
                    pair = demand.source, demand.destination
                    weights[pair] = weights.get(pair, 0) + demand.volume
            if not weights:
                raise self.reader.refuse(
                    node, "the topology has no demands; write all, or a list of routers"
                )
            return weights
        everyone = [site.name for site in self.topology.routers if not site.lan]
        routers = list(dict.fromkeys(everyone if mesh.mesh == "all" else mesh.mesh))
        for _, cause in self.checker.lan_mistakes("mesh", routers):
            raise self.reader.refuse(node, cause)
        if len(routers) < 2:
            raise self.reader.refuse(node, "a mesh needs two routers or more")
        if len(routers) * (len(routers) - 1) > MAX_TUNNELS:
            raise self._too_many(node)
        return dict.fromkeys(permutations(routers, 2), 1.0)

    def _named(self, tunnel: ScriptedCall, place: Node, uses: Counter[str]) -> ScriptedCall:
        name = stem = f"{tunnel.source}>{tunnel.destination}"
        while name in self.reader.call_ids:
            uses[stem] += 1
            name = f"{stem}#{uses[stem] + 1}"
        CALL_ID.attempt(Node(name, "id", place.file, place.line), self.reader)
        return structs.replace(tunnel, id=name)

    def _too_many(self, node: Node) -> InputError:
        return InputError(
            f"there are over {MAX_TUNNELS:,} tunnels, the limit", node.file, node.line
        )
