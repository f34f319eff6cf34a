"""One router's database, as the LSAs of an OSPF-TE area. It does no I/O.

1. A link is presented while the router would route over it: both its ends advertise it as up.
2. A router is presented while it has such a link. The gateway's own always is.
"""

from collections import Counter
from collections.abc import Iterable, Sequence

from routerd.errors import InputError
from routerd.packets.addresses import router_id
from routerd.packets.lsa import LsaKey
from routerd.packets.lsa_bodies import LsaBody, router_key
from routerd.packets.translation import Translation, identity, link_key, router_body
from routerd.router.config import PortConfig
from routerd.wire.messages import Advertisement

MAX_DEGREE = 5_400
"""A router LSA takes 12 bytes a link, and must fit an IP datagram."""

Changes = dict[LsaKey, LsaBody | None]


class Area:
    """Follows the database of the router `at`, and says which LSAs change with it."""

    def __init__(self, names: Sequence[str], links: Sequence[PortConfig], at: int) -> None:
        self.translation = Translation(len(names), links)
        for router, degree in Counter(link.neighbor for link in links).most_common(1):
            if degree > MAX_DEGREE:
                cause = f"router {names[router]} has {degree:,} links"
                raise InputError(f"{cause}, but an OSPF router can have at most {MAX_DEGREE:,}")
        self.epochs = [0] * len(links)
        self.sequences = [0] * len(links)
        """Which advertisement of each link has been seen."""
        self._names = names
        self._at = at
        self._sources = [links[link.link ^ 1].neighbor for link in links]
        self._up: dict[int, Advertisement] = {}
        self._presented: list[dict[int, Advertisement]] = [{} for _ in names]

    def first(self) -> Changes:
        """The LSAs of an empty database."""
        return self._router_lsas(self._at)

    def follow(self, news: Iterable[Advertisement], forgotten: Iterable[int] = ()) -> Changes:
        """The LSAs that may be changed by new advertisements, and by the loss of old ones."""
        touched: dict[int, bool] = {}  # by link, whether more than its load has changed
        for link in forgotten:
            self._note(link, 0, 0, touched)
        for advertisement in news:
            self._note(advertisement.link, advertisement.epoch, advertisement.sequence, touched)
            if advertisement.up:
                self._up[advertisement.link] = advertisement
        changes = {link_key(self._sources[link], link): self._present(link) for link in touched}
        for router in sorted({self._sources[link] for link in touched if touched[link]}):
            changes |= self._router_lsas(router)
        return changes

    def forget(self) -> Changes:
        """The router has died, and its database with it."""
        return self.follow((), [link for link, known in enumerate(self.sequences) if known])

    def _note(self, link: int, epoch: int, sequence: int, touched: dict[int, bool]) -> None:
        if epoch != self.epochs[link]:
            touched[link] = touched[link ^ 1] = True
        touched.setdefault(link, False)
        self.epochs[link], self.sequences[link] = epoch, sequence
        self._up.pop(link, None)

    def _present(self, link: int) -> LsaBody | None:
        """Rule 1."""
        presented = self._presented[self._sources[link]]
        if link in self._up and link ^ 1 in self._up:
            presented[link] = self._up[link]
            return self.translation.link_body(self._up[link])
        presented.pop(link, None)
        return None

    def _router_lsas(self, router: int) -> Changes:
        """Rule 2."""
        links = self._presented[router]
        body = router_body(router, (links[link] for link in sorted(links)))
        lsas: Changes = {router_key(router_id(router)): body}
        lsas.update(identity(router, self._names[router]))
        return lsas if links or router == self._at else dict.fromkeys(lsas)
