"""The cheapest route where nearly full links are dear: A*, guided by the hops that are left.

1. A link costs 1, plus the price 1.5 exp((b - x) ÷ (0.5 √(C m))), for a call of b, an estimate of
   x available, a limit of C and a mean call of m. A two-way call also pays the price back.
2. Far from full, prices vanish. So a link costs up to a thousandth more by its load, and equal
   routes still share the calls.
3. The router's own links are exact, and so is a link that it has had no advertisement of.
4. What a view adds to the advertised amount, for one call, is added to the estimate too.
5. A link is left out if the call is sure not to fit. A wary search also leaves it out if the call
   does not fit the estimate.
6. A route's toll is the sum of its prices, less what they would be if its links were empty.
"""

from collections.abc import Set
from math import e

from routerd.routing.kernels.arrays import Floats, Ints, Links, zeros
from routerd.routing.kernels.beliefs import Beliefs
from routerd.routing.kernels.candidates import Candidates
from routerd.routing.kernels.network import Network

_E = e
_PRICE = 1.5
_REACH = 0.5
_STEEPEST = 20.0  # a greater exponent would leave a hop's cost to rounding
_LOAD_COST = 0.001
_MOST_HOPS_KEPT = 250_000


class Priced:
    """Searches one network, for any of its routers."""

    def __init__(self, network: Network, limits: Ints) -> None:
        self.network = network
        self.limits = limits
        self.candidates = Candidates(network.link_count + 1)
        self.cost: Floats = zeros("d", network.router_count)
        self.via: Ints = zeros("i", network.router_count)
        self.hops_by_destination: dict[int, Ints] = {}

    def prepare(
        self, beliefs: Beliefs, now: int, source: int, rate: int, back: int, mean_call: float
    ) -> None:
        """The searches and tolls that follow are for a call of this rate, out and back."""
        self.beliefs, self.now, self.source = beliefs, now, source
        self.rate, self.back, self.mean_call = rate, back, mean_call

    def route(self, destination: int, avoid: Set[int], is_wary: bool) -> Links | None:
        """The cheapest route."""
        network, candidates = self.network, self.candidates
        self.avoid, self.is_wary = avoid, is_wary
        self.hops_left = self.hops_to(destination)
        if self.hops_left[self.source] < 0:
            return None
        self.reached = network.new_marks(2)  # and one more is settled
        candidates.made = candidates.waiting = 0
        candidates.push(self.source, -1, 0.0, 0, 0)
        self.cost[self.source] = 0.0
        while candidates.waiting:
            near = candidates.parent[candidates.pop()]
            if near == destination:
                return self._links(destination)
            if network.mark[near] <= self.reached:
                network.mark[near] = self.reached + 1
                self._relax(near)
        return None

    def toll(self, links: Links) -> float:
        """Rule 6."""
        total = 0.0
        for link in links:
            total += self._toll(link, self.rate)
            if self.back:
                total += self._toll(link ^ 1, self.back)
        return total

    def hops_to(self, destination: int) -> Ints:
        """The fewest links from each router to this one, whatever the load."""
        kept = self.hops_by_destination
        if destination not in kept:
            if len(kept) * self.network.router_count > _MOST_HOPS_KEPT:
                kept.clear()
            kept[destination] = self.network.hops_from(destination)
        return kept[destination]

    def _relax(self, near: int) -> None:
        network, avoiding = self.network, len(self.avoid) > 0
        for port in range(network.first_port[near], network.first_port[near + 1]):
            far, link = network.neighbor[port], network.link[port]
            is_reached, cost = network.mark[far] == self.reached, self.cost[near] + 1.0
            if network.mark[far] > self.reached or (is_reached and cost >= self.cost[far]):
                continue
            if avoiding and link in self.avoid:
                continue
            out = self._charge(link, self.rate)
            back = self._charge(link ^ 1, self.back) if self.back else 0.0
            cost += out + back
            if out < 0 or back < 0 or (is_reached and cost >= self.cost[far]):
                continue
            network.mark[far], self.cost[far], self.via[far] = self.reached, cost, link
            left = self.hops_left[far]
            self.candidates.push(far, link, cost + float(left), -left, 0)

    def _charge(self, link: int, rate: int) -> float:
        """Rules 1, 2 and 5: what a link costs beyond its hop, or -1 if it is left out."""
        most = self.network.available[link]
        if not self._is_exact(link):
            most = min(self.beliefs.most(self.now, link), self.limits[link] - self._added(link))
            most += self._added(link)
        if most < rate:
            return -1.0
        expected = self._expected(link)
        if self.is_wary and expected < float(rate):
            return -1.0
        load = max(0.0, 1.0 - expected / float(max(self.limits[link], 1)))
        return self._price(link, rate, expected) + _LOAD_COST * load

    def _toll(self, link: int, rate: int) -> float:
        when_empty = self._price(link, rate, float(self.limits[link]))
        return self._price(link, rate, self._expected(link)) - when_empty

    def _price(self, link: int, rate: int, available: float) -> float:
        reach = _REACH * max(1.0, float(self.limits[link]) * self.mean_call) ** 0.5
        price: float = _PRICE * _E ** min((float(rate) - available) / reach, _STEEPEST)
        return price

    def _expected(self, link: int) -> float:
        """Rules 3 and 4."""
        if self._is_exact(link):
            return float(self.network.available[link])
        return self.beliefs.estimate(self.now, link) + float(self._added(link))

    def _is_exact(self, link: int) -> bool:
        return self.network.source[link] == self.source or self.beliefs.advertised.at[link] < 0

    def _added(self, link: int) -> int:
        return self.network.available[link] - self.beliefs.advertised.available[link]

    def _links(self, router: int) -> Links:
        backwards = []
        while router != self.source:
            backwards.append(self.via[router])
            router = self.network.source[self.via[router]]
        return tuple(backwards[::-1])
