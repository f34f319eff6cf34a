"""What our advertisements are in OSPF-TE. Captures and the gateway both say it this way.

1. A color named `bit0`, `bit1` and so on keeps its bit. The network's other colors take the
   lowest free bits, in the order of their names. Bits past 31 travel in the extended group.
2. A shared-risk group named by a 32-bit number keeps it. The others take the lowest free numbers
   from 1, in the order of their names.
3. Metrics are rounded to whole numbers and delays to microseconds, and both stop at the most
   that their fields hold. A metric above 0 never becomes 0.
4. Each directed link has a TE LSA of its own, whose instance is the link's number plus 1.
   Instance 0 gives the router's address.
"""

import re
from collections.abc import Iterable, Sequence
from itertools import count
from typing import Protocol

from routerd.errors import InputError
from routerd.packets.addresses import check_fit, link_address, router_id
from routerd.packets.lsa import LsaKey
from routerd.packets.lsa_bodies import (
    MAX_COST,
    TO_ROUTER,
    TO_STUB,
    InformationBody,
    LsaBody,
    RouterBody,
    RouterLink,
    information_key,
    te_key,
)
from routerd.packets.te import MAX_DELAY_US, MAX_METRIC, PRIORITIES, TeBody, TeLink
from routerd.units import MICROSECOND
from routerd.wire.messages import Advertisement, EngineeredAdvertisement

MAX_COLORS = 4096

_BIT = re.compile(r"bit(0|[1-9][0-9]{0,3})")
_NUMBER = re.compile(r"(0|[1-9][0-9]{0,9})")
_HOST_MASK = 0xFFFFFFFF


class ConfiguredLink(Protocol):
    """What is read of a `PortConfig`. A plain advertisement does not state the limit."""

    @property
    def limit(self) -> int: ...
    @property
    def colors(self) -> tuple[str, ...]: ...
    @property
    def srlgs(self) -> tuple[str, ...]: ...


class Translation:
    """For one network, given its directed links by number. One that does not fit is refused."""

    def __init__(self, router_count: int, links: Sequence[ConfiguredLink]) -> None:
        check_fit(router_count, len(links))
        self._limits = [link.limit for link in links]
        colors = {color for link in links for color in link.colors}
        if len(colors) > MAX_COLORS:
            raise InputError(
                f"the network has {len(colors):,} colors, but OSPF is given at most {MAX_COLORS:,}"
            )
        self.color_bits = _numbered(colors, _BIT, range(MAX_COLORS), first_free=0)
        srlgs = {srlg for link in links for srlg in link.srlgs}
        self.srlg_numbers = _numbered(srlgs, _NUMBER, range(2**32), first_free=1)

    def te_link(self, advertisement: Advertisement) -> TeLink:
        """A link's advertised state. One that is down is for the caller to withdraw."""
        link = advertisement.link
        limit, groups = self._limits[link], 0
        stronger: tuple[int, ...] = ()
        srlgs: tuple[int, ...] = ()
        if isinstance(advertisement, EngineeredAdvertisement):
            limit, stronger = advertisement.limit, advertisement.unreserved
            groups = sum({1 << self.color_bits[color] for color in advertisement.colors})
            srlgs = tuple(self.srlg_numbers[srlg] for srlg in advertisement.srlgs)
        return TeLink(
            id=router_id(advertisement.target),
            local=(link_address(link),),
            remote=(link_address(link ^ 1),),
            metric=_whole(advertisement.metric, MAX_METRIC),
            capacity=advertisement.capacity,
            reservable=limit,
            unreserved=(*(stronger or (limit,) * (PRIORITIES - 1)), advertisement.available),
            groups=groups,
            srlgs=srlgs,
            delay_us=min((advertisement.delay + MICROSECOND // 2) // MICROSECOND, MAX_DELAY_US),
        )

    def link_body(self, advertisement: Advertisement) -> TeBody:
        """The body of the LSA that `link_key` names."""
        return TeBody(links=(self.te_link(advertisement),))


def link_key(source: int, link: int) -> LsaKey:
    """Rule 4: names the TE LSA of a directed link, which starts at the router `source`."""
    return te_key(router_id(source), link + 1)


def identity(router: int, name: str) -> dict[LsaKey, LsaBody]:
    """The LSAs of a router that never change: its TE address, and its name."""
    address = router_id(router)
    return {te_key(address, 0): TeBody(address), information_key(address): InformationBody(name)}


def router_body(router: int, links: Iterable[Advertisement]) -> RouterBody:
    """A router LSA: the router's own address, and those of its links that are up."""
    own = RouterLink(TO_STUB, router_id(router), _HOST_MASK, 0)
    return RouterBody((own, *(_router_link(link) for link in links if link.up)))


def _router_link(link: Advertisement) -> RouterLink:
    cost = max(1, _whole(link.metric, MAX_COST))
    return RouterLink(TO_ROUTER, router_id(link.target), link_address(link.link), cost)


def _whole(metric: float, most: int) -> int:
    """Rule 3."""
    return min(max(round(metric), int(metric > 0)), most)


def _numbered(
    names: set[str], form: re.Pattern[str], allowed: range, first_free: int
) -> dict[str, int]:
    """Rules 1 and 2."""
    stated = {name: int(found[1]) for name in sorted(names) if (found := form.fullmatch(name))}
    kept = {name: number for name, number in stated.items() if number in allowed}
    taken = set(kept.values())
    free = (number for number in count(first_free) if number not in taken)
    return kept | dict(zip(sorted(names - kept.keys()), free, strict=False))
