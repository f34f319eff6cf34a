from types import SimpleNamespace

import pytest

from routerd.errors import InputError
from routerd.packets import addresses
from routerd.packets.ipv4 import dotted
from routerd.packets.translation import Translation, router_body
from routerd.wire.messages import Advertisement, engineered


def configured(colors=(), srlgs=()):
    return SimpleNamespace(limit=800, colors=colors, srlgs=srlgs)


def advertised(delay=1_500_400, metric=2.6, up=True):
    return Advertisement(1, 1, 1, up, 300, None, 1, 0, "B", "A", 1, 1000, delay, metric)


def test_plan_stays_within_its_block():
    assert dotted(addresses.router_id(0)) == "198.18.0.1"
    assert dotted(addresses.router_id(addresses.MAX_ROUTERS - 1)) == "198.18.255.254"
    assert dotted(addresses.link_address(0)) == "198.19.0.2"
    assert dotted(addresses.link_address(2 * addresses.MAX_LINKS - 1)) == "198.19.255.253"
    for number in range(1000):
        router, link = addresses.router_id(number), addresses.link_address(number)
        assert addresses.router_number(router) == number
        assert addresses.link_address(number ^ 1) == link ^ 1
        assert {router % 256, link % 256}.isdisjoint({0, 255})
    assert addresses.router_number(addresses.link_address(0)) is None


@pytest.mark.parametrize(("routers", "links"), [(65_025, 2), (2, 64_514)])
def test_network_that_does_not_fit_is_refused(routers, links):
    addresses.check_fit(65_024, 64_512)
    with pytest.raises(InputError, match="65,024 routers and 32,256 links"):
        addresses.check_fit(routers, links)


def test_plain_advertisement_takes_its_limit_from_the_network():
    link = Translation(2, [configured()] * 2).te_link(advertised())
    assert (link.capacity, link.reservable, link.unreserved) == (1000, 800, (800,) * 7 + (300,))
    assert (link.metric, link.delay_us) == (3, 1500)
    assert [dotted(a) for a in (link.id, *link.local, *link.remote)] == [
        "198.18.0.1",
        "198.19.0.3",
        "198.19.0.2",
    ]


def test_numbered_groups_keep_their_numbers_and_others_take_free_ones():
    colors, srlgs = ("red", "bit0", "blue", "bit40", "bit01"), ("duct", "1", "007", "4294967296")
    translation = Translation(2, [configured(colors[:2], srlgs), configured(colors[2:])])
    assert translation.color_bits == {"bit0": 0, "bit01": 1, "blue": 2, "red": 3, "bit40": 40}
    assert translation.srlg_numbers == {"1": 1, "007": 2, "4294967296": 3, "duct": 4}
    left = (700, 700, 600, 600, 500, 500, 400)
    link = translation.te_link(engineered(advertised(), 700, left, ("red", "bit40"), ("duct",)))
    assert (link.groups, link.srlgs, link.unreserved) == (1 << 40 | 8, (4,), (*left, 300))


def test_values_stop_at_the_ends_of_their_fields():
    translation = Translation(2, [configured()] * 2)
    huge = advertised(delay=10**12, metric=1e15)
    link = translation.te_link(huge)
    assert (link.metric, link.delay_us) == (2**32 - 1, 2**24 - 1)
    assert translation.te_link(advertised(metric=0.2)).metric == 1
    body = router_body(1, [huge, advertised(metric=0), advertised(up=False)])
    assert [link.cost for link in body.links] == [0, 65_535, 1]
