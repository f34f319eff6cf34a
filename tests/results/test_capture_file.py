import random

from routerd.packets.pcapng_blocks import interface_block, packet_block, section_block
from routerd.results.capture import CaptureFile
from tests import tshark

HEAD = section_block("test", "test") + interface_block("link")


def test_file_is_valid_while_it_grows_and_in_order_once_it_is_closed(tmp_path):
    rng, file = random.Random(1), CaptureFile(path := tmp_path / "file", HEAD)
    times = [rng.choice([at, at, rng.randrange(at + 1)]) // 2 << 30 for at in range(2_000)]
    added = [(at, packet_block(0, at, rng.randbytes(rng.randrange(200)))) for at in times]
    for at, block in added:
        file.add(at, block)
    so_far = tshark.blocks(path)
    assert len(so_far) > len(added) // 2
    assert so_far == added[: len(so_far)]
    file.close()
    assert tshark.blocks(path) == sorted(added, key=lambda each: each[0])
    assert (path.read_bytes().startswith(HEAD), list(tmp_path.iterdir())) == (True, [path])
