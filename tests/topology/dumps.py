"""For the tests of real routers' dumps: the samples, and a short form of a topology."""

import tempfile
from pathlib import Path

from routerd.errors import InputError
from routerd.topology.load import load_topology
from routerd.topology.numbering import Numbering

SAMPLES = Path(__file__).parent / "formats/dumps/samples"
P2P_CAPTURE = Path(__file__).parents[1] / "packets/ospf-p2p-r1-r2.pcap"


def sample(name):
    return (SAMPLES / name).read_text()


def read(contents):
    """The topology in some text or bytes, from a file whose name tells nothing."""
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "dump")
        file.write_bytes(contents.encode() if isinstance(contents, str) else contents)
        return load_topology(file)


def read_or_none(contents):
    try:
        return read(contents)
    except InputError:
        return None


def ways(topology):
    """Each direction: its ends, Mb/s in all and reservable, metric, µs, colors and SRLGs."""
    numbering = Numbering(topology)
    return [
        (
            numbering.names[source],
            port.neighbor_name,
            port.capacity / 1e6,
            port.limit / 1e6,
            port.metric,
            port.delay / 1e3,
            *port.colors,
            *port.srlgs,
        )
        for source, port in zip(numbering.source, numbering.links, strict=True)
    ]


def notes(topology):
    return "; ".join(topology.notes)


def into_lan(router, lan, capacity, reservable, metric, delay, *colors):
    return [
        (router, lan, capacity, reservable, metric, delay, *colors),
        (lan, router, capacity, reservable, 0, 0, *colors),
    ]
