"""Tells a NetworkX graph. NetworkX is never imported: whoever holds a graph has done so."""

import sys
from typing import Protocol, TypeGuard


class NetworkXGraph(Protocol):
    """A `Graph`, `DiGraph`, `MultiGraph` or `MultiDiGraph`."""

    def is_directed(self) -> bool: ...

    def is_multigraph(self) -> bool: ...


def is_graph(source: object) -> TypeGuard[NetworkXGraph]:
    """Whether a value is one."""
    networkx = sys.modules.get("networkx")
    return networkx is not None and isinstance(source, networkx.Graph)
