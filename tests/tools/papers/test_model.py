from itertools import combinations
from random import Random

import numpy as np
import pytest

from routerd import load_topology
from routerd.routing.algorithm import NO_LINKS
from routerd.routing.catalog import create
from routerd.routing.ibf import IbfOptions
from routerd.topology.numbering import Numbering
from routerd.wire.request import Request
from tests.playing import ROOT
from tools.papers import relaxations
from tools.papers.model import calls, ibf, trees


def test_model_shares_no_code_with_routerd():
    sources = [path.read_text() for path in (ROOT / "tools/papers/model").glob("*.py")]
    lines = [line for text in sources for line in text.splitlines()]
    imported = {line.split()[1] for line in lines if line.startswith(("from ", "import "))}
    own = {name for name in imported if name.startswith(("routerd", "tools"))}
    assert own == {"tools.papers.model.ibf"}


@pytest.mark.parametrize("criterion", ["widest-shortest", "shortest-delay"])
def test_router_finds_as_good_a_route_as_the_papers_search_for_each_rate(criterion):
    rng, (network, _) = Random(1), relaxations.mci()
    graph, routed = Numbering(load_topology("mci")).new_graph(), 0
    for _ in range(150):
        for link, capacity in enumerate(graph.capacity):
            graph.available[link] = rng.randint(1, capacity // 8)
        source, destination = rng.sample(range(graph.router_count), 2)
        rate, burst, bound = rng.randint(10**6, 5 * 10**6), rng.randint(4_000, 20_000), 0.09
        request = Request(destination, rate, 0, burst, int(bound * 1e9))
        ours = create(IbfOptions(criterion=criterion), graph, source, rng).select(request, NO_LINKS)
        widths = np.array(graph.available, float)
        call = ibf.Call(source, destination, rate, 8 * burst, bound)
        rates, by_delay = np.unique(widths)[::-1], criterion == "shortest-delay"
        found = ibf.search(network, widths, rates, call, by_delay)
        assert bool(found.links) == (ours is not None)
        if ours is not None:
            routed += 1
            assert len(found.links) == len(ours.links)
            assert widths[found.links].min() == widths[list(ours.links)].min()
    assert 30 < routed < 150


def test_one_link_blocks_as_erlang_says():
    rng, at, arrivals = Random(1), 0.0, []
    network = ibf.Network(np.array([0, 1]), np.array([1, 0]), np.array([3.5e6] * 2), np.zeros(2))
    while len(arrivals) < 4_000:
        at += rng.expovariate(2)
        arrivals.append((at, rng.expovariate(1), ibf.Call(0, 1, 1e6, 0, 1)))
    outcome = calls.play(network, arrivals, 10, False, [], rng)
    assert outcome.blocking == pytest.approx(4 / 19, abs=0.03)  # 2 erlangs on 3 circuits


@pytest.mark.parametrize("seed", range(3))
def test_skipping_trees_loses_none(seed):
    rng = Random(seed)
    pairs = rng.sample(list(combinations(range(8), 2)), 16)
    links = [trees.Link(*pair, *(rng.randrange(1, 2**16) for _ in range(3))) for pair in pairs]
    computed = 0
    for first in (link.first_width for link in links):
        found = list(trees.trees_within(links, 0, first))
        every = {
            trees.shortest_tree(
                [k for k in links if k.first_width >= first and k.second_width >= second], 0
            )
            for second in (*(link.second_width for link in links), 2**16)
        }
        assert (set(found), len(found)) == (every, len(every))
        computed += len(found)
    assert trees.share_computed(links, 0) == computed / 16**2
