"""A quick, seeded version of the packets' fuzzer. The target holds the assertions."""

from random import Random

from tests.topology.dumps import read, ways
from tools.fuzz import packets


def test_the_fuzzer_starts_from_files_that_read():
    pcap, pcapng = packets.examples()[:2]
    assert ways(read(pcap))[0][:6] == ("one", "0.0.0.2", 1_000, 100, 5, 250)
    assert ways(read(pcapng))[0][1::5] == ("two", "gold")


def test_damaged_files_packets_and_lsas_are_read_or_refused():
    rng = Random(1)
    for example in packets.examples() * 25:
        place, removed = rng.randrange(len(example)), rng.choice((1, 1, 2, 4, 4, 5_000))
        added = rng.choice((rng.randbytes(4), b"\xff" * 4, bytes(4), b""))[:removed]
        packets.packets(example[:place] + added + example[place + removed :])
