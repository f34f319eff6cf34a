from random import Random

from msgspec import json

from routerd.lab.measures.row import BLANK, Row


def test_seconds_are_written_as_json_writes_them():
    rng, row = Random(1), Row()
    edges = [10**power + off for power in range(19) for off in (-1, 0, 1)]
    drawn = [rng.randrange(10**9) * 10 ** rng.randrange(9) for _ in range(2_000)]
    for time in (*edges, *drawn, *(rng.randrange(10**15) for _ in range(2_000))):
        row.add_seconds(time)
        assert row.take() == b"," + json.encode(time / 10**9)


def test_cells_follow_each_other_and_nothing_is_an_empty_cell():
    row, long = Row(), "Zürich".encode() * 500
    row.add(b"i")
    row.add_ascii("d")
    for number in (0, BLANK, 2**63 - 1):
        row.add_number(number)
    row.add_seconds(BLANK)
    row.add_cell(long)
    assert row.take() == b"id,0,,9223372036854775807,," + long
