from random import Random

import pytest

from routerd.lab.measures import row_order
from routerd.lab.measures.row_order import RowOrder


@pytest.mark.parametrize("in_memory", [7, 1_000, 100_000])
def test_rows_come_back_whole_in_the_order_of_their_serials(in_memory, monkeypatch, tmp_path):
    monkeypatch.setattr(row_order, "_ROWS_IN_MEMORY", in_memory)
    rng, order = Random(1), RowOrder()
    order.folder = tmp_path
    parts = {
        serial: (rng.randbytes(rng.choice([1, 9, 300])), rng.randbytes(rng.randrange(4)))
        for serial in [*rng.sample(range(9_000), 3_000), 2**40]
    }
    parts[9_001] = (b"\0" * 70_000, b"\n")
    for serial, (first, rest) in parts.items():
        row = order.start(serial)
        row.add(first)
        order.split()
        row.add(rest)
        order.end()
    found = [pair for block in order.blocks() for pair in zip(*block, strict=True)]
    assert found == [(first + rest, first) for _, (first, rest) in sorted(parts.items())]
    assert not list(tmp_path.iterdir())


def test_no_rows_give_no_block():
    assert not list(RowOrder().blocks())
