"""Labels: what a search knows of each way to reach a router. Label 0 is the source itself."""

from routerd.routing.kernels.arrays import Floats, Ints, Links, blanks, resized, zeros
from routerd.units import UNLIMITED


class Labels:
    """Hops and width by label, with a list through each router's labels, newest first."""

    def __init__(self, router_count: int, source: int) -> None:
        self.count = 0
        self.room = router_count
        self.newest = blanks("i", router_count)
        self.older: Ints = zeros("i", self.room)
        self.router: Ints = zeros("i", self.room)
        self.hops: Ints = zeros("i", self.room)
        self.width: Ints = zeros("q", self.room)
        self.add(source, 0, UNLIMITED)

    def add(self, router: int, hops: int, width: int) -> int:
        """Give a router a new label."""
        label = self.count
        if label == self.room:
            self.resize(2 * label)
        self.count += 1
        self.older[label] = self.newest[router]
        self.newest[router] = label
        self.router[label] = router
        self.hops[label] = hops
        self.width[label] = width
        return label

    def resize(self, room: int) -> None:
        """Have room for just this many labels."""
        if room != self.room:
            self.room = room
            self.older = resized(self.older, room)
            self.router = resized(self.router, room)
            self.hops = resized(self.hops, room)
            self.width = resized(self.width, room)

    def sizes_at(self, router: int) -> list[tuple[int, int]]:
        """The hops and width of each of a router's labels, oldest first."""
        sizes = []
        label = self.newest[router]
        while label >= 0:
            sizes.append((self.hops[label], self.width[label]))
            label = self.older[label]
        sizes.reverse()
        return sizes


class RouteTree(Labels):
    """Labels that each stand for one route: their parent's route, and one more link."""

    def __init__(self, router_count: int, source: int) -> None:
        Labels.__init__(self, router_count, source)
        self.parent: Ints = zeros("i", self.room)
        self.link: Ints = zeros("i", self.room)
        self.cost: Floats = zeros("d", self.room)
        self.return_width: Ints = zeros("q", self.room)
        self.return_width[0] = UNLIMITED

    def extend(self, parent: int, link: int, router: int, width: int, cost: float) -> int:
        """Add the route that follows the parent's and then this link, to this router."""
        label = self.add(router, self.hops[parent] + 1, width)
        self.parent[label] = parent
        self.link[label] = link
        self.cost[label] = cost
        return label

    def resize(self, room: int) -> None:
        if room != self.room:
            Labels.resize(self, room)
            self.parent = resized(self.parent, room)
            self.link = resized(self.link, room)
            self.cost = resized(self.cost, room)
            self.return_width = resized(self.return_width, room)

    def routes_to(self, router: int) -> list[tuple[Links, int]]:
        """Each route to a router, with its width, oldest first."""
        routes = []
        label = self.newest[router]
        while label > 0:
            routes.append((self._links(label), self.width[label]))
            label = self.older[label]
        routes.reverse()
        return routes

    def _links(self, label: int) -> Links:
        links = []
        while label > 0:
            links.append(self.link[label])
            label = self.parent[label]
        links.reverse()
        return tuple(links)
