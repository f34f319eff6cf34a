"""Notes each advertisement that a database installs, for age-aware routing.

Every router has the same flooding policy, so it can work out the band within which a link will
stay silent. A scope that thins advertisements may drop the next one, and then silence says nothing.
"""

from routerd.router.policy import FloodingPolicy
from routerd.router.trigger import Trigger
from routerd.routing.graph import Graph
from routerd.routing.kernels.beliefs import Advertised

_NO_TRIGGER = FloodingPolicy(trigger=None)


class Listener:
    """Keeps `advertised` up to date with a graph."""

    def __init__(self, policy: FloodingPolicy, graph: Graph) -> None:
        self.advertised = Advertised(graph.link_count, policy.hold_down)
        self._policy = policy if policy.scope == "flood" else _NO_TRIGGER
        self._graph = graph
        self._triggers: dict[tuple[int, int], Trigger] = {}

    def hear(self, now: int, link: int) -> None:
        """The graph has just been given an advertisement of this link."""
        graph = self._graph
        available, capacity = graph.available[link], graph.capacity[link]
        size = capacity, graph.limit.get(link, capacity)
        trigger = self._triggers.get(size)
        if trigger is None:
            if len(self._triggers) > graph.link_count:  # only a liar keeps changing a link's size
                self._triggers.clear()
            trigger = self._triggers[size] = Trigger(self._policy, *size)
        trigger.advertised(available)
        self.advertised.note(now, link, available, trigger.low, trigger.high)
