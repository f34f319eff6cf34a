import pytest

from routerd.errors import InputError
from routerd.gateway.area import Area
from routerd.packets.addresses import router_id
from routerd.packets.lsa_bodies import InformationBody, information_key, router_key
from routerd.packets.translation import link_key
from routerd.router.config import PortConfig
from routerd.wire.messages import Advertisement

ENDS = [(0, 1), (1, 0), (1, 2), (2, 1)]


def ports(ends):
    return [
        PortConfig(link=link, neighbor=far, neighbor_name="", capacity=100, limit=100, delay=0)
        for link, (_, far) in enumerate(ends)
    ]


def advertised(link, sequence=1, epoch=1, up=True, available=100):
    return Advertisement(
        link, sequence, epoch, up, available, None, *ENDS[link], "", "", 1, 100, 0, 1
    )


@pytest.fixture
def area():
    area = Area("ABC", ports(ENDS), at=0)
    lsas = area.follow([advertised(link) for link in range(4)])
    assert len(lsas) == 4 + 3 * 3
    assert lsas[information_key(router_id(2))] == InformationBody("C")
    return area


def test_change_of_load_touches_one_lsa(area):
    [(key, body)] = area.follow([advertised(2, sequence=2, available=40)]).items()
    assert (key, body.links[0].unreserved[7]) == (link_key(1, 2), 40)
    assert area.sequences == [1, 1, 2, 1]


def test_link_that_one_end_calls_down_goes_with_the_router_that_it_leaves_alone(area):
    changes = area.follow([advertised(2, sequence=2, epoch=2, up=False)])
    assert changes[link_key(1, 2)] is changes[link_key(2, 3)] is None
    assert changes[router_key(router_id(2))] is changes[information_key(router_id(2))] is None
    assert [link.id for link in changes[router_key(router_id(1))].links] == [
        router_id(1),
        router_id(0),
    ]
    assert None not in area.follow([advertised(2, sequence=3, epoch=3)]).values()


def test_dead_router_is_presented_alone(area):
    changes = area.forget()
    assert len(changes) == 13
    assert {key: body for key, body in changes.items() if body} == area.first()
    assert area.forget() == {}


def test_router_with_more_links_than_an_lsa_holds_is_refused():
    ends = [way for leaf in range(1, 5402) for way in ((0, leaf), (leaf, 0))]
    with pytest.raises(InputError, match="router hub has 5,401 links"):
        Area(["hub"] * 5402, ports(ends), at=0)
