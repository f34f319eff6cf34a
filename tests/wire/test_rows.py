from random import Random

import pytest
from msgspec import msgpack
from msgspec.structs import replace

from routerd.wire.messages import Advertisement, Bundle, LoadUpdate
from routerd.wire.rejection import RejectedError
from routerd.wire.rows import RowWriter, messages_in
from tools.fuzz.bench import MEGA, THEIR_SESSION, Bench, rows_of

LINK = Advertisement(2**31 - 1, 2**62, 128, True, 0, None, 0, 1, "Zürich", "", 1, 127, 2**62, 1e18)


def test_rows_read_back_as_the_messages_that_they_stand_for():
    messages = [LINK, LoadUpdate(0, 1, 2**62, 16_384), replace(LINK, up=False, metric=0.0)]
    assert messages_in(rows_of(*messages)) == messages


def test_row_is_laid_out_as_the_manual_says():
    assert rows_of(LoadUpdate(300, 2, 1, 127)) == bytes([0xAC, 0x02, 1, 2, 127, 0])


@pytest.mark.parametrize(
    "rows",
    [
        *(rows_of(LINK)[:length] for length in range(1, len(rows_of(LINK)))),
        rows_of(LoadUpdate(2**31, 1, 1, 1)),
        rows_of(LoadUpdate(1, 2**62 + 1, 1, 1)),
        rows_of(replace(LINK, source_name="x" * 257)),
        rows_of(LINK).replace("ü".encode(), b"\xff\xff"),
        bytes([1, 1, 1, 1, 3]),
        b"\xff" * 40,
    ],
)
def test_row_that_no_router_could_write_is_malformed(rows):
    with pytest.raises(RejectedError) as raised:
        messages_in(rows)
    assert raised.value.reason == "malformed"


def test_whatever_a_damaged_row_reads_as_would_pass_the_codec():
    rng, read = Random(1), 0
    for _ in range(3_000):
        rows = bytearray(rows_of(LINK, LoadUpdate(5, 6, 7, 8)))
        rows[rng.randrange(len(rows))] = rng.randrange(256)
        try:
            messages = messages_in(bytes(rows))
        except RejectedError:
            continue
        read += 1
        decoded = msgpack.decode(msgpack.encode(messages), type=list[Advertisement | LoadUpdate])
        assert decoded == messages
    assert read > 300


def test_writer_is_empty_after_its_rows_are_taken():
    writer = RowWriter()
    writer.start_row(1, 2, 3, 4)
    writer.end_load()
    assert (writer.take(), writer.take()) == (bytes([1, 2, 3, 4, 0]), b"")


def test_router_installs_the_news_in_a_bundle_and_acknowledges_one_with_none():
    bench = Bench()
    for _ in range(2):
        rows = rows_of(LoadUpdate(6, 2, THEIR_SESSION, 3 * MEGA))
        assert bench.say(0, bench.segment(0, Bundle(rows))) is None
    rows = rows_of(LoadUpdate(6, 3, THEIR_SESSION, 2 * MEGA), LoadUpdate(6, 1, THEIR_SESSION, 0))
    assert bench.say(0, bench.segment(0, Bundle(rows))) is None
    assert bench.router.database.graph.available[6] == 2 * MEGA


@pytest.mark.parametrize(
    ("bad", "reason"),
    [
        (rows_of(LoadUpdate(8, 2, THEIR_SESSION, MEGA)), "range"),
        (rows_of(LoadUpdate(6, 0, THEIR_SESSION, MEGA)), "range"),
        (rows_of(LoadUpdate(6, 9, THEIR_SESSION, 10 * MEGA + 1)), "range"),
        (b"\x80", "malformed"),
    ],
)
def test_one_bad_row_drops_its_whole_datagram(bad, reason):
    bench = Bench()
    before = bench.router.database.advertisement(6)
    rows = rows_of(LoadUpdate(6, 2, THEIR_SESSION, 3 * MEGA)) + bad
    assert bench.say(0, bench.segment(0, Bundle(rows))) == reason
    assert bench.router.database.advertisement(6) == before
