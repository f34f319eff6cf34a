"""Up to K loop-free routes to every router, by Jia's label setting (section 3.1)."""

from routerd.routing.kernels.arrays import Ints, zeros
from routerd.routing.kernels.candidates import Candidates
from routerd.routing.kernels.labels import RouteTree
from routerd.routing.kernels.network import Network

LOTS = 2**31 - 1


class KPathsBuilder:
    """Keeps each router's first K labels: the widest, or else the shortest.

    Ties fall by lot, from a seed in `range(1, LOTS)`. In any fixed order, the K routes would share
    most of their links, and all sources would favour the same ones.
    """

    def __init__(
        self,
        network: Network,
        source: int,
        widths: Ints,
        k: int,
        by_width: bool,
        min_width: int,
        max_hops: int,
        seed: int,
    ) -> None:
        self.network = network
        self.widths = widths
        self.k = k
        self.by_width = by_width
        self.min_width = min_width
        self.max_hops = max_hops
        self.lot = seed
        self.tree = RouteTree(network.router_count, source)
        self.kept: Ints = zeros("i", network.router_count)
        self.candidates = Candidates(network.link_count + 1)
        self._offer_extensions(0)

    def advance(self, work: int) -> bool:
        """Do about this many steps, and say whether the tree is whole."""
        tree, candidates = self.tree, self.candidates
        while candidates.waiting:
            if work <= 0:
                return False
            work -= 10
            best = candidates.pop()
            parent, link = candidates.parent[best], candidates.link[best]
            router = self.network.target[link]
            if self.kept[router] < self.k:
                self.kept[router] += 1
                width = min(tree.width[parent], self.widths[link])
                self._offer_extensions(tree.extend(parent, link, router, width, 0.0))
                work -= tree.hops[parent]
        tree.resize(tree.count)
        return True

    def _offer_extensions(self, label: int) -> None:
        network, tree = self.network, self.tree
        if tree.hops[label] >= self.max_hops:
            return
        passed = self._mark_route(label)
        near = tree.router[label]
        for port in range(network.first_port[near], network.first_port[near + 1]):
            far, link = network.neighbor[port], network.link[port]
            if network.mark[far] == passed or self.kept[far] >= self.k:
                continue
            if self.widths[link] < self.min_width:
                continue
            self.lot = self.lot * 48271 % 2147483647  # Park and Miller's generator, modulo LOTS
            # The minor weight plays no part in the order, so the queue is not told it.
            if self.by_width:
                width = min(tree.width[label], self.widths[link])
                self.candidates.push(label, link, 0.0, width, self.lot)
            else:
                self.candidates.push(label, link, tree.hops[label], 0, self.lot)

    def _mark_route(self, label: int) -> int:
        passed = self.network.new_marks(1)
        self.network.mark[self.tree.router[label]] = passed
        while label > 0:
            label = self.tree.parent[label]
            self.network.mark[self.tree.router[label]] = passed
        return passed
