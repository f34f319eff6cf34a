"""A complete set of extremal routes to every router (Le Boudec, section 1.3), by label setting.

Candidates come out cheapest first, so one is extremal unless an earlier label is as wide. A route
with a loop is never wider than its own beginning, so none is kept.
"""

from routerd.routing.kernels.arrays import Floats, Ints
from routerd.routing.kernels.candidates import Candidates
from routerd.routing.kernels.labels import RouteTree
from routerd.routing.kernels.network import Network


class ExtremalBuilder:
    """Compares routes by cost and width; if `bidirectional`, by the width back too."""

    def __init__(
        self, network: Network, source: int, widths: Ints, costs: Floats, bidirectional: bool
    ) -> None:
        self.network = network
        self.widths = widths
        self.costs = costs
        self.bidirectional = bidirectional
        self.tree = RouteTree(network.router_count, source)
        self.candidates = Candidates(network.link_count + 1)
        self.work = 0
        self._offer_extensions(0)

    def advance(self, work: int) -> bool:
        """Do about this many steps, and say whether the tree is whole."""
        tree, candidates = self.tree, self.candidates
        self.work = work
        while candidates.waiting:
            if self.work <= 0:
                return False
            self.work -= 10
            best = candidates.pop()
            link, width = candidates.link[best], candidates.width[best]
            router, back = self.network.target[link], candidates.tiebreak[best]
            if not self._is_beaten(router, width, back):
                parent, cost = candidates.parent[best], candidates.cost[best]
                label = tree.extend(parent, link, router, width, cost)
                tree.return_width[label] = back
                self._offer_extensions(label)
        tree.resize(tree.count)
        return True

    def _offer_extensions(self, label: int) -> None:
        network, tree = self.network, self.tree
        near = tree.router[label]
        for port in range(network.first_port[near], network.first_port[near + 1]):
            link = network.link[port]
            width = min(tree.width[label], self.widths[link])
            back = min(tree.return_width[label], self.widths[link ^ 1]) if self.bidirectional else 0
            if width >= 0 and not self._is_beaten(network.neighbor[port], width, back):
                self.candidates.push(label, link, tree.cost[label] + self.costs[link], width, back)

    def _is_beaten(self, router: int, width: int, return_width: int) -> bool:
        tree = self.tree
        label = tree.newest[router]
        while label >= 0:
            self.work -= 1
            if tree.width[label] >= width and tree.return_width[label] >= return_width:
                return True
            if not self.bidirectional:  # the newest label is then the widest
                break
            label = tree.older[label]
        return False
