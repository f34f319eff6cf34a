"""Notes each advertisement that a database installs, for age-aware routing.

Every router has the same flooding policy, so it can work out the band within which a link will
stay silent. A scope that thins advertisements may drop the next one, and then silence says nothing.
"""

from array import array

from msgspec import UNSET
from msgspec.structs import replace

from routerd.router.commands import SetFlooding
from routerd.router.link_state.trigger import Trigger
from routerd.router.policy import FloodingPolicy
from routerd.routing.graph import Graph
from routerd.routing.kernels.beliefs import Advertised

_NO_TRIGGER = FloodingPolicy(trigger=None)


class Listener:
    """Keeps `advertised` up to date with a database's graph, epochs and sequence numbers."""

    def __init__(
        self, policy: FloodingPolicy, graph: Graph, epoch: memoryview, sequence: memoryview
    ) -> None:
        self.advertised = Advertised(graph.link_count, policy.hold_down)
        self._policy = policy
        self._graph = graph
        self._epoch, self._sequence = epoch, sequence
        self._noted_epoch, self._noted_sequence = array("q", epoch), array("q", sequence)
        self._triggers: dict[tuple[int, int], Trigger] = {}

    def hear(self, now: int, link: int) -> None:
        """Note the link's advertisement, unless it is the one that was noted last."""
        epoch, sequence = self._epoch[link], self._sequence[link]
        if sequence != self._noted_sequence[link] or epoch != self._noted_epoch[link]:
            self._noted_epoch[link], self._noted_sequence[link] = epoch, sequence
            self.advertised.note(now, link, self._graph.available[link])
            self._draw_band(link)

    def set_flooding(self, change: SetFlooding) -> None:
        """The operator has changed the policy of every router."""
        if change.hold_down is not UNSET:
            self.advertised.hold_down = change.hold_down
        if change.trigger is not UNSET and change.trigger != self._policy.trigger:
            self._policy = replace(self._policy, trigger=change.trigger)
            self._triggers.clear()
            for link in range(self._graph.link_count):
                self._draw_band(link)

    def _draw_band(self, link: int) -> None:
        graph = self._graph
        size = graph.capacity[link], graph.limit.get(link, graph.capacity[link])
        trigger = self._triggers.get(size)
        if trigger is None:
            if len(self._triggers) > graph.link_count:  # only a liar keeps changing a link's size
                self._triggers.clear()
            policy = self._policy if self._policy.scope == "flood" else _NO_TRIGGER
            trigger = self._triggers[size] = Trigger(policy, *size)
        trigger.advertised(graph.available[link])
        self.advertised.set_band(link, trigger.low, trigger.high)
