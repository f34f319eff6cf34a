from random import Random

import pytest

import routerd
from routerd.runtime.spread.partition import partition
from routerd.topology.numbering import Numbering


def neighbours_of(topology):
    ports = Numbering(routerd.load_topology(topology)).ports
    return [[port.neighbor for port in own] for own in ports]


def shuffled(neighbours, seed):
    new = list(range(len(neighbours)))
    Random(seed).shuffle(new)
    renumbered = {new[old]: [new[other] for other in own] for old, own in enumerate(neighbours)}
    return [renumbered[router] for router in range(len(new))]


def crossing(neighbours, shares):
    home = {router: number for number, share in enumerate(shares) for router in share}
    return sum(home[r] != home[other] for r in home for other in neighbours[r]) // 2


@pytest.mark.parametrize(("shares", "least"), [(2, 64), (4, 128)])
def test_torus_is_cut_evenly_across_the_fewest_links(shares, least):
    torus = neighbours_of("torus:32x32")
    cut = partition(torus, shares)
    assert [len(share) for share in cut] == [1024 // shares] * shares
    assert crossing(torus, cut) == least


def test_few_links_cross_however_the_routers_are_numbered():
    ring, torus = shuffled(neighbours_of("ring:60"), 1), shuffled(neighbours_of("torus:32x32"), 1)
    assert crossing(ring, partition(ring, 5)) == 5
    assert crossing(torus, partition(torus, 2)) <= 2 * 64  # a cut at random crosses 1,024


def test_every_router_is_in_one_share_and_no_share_is_empty():
    rng = Random(1)
    for _ in range(200):
        neighbours = [[] for _ in range(rng.randint(2, 20))]
        for _ in range(rng.randrange(40)):  # with islands, hubs and parallel links
            one, other = rng.sample(range(rng.randint(2, len(neighbours))), 2)
            neighbours[one].append(other)
            neighbours[other].append(one)
        count = rng.randint(1, len(neighbours))
        shares = partition(neighbours, count)
        assert sorted(router for share in shares for router in share) == [*range(len(neighbours))]
        assert len(shares) == count
        assert all(shares)


def test_router_with_many_links_counts_for_more():
    neighbours = neighbours_of("powerlaw:500:2.9")
    loads = [sum(1 + len(neighbours[r]) for r in share) for share in partition(neighbours, 3)]
    assert max(loads) - min(loads) <= 2 * (1 + max(map(len, neighbours)))
