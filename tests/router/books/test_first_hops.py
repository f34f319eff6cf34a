from random import Random

import pytest

from routerd.router.books.first_hops import FirstHops
from routerd.router.books.hop import new_hop


@pytest.mark.parametrize("calls", [3, 40, 700])
def test_table_of_first_hops_behaves_as_a_dict(calls):
    rng, table, model = Random(calls), FirstHops(), {}
    for attempt in range(5_000):
        call = f"c{rng.randrange(calls)}"
        hop, step = new_hop(call, attempt, 0, 1, 1, 0, 0, 7), rng.random()
        if step < 0.5:
            assert table.add(hop) == (model.setdefault(call, hop) is hop)
        elif call in model and step < 0.6:
            table.replace(hop)
            model[call] = hop
        elif call in model:
            table.remove(call)
            del model[call]
        assert (table.get(call), len(table)) == (model.get(call), len(model))
    assert table.in_order() == list(model.values())
    assert all(table.get(call) is hop for call, hop in model.items())


def test_call_that_is_not_held_cannot_be_removed():
    with pytest.raises(KeyError):
        FirstHops().remove("c")
