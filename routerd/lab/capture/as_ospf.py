"""Hellos and advertisements, as OSPF packets.

1. A hello lists the neighbour once it hears it. Its intervals are rounded up to whole seconds.
2. An advertisement is an update with the link's TE LSA. A link that is down withdraws its LSA.
3. An LSA's sequence number follows the advertisement's, and goes on rising after a restart.
4. News that a link has come up also carries the LSAs with its router's address and name.
"""

from routerd.packets import ospf
from routerd.packets.addresses import link_address, router_id
from routerd.packets.ipv4 import OSPF, Datagram
from routerd.packets.lsa import FIRST_SEQUENCE, MAX_AGE, Lsa, make_lsa
from routerd.packets.lsa_bodies import encode_body
from routerd.packets.translation import Translation, identity, link_key
from routerd.router.neighbors.adjacency import SESSION_BITS
from routerd.router.policy import AdjacencyPolicy
from routerd.topology.numbering import Numbering
from routerd.units import NEVER, SECOND
from routerd.wire.messages import Advertisement, Hello

_LINK_MASK = 0xFFFFFFFE
_LONGEST_INTERVAL, _LONGEST_DEAD = 0xFFFF, 0xFFFFFFFF


class _Versions:
    """What has been seen of one link's advertisements."""

    def __init__(self) -> None:
        self.last: Advertisement | None = None
        self.update = ospf.Update(())
        """The last one's. Flooding sends the same many times over."""
        self._news = (0, 0)  # the latest epoch, and its first sequence number
        self._starts: dict[int, int] = {}  # by incarnation
        self._highest = FIRST_SEQUENCE - 1

    def number(self, advertisement: Advertisement) -> int:
        """Rule 3."""
        start = self._starts.setdefault(advertisement.epoch >> SESSION_BITS, self._highest)
        self._highest = max(self._highest, start + advertisement.sequence)
        return start + advertisement.sequence

    def is_news(self, advertisement: Advertisement) -> bool:
        """Whether it is the first of the latest epoch."""
        if advertisement.epoch > self._news[0]:
            self._news = (advertisement.epoch, advertisement.sequence)
        return self._news == (advertisement.epoch, advertisement.sequence)


class AsOspf:
    """For one network. Each method takes the directed link on which its message is sent."""

    def __init__(
        self, numbering: Numbering, translation: Translation, adjacency: AdjacencyPolicy
    ) -> None:
        self._numbering = numbering
        self._translation = translation
        dead = NEVER if adjacency.hello is None else adjacency.dead
        self._interval = _seconds(adjacency.hello or NEVER, _LONGEST_INTERVAL)
        self._dead = _seconds(dead, _LONGEST_DEAD)
        self._versions = [_Versions() for _ in numbering.links]

    def hello(self, link: int, hello: Hello) -> Datagram:
        """Rule 1."""
        heard = (router_id(self._numbering.source[link ^ 1]),) if hello.echo else ()
        body = ospf.Hello(
            mask=_LINK_MASK, interval=self._interval, dead=self._dead, neighbors=heard
        )
        return self._datagram(link, body)

    def advertisement(self, link: int, advertisement: Advertisement) -> Datagram:
        """Rule 2."""
        versions = self._versions[advertisement.link]
        if advertisement != versions.last:
            versions.last = advertisement
            versions.update = ospf.Update(self._lsas(versions, advertisement))
        return self._datagram(link, versions.update)

    def _lsas(self, versions: _Versions, advertisement: Advertisement) -> tuple[Lsa, ...]:
        source = advertisement.source
        lsa = make_lsa(
            link_key(source, advertisement.link),
            versions.number(advertisement),
            encode_body(self._translation.link_body(advertisement)),
            age=0 if advertisement.up else MAX_AGE,
        )
        if not (versions.is_news(advertisement) and advertisement.up):
            return (lsa,)
        own = identity(source, advertisement.source_name).items()  # rule 4
        return lsa, *(make_lsa(key, FIRST_SEQUENCE, encode_body(body)) for key, body in own)

    def _datagram(self, link: int, body: ospf.Body) -> Datagram:
        packet = ospf.Packet(router_id(self._numbering.source[link]), body)
        return Datagram(link_address(link), ospf.ALL_ROUTERS, OSPF, ospf.encode_packet(packet))


def _seconds(duration: int, most: int) -> int:
    return min(-(-duration // SECOND), most)
