"""What the checkers know of the network, worked out from the scenario's text alone."""

from collections.abc import Container
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from routerd.wire.request import Terms

Document = dict[str, Any]


class ViolationError(Exception):
    """A promise has been broken."""


class Facts:
    """Lists named for a link's property are by directed link: 2k, and 2k + 1 for the way back."""

    def __init__(self, document: Document) -> None:
        routers, links = document["topology"]["routers"], document["topology"]["links"]
        self.names: list[str] = list(routers)
        self.buffer: list[int | None] = [site.get("buffer") for site in routers.values()]
        self.source = [self.names.index(name) for link in links for name in link["between"]]
        self.target = [self.source[link ^ 1] for link in range(len(self.source))]
        self.limit = [int(rate * link["reservable"]) for link in links for rate in link["capacity"]]
        self.colors = [set(link.get("colors", ())) for link in links for _ in range(2)]
        self.srlgs = [set(link.get("srlgs", ())) for link in links for _ in range(2)]
        self.leaving = [
            [link for link, source in enumerate(self.source) if source == router]
            for router in range(len(self.names))
        ]
        """By router, its links in order of port."""
        self.flooding: Document = document["flooding"]
        self.rounds_down = bool(document["routing"].get("levels"))
        """Whether the algorithm takes links to be narrower than they are advertised."""
        self.signalling: Document = document["signalling"]
        self._sound: dict[tuple[int, ...], list[int]] = {}

    def routers_on(self, route: tuple[int, ...]) -> list[int]:
        """The routers along a route, which must be unbroken and pass none twice."""
        if route in self._sound:
            return self._sound[route]
        routers = [self.source[route[0]], *(self.target[link] for link in route)]
        if routers[:-1] != [self.source[link] for link in route]:
            raise ViolationError(f"the route {route} has a gap")
        if len(set(routers)) < len(routers):
            raise ViolationError(f"the route {route} has a loop")
        self._sound[route] = routers
        return routers

    def allows(self, terms: "Terms | None", link: int) -> bool:
        """Whether a call's colors let it use a link."""
        colors = self.colors[link]
        return terms is None or (
            colors.isdisjoint(terms.exclude)
            and colors.issuperset(terms.include_all)
            and not (terms.include_any and colors.isdisjoint(terms.include_any))
        )

    def risks(self, route: tuple[int, ...]) -> set[object]:
        """The two-way links of a route, and their groups."""
        return {risk for link in route for risk in (link // 2, *self.srlgs[link])}

    def reached(self, router: int, links: Container[int]) -> list[int]:
        """The routers that these links lead to from one, itself included."""
        reached = [router]
        for near in reached:
            reached += {self.target[k] for k in self.leaving[near] if k in links}.difference(
                reached
            )
        return reached
