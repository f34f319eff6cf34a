from types import SimpleNamespace

import pytest

from routerd.results.sweep.names import name_of


@pytest.mark.parametrize(
    ("key", "name"),
    [
        ("traffic.0.load", "Offered load"),
        ("traffic.0.load+traffic.1.load", "Offered load"),
        ("flooding.period+routing.period", "Update period and recomputation period"),
        ("traffic.2.hold.exponential", "Mean holding time"),
        ("traffic.0.hold.pareto.shape", "Holding time, pareto shape"),
        ("routing.my_weight", "Routing my weight"),
        ("topology", "Topology"),
    ],
)
def test_every_key_has_a_name_in_words(key, name):
    assert name_of(key, SimpleNamespace(keys=[key], labels={})) == name


def test_keys_that_would_share_a_name_are_told_apart():
    index = SimpleNamespace(keys=["traffic.0.load", "traffic.1.load"], labels={})
    assert name_of("traffic.1.load", index) == "Offered load, traffic.1.load"
