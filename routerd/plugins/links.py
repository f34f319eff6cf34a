"""The links that a plug-in is handed, and the price that it puts on them.

A link holds only its number, and reads the router's arrays when it is asked. So it is made once,
when a plug-in first needs it, and nothing has to keep it up to date.
"""

from collections.abc import Callable
from math import inf
from typing import Any

from routerd.plugins.mistakes import MisuseError
from routerd.router.journal import link_label
from routerd.routing.graph import Graph

_LEFT_OUT = -1.0
_INFINITY = inf


class Beliefs:
    """One router's graph, and its links as objects."""

    def __init__(self, graph: Graph, router: int) -> None:
        self.graph = graph
        self.router = router
        self.now = 0
        """By the router's clock, in ns."""
        self.names, self.heard = graph.names, graph.heard
        self.source, self.target = graph.source, graph.target
        self.capacity, self.available = graph.capacity, graph.available
        self.usable = graph.usable
        self.delay, self.metric = graph.delay, graph.metric
        self._links: list[Link | None] = [None] * graph.link_count

    def link(self, number: int) -> "Link":
        """The same object each time, so that a plug-in can use it as a key."""
        link = self._links[number]
        if link is None:
            link = self._links[number] = Link(self, number)
        return link


class Link:
    """See `routerd.Link`."""

    __slots__ = ("_beliefs", "_number")

    def __init__(self, beliefs: Beliefs, number: int) -> None:
        self._beliefs = beliefs
        self._number = number

    @property
    def name(self) -> str:
        return link_label(self.source, self.target, self._beliefs.graph.ordinal[self._number])

    @property
    def source(self) -> str:
        return self._beliefs.names[self._beliefs.source[self._number]]

    @property
    def target(self) -> str:
        return self._beliefs.names[self._beliefs.target[self._number]]

    @property
    def capacity(self) -> int:
        return self._beliefs.capacity[self._number]

    @property
    def available(self) -> int:
        return self._beliefs.available[self._number]

    @property
    def age(self) -> float:
        if not self._beliefs.heard or self._beliefs.source[self._number] == self._beliefs.router:
            return 0.0
        return (self._beliefs.now - self._beliefs.heard[self._number]) / 1e9

    @property
    def delay(self) -> float:
        return self._beliefs.delay[self._number] / 1e9

    @property
    def metric(self) -> float:
        return self._beliefs.metric[self._number]

    @property
    def colors(self) -> tuple[str, ...]:
        return self._beliefs.graph.colors.get(self._number, ())

    @property
    def srlgs(self) -> tuple[str, ...]:
        return self._beliefs.graph.srlgs.get(self._number, ())

    def __hash__(self) -> int:
        """Not the address, or a set of links would be in another order in each run."""
        return self._number

    def __deepcopy__(self, memo: object) -> "Link":
        return self

    def __repr__(self) -> str:
        return f"<Link {self.name}>"


class Prices:
    """A plug-in's costs, checked, and scaled as `cspf` scales metrics: 0.1 + 0.2 ties with 0.3."""

    def __init__(self, beliefs: Beliefs, cost: Callable[[Link], Any]) -> None:
        self._beliefs = beliefs
        self._cost = cost

    def of(self, number: int) -> float:
        """A link's price, which is below 0 if it is left out."""
        link = self._beliefs.link(number)
        cost = self._cost(link)
        if cost is None:
            return _LEFT_OUT
        try:
            price = cost if type(cost) is float else float(cost * 1.0)  # text would pass `float`
            price *= 1e9
            is_valid = price >= 0
        except (TypeError, ValueError, OverflowError):
            is_valid = False
        if not is_valid:
            raise MisuseError(
                f"the cost of {link.name} is {cost!r:.60}; give a number of 0 or more,"
                " or None to leave the link out",
                self._cost,
            )
        if price == _INFINITY:
            return _LEFT_OUT
        whole = (price + 0.5) // 1.0
        return whole if abs(price - whole) <= price * 1e-14 else price
