"""How far news of bandwidth travels: the schemes of Jia, Nikolaidis and Gburzynski, section 3.

The origin applies its scope just as every other router does. News of the topology bypasses it.
"""

from collections.abc import Sequence

from routerd.router.config import RouterConfig
from routerd.routing.graph import Graph, zeros
from routerd.seeds import stream
from routerd.wire.messages import Advertisement

_PARTS = 10**9  # a coefficient in whole parts, so that ⌈k·a⌉ is exact


class Scope:
    """Thins the news of bandwidth. This base lets every neighbour have everything."""

    def __init__(self, config: RouterConfig, graph: Graph) -> None:
        self._all = tuple(range(len(config.ports)))

    def ports(self, advertisement: Advertisement) -> Sequence[int]:
        """The ports that this new advertisement may leave by."""
        return self._all


class DeterministicReduction(Scope):
    """DFR: forward a link's k-th advertisement only if ⌈k·a⌉ > ⌈(k−1)·a⌉."""

    def __init__(self, config: RouterConfig, graph: Graph) -> None:
        super().__init__(config, graph)
        self._share = round(config.flooding.coefficient * _PARTS)
        self._seen = zeros("q", config.link_count)

    def ports(self, advertisement: Advertisement) -> Sequence[int]:
        k = self._seen[advertisement.link] = self._seen[advertisement.link] + 1
        return self._all if -k * self._share // _PARTS < -(k - 1) * self._share // _PARTS else ()


class ProbabilisticReduction(Scope):
    """PFR: forward to each neighbour with probability a."""

    def __init__(self, config: RouterConfig, graph: Graph) -> None:
        super().__init__(config, graph)
        self._share = config.flooding.coefficient
        self._rng = stream(config.seed, "pfr", config.number)

    def ports(self, advertisement: Advertisement) -> Sequence[int]:
        return [port for port in self._all if self._rng.random() < self._share]


class HopThreshold(Scope):
    """HDT: a neighbour that is not near the origin gets only every second advertisement.

    Distance comes from the database, since the first copy to arrive may have come a long way.
    """

    def __init__(self, config: RouterConfig, graph: Graph) -> None:
        super().__init__(config, graph)
        self._graph = graph
        self._neighbors = [port.neighbor for port in config.ports]
        self._threshold = config.flooding.hop_threshold
        self._version = -1
        self._near: dict[int, list[int]] = {}  # by origin, the ports whose neighbour is near it

    def ports(self, advertisement: Advertisement) -> Sequence[int]:
        if advertisement.sequence % 2:
            return self._all
        if self._version != self._graph.version:
            self._measure()
        return self._near.get(advertisement.source, ())

    def _measure(self) -> None:
        self._version = self._graph.version
        self._near = {}
        for port, neighbor in enumerate(self._neighbors):
            for origin, hops in enumerate(self._graph.hops_from(neighbor)):
                if 0 <= hops < self._threshold:
                    self._near.setdefault(origin, []).append(port)


SCOPES: dict[str, type[Scope]] = {
    "dfr": DeterministicReduction,
    "pfr": ProbabilisticReduction,
    "hdt": HopThreshold,
}
"""Plain flooding needs none."""
